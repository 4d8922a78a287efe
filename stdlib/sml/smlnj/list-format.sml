(* Writing and reading lists that have an opening, separators and an ending. *)

signature LIST_FORMAT =
sig
  val fmt : {init : string, sep : string, final : string, fmt : 'a -> string} -> 'a list -> string
  val listToString : ('a -> string) -> 'a list -> string

  (* Skips white space before each part, so a separator of spaces is given as "". *)
  val scan :
    {init : string, sep : string, final : string,
     scan : (char, 'b) StringCvt.reader -> ('a, 'b) StringCvt.reader}
    -> (char, 'b) StringCvt.reader -> ('a list, 'b) StringCvt.reader
end

structure ListFormat : LIST_FORMAT =
struct
  fun fmt {init, sep, final, fmt} items = init ^ String.concatWith sep (map fmt items) ^ final
  fun listToString show = fmt {init = "[", sep = ",", final = "]", fmt = show}

  fun scan {init, sep, final, scan} getc source =
    let
      fun after mark source =
        Option.map #2 (ParserComb.string mark getc (StringCvt.skipWS getc source))
      fun item source = scan getc (StringCvt.skipWS getc source)
      fun finish (items, source) = Option.map (fn rest => (rev items, rest)) (after final source)
      fun continue (items, source, SOME (x, rest)) =
            continue (x :: items, rest, Option.mapPartial item (after sep rest))
        | continue (items, source, NONE) = finish (items, source)
    in
      Option.mapPartial (fn rest => continue ([], rest, item rest)) (after init source)
    end
end
