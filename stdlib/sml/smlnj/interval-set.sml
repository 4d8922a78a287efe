(* Sets that are held as intervals, which suits dense ones such as classes of characters. *)

signature INTERVAL_DOMAIN =
sig
  type point

  val compare : point * point -> order
  val minPt : point
  val maxPt : point

  (* These stay put at the ends of the domain. *)
  val succ : point -> point
  val pred : point -> point

  (* Whether the second point is the one after the first. *)
  val isSucc : point * point -> bool
end

signature INTERVAL_SET =
sig
  structure D : INTERVAL_DOMAIN

  type item = D.point

  (* Both ends are included. To give them in the wrong order raises Domain. *)
  type interval = item * item
  type set

  val empty : set
  val universe : set
  val singleton : item -> set
  val interval : item * item -> set
  val fromList : item list -> set

  val isEmpty : set -> bool
  val isUniverse : set -> bool
  val member : set * item -> bool
  val isSubset : set * set -> bool

  (* The lexicographic order of the lists of intervals. *)
  val compare : set * set -> order

  val toList : set -> item list
  val items : set -> item list
  val listItems : set -> item list
  val intervals : set -> interval list

  val add : set * item -> set
  val add' : item * set -> set
  val addInt : set * interval -> set
  val addInt' : interval * set -> set

  val complement : set -> set
  val union : set * set -> set
  val intersect : set * set -> set
  val difference : set * set -> set

  val app : (item -> unit) -> set -> unit
  val foldl : (item * 'a -> 'a) -> 'a -> set -> 'a
  val foldr : (item * 'a -> 'a) -> 'a -> set -> 'a
  val filter : (item -> bool) -> set -> set
  val exists : (item -> bool) -> set -> bool
  val all : (item -> bool) -> set -> bool

  val appInt : (interval -> unit) -> set -> unit
  val foldlInt : (interval * 'a -> 'a) -> 'a -> set -> 'a
  val foldrInt : (interval * 'a -> 'a) -> 'a -> set -> 'a
  val filterInt : (interval -> bool) -> set -> set
  val existsInt : (interval -> bool) -> set -> bool
  val allInt : (interval -> bool) -> set -> bool
end

functor IntervalSetFn (D : INTERVAL_DOMAIN) :> INTERVAL_SET where type D.point = D.point =
struct
  structure D = D

  type item = D.point
  type interval = item * item

  (* In increasing order, and with a gap between any two. *)
  type set = interval list

  fun precedes points = D.compare points = LESS
  fun coincide points = D.compare points = EQUAL

  val empty = []
  val universe = [(D.minPt, D.maxPt)]
  fun singleton item = [(item, item)]
  fun interval (low, high) = if precedes (high, low) then raise Domain else [(low, high)]
  fun intervals set = set

  (* Joins the intervals that overlap or touch, in a list that is sorted by their low ends. *)
  fun coalesce ((low, high) :: (later as (nextLow, nextHigh) :: rest)) =
        if precedes (high, nextLow) andalso not (D.isSucc (high, nextLow)) then
          (low, high) :: coalesce later
        else coalesce ((low, if precedes (high, nextHigh) then nextHigh else high) :: rest)
    | coalesce short = short

  fun fromList items =
    let val sorted = ListMergeSort.sort (fn (a, b) => precedes (b, a)) items
    in coalesce (map (fn item => (item, item)) sorted) end

  fun interleave (xs as (x : interval) :: xRest, ys as y :: yRest) =
        if precedes (#1 y, #1 x) then y :: interleave (xs, yRest) else x :: interleave (xRest, ys)
    | interleave ([], rest) = rest
    | interleave (rest, []) = rest

  fun union sets = coalesce (interleave sets)

  fun complement [] = universe
    | complement (set as (lowest, _) :: _) =
        let
          fun gaps ((_, high) :: (later as (low, _) :: _)) = (D.succ high, D.pred low) :: gaps later
            | gaps [(_, high)] = if coincide (high, D.maxPt) then [] else [(D.succ high, D.maxPt)]
            | gaps [] = []
        in
          if coincide (lowest, D.minPt) then gaps set else (D.minPt, D.pred lowest) :: gaps set
        end

  fun difference (a, b) = complement (union (complement a, b))
  fun intersect (a, b) = difference (a, complement b)

  fun add (set, item) = union (set, singleton item)
  fun add' (item, set) = add (set, item)
  fun addInt (set, ends) = union (set, interval ends)
  fun addInt' (ends, set) = addInt (set, ends)

  fun compareIntervals ((low1, high1), (low2, high2)) =
    case D.compare (low1, low2) of EQUAL => D.compare (high1, high2) | unequal => unequal

  fun compare sets = List.collate compareIntervals sets
  val isEmpty = null
  fun isUniverse set = compare (set, universe) = EQUAL
  fun isSubset sets = isEmpty (difference sets)

  fun member ([], _) = false
    | member ((low, high) :: rest, item) =
        if precedes (high, item) then member (rest, item) else not (precedes (item, low))

  val appInt = List.app
  val foldlInt = List.foldl
  val foldrInt = List.foldr
  val filterInt = List.filter
  val existsInt = List.exists
  val allInt = List.all

  fun walk (step, f) (from, to, result) =
    if coincide (from, to) then f (from, result)
    else walk (step, f) (step from, to, f (from, result))

  fun foldl f = foldlInt (fn ((low, high), result) => walk (D.succ, f) (low, high, result))
  fun foldr f = foldrInt (fn ((low, high), result) => walk (D.pred, f) (high, low, result))
  fun app f = foldl (fn (item, ()) => f item) ()

  fun toList set = foldr op :: [] set
  val items = toList
  val listItems = toList

  fun filter keep set =
    coalesce (rev (foldl (fn (x, kept) => if keep x then (x, x) :: kept else kept) [] set))

  fun exists holds =
    let fun within (x, high) = holds x orelse precedes (x, high) andalso within (D.succ x, high)
    in existsInt within end

  fun all holds set = not (exists (not o holds) set)
end
