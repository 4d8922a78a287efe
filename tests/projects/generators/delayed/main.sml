structure Main =
struct
  structure Values = CommandsLrValsFun (structure Token = LrParser.Token)
  structure Lexer = CommandsLexFun (structure Tokens = Values.Tokens)
  structure Parser =
    Join (structure ParserData = Values.ParserData structure Lex = Lexer
          structure LrParser = LrParser)

  fun say line = print ("= " ^ line ^ "\n")

  (* As at a terminal, a line must not be asked for until the one before has been answered. *)
  fun session lines =
    let
      val pending = ref lines
      fun input _ =
        case !pending of
          [] => ""
        | line :: rest => (say ("read " ^ line); pending := rest; line)
      fun loop tokens =
        let
          val (count, rest) = Parser.parse (0, tokens, say o #1, ())
          val (last, rest) = Parser.Stream.get rest
        in
          say (Int.toString count ^ " words");
          if Parser.sameToken (last, Values.Tokens.EOF (1, 1)) then () else loop rest
        end
      val first = Values.Tokens.WORD ("pushed", 0, 0)
    in
      loop (Parser.Stream.cons (first, Parser.makeLexer input))
      handle Parser.ParseError => say "no parse"
    end

  val () = session [",one,two.", "three!!.", "fo", "ur"]
  val () = session [",never,shown!,"]
end
