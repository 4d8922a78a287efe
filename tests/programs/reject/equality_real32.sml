(* No size of real admits equality. *)
fun same (a : Real32.real, b) = a = b (* error *)
