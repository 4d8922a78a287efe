(* The structures that the Basis proposals of 2015 add. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)

val () = show "combinators" (fn () =>
  ints [Fn.id 1, Fn.const 2 "", Fn.apply (~, 3), Fn.o (~, abs) 4, Fn.curry op - 5 1,
      Fn.uncurry Fn.const (6, 0), Fn.flip op - (1, 8)])
val () = show "repeated" (fn () =>
  ints (map (fn count => Fn.repeat count (fn n => 2 * n) 1) [0, 5]))
val () = show "negative count" (fn () => ints [Fn.repeat ~1 Fn.id 1])
val () = show "equality" (fn () => bools [Fn.equal "a" "a", Fn.notEqual [1] [1]])

structure E = Either
val both = [E.INL 1, E.INR "two", E.INL 3]
val () = show "sides" (fn () => bools (map E.isLeft both @ map E.isRight both))
val () = show "options" (fn () =>
  ints (List.mapPartial E.asLeft both) ^ concat (List.mapPartial E.asRight both))
val () = show "mapped" (fn () =>
  ints (map (E.proj o E.map (~, size)) both @ map (E.proj o E.mapRight size o E.mapLeft ~) both))
val () = show "folded" (fn () => ints (map (E.fold (op +, fn (s, n) => size s * n) 10) both))
val () = show "parted" (fn () => let val (ls, rs) = E.partition both in ints ls ^ concat rs end)

val (a, b) = (ref 1, Ref.ref 2)
val () = show "exchanged" (fn () => ints [Ref.exchange (a, 3), Ref.! a])
val () = show "swapped" (fn () => (Ref.swap (a, b); Ref.swap (a, a); ints [!a, !b]))
val () = show "modified" (fn () => (Ref.modify ~ a; ints [!(Ref.map abs a), !a]))
val () = show "applied" (fn () =>
  (app (E.appLeft (fn n => Ref.:= (a, n))) both; Ref.app (fn n => b := n + 1) a; ints [!a, !b]))
