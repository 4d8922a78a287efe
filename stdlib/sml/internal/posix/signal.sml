(* Posix.Signal. The numbers are Linux's. *)

structure PosixSignal =
struct
  type signal = int

  val toWord = SystemWords.fromInt
  val fromWord = SystemWords.toInt

  val abrt = 6
  val alrm = 14
  val bus = 7
  val fpe = 8
  val hup = 1
  val ill = 4
  val int = 2
  val kill = 9
  val pipe = 13
  val quit = 3
  val segv = 11
  val term = 15
  val usr1 = 10
  val usr2 = 12
  val chld = 17
  val cont = 18
  val stop = 19
  val tstp = 20
  val ttin = 21
  val ttou = 22
end
