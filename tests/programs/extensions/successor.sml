(* Successor ML's additions, and the programs of Standard ML that look like them. *)
fun say n = print (Int.toString n ^ "\n")

datatype colour =
  | Red
  | Green
fun
  | code Red = 1
  | code Green = 2
do say (code Green)
do say (case Red of | Red => 3 | Green => 4)
do say ((fn | Green | Red => 5) Red handle | Div => 0)
do say (let val r = ref 0 do r := 6 in !r end)

val (width, height) = (2, 4)
val box = {width, height : int, depth = 1}
do say (#width box * #height box)

do app say [1_000_000, ~1_0, 0xF_F, 0b101, ~0b1__1, Word.toInt 0wb110, Word.toInt 0w1_2]
do say (Real.floor 1_2.5_0e1)
do say 0b111
do say (case 2 of 0b10 => 1_1 | _ => 0)

(* Standard ML reads these as several phrases, so they still are. *)
fun three 1_2 = 3
  | three _ _ _ = 0
do say (three 1 "any" 2)
fun sum a b = a + b
val b1 = 20
do say (sum 0b1)
