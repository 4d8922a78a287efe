(* The system's tables of hosts, protocols and services, which are read afresh for each query. *)

structure NetTables =
struct
  (* The first entry that `parse` makes of the words on a line, and that is wanted. *)
  fun find (table, parse) isWanted =
    let
      fun search [] = NONE
        | search (words :: lines) =
            case parse words of
              SOME entry => if isWanted entry then SOME entry else search lines
            | NONE => search lines
    in
      search (System.call (_host "net_table" : string -> string list list) table)
    end

  fun number text =
    if 0 < size text andalso size text < 10 andalso List.all Chars.isDigit (explode text) then
      SOME (foldl (fn (digit, value) => 10 * value + Chars.digitValue digit) 0 (explode text))
    else NONE

  fun isAmong (name : string, names) = List.exists (fn other => other = name) names
end
