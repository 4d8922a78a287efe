(* Park and Miller's pseudo-random numbers, in which each number is the seed of the next. *)

signature RAND =
sig
  type rand = word

  val randMin : rand
  val randMax : rand

  val random : rand -> rand
  val mkRandom : rand -> unit -> rand

  (* More than 0, and less than 1. *)
  val norm : rand -> real

  (* Both bounds are included. *)
  val range : int * int -> rand -> int
end

structure Rand : RAND =
struct
  type rand = word

  val multiplier = 0w48271
  val modulus = 0wx7FFFFFFF
  val randMin = 0w1
  val randMax = 0wx7FFFFFFE

  fun random seed = Word.max (randMin, Word.min (seed, randMax)) * multiplier mod modulus
  fun mkRandom seed = let val state = ref seed in fn () => (state := random (!state); !state) end

  fun norm number = real (Word.toInt number) / real (Word.toInt modulus)

  fun range (low, high) =
    let val span = Word.fromInt high - Word.fromInt low + 0w1
    in
      if high < low then LibBase.failure {module = "Rand", func = "range", msg = "hi < lo"}
      else fn number => low + Word.toIntX (if span = 0w0 then number else number mod span)
    end
end
