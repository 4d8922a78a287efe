(* Posix.ProcEnv. *)

structure PosixProcEnv =
struct
  val call = System.call

  type pid = int
  type uid = int
  type gid = int
  type file_desc = int

  val uidToWord = SystemWords.fromInt
  val wordToUid = SystemWords.toInt
  val gidToWord = SystemWords.fromInt
  val wordToGid = SystemWords.toInt

  fun identity which = call (_host "posix_identity" : string -> int) which

  fun getpid () = identity "pid"
  fun getppid () = identity "ppid"
  fun getuid () = identity "uid"
  fun geteuid () = identity "euid"
  fun getgid () = identity "gid"
  fun getegid () = identity "egid"
  fun getpgrp () = identity "pgrp"

  fun setuid user = call (_host "posix_set_user" : int -> unit) user
  fun setgid group = call (_host "posix_set_group" : int -> unit) group
  fun getgroups () = call (_host "posix_groups" : unit -> int list) ()
  fun getlogin () = call (_host "posix_login" : unit -> string) ()
  fun setsid () = call (_host "posix_new_session" : unit -> int) ()

  fun setpgid {pid, pgid} =
    call (_host "posix_set_process_group" : int * int -> unit) (getOpt (pid, 0), getOpt (pgid, 0))

  fun uname () = call (_host "posix_system_names" : unit -> (string * string) list) ()

  type time = Clock.time

  val time = Clock.now

  fun times () =
    let
      val (utime, stime, cutime, cstime) =
        call (_host "posix_times" : unit -> time * time * time * time) ()
    in
      {elapsed = Clock.elapsed (), utime = utime, stime = stime, cutime = cutime, cstime = cstime}
    end

  val getenv = OS.Process.getEnv
  fun environ () = call (_host "posix_environment" : unit -> string list) ()

  fun ctermid () = "/dev/tty"
  fun ttyname fd = call (_host "posix_terminal_name" : int -> string) fd
  fun isatty fd = call (_host "posix_is_terminal" : int -> bool) fd
  fun sysconf name = call (_host "posix_system_limit" : string -> Prim.word64) name
end
