(* Or-patterns and vector patterns: in every place, nested, and too many to copy. *)
fun say n = print (Int.toString n ^ "\n")

(* The first alternative that matches binds the variables, which each may have in its own order. *)
fun pick ((x, y, true) | (y, x, _)) = 10 * x + y
fun first ((SOME x, _) | (_, SOME x)) = x
  | first _ = 0
val () = app say [pick (1, 2, true), pick (1, 2, false)]
val () = app (say o first) [(SOME 1, SOME 2), (NONE, SOME 2), (NONE, NONE)]

datatype tree = Leaf | One of int | Two of tree * tree
fun near (Two ((One n | Two (One n, _) | Two (_, One n)), (Leaf | One 0))) = n
  | near (whole as (Leaf | One (1 | 2))) = if whole = Leaf then ~1 else ~2
  | near _ = ~3
val () =
  app (say o near)
    [Two (One 4, Leaf), Two (Two (Leaf, One 5), One 0), Two (One 4, One 1), Leaf, One 2, One 3]

val (One top | Two (One top, _)) = Two (One 6, Leaf)
val () = say top

exception Low of int and High of int
val () = say ((raise High 7) handle (Low n | High n) => n)
val () = say ((raise Div) handle (Low n | High n) => n | (Overflow | Div) => 8)

fun vowel ("a" | "e" | "i") = 1
  | vowel _ = 0
fun held (ref (0 | 1)) = 1
  | held _ = 0
val () = app say [vowel "e", vowel "f", held (ref 1), held (ref 2)]

(* A tree for these would have millions of leaves. *)
fun low ((0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1),
         (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1), (0 | 1),
         ((x, 0) | (_, x))) = x
  | low _ = ~1
fun row (a, b, last) = low (a, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, b, last)
val () = app (say o row) [(0, 1, (3, 0)), (1, 1, (3, 4)), (2, 1, (3, 4)), (0, 2, (3, 4))]

fun shape (#[]) = 0
  | shape (#[SOME x] | #[NONE, SOME x]) = x
  | shape (#[_, _]) = 2
  | shape all = ~(Vector.length all)
val () = app (say o shape) [#[], #[SOME 9], #[NONE], #[NONE, SOME 8], #[SOME 1, NONE], #[NONE, NONE, NONE]]
val #[#[a, b], #[]] = #[#[1.5, 2.5], #[]]
val () = say (Real.floor (a + b))
