(* Pairs of lists. Where one list is longer, a function whose name ends in Eq raises
   UnequalLengths (allEq answers false), and any other ignores the excess. *)

signature LIST_PAIR =
sig
  exception UnequalLengths

  val zip : 'a list * 'b list -> ('a * 'b) list
  val zipEq : 'a list * 'b list -> ('a * 'b) list
  val unzip : ('a * 'b) list -> 'a list * 'b list
  val app : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val appEq : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val map : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val mapEq : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val foldl : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldr : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldlEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldrEq : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val all : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  val exists : ('a * 'b -> bool) -> 'a list * 'b list -> bool
  val allEq : ('a * 'b -> bool) -> 'a list * 'b list -> bool
end

structure ListPair :
sig
  include LIST_PAIR

  _added
  val appi : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit
  val appiEq : (int * 'a * 'b -> unit) -> 'a list * 'b list -> unit
  val mapi : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val mapiEq : (int * 'a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val mapPartial : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val mapPartialEq : ('a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val mapPartiali : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val mapPartialiEq : (int * 'a * 'b -> 'c option) -> 'a list * 'b list -> 'c list
  val foldli : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldliEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldri : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val foldriEq : (int * 'a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c
  val unzipMap : ('a -> 'b * 'c) -> 'a list -> 'b list * 'c list
  val unzipMapi : (int * 'a -> 'b * 'c) -> 'a list -> 'b list * 'c list
  val find : ('a * 'b -> bool) -> 'a list * 'b list -> ('a * 'b) option
  val findi : (int * 'a * 'b -> bool) -> 'a list * 'b list -> (int * 'a * 'b) option
end =
struct
  exception UnequalLengths

  (* What to do with the rest of the lists once one of them has ended. *)
  fun ignoreExcess _ = ()
  fun refuseExcess ([], []) = ()
    | refuseExcess _ = raise UnequalLengths

  fun mapWith onExcess f (xs, ys) =
    let
      fun loop (x :: xs, y :: ys) = f (x, y) :: loop (xs, ys)
        | loop (xs, ys) = (onExcess (xs, ys); [])
    in
      loop (xs, ys)
    end

  fun foldlWith onExcess f init (xs, ys) =
    let
      fun loop (x :: xs, y :: ys, result) = loop (xs, ys, f (x, y, result))
        | loop (xs, ys, result) = (onExcess (xs, ys); result)
    in
      loop (xs, ys, init)
    end

  fun foldrWith onExcess f init (xs, ys) =
    let
      fun loop (x :: xs, y :: ys) = f (x, y, loop (xs, ys))
        | loop (xs, ys) = (onExcess (xs, ys); init)
    in
      loop (xs, ys)
    end

  fun unzip pairs = (map (fn (x, _) => x) pairs, map (fn (_, y) => y) pairs)

  fun map f lists = mapWith ignoreExcess f lists
  fun mapEq f lists = mapWith refuseExcess f lists
  fun foldl f init lists = foldlWith ignoreExcess f init lists
  fun foldlEq f init lists = foldlWith refuseExcess f init lists
  fun foldr f init lists = foldrWith ignoreExcess f init lists
  fun foldrEq f init lists = foldrWith refuseExcess f init lists
  fun zip lists = map (fn pair => pair) lists
  fun zipEq lists = mapEq (fn pair => pair) lists
  fun app f lists = foldl (fn (x, y, ()) => f (x, y)) () lists
  fun appEq f lists = foldlEq (fn (x, y, ()) => f (x, y)) () lists

  fun exists test (xs, ys) =
    let
      fun loop (x :: xs, y :: ys) = test (x, y) orelse loop (xs, ys)
        | loop _ = false
    in
      loop (xs, ys)
    end

  fun all test (xs, ys) =
    let
      fun loop (x :: xs, y :: ys) = test (x, y) andalso loop (xs, ys)
        | loop _ = true
    in
      loop (xs, ys)
    end

  fun allEq test (xs, ys) =
    let
      fun loop (x :: xs, y :: ys) = test (x, y) andalso loop (xs, ys)
        | loop ([], []) = true
        | loop _ = false
    in
      loop (xs, ys)
    end

  fun foldliWith onExcess f init lists =
    #2 (foldlWith onExcess (fn (x, y, (i, result)) => (i + 1, f (i, x, y, result))) (0, init) lists)

  fun foldriWith onExcess f init (xs, ys) =
    let
      fun loop (i, x :: xs, y :: ys) = f (i, x, y, loop (i + 1, xs, ys))
        | loop (_, xs, ys) = (onExcess (xs, ys); init)
    in
      loop (0, xs, ys)
    end

  fun mapPartialiWith onExcess f lists =
    let fun add (i, x, y, zs) = case f (i, x, y) of SOME z => z :: zs | NONE => zs
    in rev (foldliWith onExcess add [] lists) end

  fun foldli f = foldliWith ignoreExcess f
  fun foldliEq f = foldliWith refuseExcess f
  fun foldri f = foldriWith ignoreExcess f
  fun foldriEq f = foldriWith refuseExcess f
  fun appi f = foldli (fn (i, x, y, ()) => f (i, x, y)) ()
  fun appiEq f = foldliEq (fn (i, x, y, ()) => f (i, x, y)) ()
  fun mapPartiali f = mapPartialiWith ignoreExcess f
  fun mapPartialiEq f = mapPartialiWith refuseExcess f
  fun mapi f = mapPartiali (SOME o f)
  fun mapiEq f = mapPartialiEq (SOME o f)
  fun mapPartial f = mapPartiali (fn (_, x, y) => f (x, y))
  fun mapPartialEq f = mapPartialiEq (fn (_, x, y) => f (x, y))

  fun unzipMapi f xs =
    let
      fun loop (_, []) = []
        | loop (i, x :: xs) = f (i, x) :: loop (i + 1, xs)
    in
      unzip (loop (0, xs))
    end

  fun unzipMap f = unzipMapi (fn (_, x) => f x)

  fun findi test (xs, ys) =
    let
      fun loop (i, x :: xs, y :: ys) =
            if test (i, x, y) then SOME (i, x, y) else loop (i + 1, xs, ys)
        | loop _ = NONE
    in
      loop (0, xs, ys)
    end

  fun find test lists =
    case findi (fn (_, x, y) => test (x, y)) lists of
      SOME (_, x, y) => SOME (x, y)
    | NONE => NONE
end
