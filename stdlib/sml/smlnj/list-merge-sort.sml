(* Sorting of lists. *)

signature LIST_SORT =
sig
  (* These take "greater than", and give increasing order. The sort is stable, and takes linear
     time on a list that is in order, or in strictly decreasing order. *)
  val sort : ('a * 'a -> bool) -> 'a list -> 'a list
  val sorted : ('a * 'a -> bool) -> 'a list -> bool

  (* Keeps the first of each group of equal elements. *)
  val uniqueSort : ('a * 'a -> order) -> 'a list -> 'a list
end

structure ListMergeSort : LIST_SORT =
struct
  fun revAppend ([], later) = later
    | revAppend (x :: xs, later) = revAppend (xs, x :: later)

  fun drop (_ :: xs, count) = if count = 1 then xs else drop (xs, count - 1)
    | drop ([], _) = []

  (* Cuts a list into runs that are in order already, one way or the other, and gives each in
     decreasing order. A falling run has no equal elements, whose order would be lost. *)
  fun decreasingRuns greater list =
    let
      fun start (x :: y :: rest, runs) =
            if greater (x, y) then falling (y, [x], rest, runs) else rising (y, [x], rest, runs)
        | start ([x], runs) = rev ([x] :: runs)
        | start ([], runs) = rev runs
      and rising (last, earlier, xs as x :: rest, runs) =
            if greater (last, x) then start (xs, (last :: earlier) :: runs)
            else rising (x, last :: earlier, rest, runs)
        | rising (last, earlier, [], runs) = start ([], (last :: earlier) :: runs)
      and falling (last, earlier, xs as x :: rest, runs) =
            if greater (last, x) then falling (x, last :: earlier, rest, runs)
            else start (xs, revAppend (earlier, [last]) :: runs)
        | falling (last, earlier, [], runs) = start ([], revAppend (earlier, [last]) :: runs)
    in
      start (list, [])
    end

  (* A merge by a loop reverses its result, so the levels alternate: an increasing list is merged
     from two decreasing ones, and the other way round. *)
  fun sort greater list =
    let
      fun mergeUp (xs as x :: xRest, ys as y :: yRest, merged) =
            if greater (x, y) then mergeUp (xRest, ys, x :: merged)
            else mergeUp (xs, yRest, y :: merged)
        | mergeUp ([], rest, merged) = revAppend (rest, merged)
        | mergeUp (rest, [], merged) = revAppend (rest, merged)

      fun mergeDown (xs as x :: xRest, ys as y :: yRest, merged) =
            if greater (x, y) then mergeDown (xs, yRest, y :: merged)
            else mergeDown (xRest, ys, x :: merged)
        | mergeDown ([], rest, merged) = revAppend (rest, merged)
        | mergeDown (rest, [], merged) = revAppend (rest, merged)

      (* These merge the first `count` runs. *)
      fun up (1, run :: _) = rev run
        | up (count, runs) =
            let val half = count div 2
            in mergeUp (down (half, runs), down (count - half, drop (runs, half)), []) end
      and down (1, run :: _) = run
        | down (count, runs) =
            let val half = count div 2
            in mergeDown (up (half, runs), up (count - half, drop (runs, half)), []) end

      val runs = decreasingRuns greater list
    in
      if null runs then [] else up (length runs, runs)
    end

  fun sorted greater list =
    let
      fun loop (x :: (rest as y :: _)) = not (greater (x, y)) andalso loop rest
        | loop _ = true
    in
      loop list
    end

  fun uniqueSort compare list =
    let
      fun add (x, kept as last :: _) = if compare (last, x) = EQUAL then kept else x :: kept
        | add (x, []) = [x]
    in
      rev (foldl add [] (sort (fn pair => compare pair = GREATER) list))
    end
end
