(* Posix.ProcEnv and Posix.SysDB, against what the shell says. *)
use "support/check.sml";
open Posix.ProcEnv Posix.SysDB
fun shell command =
  (ignore (OS.Process.system (command ^ " > said"));
   String.tokens Char.isSpace (TextIO.inputAll (TextIO.openIn "said")))
val decimal = SysWord.fmt StringCvt.DEC
fun named key = #2 (valOf (List.find (fn (name, _) => name = key) (uname ())))

val () = truth ("uid", shell "id -ru" = [decimal (uidToWord (getuid ()))])
val () = truth ("euid", shell "id -u" = [decimal (uidToWord (geteuid ()))])
val () = truth ("gid", shell "id -rg" = [decimal (gidToWord (getgid ()))])
val () = truth ("egid", shell "id -g" = [decimal (gidToWord (getegid ()))])
val () = truth ("pid", shell "echo $PPID" = [decimal (Posix.Process.pidToWord (getpid ()))])
val groups = shell "id -G"
fun isListed group = List.exists (fn listed => listed = decimal (gidToWord group)) groups
val () = truth ("groups", List.all isListed (getgroups ()))
val () = fails ("own ids", fn () => (setgid (getgid ()); setuid (getuid ())))
val () = truth ("login", getlogin () <> "" handle OS.SysErr _ => true)
val () =
  truth ("uname", shell "uname -snrm" = map named ["sysname", "nodename", "release", "machine"])
val () = truth ("version", named "version" <> "")
val () = truth ("time", Time.< (Time.- (time (), Time.fromSeconds 60), Time.now ()))
val earlier = times ()
val later = times ()
val () = truth ("times", List.all (fn field => Time.<= (field earlier, field later))
                           [#elapsed, #utime, #stime, #cutime, #cstime])
val () = truth ("environ", List.exists (fn it => it = "PATH=" ^ valOf (getenv "PATH")) (environ ()))
val () = truth ("unset", isSome (getenv "NO SUCH VARIABLE"))
val () = say ("ctermid", ctermid ())
val () = truth ("isatty", isatty (Posix.FileSys.wordToFD 0w77))
val () = fails ("ttyname", fn () => ttyname (#infd (Posix.IO.pipe ())))
val () = truth ("CLK_TCK", shell "getconf CLK_TCK" = [decimal (sysconf "CLK_TCK")])
val () = truth ("VERSION", shell "getconf _POSIX_VERSION" = [decimal (sysconf "VERSION")])
val () = fails ("sysconf", fn () => sysconf "NO_SUCH")

val root = getpwuid (wordToUid 0w0)
val () = say ("user", Passwd.name root)
val () = word ("by name", uidToWord (Passwd.uid (getpwnam "root")))
val () = truth ("home", shell "echo ~root" = [Passwd.home root])
val () = truth ("shell", String.isPrefix "/" (Passwd.shell root))
val group = getgrgid (Passwd.gid root)
val () = truth ("group", Group.gid (getgrnam (Group.name group)) = wordToGid 0w0)
val () = truth ("members", List.all (fn name => name <> "") (Group.members group))
fun isAbsent find = (ignore (find "no such name"); false) handle OS.SysErr _ => true
val () = truth ("absent", isAbsent getpwnam andalso isAbsent getgrnam)
