(* What the tests of the system's structures share. *)
fun say (label, text) = (print (label ^ ": " ^ text ^ "\n"); TextIO.flushOut TextIO.stdOut)
fun truth (label, holds) = say (label, Bool.toString holds)
fun number (label, n) = say (label, Int.toString n)
fun word (label, w) = say (label, SysWord.fmt StringCvt.DEC w)

fun cause (OS.SysErr (_, SOME code)) =
  "error " ^ SysWord.fmt StringCvt.DEC (Posix.Error.toWord code)
  | cause (IO.Io {cause = inner, ...}) = "Io of " ^ cause inner
  | cause other = exnName other

fun fails (label, action) = say (label, (ignore (action ()); "no failure") handle e => cause e)

fun bytes text = Word8VectorSlice.full (Byte.stringToBytes text)
fun put (fd, text) = ignore (Posix.IO.writeVec (fd, bytes text))
fun get (fd, count) = Byte.bytesToString (Posix.IO.readVec (fd, count))
fun getAll fd = case get (fd, 4096) of "" => "" | text => text ^ getAll fd

fun ending Posix.Process.W_EXITED = "success"
  | ending (Posix.Process.W_EXITSTATUS code) = "code " ^ Word8.fmt StringCvt.DEC code
  | ending (Posix.Process.W_SIGNALED signal) =
      "signal " ^ SysWord.fmt StringCvt.DEC (Posix.Signal.toWord signal)
  | ending (Posix.Process.W_STOPPED signal) =
      "stopped by " ^ SysWord.fmt StringCvt.DEC (Posix.Signal.toWord signal)

fun child (action : unit -> unit) =
  case Posix.Process.fork () of
    SOME pid => pid
  | NONE => ((action () handle e => say ("child", cause e)); Posix.Process.exit 0w0)

fun await pid = ending (#2 (Posix.Process.waitpid (Posix.Process.W_CHILD pid, [])))
