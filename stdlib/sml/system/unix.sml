(* Other programs, run between two pipes. *)

signature UNIX =
sig
  type ('a, 'b) proc
  type signal

  datatype exit_status =
    W_EXITED | W_EXITSTATUS of Prim.word8 | W_SIGNALED of signal | W_STOPPED of signal

  val fromStatus : OS.Process.status -> exit_status

  val executeInEnv : string * string list * string list -> ('a, 'b) proc
  val execute : string * string list -> ('a, 'b) proc

  val textInstreamOf : (TextIO.instream, 'a) proc -> TextIO.instream
  val binInstreamOf : (BinIO.instream, 'a) proc -> BinIO.instream
  val textOutstreamOf : ('a, TextIO.outstream) proc -> TextIO.outstream
  val binOutstreamOf : ('a, BinIO.outstream) proc -> BinIO.outstream
  val streamsOf : (TextIO.instream, TextIO.outstream) proc -> TextIO.instream * TextIO.outstream

  val reap : ('a, 'b) proc -> OS.Process.status
  val kill : ('a, 'b) proc * signal -> unit
  val exit : Prim.word8 -> 'a
end

structure Unix :> UNIX
  where type signal = Posix.Signal.signal
  where type exit_status = Posix.Process.exit_status =
struct
  type signal = Posix.Signal.signal
  type pid = Posix.Process.pid
  type fd = Posix.IO.file_desc

  datatype exit_status = datatype Posix.Process.exit_status

  val fromStatus = Posix.Process.fromStatus

  (* This program's end of a pipe. Once it has a stream, it is closed through that. *)
  type 'stream pipe = {fd : fd, stream : 'stream option ref, close : (unit -> unit) ref}

  type ('a, 'b) proc =
    {pid : pid, name : string, from : 'a pipe, to : 'b pipe, status : OS.Process.status option ref}

  fun pipe fd = {fd = fd, stream = ref NONE, close = ref (fn () => Posix.IO.close fd)}

  fun executeInEnv (path, arguments, environment) =
    let
      val (pid, from, to) =
        System.call (_host "posix_spawn" : string * string * string -> pid * fd * fd)
          (path, PosixProcess.join (OS.Path.file path :: arguments), PosixProcess.join environment)
    in
      {pid = pid, name = path, from = pipe from, to = pipe to, status = ref NONE}
    end

  fun execute (path, arguments) = executeInEnv (path, arguments, Posix.ProcEnv.environ ())

  (* After `reap`, the number of a pipe may be another file's. *)
  fun streamOf (make, closeStream) ({name, status, ...} : ('a, 'b) proc, {fd, stream, close}) =
    case (!stream, !status) of
      (SOME made, _) => made
    | (NONE, SOME _) => Refusal.because PosixError.badf
    | (NONE, NONE) =>
        let val made = make (fd, name)
        in stream := SOME made; close := (fn () => closeStream made); made end

  open PipeStreams

  fun textInstreamOf proc = streamOf (textIn, TextIO.closeIn) (proc, #from proc)
  fun binInstreamOf proc = streamOf (binIn, BinIO.closeIn) (proc, #from proc)
  fun textOutstreamOf proc = streamOf (textOut, TextIO.closeOut) (proc, #to proc)
  fun binOutstreamOf proc = streamOf (binOut, BinIO.closeOut) (proc, #to proc)
  fun streamsOf proc = (textInstreamOf proc, textOutstreamOf proc)

  (* If the process left some input unread, the first attempt fails, and drops the buffer. *)
  fun closePipe ({close as ref action, ...} : 'stream pipe) =
    (close := ignore; action () handle IO.Io _ => action ())

  fun reap ({status = ref (SOME status), ...} : ('a, 'b) proc) = status
    | reap {pid, from, to, status, ...} =
        let
          val () = (closePipe to; closePipe from)
          val (_, ended) =
            System.call (_host "posix_wait" : pid * bool * bool -> pid * int) (pid, false, true)
        in
          status := SOME ended;
          ended
        end

  (* After `reap`, the number of the process may be another's. *)
  fun kill ({pid, status, ...} : ('a, 'b) proc, signal) =
    if isSome (!status) then Refusal.because PosixError.srch
    else Posix.Process.kill (Posix.Process.K_PROC pid, signal)

  fun exit code = OS.Process.exit ((_prim "cast" : Prim.word8 -> int) code)
end
