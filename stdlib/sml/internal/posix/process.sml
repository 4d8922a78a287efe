(* Posix.Process. *)

structure PosixProcess =
struct
  val call = System.call

  type signal = int
  type pid = int

  val wordToPid = SystemWords.toInt
  val pidToWord = SystemWords.fromInt

  fun fork () = case call (_host "posix_fork" : unit -> int) () of 0 => NONE | child => SOME child

  (* A list of strings as the host takes it: each ends in a zero byte, and so must have no other. *)
  fun join strings =
    let
      fun check (text, i) =
        if i = size text then text
        else if Chars.sub (text, i) = #"\000" then Refusal.invalid ()
        else check (text, i + 1)
    in
      concat (foldr (fn (text, rest) => check (text, 0) :: "\000" :: rest) [] strings)
    end

  fun exece (path, arguments, environment) =
    call (_host "posix_exec" : string * string * string -> 'a)
      (path, join arguments, join environment)

  fun exec (path, arguments) = exece (path, arguments, PosixProcEnv.environ ())

  fun execp (file, arguments) =
    call (_host "posix_exec_search" : string * string -> 'a) (file, join arguments)

  datatype waitpid_arg = W_ANY_CHILD | W_CHILD of pid | W_SAME_GROUP | W_GROUP of pid

  datatype exit_status =
    W_EXITED | W_EXITSTATUS of Prim.word8 | W_SIGNALED of signal | W_STOPPED of signal

  (* The host adds 384 to a signal that ended a process, and 640 to one that stopped it. *)
  fun fromStatus status =
    if 384 < status andalso status < 512 then W_SIGNALED (status - 384)
    else if 640 < status andalso status < 768 then W_STOPPED (status - 640)
    else if status mod 256 = 0 then W_EXITED
    else W_EXITSTATUS ((_prim "cast" : int -> Prim.word8) (status mod 256))

  structure W =
  struct
    structure Flags = BitFlags (val all : Prim.word64 = 0wx2)
    open Flags

    val untraced : flags = 0wx2
  end

  (* The system writes a group as a negative number and its own as 0. ~1 would be every process. *)
  fun group pid =
    if pid > 1 then ~pid
    else if pid = 0 orelse pid = PosixProcEnv.getpgrp () then 0
    else Refusal.invalid ()

  fun await (children, options, hangs) =
    let
      val target =
        case children of
          W_ANY_CHILD => ~1
        | W_CHILD pid => pid
        | W_SAME_GROUP => 0
        | W_GROUP pid => group pid
      val (child, status) =
        call (_host "posix_wait" : int * bool * bool -> int * int)
          (target, W.anySet (W.untraced, W.flags options), hangs)
    in
      (child, fromStatus status)
    end

  fun waitpid (children, options) = await (children, options, true)
  fun wait () = waitpid (W_ANY_CHILD, [])

  fun waitpid_nh (children, options) =
    case await (children, options, false) of (0, _) => NONE | found => SOME found

  fun exit code = (_host "process_exit" : Prim.word8 -> 'a) code

  datatype killpid_arg = K_PROC of pid | K_SAME_GROUP | K_GROUP of pid

  fun kill (processes, signal) =
    let
      val target =
        case processes of
          K_PROC pid => pid
        | K_SAME_GROUP => 0
        | K_GROUP pid => group pid
    in
      call (_host "posix_kill" : int * int -> unit) (target, signal)
    end

  fun alarm time = call (_host "posix_alarm" : Clock.time -> Clock.time) time
  fun pause () = call (_host "posix_pause" : unit -> unit) ()

  (* No signal can be caught, so no time is ever left. *)
  fun sleep time = (Clock.sleep time; Clock.fromNanoseconds 0)
end
