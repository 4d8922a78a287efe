(* Posix.TTY, on a new pseudo-terminal. *)
use "support/check.sml";
open Posix.TTY
structure F = Posix.FileSys

val characters = V.update (V.cc [(V.eof, #"a"), (V.kill, #"b")], [(V.eof, #"c")])
val () =
  say ("cc", String.toString (implode (map (fn i => V.sub (characters, i)) [V.eof, V.kill, V.min])))
val () = fails ("index", fn () => V.sub (characters, V.nccs))
val speeds =
  [b0, b50, b75, b110, b134, b150, b200, b300, b600, b1200, b1800, b2400, b4800, b9600, b19200,
   b38400]
val () = truth ("speeds", ListPair.all (fn pair => compareSpeed pair = LESS) (speeds, tl speeds))
val () = truth ("words", wordToSpeed (speedToWord b300) = b300)

val terminal = F.openf ("/dev/ptmx", F.O_RDWR, F.O.noctty)
val () = truth ("isatty", Posix.ProcEnv.isatty terminal)
val () = say ("name", OS.Path.file (Posix.ProcEnv.ttyname terminal))
val () = truth ("kind", OS.IO.kind (F.fdToIOD terminal) = OS.IO.Kind.tty)
val old = TC.getattr terminal
val {iflag, oflag, cflag, lflag, cc, ispeed, ospeed} = fieldsOf old
val () = truth ("at first", L.allSet (L.flags [L.echo, L.icanon], lflag) andalso ospeed = b38400)
val () = number ("eof", ord (V.sub (cc, V.eof)))
val changed =
  termios {iflag = I.clear (I.icrnl, iflag), oflag = O.clear (O.opost, oflag),
           cflag = C.flags [C.cstopb, cflag], lflag = L.clear (L.echo, lflag),
           cc = V.update (cc, [(V.eof, #"x")]), ispeed = ispeed, ospeed = ospeed}
val () = TC.setattr (terminal, TC.sanow, CF.setispeed (CF.setospeed (changed, b9600), b9600))
val new = TC.getattr terminal
val () = truth ("icrnl", I.anySet (I.icrnl, getiflag new))
val () = truth ("opost", O.anySet (O.opost, getoflag new))
val () = truth ("cstopb", C.anySet (C.cstopb, getcflag new))
val () = truth ("echo", L.anySet (L.echo, getlflag new))
val () = say ("eof", str (V.sub (getcc new, V.eof)))
val () = truth ("speed", CF.getospeed new = b9600 andalso CF.getispeed new = b9600)
val () = app (fn action => TC.setattr (terminal, action, old)) [TC.sadrain, TC.saflush]
val () = truth ("restored", getoflag (TC.getattr terminal) = oflag)
val () = truth ("speed restored", CF.getospeed (TC.getattr terminal) = b38400)
val () =
  fails ("queues", fn () => app (fn q => TC.flush (terminal, q)) [TC.iflush, TC.oflush, TC.ioflush])
val () =
  fails ("flow", fn () => app (fn a => TC.flow (terminal, a)) [TC.ooff, TC.oon, TC.ioff, TC.ion])
val () = fails ("drain and break", fn () => (TC.drain terminal; TC.sendbreak (terminal, 0)))

val {infd, ...} = Posix.IO.pipe ()
val () = fails ("getattr", fn () => TC.getattr infd)
val () = fails ("setattr", fn () => TC.setattr (infd, TC.sanow, old))
val () = fails ("drain", fn () => TC.drain infd)
val () = fails ("getpgrp", fn () => TC.getpgrp infd)
val () = fails ("setpgrp", fn () => TC.setpgrp (infd, Posix.ProcEnv.getpgrp ()))
