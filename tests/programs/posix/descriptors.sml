(* Posix.IO: transfers, copies, flags, positions and locks. *)
use "support/check.sml";
open Posix.IO
structure F = Posix.FileSys
fun seek request = Position.toInt (lseek request)

val {infd, outfd} = pipe ()
val array = Word8Array.tabulate (6, fn i => Word8.fromInt (97 + i))
val () = number ("writeArr", writeArr (outfd, Word8ArraySlice.slice (array, 3, SOME 2)))
val () = number ("writeVec", writeVec (outfd, Word8VectorSlice.subslice (bytes "wxyz", 1, NONE)))
val () = number ("readArr", readArr (infd, Word8ArraySlice.slice (array, 1, SOME 3)))
val () = say ("array", Byte.bytesToString (Word8Array.vector array))
val () = say ("nothing", get (infd, 0))
val () = say ("rest", get (infd, 10))
val () = fails ("negative", fn () => get (infd, ~1))
val () = fails ("wrong end", fn () => get (outfd, 1))
val () = fails ("seek a pipe", fn () => lseek (infd, 0, SEEK_SET))
val () = truth ("modes", #2 (getfl infd) = O_RDONLY andalso #2 (getfl outfd) = F.O_WRONLY)
val () = (setfl (infd, O.nonblock); truth ("nonblock", O.allSet (O.nonblock, #1 (getfl infd))))
val () = fails ("empty", fn () => get (infd, 1))
val () = truth ("cloexec", FD.anySet (FD.cloexec, getfd infd))
val () = (setfd (infd, FD.cloexec); truth ("cloexec", FD.anySet (FD.cloexec, getfd infd)))

val high = dupfd {old = outfd, base = F.wordToFD 0w40}
val () = word ("dupfd", F.fdToWord high)
val () = dup2 {old = high, new = F.wordToFD 0w50}
val () = (close outfd; close high; put (F.wordToFD 0w50, "copy"); close (F.wordToFD 0w50))
val () = say ("to the end", getAll infd)
val () = fails ("closed", fn () => put (high, "x"))
val () = fails ("close twice", fn () => close high)
val () = fails ("dup closed", fn () => dup high)
val () = fails ("dup2 closed", fn () => dup2 {old = high, new = infd})

val file = F.createf ("file", O_RDWR, F.O.trunc, F.S.irwxu)
val () = (put (file, "0123456789"); fsync file)
val () = number ("set", seek (file, 2, SEEK_SET))
val () = number ("current", seek (dup file, 3, SEEK_CUR))
val () = say ("shared", get (file, 2))
val () = number ("end", seek (file, ~1, SEEK_END))
val () = fails ("before the start", fn () => lseek (file, ~1, SEEK_SET))
val large = CharVector.tabulate (1000000, fn i => chr (i mod 251))
val () = (ignore (seek (file, 0, SEEK_SET)); put (file, large); ignore (seek (file, 0, SEEK_SET)))
val () = truth ("large", get (file, 2000000) = large)

fun region (ltype, start, len) =
  FLock.flock {ltype = ltype, whence = SEEK_SET, start = start, len = len, pid = NONE}
val parent = Posix.ProcEnv.getpid ()
val _ = setlk (file, region (F_WRLCK, 2, 3))
val {infd = hear, outfd = tell} = pipe ()
val rival = child (fn () =>
  let val held = getlk (file, region (F_RDLCK, 0, 0))
  in
    truth ("holder", FLock.ltype held = F_WRLCK andalso FLock.pid held = SOME parent);
    number ("start", Position.toInt (FLock.start held));
    number ("len", Position.toInt (FLock.len held));
    truth ("free", FLock.ltype (getlk (file, region (F_WRLCK, 5, 1))) = F_UNLCK);
    fails ("locked", fn () => setlk (file, region (F_RDLCK, 4, 1)));
    put (tell, "!");
    truth ("waited", FLock.whence (setlkw (file, region (F_WRLCK, 0, 0))) = SEEK_SET)
  end)
val _ = (close tell; get (hear, 1); setlk (file, region (F_UNLCK, 0, 0)))
val () = say ("rival", await rival)
