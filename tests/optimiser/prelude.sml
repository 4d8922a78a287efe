(* `x`, in a way that the optimiser does not see through. A hidden function stays a function. *)
fun hide (x : 'a) : 'a = Vector.sub (vector [x], 0)

fun say (number : int) : unit = print (Int.toString number)
