(* An Int31.int has one bit fewer than an Int32.int. *)
val most : Int31.int = 1073741823
val more : Int31.int = 1073741824 (* error *)
