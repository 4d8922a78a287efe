(* The system's numbers as SysWord.word and as bytes, without the weight of Word64. *)

structure SystemWords =
struct
  val widen = _prim "cast" : int -> Prim.intinf
  val narrow = _prim "cast" : Prim.intinf -> int

  (* Both take a word as signed, so that C's -1 is the word of all ones. *)
  fun fromInt n =
    (_prim "wrap_to_word64" : Prim.intinf -> Prim.word64)
      (if n < 0 then widen n + 0x10000000000000000 else widen n)

  fun toInt word =
    let val n = (_prim "cast" : Prim.word64 -> Prim.intinf) word
    in
      if n < 0x4000000000000000 then narrow n
      else if n >= 0xC000000000000000 then narrow (n - 0x10000000000000000)
      else raise Overflow
    end

  val andb = _host "word64_and" : Prim.word64 * Prim.word64 -> Prim.word64
  val orb = _host "word64_or" : Prim.word64 * Prim.word64 -> Prim.word64

  (* The highest first. *)
  fun fourBytes n = implode (map (fn unit => chr (n div unit mod 256)) [0x1000000, 0x10000, 256, 1])
end
