(* Sorting and selection in place. A family with one type of element ignores the type parameter. *)

functor Quicksort
  (type 'a elem
   type 'a array
   val length : 'a array -> int
   val sub : 'a array * int -> 'a elem
   val update : 'a array * int * 'a elem -> unit) =
struct
  fun swap (array, i, j) =
    let val x = sub (array, i) in update (array, i, sub (array, j)); update (array, j, x) end

  (* The pivot's place is a hash of the range, so that no natural order of input is a slow one. *)
  fun pivotIn (start, stop) =
    let
      fun stir bits = let val bits = bits * 0wx2545F4914F6CDD1D in bits + Word.>> (bits, 0w29) end
      val hash = stir (stir (Word.fromInt start + 0w1) + Word.fromInt stop)
    in
      start + Word.toInt (hash mod Word.fromInt (stop - start))
    end

  (* Puts a pivot in its final place in a range that is not empty, and gives that place. Both scans
     stop at its equals, which parts a range of equal elements in the middle. *)
  fun partition (compare, array, start, stop) =
    let
      val () = swap (array, start, pivotIn (start, stop))
      val pivot = sub (array, start)
      fun up i = if i < stop andalso compare (sub (array, i), pivot) = LESS then up (i + 1) else i
      fun down j =
        if j > start andalso compare (sub (array, j), pivot) = GREATER then down (j - 1) else j
      fun loop (i, j) =
        let val (i, j) = (up i, down j)
        in
          if i < j then (swap (array, i, j); loop (i + 1, j - 1)) else (swap (array, start, j); j)
        end
    in
      loop (start + 1, stop - 1)
    end

  fun sort compare array =
    let
      fun sortRange (start, stop) =
        if stop - start < 2 then ()
        else
          let val middle = partition (compare, array, start, stop)
          in sortRange (start, middle); sortRange (middle + 1, stop) end
    in
      sortRange (0, length array)
    end

  fun sorted compare array =
    let
      fun from i =
        i >= length array
        orelse compare (sub (array, i - 1), sub (array, i)) <> GREATER andalso from (i + 1)
    in
      from 1
    end

  (* The element that sorting would put at an index. *)
  fun select compare (array, index) =
    let
      fun within (start, stop) =
        let val middle = partition (compare, array, start, stop)
        in
          if index < middle then within (start, middle)
          else if index > middle then within (middle + 1, stop)
          else sub (array, index)
        end
    in
      if index < 0 orelse index >= length array then raise Subscript else within (0, length array)
    end
end
