(* Posix.FileSys. *)
use "support/check.sml";
open Posix.FileSys
fun octal (label, mode) = say (label, SysWord.fmt StringCvt.OCT (S.toWord mode))
fun kinds status =
  implode (map (fn test => if test status then #"1" else #"0")
             [ST.isDir, ST.isChr, ST.isBlk, ST.isReg, ST.isFIFO, ST.isLink, ST.isSock])
val none = O.flags []

val _ = umask (S.flags [S.iwgrp, S.irwxo])
val () = octal ("umask", umask (S.flags [S.iwgrp, S.irwxo]))
val fd = createf ("a", O_RDWR, O.excl, S.flags [S.irwxu, S.irwxg, S.irwxo])
val () = put (fd, "0123456789")
val () = octal ("created", ST.mode (fstat fd))
val () = fails ("exclusive", fn () => createf ("a", O_RDWR, O.excl, S.irwxu))
val () = fails ("missing", fn () => openf ("b", O_RDONLY, none))
val () = fails ("through a file", fn () => stat "a/b")
val () = fails ("empty name", fn () => stat "")
val () = (ftruncate (fd, 4); number ("size", Position.toInt (ST.size (stat "a"))))
val () = (chmod ("a", S.irusr); octal ("chmod", ST.mode (stat "a")))
val () = (fchmod (fd, S.flags [S.irusr, S.iwusr]); octal ("fchmod", ST.mode (stat "a")))
val () = truth ("access", access ("a", [A_READ, OS.FileSys.A_WRITE]))
val () = truth ("executable", access ("a", [A_EXEC]))
val (user, group) = (Posix.ProcEnv.geteuid (), Posix.ProcEnv.getegid ())
val () = (chown ("a", user, group); fchown (fd, user, group))
val () = truth ("owner", ST.uid (stat "a") = user andalso ST.gid (stat "a") = group)
val () = utime ("a", SOME {actime = Time.fromSeconds 1000, modtime = Time.fromSeconds 2000})
val () =
  say ("times", Time.toString (ST.atime (stat "a")) ^ " " ^ Time.toString (ST.mtime (stat "a")))
val () = (utime ("a", NONE); truth ("now", Time.> (ST.mtime (stat "a"), Time.fromSeconds 2000)))
val () = truth ("changed", Time.> (ST.ctime (stat "a"), Time.fromSeconds 2000))

val () = (link {old = "a", new = "hard"}; symlink {old = "a", new = "soft"})
val () = number ("links", ST.nlink (stat "a"))
val () = truth ("one inode", wordToIno (inoToWord (ST.ino (stat "hard"))) = ST.ino (fstat fd))
val () = truth ("one device", wordToDev (devToWord (ST.dev (stat "hard"))) = ST.dev (fstat fd))
val () = say ("readlink", readlink "soft")
val () = fails ("not a link", fn () => readlink "a")
val () = (symlink {old = "loop", new = "loop"}; fails ("loop", fn () => stat "loop"))
val () = (mkdir ("d", S.irwxu); mkfifo ("d/fifo", S.irwxu))
val () = app (fn path => say (path, kinds (stat path))) ["soft", "d", "d/fifo", "/dev/null"]
val () = say ("lstat", kinds (lstat "soft"))
val () = fails ("no reader", fn () => openf ("d/fifo", O_WRONLY, O.nonblock))
val () = fails ("mkdir twice", fn () => mkdir ("d", S.irwxu))
val () = fails ("not empty", fn () => rmdir "d")
val () = fails ("write a folder", fn () => openf ("d", O_WRONLY, none))
val () = rename {old = "d/fifo", new = "d/named"}
val folder = opendir "d"
val () = say ("entry", valOf (readdir folder))
val () = truth ("more", isSome (readdir folder))
val () = (rewinddir folder; say ("again", valOf (OS.FileSys.readDir folder)); closedir folder)
val () = (chdir "d"; say ("cwd", OS.Path.file (getcwd ())); unlink "named"; chdir ".."; rmdir "d")

val appending = openf ("a", O_WRONLY, O.append)
val () = (put (appending, "end"); say ("appended", getAll (openf ("a", O_RDONLY, none))))
val () = number ("creat", Position.toInt (ST.size (fstat (creat ("a", S.irwxu)))))
val () = word ("PATH_MAX", valOf (pathconf (".", "PATH_MAX")))
val () = word ("PIPE_BUF", valOf (fpathconf (#infd (Posix.IO.pipe ()), "PIPE_BUF")))
val () = fails ("property", fn () => pathconf (".", "NO_SUCH"))
val () = app (fn fd => word ("standard", fdToWord fd)) [stdin, stdout, stderr]
val () = truth ("iodesc", iodToFD (fdToIOD fd) = SOME fd andalso wordToFD (fdToWord fd) = fd)
val () = truth ("kind", OS.IO.kind (fdToIOD fd) = OS.IO.Kind.file)
