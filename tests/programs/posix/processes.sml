(* Posix.Process. *)
use "support/check.sml";
open Posix.Process
structure E = Posix.ProcEnv
structure Signal = Posix.Signal
fun run (label, action) = say (label, await (child action))

val () = print "once, "
val () = run ("returns", fn () => print "child, ")
val () = run ("exits", fn () => exit 0w7)
val () = run ("no atExit", fn () => (OS.Process.atExit (fn () => print "wrong"); exit 0w0))
val () = run ("grandchild", fn () => run ("inner", fn () => exit 0w255))
val self = E.getpid ()
val () = run ("parent", fn () => truth ("ppid", E.getppid () = self andalso E.getpid () <> self))
val () = truth ("words", wordToPid (pidToWord self) = self)

val () = run ("exec", fn () => exec ("/bin/sh", ["name", "-c", "echo $0; exit 3"]))
val () = run ("exece", fn () => exece ("/bin/sh", ["sh", "-c", "echo $A"], ["A=b c"]))
val () = run ("execp", fn () => execp ("sh", ["sh", "-c", "echo \"[$1]\"", "sh", ""]))
val () = fails ("exec of nothing", fn () => exec ("./missing", ["missing"]))
val () = fails ("execp of nothing", fn () => execp ("./missing", ["missing"]))
val () = fails ("exec of a folder", fn () => exec (".", ["."]))
val {infd, outfd} = Posix.IO.pipe ()
val () = run ("inherits", fn () =>
  (Posix.IO.dup2 {old = outfd, new = Posix.FileSys.wordToFD 0w9};
   exec ("/bin/sh", ["sh", "-c", "printf nine >&9"])))
val () = say ("descriptor 9", get (infd, 10))
val () = run ("shell's signal", fn () => exec ("/bin/sh", ["sh", "-c", "kill $$; exit 1"]))
val () = run ("own signal", fn () => (kill (K_PROC (E.getpid ()), Signal.term); print "wrong"))

val sleeper = child pause
val () = truth ("running", not (isSome (waitpid_nh (W_CHILD sleeper, []))))
val () = kill (K_PROC sleeper, Signal.stop)
val () = say ("stop", ending (#2 (waitpid (W_CHILD sleeper, [W.untraced]))))
val () = (kill (K_PROC sleeper, Signal.cont); E.setpgid {pid = SOME sleeper, pgid = NONE})
val () = kill (K_GROUP sleeper, Signal.term)
val () = say ("group", ending (#2 (waitpid (W_GROUP sleeper, []))))
val () = fails ("no child", wait)
val () = fails ("no child now", fn () => waitpid_nh (W_ANY_CHILD, []))
val () = fails ("no signal", fn () => kill (K_PROC self, Signal.fromWord 0w999))
val first = child ignore
val () = truth ("wait", wait () = (first, W_EXITED))
val second = child ignore
val () = truth ("same group", waitpid (W_SAME_GROUP, []) = (second, W_EXITED))
(* Signal 0 only asks whether there is a receiver. Send no other to K_SAME_GROUP: SML/NJ 110.79
   appears to send it to every process on the machine. *)
val () = run ("session", fn () =>
  if E.setsid () = E.getpid () andalso E.getpgrp () = E.getpid () then
    (fails ("leader", E.setsid); kill (K_SAME_GROUP, Signal.fromWord 0w0))
  else ())

val () = say ("no alarm", Time.toString (alarm (Time.fromSeconds 1000)))
val () = truth ("cancelled", Time.> (alarm Time.zeroTime, Time.fromSeconds 900))
val () = run ("alarm", fn () => (ignore (alarm (Time.fromSeconds 1)); pause ()))
val () = say ("sleep", Time.toString (sleep (Time.fromMilliseconds 1)))
val () = say ("success", ending (fromStatus OS.Process.success))
val () = say ("system", ending (fromStatus (OS.Process.system "exit 5")))
