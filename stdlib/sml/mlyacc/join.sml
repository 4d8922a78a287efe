(* Joins a generated lexer, the data of a generated parser, and an LR parser into one parser. *)

signature LEXER =
sig
  structure UserDeclarations :
  sig
    type ('a, 'b) token
    type pos
    type svalue
  end

  val makeLexer :
    (int -> string) -> unit
    -> (UserDeclarations.svalue, UserDeclarations.pos) UserDeclarations.token
end

(* A lexer with `%arg`. *)
signature ARG_LEXER =
sig
  structure UserDeclarations :
  sig
    type ('a, 'b) token
    type pos
    type svalue
    type arg
  end

  val makeLexer :
    (int -> string) -> UserDeclarations.arg -> unit
    -> (UserDeclarations.svalue, UserDeclarations.pos) UserDeclarations.token
end

(* What ML-Yacc generates. `LR_PARSER` says what each part is for. *)
signature PARSER_DATA =
sig
  type pos
  type svalue
  type arg
  type result

  structure LrTable : LR_TABLE
  structure Token : TOKEN
  sharing Token.LrTable = LrTable

  structure Actions :
  sig
    val actions :
      int * pos * (LrTable.state * (svalue * pos * pos)) list * arg
      -> LrTable.nonterm * (svalue * pos * pos) * (LrTable.state * (svalue * pos * pos)) list
    val void : svalue

    (* The value of the start symbol. This runs the actions that were delayed. *)
    val extract : svalue -> result
  end

  structure EC :
  sig
    val is_keyword : LrTable.term -> bool
    val noShift : LrTable.term -> bool
    val preferred_change : (LrTable.term list * LrTable.term list) list
    val errtermvalue : LrTable.term -> svalue
    val showTerminal : LrTable.term -> string
    val terms : LrTable.term list
  end

  val table : LrTable.table
end

signature PARSER =
sig
  structure Token : TOKEN
  structure Stream : STREAM

  (* Raised, after its report, for an error that cannot be repaired. *)
  exception ParseError

  type pos
  type result
  type arg
  type svalue

  val makeLexer : (int -> string) -> (svalue, pos) Token.token Stream.stream

  (* From how far to read past an error, the tokens, what reports an error, and the `%arg`. The
     stream that is returned starts with the token that ended the parse. *)
  val parse :
    int * (svalue, pos) Token.token Stream.stream * (string * pos * pos -> unit) * arg
    -> result * (svalue, pos) Token.token Stream.stream

  val sameToken : (svalue, pos) Token.token * (svalue, pos) Token.token -> bool
end

(* As `PARSER`, for a lexer with `%arg`. *)
signature ARG_PARSER =
sig
  structure Token : TOKEN
  structure Stream : STREAM

  exception ParseError

  type arg
  type lexarg
  type pos
  type result
  type svalue

  val makeLexer : (int -> string) -> lexarg -> (svalue, pos) Token.token Stream.stream
  val parse :
    int * (svalue, pos) Token.token Stream.stream * (string * pos * pos -> unit) * arg
    -> result * (svalue, pos) Token.token Stream.stream
  val sameToken : (svalue, pos) Token.token * (svalue, pos) Token.token -> bool
end

functor JoinWithArg
  (structure Lex : ARG_LEXER
   structure ParserData : PARSER_DATA
   structure LrParser : LR_PARSER
   sharing ParserData.LrTable = LrParser.LrTable
   sharing ParserData.Token = LrParser.Token
   sharing type Lex.UserDeclarations.svalue = ParserData.svalue
   sharing type Lex.UserDeclarations.pos = ParserData.pos
   sharing type Lex.UserDeclarations.token = ParserData.Token.token) : ARG_PARSER =
struct
  structure Token = ParserData.Token
  structure Stream = LrParser.Stream
  structure Actions = ParserData.Actions
  structure EC = ParserData.EC

  exception ParseError = LrParser.ParseError

  type arg = ParserData.arg
  type lexarg = Lex.UserDeclarations.arg
  type pos = ParserData.pos
  type result = ParserData.result
  type svalue = ParserData.svalue

  fun makeLexer input arg = Stream.streamify (Lex.makeLexer input arg)

  fun parse (lookahead, tokens, error, arg) =
    let
      val recovery =
        { is_keyword = EC.is_keyword, noShift = EC.noShift, preferred_change = EC.preferred_change
        , errtermvalue = EC.errtermvalue, showTerminal = EC.showTerminal, terms = EC.terms
        , error = error }
      val (value, rest) =
        LrParser.parse
          { table = ParserData.table, lexer = tokens, arg = arg, saction = Actions.actions
          , void = Actions.void, ec = recovery, lookahead = lookahead }
    in
      (Actions.extract value, rest)
    end

  val sameToken = Token.sameToken
end

functor Join
  (structure Lex : LEXER
   structure ParserData : PARSER_DATA
   structure LrParser : LR_PARSER
   sharing ParserData.LrTable = LrParser.LrTable
   sharing ParserData.Token = LrParser.Token
   sharing type Lex.UserDeclarations.svalue = ParserData.svalue
   sharing type Lex.UserDeclarations.pos = ParserData.pos
   sharing type Lex.UserDeclarations.token = ParserData.Token.token) : PARSER =
struct
  structure WithUnit =
  struct
    structure UserDeclarations = struct open Lex.UserDeclarations type arg = unit end
    fun makeLexer input () = Lex.makeLexer input
  end

  structure Parser =
    JoinWithArg
      (structure Lex = WithUnit structure ParserData = ParserData structure LrParser = LrParser)
  open Parser

  fun makeLexer input = Parser.makeLexer input ()
end
