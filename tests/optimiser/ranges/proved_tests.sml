(* The loop's own test settles both of the checks in it, and its counter cannot overflow. *)
fun count n =
  let
    fun loop (i, found) =
      if i >= n then found
      else if i < 0 orelse i >= n then raise Subscript
      else loop (i + 1, found + 2)
  in
    loop (0, 0)
  end
val () = say (hide count 5)

(* check
prints: 10
functions: count
with: SafeAdd
without: Raise
code:
fun f0 (x0: count)
  b0(x1):
    Jump(0, 0) -> b1
  b1(x2, x3):
    If(Less)(x2, x1) -> b2, b3
  b2():
    Jump() -> b4
  b4():
    x4 = SafeAdd(x2, 1)
    x5 = Add(x3, 2)
    Jump(x4, x5) -> b1
  b3():
    Jump(x3) -> b5
  b5(x6):
    Return(x6)
*)
