(* Format, FormatComb, ListFormat and ParserComb. *)
fun show f = print ("[" ^ (f () handle e => exnName e) ^ "]\n")
fun ints xs = ListFormat.listToString Int.toString xs

local
  open Format
  fun try (text, items) = show (fn () => format text items)
  val reals = [0.0, 1.0, ~1.5, 123456.789, 1E10, 1.25E~7, 0.0001, 100000.0, 999999.5, 1.0 / 0.0]
  fun table text = show (fn () => String.concatWith " " (map (fn x => format text [REAL x]) reals))
in
  val () = app try
    [("%d|%5d|%05d|%+05d", [INT 1, INT ~3, INT ~3, INT 3]),
     ("%x %X %o %#08X", [INT ~255, WORD 0w255, WORD8 0w8, LWORD 0w255]),
     ("%d", [LINT 123456789012345678901234567890]),
     ("%s|%5s|%c|%6b|%%", [ATOM (Atom.atom "a"), STR "bc", CHR #"d", BOOL true]),
     ("%d|%s|", [LEFT (4, INT 1), RIGHT (4, STR "x")]),
     ("%8.2f|%f", [REAL ~1.256, REAL (0.0 / 0.0)]),
     ("", []), ("%d", []), ("", [INT 1]), ("%d", [STR ""]), ("%s", [INT 1]), ("%f", [INT 1]),
     ("%q", [INT 1]), ("%.2d", [INT 1]), ("%+ d", [INT 1])]
  val () = app table ["%f", "%.1f", "%e", "%.2E", "%g", "%.3G"]
  val () = formatf "%d and %d\n" print [INT 1, INT 2]
end

local
  open FormatComb
in
  val () = app (fn s => show (fn () => s))
    [format nothing,
     format (text "x=" o int o sp 2 o bool o tab o real) 1 true 2.5,
     format (string o string' o char o char') "a" "\n" #"b" #"\t",
     format (int' StringCvt.HEX o real' (StringCvt.FIX (SOME 1))) 255 1.0,
     format (list (option int) o list int) [SOME 1, NONE] [],
     format (seq foldr (text "+") int) [1, 2, 3],
     format (listg (glue int) [1, 2] o optiong text (SOME "a") o elem sp o using ints) 2 [3],
     format (pad left 6 int o pad center 4 int o padr 3 (int o int) o padl 1 int) 12 1 2 3 45,
     format (trim left 2 int o trim center 2 int o trim right 2 int) 1234 12345 1234,
     format (fit left 3 int o fit left 3 int o fit right 3 int) 12 1234 1,
     format' (String.concatWith "/") (text "a" o int) 1]
end

fun scanInts (init, sep, final) text =
  case StringCvt.scanString
         (ListFormat.scan {init = init, sep = sep, final = final, scan = Int.scan StringCvt.DEC})
         text of
    SOME xs => ints xs
  | NONE => "NONE"
val () = app (fn text => show (fn () => scanInts ("[", ",", "]") text))
  [" [ 1 , 2,3 ] x", "[]", "[1,]", "[1 2]", "1]", "[1"]
val () = show (fn () =>
  ListFormat.fmt {init = "<", sep = "; ", final = ">", fmt = str} [#"a", #"b"])

structure P = ParserComb
fun sum getc =
  P.seqWith (fn (x, xs) => foldl op + x xs)
            (term, P.zeroOrMore (P.wrap (P.seq (P.char #"+", term), #2))) getc
and term getc =
  P.skipBefore Char.isSpace
    (P.or' [P.join (P.wrap (P.token Char.isDigit, Int.fromString)),
            P.wrap (P.string "ten", fn _ => 10),
            P.bind (P.char #"(", fn _ => P.seqWith #1 (sum, P.char #")"))]) getc
fun run parser text =
  show (fn () =>
    case parser Substring.getc (Substring.full text) of
      SOME (n, rest) => Int.toString n ^ " before " ^ Substring.string rest
    | NONE => "NONE")
val () = app (run sum) ["1+ (ten+20)+3!", "1+", "(1", "te", ""]
val () = app (run (P.wrap (P.oneOrMore (P.eatChar Char.isAlpha), length))) ["ab1", "1"]
val () = app (run (P.wrap (P.option sum, fn n => getOpt (n, ~1)))) ["2", "x"]
val () = run (P.or (P.failure, P.result 7)) "x"
