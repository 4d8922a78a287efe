(* The format strings that Format writes by, and that Scan reads by. *)

structure FormatString =
struct
  exception BadFormat

  type conversion = {flags : string, width : int, precision : int option, letter : char}

  datatype directive = Text of string | Convert of conversion

  fun hasFlag ({flags, ...} : conversion) flag = Char.contains flags flag

  (* Any number of digits; none stand for zero. *)
  fun number source =
    let val (digits, rest) = Substring.splitl Char.isDigit source
    in (getOpt (Int.fromString (Substring.string digits), 0), rest) end
    handle Overflow => raise BadFormat

  fun precision source =
    case Substring.getc source of
      SOME (#".", rest) => let val (count, rest) = number rest in (SOME count, rest) end
    | _ => (NONE, source)

  fun isWellFormed (conversion as {precision, letter, ...} : conversion) =
    not (hasFlag conversion #"+" andalso hasFlag conversion #" ")
    andalso not (hasFlag conversion #"-" andalso hasFlag conversion #"~")
    andalso (Char.contains "eEfFgGs" letter
             orelse Char.contains "doxXbc" letter andalso not (isSome precision))

  (* What follows a percent sign. *)
  fun conversion source =
    let
      val (flags, rest) = Substring.splitl (Char.contains " +~-0#") source
      val (width, rest) = number rest
      val (precision, rest) = precision rest
      val (letter, rest) = case Substring.getc rest of SOME next => next | NONE => raise BadFormat
      val conversion =
        {flags = Substring.string flags, width = width, precision = precision, letter = letter}
    in
      if isWellFormed conversion then (Convert conversion, rest) else raise BadFormat
    end

  fun directive source =
    if Substring.isPrefix "%%" source then (Text "%", Substring.triml 2 source)
    else if Substring.isPrefix "%" source then conversion (Substring.triml 1 source)
    else
      let val (text, rest) = Substring.splitl (fn c => c <> #"%") source
      in (Text (Substring.string text), rest) end

  fun parse format =
    let
      fun loop source =
        if Substring.isEmpty source then []
        else let val (first, rest) = directive source in first :: loop rest end
    in
      loop (Substring.full format)
    end
end
