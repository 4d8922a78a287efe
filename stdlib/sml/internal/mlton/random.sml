(* MLton's one stream of pseudo-random words. *)

signature MLTON_RANDOM =
sig
  val rand : unit -> word
  val srand : word -> unit
  val alphaNumChar : unit -> char
  val alphaNumString : int -> string

  (* From /dev/random and /dev/urandom, if they can be read. *)
  val seed : unit -> word option
  val useed : unit -> word option
end

structure MLtonRandom : MLTON_RANDOM =
struct
  val state = ref 0w0
  fun srand seed = state := seed

  (* A counter, whose bits are stirred so that each depends on all the others. *)
  fun rand () =
    let fun stir bits = Word.xorb (bits, Word.>> (bits, 0w31)) * 0wx2545F4914F6CDD1D
    in
      state := !state + 0wx1E3779B97F4A7C15;
      let val bits = stir (stir (!state)) in Word.xorb (bits, Word.>> (bits, 0w31)) end
    end

  val alphabet = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
  fun alphaNumChar () = String.sub (alphabet, Word.toInt (rand () mod 0w62))
  fun alphaNumString count = CharVector.tabulate (count, fn _ => alphaNumChar ())

  fun seedFrom path =
    let
      val device = BinIO.openIn path
      val bytes = BinIO.inputN (device, 8) before BinIO.closeIn device
      fun add (byte, bits) = bits * 0w256 + Word.fromInt (Word8.toInt byte)
    in
      SOME (Word8Vector.foldl add 0w0 bytes)
    end
    handle IO.Io _ => NONE

  fun seed () = seedFrom "/dev/random"
  fun useed () = seedFrom "/dev/urandom"
end
