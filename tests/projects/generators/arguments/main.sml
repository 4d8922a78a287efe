structure Main =
struct
  structure Values = TermsLrValsFun (structure Token = LrParser.Token val scale = 10)
  structure Lexer = TermsLexFun (structure Tokens = Values.Tokens)
  structure Parser =
    JoinWithArg (structure ParserData = Values.ParserData structure Lex = Lexer
                 structure LrParser = LrParser)

  fun say line = print ("= " ^ line ^ "\n")
  fun report (message, {line, column}, _) =
    say (concat [Int.toString line, ".", Int.toString column, " ", message])

  fun parse text =
    let
      val input = TextIO.openString text
      val tokens = Parser.makeLexer (fn n => TextIO.inputN (input, n)) 7
      val argument = {file = "input", lookup = fn name => ord (String.sub (name, 0))}
    in
      say (#1 (Parser.parse (15, tokens, report, argument)))
      handle Parser.ParseError => say "no parse"
    end

  val () = say (Int.toString Values.Tokens.version)
  val () = app parse ["1 - 2 - a", "1 ^ 2 ^ 3 < - 4 - 5", "1 < 2\n< 3 - 4", "1 -"]

  (* The table can be read through its signature. *)
  open LrParser.LrTable
  val table = Values.ParserData.table
  val start = initialState table
  fun keys EMPTY = []
    | keys (PAIR (key, _, rest)) = key :: keys rest
  val () = app (say o Int.toString) [numStates table, numRules table]
  val () = app (say o Values.ParserData.EC.showTerminal) (keys (#1 (describeActions table start)))
  val () = app (fn NT n => say (Int.toString n)) (keys (describeGoto table start))
  val () = say (Bool.toString (action table (start, T 5) = ERROR))
  val () = ignore (goto table (start, NT 9)) handle Goto _ => say "no such goto"
end
