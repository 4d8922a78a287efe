structure Main =
struct
  structure Values = BlocksLrValsFun (structure Token = LrParser.Token)
  structure Lexer = BlocksLexFun (structure Tokens = Values.Tokens)
  structure Parser =
    Join (structure ParserData = Values.ParserData structure Lex = Lexer
          structure LrParser = LrParser)

  fun say line = print ("= " ^ line ^ "\n")
  fun report (message, left, right) =
    say (concat ["  ", Int.toString left, "-", Int.toString right, " ", message])

  fun parse lookahead text =
    let
      val input = TextIO.openString text
      val tokens = Parser.makeLexer (fn n => TextIO.inputN (input, n))
    in
      say (text ^ " (lookahead " ^ Int.toString lookahead ^ ")");
      say ("  " ^ #1 (Parser.parse (lookahead, tokens, report, ())))
      handle Parser.ParseError => say "  no parse"
    end

  val () = app (parse 15)
    [ "if 1 then if 2 then 3 else 4 + 5"
    , "1 2; 3"
    , "1 + + 2; 3"
    , "1 = 2 = 3; 4"
    , "if 1 2 else 3; 4; 5"
    , "let x = 1 in x end"
    , "let 7 := 1 in 2 end"
    , "(let x := 1) + 2; 3; 4"
    , "if 1 then 2; else 3; 4; 5"
    , "1; ) ) ) 2; 3"
    , "1 1; 2; 3 + ; 4; 5; (6; 7; 8"
    , "1 +"
    , ""
    , "1; x := 1 in 2 end; 3"
    (* The `(` that should be an `if` is within the reach of a repair, and then beyond it. *)
    , "(1 + 2 + 3 + 4 + (if 5 then 6) then 8; 9; 10; 11"
    , "(1 + 2 + 3 + 4 + 5 + 6 + (7) then 8; 9; 10; 11" ]

  val () = app (fn lookahead => parse lookahead "if 1 2 else 3; 4; 5; 6") [0, 1, 2, 4, 5]
end
