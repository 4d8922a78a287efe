(* MLton's way to start a program, with a choice of what each of its standard streams is. *)

signature MLTON_PROCESS =
sig
  type pid = Posix.Process.pid

  val spawn : {args : string list, path : string} -> pid
  val spawne : {args : string list, env : string list, path : string} -> pid
  val spawnp : {args : string list, file : string} -> pid

  type ('stdin, 'stdout, 'stderr) t

  (* The two directions of a stream, and the uses that are not a type of stream. *)
  type input
  type output
  type none
  type chain
  type any

  (* A stream that is no pipe is used as one, or a pipe is used in two ways. *)
  exception MisuseOfForget

  (* A pipe is given to a second child. *)
  exception DoublyRedirected

  (* This program's end of a pipe. *)
  structure Child :
  sig
    type ('use, 'dir) t

    val textIn : (TextIO.instream, input) t -> TextIO.instream
    val textOut : (TextIO.outstream, output) t -> TextIO.outstream
    val binIn : (BinIO.instream, input) t -> BinIO.instream
    val binOut : (BinIO.outstream, output) t -> BinIO.outstream
    val fd : (Posix.FileSys.file_desc, 'dir) t -> Posix.FileSys.file_desc
    val remember : (any, 'dir) t -> ('use, 'dir) t
  end

  (* What a standard stream of the child is to be. *)
  structure Param :
  sig
    type ('use, 'dir) t

    val self : (none, 'dir) t
    val null : (none, 'dir) t
    val file : string -> (none, 'dir) t
    val fd : Posix.FileSys.file_desc -> (none, 'dir) t
    val pipe : ('use, 'dir) t
    val child : (chain, 'dir) Child.t -> (none, 'dir) t
    val forget : ('use, 'dir) t -> (any, 'dir) t
  end

  (* A program that cannot be started ends with 127. *)
  val create :
    {args : string list, env : string list option, path : string,
     stdin : ('stdin, input) Param.t, stdout : ('stdout, output) Param.t,
     stderr : ('stderr, output) Param.t}
    -> ('stdin, 'stdout, 'stderr) t

  val getStdin : ('stdin, 'stdout, 'stderr) t -> ('stdin, output) Child.t
  val getStdout : ('stdin, 'stdout, 'stderr) t -> ('stdout, input) Child.t
  val getStderr : ('stdin, 'stdout, 'stderr) t -> ('stderr, input) Child.t

  (* Both close the pipes, and wait for the end. *)
  val kill : ('stdin, 'stdout, 'stderr) t * Posix.Signal.signal -> unit
  val reap : ('stdin, 'stdout, 'stderr) t -> Posix.Process.exit_status
end

structure MLtonProcess :> MLTON_PROCESS =
struct
  structure P = Posix.Process
  structure F = Posix.FileSys

  type pid = P.pid

  fun forking start =
    case P.fork () of
      SOME child => child
    | NONE => start () handle _ => P.exit 0w127

  fun spawne {args, env, path} = forking (fn () => P.exece (path, args, env))
  fun spawn {args, path} = forking (fn () => P.exec (path, args))
  fun spawnp {args, file} = forking (fn () => P.execp (file, args))

  type input = unit
  type output = unit
  type none = unit
  type chain = unit
  type any = unit

  exception MisuseOfForget
  exception DoublyRedirected

  datatype state =
    Absent
  | Bare of F.file_desc
  | TextIn of TextIO.instream
  | TextOut of TextIO.outstream
  | BinIn of BinIO.instream
  | BinOut of BinIO.outstream

  fun close pipe =
    case !pipe before pipe := Absent of
      Absent => ()
    | Bare fd => Posix.IO.close fd
    | TextIn stream => TextIO.closeIn stream
    | TextOut stream => TextIO.closeOut stream
    | BinIn stream => BinIO.closeIn stream
    | BinOut stream => BinIO.closeOut stream

  structure Child =
  struct
    type ('use, 'dir) t = state ref

    (* A pipe gets its stream at its first use. *)
    fun opened (wrap, make) pipe =
      (case !pipe of Bare fd => pipe := wrap (make (fd, "<process>")) | _ => (); !pipe)

    fun misused _ = raise MisuseOfForget

    fun textIn pipe =
      case opened (TextIn, PipeStreams.textIn) pipe of TextIn s => s | other => misused other

    fun textOut pipe =
      case opened (TextOut, PipeStreams.textOut) pipe of TextOut s => s | other => misused other

    fun binIn pipe =
      case opened (BinIn, PipeStreams.binIn) pipe of BinIn s => s | other => misused other

    fun binOut pipe =
      case opened (BinOut, PipeStreams.binOut) pipe of BinOut s => s | other => misused other

    fun fd pipe = case !pipe of Bare fd => fd | other => misused other
    fun remember pipe = pipe
  end

  structure Param =
  struct
    datatype source = Self | File of string | Descriptor of F.file_desc | Pipe | Chain of state ref
    type ('use, 'dir) t = source

    val self = Self
    val null = File "/dev/null"
    val file = File
    val fd = Descriptor
    val pipe = Pipe
    val child = Chain
    fun forget source = source
  end

  fun private fd = (Posix.IO.setfd (fd, Posix.IO.FD.cloexec); fd)

  fun openFile (path, isInput) =
    if isInput then F.openf (path, F.O_RDONLY, F.O.flags [])
    else F.creat (path, F.S.fromWord 0wx1B6)

  (* The child's descriptor, which this program closes after the fork, and its own end. *)
  fun connect (source, isInput) : F.file_desc option * state ref =
    case source of
      Param.Self => (NONE, ref Absent)
    | Param.File path => (SOME (private (openFile (path, isInput))), ref Absent)
    | Param.Descriptor fd => (SOME (private (Posix.IO.dup fd)), ref Absent)
    | Param.Chain (pipe as ref (Bare fd)) => (pipe := Absent; (SOME fd, ref Absent))
    | Param.Chain _ => raise DoublyRedirected
    | Param.Pipe =>
        let
          val {infd, outfd} = Posix.IO.pipe ()
          val (theirs, ours) = if isInput then (infd, outfd) else (outfd, infd)
        in
          (SOME (private theirs), ref (Bare (private ours)))
        end

  type ('stdin, 'stdout, 'stderr) t =
    {pid : pid, stdin : state ref, stdout : state ref, stderr : state ref,
     status : P.exit_status option ref}

  fun create {args, env, path, stdin, stdout, stderr} =
    let
      val (input, stdin) = connect (stdin, true)
      val (output, stdout) = connect (stdout, false)
      val (errors, stderr) = connect (stderr, false)
      fun install (theirs, new) = Option.app (fn old => Posix.IO.dup2 {old = old, new = new}) theirs
      val env = case env of SOME given => given | NONE => Posix.ProcEnv.environ ()
      val pid = forking (fn () =>
        (app install [(input, F.stdin), (output, F.stdout), (errors, F.stderr)];
         P.exece (path, OS.Path.file path :: args, env)))
    in
      app (Option.app Posix.IO.close) [input, output, errors];
      {pid = pid, stdin = stdin, stdout = stdout, stderr = stderr, status = ref NONE}
    end

  fun getStdin (process : ('a, 'b, 'c) t) = #stdin process
  fun getStdout (process : ('a, 'b, 'c) t) = #stdout process
  fun getStderr (process : ('a, 'b, 'c) t) = #stderr process

  fun reap ({status = ref (SOME status), ...} : ('a, 'b, 'c) t) = status
    | reap {pid, stdin, stdout, stderr, status} =
        let val (_, ended) = (app close [stdin, stdout, stderr]; P.waitpid (P.W_CHILD pid, []))
        in status := SOME ended; ended end

  (* After `reap`, the number of the process may be another's. *)
  fun kill (process as {pid, status, ...} : ('a, 'b, 'c) t, signal) =
    if isSome (!status) then () else (P.kill (P.K_PROC pid, signal); ignore (reap process))
end
