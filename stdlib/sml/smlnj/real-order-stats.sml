(* Order statistics in expected linear time. Each function reorders the elements it is given. *)

structure RealOrderStats :
sig
  (* The element that sorting would put at an index. Raises Subscript if there is none. *)
  val select : real array * int -> real
  val select' : real ArraySlice.slice * int -> real

  (* Of an even number of elements, the mean of the middle two. *)
  val median : real array -> real
  val median' : real ArraySlice.slice -> real
end =
struct
  structure Quicksort = Quicksort (open ArraySlice type 'a elem = 'a type 'a array = 'a slice)

  fun select' place = Quicksort.select Real.compare place

  fun median' slice =
    let
      val count = ArraySlice.length slice
      val upper = select' (slice, count div 2)
    in
      if count mod 2 = 1 then upper else (select' (slice, count div 2 - 1) + upper) / 2.0
    end

  fun select (array, index) = select' (ArraySlice.full array, index)
  fun median array = median' (ArraySlice.full array)
end
