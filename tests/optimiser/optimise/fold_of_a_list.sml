(* A fold with a known function is a loop with no calls, which builds no pairs. *)
fun sum (items : int list) = foldl op + 0 items
val items = hide [1, 2, 3, 4]
fun repeat 0 total = total | repeat n total = repeat (n - 1) (total + sum items)
val () = say (repeat 1000 (hide sum []))

(* check
prints: 10000
allocates at most: 200
functions: sum
without: Call
without: Block
code:
fun f0 (x0: sum)
  b0(x1):
    Jump(x1, 0) -> b1
  b1(x2, x3):
    Case([Int(0), Tag(1)])(x2) -> b2, b3
  b2():
    Jump(x3) -> b4
  b4(x4):
    Return(x4)
  b3(x5, x6):
    x7 = Add(x5, x3)
    Jump(x6, x7) -> b1
*)
