(* Definitions of whole structures in signatures. *)
signature KEY = sig
  type t
  structure Order : sig datatype t = Less | More end
  val zero : t
end
structure Number = struct
  type t = int
  structure Order = struct datatype t = Less | More end
  val zero = 0
end
structure Name = struct open Number type t = string val zero = "none" end
signature PAIR = sig structure A : KEY structure B : KEY end

structure Pair :> PAIR where A = Number and B = Name = struct
  structure A = Number
  structure B = Name
end
val () = print (Int.toString (Pair.A.zero + 1) ^ Pair.B.zero ^ "\n")
val () = print (Bool.toString (Pair.A.Order.Less = Number.Order.Less) ^ "\n")

functor Next (structure Key : KEY = Number) = struct val one = Key.zero + 1 end
structure Next = Next (structure Key = Number)
val () = print (Int.toString Next.one ^ "\n")
