(* A pair is built only in the branch that needs it. *)
fun rare n = let val pair = (n, n) in if n = 0 then [pair] else [] end
val rare = hide rare
fun count 0 found = found
  | count n found = count (n - 1) (if rare (n - 1) = [(0, 0)] then found + 1 else found)
val () = say (count 1000 0)

(* check
prints: 1
allocates at most: 200
functions: rare
with: x2 = Block(0)
code:
fun f0 (x0: rare)
  b0(x1):
    If(Same)(x1, 0) -> b1, b2
  b1():
    x2 = Block(0)(x1, x1)
    x3 = Block(1)(x2, 0)
    Jump(x3) -> b3
  b2():
    Jump(0) -> b3
  b3(x4):
    Return(x4)
*)
