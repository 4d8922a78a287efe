(* Sizes for hash tables that want a prime. *)

structure PrimeSizes :
sig
  (* The least prime that is no less than the argument, nor than 11. *)
  val pick : int -> int
end =
struct
  fun isPrime n =
    let fun noFactorFrom d = d > n div d orelse n mod d <> 0 andalso noFactorFrom (d + 1)
    in noFactorFrom 2 end

  fun pick n = if n >= 11 andalso isPrime n then n else pick (if n < 11 then 11 else n + 1)
end
