(* Small readers from which those of the Basis are made. *)

structure Scanning =
struct
  (* The rest of the source after characters that `normalise` to those of the word. *)
  fun after normalise word getc source =
    let
      fun loop (i, source) =
        if i = size word then SOME source
        else
          case getc source of
            SOME (c, rest) =>
              if normalise c = Chars.sub (word, i) then loop (i + 1, rest) else NONE
          | NONE => NONE
    in
      loop (0, source)
    end

  fun exact word getc source = after (fn c => c) word getc source

  (* A lower-case word, which matches in either case. *)
  fun literal word getc source = after Chars.toLower word getc source

  (* The meaning of the first of the words that the source starts with. *)
  fun keyword [] _ _ = NONE
    | keyword ((word, meaning) :: others) getc source =
        case literal word getc source of
          SOME rest => SOME (meaning, rest)
        | NONE => keyword others getc source

  (* Takes a sign if there is one, and says whether it is negative. *)
  fun sign getc source =
    case getc source of
      SOME (#"~", rest) => (true, rest)
    | SOME (#"-", rest) => (true, rest)
    | SOME (#"+", rest) => (false, rest)
    | _ => (false, source)

  fun digit base getc source =
    case getc source of
      SOME (c, rest) =>
        let val value = Chars.digitValue c in if value < base then SOME (value, rest) else NONE end
    | NONE => NONE

  (* Any number of decimal digits. *)
  fun digits getc source =
    let
      fun loop (reversed, source) =
        case digit 10 getc source of
          SOME (value, rest) => loop (value :: reversed, rest)
        | NONE => (rev reversed, source)
    in
      loop ([], source)
    end

  (* At least one digit, on either side of an optional point. That counts only before a digit. *)
  fun fixedPoint getc source =
    let
      val (whole, source) = digits getc source
      val (fraction, rest) =
        case getc source of
          SOME (#".", rest) => digits getc rest
        | _ => ([], source)
    in
      if null whole andalso null fraction then NONE
      else SOME ({whole = whole, fraction = fraction}, if null fraction then source else rest)
    end
end
