(* Combinators on the scanning functions of the Basis. A choice keeps to its first success. *)

signature PARSER_COMB =
sig
  type ('a, 'strm) parser = (char, 'strm) StringCvt.reader -> ('a, 'strm) StringCvt.reader

  val result : 'a -> ('a, 'strm) parser
  val failure : ('a, 'strm) parser

  val wrap : ('a, 'strm) parser * ('a -> 'b) -> ('b, 'strm) parser
  val bind : ('a, 'strm) parser * ('a -> ('b, 'strm) parser) -> ('b, 'strm) parser
  val seq : ('a, 'strm) parser * ('b, 'strm) parser -> ('a * 'b, 'strm) parser
  val seqWith : ('a * 'b -> 'c) -> ('a, 'strm) parser * ('b, 'strm) parser -> ('c, 'strm) parser

  val eatChar : (char -> bool) -> (char, 'strm) parser
  val char : char -> (char, 'strm) parser
  val string : string -> (string, 'strm) parser
  val skipBefore : (char -> bool) -> ('a, 'strm) parser -> ('a, 'strm) parser

  (* At least one character. *)
  val token : (char -> bool) -> (string, 'strm) parser

  val or : ('a, 'strm) parser * ('a, 'strm) parser -> ('a, 'strm) parser
  val or' : ('a, 'strm) parser list -> ('a, 'strm) parser

  val zeroOrMore : ('a, 'strm) parser -> ('a list, 'strm) parser
  val oneOrMore : ('a, 'strm) parser -> ('a list, 'strm) parser
  val option : ('a, 'strm) parser -> ('a option, 'strm) parser
  val join : ('a option, 'strm) parser -> ('a, 'strm) parser
end

structure ParserComb : PARSER_COMB =
struct
  type ('a, 'strm) parser = (char, 'strm) StringCvt.reader -> ('a, 'strm) StringCvt.reader

  fun result x _ source = SOME (x, source)
  fun failure _ _ = NONE

  fun bind (parser, next) getc source =
    case parser getc source of
      SOME (x, rest) => next x getc rest
    | NONE => NONE

  fun wrap (parser, f) = bind (parser, result o f)
  fun seqWith f (first, second) = bind (first, fn a => wrap (second, fn b => f (a, b)))
  fun seq parsers = seqWith (fn pair => pair) parsers

  fun or (first, second) getc source =
    case first getc source of
      NONE => second getc source
    | success => success

  fun or' parsers = foldr or failure parsers

  fun zeroOrMore parser getc source =
    let
      fun loop (items, source) =
        case parser getc source of
          SOME (x, rest) => loop (x :: items, rest)
        | NONE => SOME (rev items, source)
    in
      loop ([], source)
    end

  fun oneOrMore parser = seqWith op :: (parser, zeroOrMore parser)
  fun option parser = or (wrap (parser, SOME), result NONE)
  fun join parser = bind (parser, fn SOME x => result x | NONE => failure)

  fun eatChar wanted getc source =
    case getc source of
      SOME (c, rest) => if wanted c then SOME (c, rest) else NONE
    | NONE => NONE

  fun char wanted = eatChar (fn c : char => c = wanted)

  fun string text getc source =
    let
      fun loop (i, source) =
        if i = size text then SOME (text, source)
        else
          case char (String.sub (text, i)) getc source of
            SOME (_, rest) => loop (i + 1, rest)
          | NONE => NONE
    in
      loop (0, source)
    end

  fun skipBefore unwanted parser getc source = parser getc (StringCvt.dropl unwanted getc source)
  fun token wanted = wrap (oneOrMore (eatChar wanted), implode)
end
