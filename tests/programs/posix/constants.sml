(* The numbers of errors, signals and flags, and sets of flags. *)
use "support/check.sml";
fun show (label, toWord, values) =
  say (label, String.concatWith " " (map (SysWord.fmt StringCvt.DEC o toWord) values))
val () = let open Posix.Error in show ("errors", toWord,
  [acces, again, badf, badmsg, busy, canceled, child, deadlk, dom, exist, fault, fbig,
   inprogress, intr, inval, io, isdir, loop, mfile, mlink, msgsize, nametoolong, nfile,
   nodev, noent, noexec, nolck, nomem, nospc, nosys, notdir, notempty, notsup, notty,
   nxio, perm, pipe, range, rofs, spipe, srch, toobig, xdev]) end
val () = let open Posix.Signal in show ("signals", toWord,
  [abrt, alrm, bus, fpe, hup, ill, int, kill, pipe, quit, segv, term, usr1, usr2, chld,
   cont, stop, tstp, ttin, ttou]) end
val () = let open Posix.FileSys.S in show ("modes", toWord,
  [irwxu, irusr, iwusr, ixusr, irwxg, irgrp, iwgrp, ixgrp, irwxo, iroth, iwoth, ixoth,
   isuid, isgid]) end
val () = let open Posix.FileSys.O in show ("open", toWord,
  [append, excl, noctty, nonblock, sync, trunc]) end
val () = let open Posix.IO.O in show ("status", toWord,
  [append, nonblock, sync]) end
val () = let open Posix.IO.FD in show ("descriptor", toWord,
  [cloexec]) end
val () = let open Posix.Process.W in show ("wait", toWord,
  [untraced]) end
val () = let open Posix.TTY.I in show ("input", toWord,
  [brkint, icrnl, ignbrk, igncr, ignpar, inlcr, inpck, istrip, ixoff, ixon, parmrk]) end
val () = let open Posix.TTY.O in show ("output", toWord,
  [opost]) end
val () = let open Posix.TTY.C in show ("control", toWord,
  [clocal, cread, cs5, cs6, cs7, cs8, csize, cstopb, hupcl, parenb, parodd]) end
val () = let open Posix.TTY.L in show ("local", toWord,
  [echo, echoe, echok, echonl, icanon, iexten, isig, noflsh, tostop]) end
val () = let open Posix.TTY.V in show ("characters", SysWord.fromInt,
  [eof, eol, erase, intr, kill, min, quit, susp, time, start, stop]) end

structure E = Posix.Error
val () = say ("message", E.errorMsg E.noent)
val () = truth ("names", List.all (fn e => E.syserror (E.errorName e) = SOME e) [E.acces, E.toobig])
val () = truth ("one type", OS.errorMsg E.exist = E.errorMsg E.exist)
val () = truth ("words", E.fromWord (E.toWord E.pipe) = E.pipe)
val () = truth ("unknown", not (isSome (E.syserror "no such error")))

structure S = Posix.FileSys.S
val () = show ("sets", S.toWord,
  [S.flags [], S.flags [S.irusr, S.iwusr], S.intersect [S.irwxu, S.flags [S.iwusr, S.iwgrp]],
   S.clear (S.iwusr, S.irwxu), S.clear (S.irwxu, S.iwusr)])
val () = truth ("all", S.intersect [] = S.all andalso S.fromWord (SysWord.notb 0w0) = S.all)
val () = truth ("allSet", S.allSet (S.irusr, S.irwxu) andalso not (S.allSet (S.irwxu, S.irusr)))
val () = truth ("anySet", S.anySet (S.irwxu, S.irusr) andalso not (S.anySet (S.irwxu, S.irwxg)))
