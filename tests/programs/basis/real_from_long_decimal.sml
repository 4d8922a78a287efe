(* skip: interp stress *)
(* Leading zeros and the exponent cancel out, however many there are. *)
val zeros = 700000
val digits = List.tabulate (zeros + 1, fn i => if i < zeros then 0 else 5)
val decimal = {class = IEEEReal.NORMAL, sign = false, digits = digits, exp = zeros + 1}
val () = print (Real.toString (valOf (Real.fromDecimal decimal)) ^ "\n")
