(* How far apart two strings are. *)

structure EditDistance :
sig
  (* The fewest insertions, deletions, replacements and swaps of neighbours that turn one string
     into the other, if no part is edited twice. *)
  val distance : string * string -> int
end =
struct
  fun distance (a, b) =
    let
      fun same (i, j) = String.sub (a, i - 1) = String.sub (b, j - 1)

      (* Row i holds the distances from the first i characters of `a` to each prefix of `b`. *)
      fun nextRow (i, previous, older) =
        let
          val row = Array.array (size b + 1, i)
          fun cost (0, _) = i
            | cost (j, _) =
                let
                  val replaced = Array.sub (previous, j - 1) + (if same (i, j) then 0 else 1)
                  val shifted = Int.min (Array.sub (previous, j), Array.sub (row, j - 1)) + 1
                  val best = Int.min (replaced, shifted)
                in
                  if i > 1 andalso j > 1 andalso same (i, j - 1) andalso same (i - 1, j) then
                    Int.min (best, Array.sub (older, j - 2) + 1)
                  else best
                end
        in
          Array.modifyi cost row;
          row
        end

      fun loop (i, previous, older) =
        if i > size a then Array.sub (previous, size b)
        else loop (i + 1, nextRow (i, previous, older), previous)

      val first = Array.tabulate (size b + 1, fn j => j)
    in
      loop (1, first, first)
    end
end
