(* Sorting a list that is in order, or nearly, takes a linear number of comparisons. *)
val size = 2048

fun cost (sort, list) =
  let
    val count = ref 0
    val sorted = sort (fn pair => (count := !count + 1; Int.compare pair)) list
  in
    print (if not (ListMergeSort.sorted op > sorted) then "unsorted\n"
           else if !count <= 2 * size then "linear\n"
           else Int.toString (!count) ^ " comparisons\n")
  end

fun sort compare = ListMergeSort.sort (fn pair => compare pair = GREATER)

val () = cost (sort, List.tabulate (size, fn i => i))
val () = cost (sort, List.tabulate (size, fn i => ~i))
val () = cost (sort, List.tabulate (size, fn _ => 0))
val () = cost (sort, List.tabulate (size, fn i => i mod (size div 2)))
val () = cost (ListMergeSort.uniqueSort, List.tabulate (size, fn i => i div 2))

(* Runs do not spoil stability: every list of five keys out of three sorts as by insertion. *)
fun lists 0 = [[]]
  | lists n =
      List.concat (map (fn rest => List.tabulate (3, fn k => (k, n) :: rest)) (lists (n - 1)))

fun greater ((a, _), (b, _)) = a > (b : int)

fun insert (x, []) = [x]
  | insert (x, y :: ys) = if greater (x, y) then y :: insert (x, ys) else x :: y :: ys

fun isStable list = ListMergeSort.sort greater list = foldr insert [] list
val () = print (if List.all isStable (lists 5) then "stable\n" else "unstable\n")
