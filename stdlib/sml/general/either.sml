(* Values of one type or of another. *)

signature EITHER =
sig
  datatype ('l, 'r) either = INL of 'l | INR of 'r

  val isLeft : ('l, 'r) either -> bool
  val isRight : ('l, 'r) either -> bool
  val asLeft : ('l, 'r) either -> 'l option
  val asRight : ('l, 'r) either -> 'r option
  val proj : ('a, 'a) either -> 'a

  val map : ('l -> 'a) * ('r -> 'b) -> ('l, 'r) either -> ('a, 'b) either
  val mapLeft : ('l -> 'a) -> ('l, 'r) either -> ('a, 'r) either
  val mapRight : ('r -> 'b) -> ('l, 'r) either -> ('l, 'b) either
  val app : ('l -> unit) * ('r -> unit) -> ('l, 'r) either -> unit
  val appLeft : ('l -> unit) -> ('l, 'r) either -> unit
  val appRight : ('r -> unit) -> ('l, 'r) either -> unit
  val fold : ('l * 'a -> 'a) * ('r * 'a -> 'a) -> 'a -> ('l, 'r) either -> 'a
  val partition : ('l, 'r) either list -> 'l list * 'r list
end

structure Either : EITHER =
struct
  datatype ('l, 'r) either = INL of 'l | INR of 'r

  fun choose (left, _) (INL x) = left x
    | choose (_, right) (INR x) = right x

  fun asLeft either = choose (SOME, fn _ => NONE) either
  fun asRight either = choose (fn _ => NONE, SOME) either
  fun isLeft either = isSome (asLeft either)
  fun isRight either = not (isLeft either)
  fun proj either = choose (fn x => x, fn x => x) either

  fun map (left, right) = choose (INL o left, INR o right)
  fun mapLeft f = choose (INL o f, INR)
  fun mapRight f = choose (INL, INR o f)
  val app = choose
  fun appLeft f = choose (f, ignore)
  fun appRight f = choose (ignore, f)
  fun fold (left, right) init = choose (fn x => left (x, init), fn x => right (x, init))

  fun partition eithers =
    foldr (fn (INL x, (lefts, rights)) => (x :: lefts, rights)
            | (INR x, (lefts, rights)) => (lefts, x :: rights))
          ([], []) eithers
end
