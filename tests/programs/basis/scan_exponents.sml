(* An exponent of any size is taken whole. *)
fun line text = print (text ^ "\n")

fun decimal text =
  line (IEEEReal.toString (valOf (IEEEReal.fromString text)) handle Overflow => "Overflow")

val () =
  app decimal
      ["1e1234567890123456789", "0.001e~1234567890123456789", "1e4611686018427387902",
       "1e4611686018427387903", "0.01e4611686018427387904", "0e99999999999999999999999"]

val () =
  app (line o Real.toString o valOf o Real.fromString)
      ["1e4611686018427387903", "~1e~99999999999999999999999", "1e000000000000000000000002"]
