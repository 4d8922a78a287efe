(* An LR parser that repairs errors, by the method of Burke and Fisher.

   The parser remembers where it was before each of the last few tokens. At an error it tries small
   changes at each of those points, and makes the one that lets it go furthest. The scores, the
   tie-breaks and the messages are those that ML-Yacc's parsers are seen to have. *)

signature LR_PARSER =
sig
  structure Stream : STREAM
  structure LrTable : LR_TABLE
  structure Token : TOKEN
  sharing LrTable = Token.LrTable

  (* Raised, after its report, for an error that cannot be repaired. *)
  exception ParseError

  (* The value of the start symbol, and the tokens from the one that ended the parse. *)
  val parse :
    { table : LrTable.table
    , lexer : ('b, 'c) Token.token Stream.stream
    , arg : 'arg
      (* Pops the right side of a rule, and gives its left side. Trials of a repair call it too. *)
    , saction :
        int * 'c * (LrTable.state * ('b * 'c * 'c)) list * 'arg
        -> LrTable.nonterm * ('b * 'c * 'c) * (LrTable.state * ('b * 'c * 'c)) list
    , void : 'b
    , ec :
        { is_keyword : LrTable.term -> bool
          (* No repair deletes such a terminal. *)
        , noShift : LrTable.term -> bool
          (* Terminals to replace, and what to replace them with. *)
        , preferred_change : (LrTable.term list * LrTable.term list) list
        , errtermvalue : LrTable.term -> 'b
        , showTerminal : LrTable.term -> string
          (* Those that any repair may insert. *)
        , terms : LrTable.term list
        , error : string * 'c * 'c -> unit }
      (* How many tokens past an error a trial may read. *)
    , lookahead : int }
    -> 'b * ('b, 'c) Token.token Stream.stream
end

structure LrParser :> LR_PARSER =
struct
  structure Stream = Stream
  structure LrTable = LrTable

  structure Token =
  struct
    structure LrTable = LrTable
    datatype ('a, 'b) token = TOKEN of LrTable.term * ('a * 'b * 'b)
    fun sameToken (TOKEN (first, _), TOKEN (second, _)) = first = second
  end

  datatype action = datatype LrTable.action
  datatype token = datatype Token.token

  exception ParseError

  fun termOf (TOKEN (term, _)) = term
  fun leftOf (TOKEN (_, (_, left, _))) = left
  fun rightOf (TOKEN (_, (_, _, right))) = right
  fun firstOf tokens = #1 (Stream.get tokens)

  (* Parsing. 'v is the type of values, and 'p that of positions. *)

  type ('v, 'p) stack = (LrTable.state * ('v * 'p * 'p)) list

  (* A point in a parse, after a shift and before the reductions for the next token. *)
  type ('v, 'p) point = ('v, 'p) stack * ('v, 'p) token Stream.stream

  datatype ('v, 'p) step = Shifted of ('v, 'p) stack | Accepted of 'v | Stuck

  (* Makes the reductions that a token calls for, and then shifts it. *)
  fun stepper (table, saction, arg) =
    let
      fun step ([], _) = Stuck
        | step (stack as (state, (value, _, _)) :: _, token as TOKEN (term, entry)) =
            case LrTable.action table (state, term) of
              SHIFT next => Shifted ((next, entry) :: stack)
            | REDUCE rule =>
                (case saction (rule, leftOf token, stack, arg) of
                   (nonterm, result, rest as (below, _) :: _) =>
                     step ((LrTable.goto table (below, nonterm), result) :: rest, token)
                 | (_, _, []) => Stuck)
            | ACCEPT => Accepted value
            | ERROR => Stuck
    in
      step
    end

  (* Repairing. *)

  (* How many tokens before an error a repair may start. *)
  val reach = 15

  (* The least scores of a repair, and of one that inserts a keyword. *)
  val leastScore = 3
  val leastKeywordScore = 6

  type ('v, 'p) recovery =
    { is_keyword : LrTable.term -> bool
    , noShift : LrTable.term -> bool
    , preferred_change : (LrTable.term list * LrTable.term list) list
    , errtermvalue : LrTable.term -> 'v
    , showTerminal : LrTable.term -> string
    , terms : LrTable.term list
    , error : string * 'p * 'p -> unit }

  (* `old`, which starts `back` tokens before the error and spans `place`, becomes `new`. *)
  type ('v, 'p) repair =
    { back : int
    , old : LrTable.term list
    , new : LrTable.term list
    , place : 'p * 'p
    , repaired : ('v, 'p) point }

  (* Replaces the next `count` tokens at a point by `new`, if none is unshiftable. *)
  fun replace (ec : ('v, 'p) recovery) (back, (stack, tokens)) (count, new) =
    let
      val left = leftOf (firstOf tokens)
      fun insertAt at (term, rest) =
        Stream.cons (TOKEN (term, (#errtermvalue ec term, at, at)), rest)
      fun remove (0, old, right, rest) : ('v, 'p) repair option =
            SOME { back = back, old = rev old, new = new, place = (left, right)
                 , repaired = (stack, foldr (insertAt right) rest new) }
        | remove (count, old, _, tokens) =
            let val (token, rest) = Stream.get tokens
            in
              if #noShift ec (termOf token) then NONE
              else remove (count - 1, termOf token :: old, rightOf token, rest)
            end
    in
      remove (count, [], left, tokens)
    end

  fun startsWith (_, []) = true
    | startsWith (tokens, term :: terms) =
        let val (token, rest) = Stream.get tokens
        in termOf token = term andalso startsWith (rest, terms) end

  (* Every repair at these points, of which the latest is the first, in order of preference. *)
  fun repairs (ec : ('v, 'p) recovery, history : ('v, 'p) point list) =
    let
      val points = rev (ListPair.zip (List.tabulate (length history, fn back => back), history))
      fun preferred tokens =
        map (fn (old, new) => (length old, new))
          (List.filter (fn (old, _) => startsWith (tokens, old)) (#preferred_change ec))
      fun anyTerminalFor count _ = map (fn term => (count, [term])) (#terms ec)
      fun deletion count _ = [(count, [])]
      fun at changes (point as (_, (_, tokens))) =
        List.mapPartial (replace ec point) (changes tokens)
      fun everywhere changes = List.concat (map (at changes) points)
      val kinds =
        [preferred, anyTerminalFor 0, anyTerminalFor 1, deletion 1, deletion 2, deletion 3]
    in
      List.concat (map everywhere kinds)
    end

  (* Parses on until `passed`, the count of tokens from the error on, goes beyond the lookahead.
     A long deletion that starts beyond it is not stopped. *)
  fun trial (step, lookahead) ((stack, tokens), passed) =
    let val (token, rest) = Stream.get tokens
    in
      if passed = lookahead + 1 then {passed = passed, accepted = false}
      else
        case step (stack, token) of
          Shifted stack => trial (step, lookahead) ((stack, rest), passed + 1)
        | Accepted _ => {passed = passed + 1, accepted = true}
        | Stuck => {passed = passed, accepted = false}
    end

  (* The first of the repairs with the highest score, among those that score enough. *)
  fun bestRepair (step, ec : ('v, 'p) recovery, lookahead, history) =
    let
      fun consider (repair as {back, old, new, repaired, ...} : ('v, 'p) repair, (best, record)) =
        let
          val start = length old - length new - back
          val {passed, accepted} = trial (step, lookahead) (repaired, start)
          val score = if accepted then lookahead + 2 else passed
          val needed = if List.exists (#is_keyword ec) new then leastKeywordScore else leastScore
        in
          if passed >= leastScore andalso score >= needed andalso score > record
          then (SOME repair, score)
          else (best, record)
        end
    in
      #1 (foldl consider (NONE, 0) (repairs (ec, history)))
    end

  fun describe (ec : ('v, 'p) recovery) (old, new) =
    let fun list terms = concat (map (fn term => " " ^ #showTerminal ec term) terms)
    in
      case (old, new) of
        ([], _) => "inserting " ^ list new
      | (_, []) => "deleting " ^ list old
      | _ => "replacing " ^ list old ^ " with " ^ list new
    end

  fun withinReach history = List.take (history, Int.min (length history, reach + 1))

  (* The history is cut back only this often, so that a shift takes constant time. *)
  val shiftsBetweenCuts = 256

  fun parse {table, lexer, arg, saction, void, ec : ('v, 'p) recovery, lookahead} =
    let
      val step = stepper (table, saction, arg)
      fun run (point, history, 0) = run (point, withinReach history, shiftsBetweenCuts)
        | run (point as (stack, tokens), history, untilCut) =
            let val (token, rest) = Stream.get tokens
            in
              case step (stack, token) of
                Shifted stack => run ((stack, rest), point :: history, untilCut - 1)
              | Accepted value => (value, tokens)
              | Stuck => recover (token, withinReach (point :: history))
            end
      and recover (token, history) =
        case bestRepair (step, ec, lookahead, history) of
          SOME {back, old, new, place = (left, right), repaired} =>
            ( #error ec ("syntax error: " ^ describe ec (old, new), left, right)
            ; run (repaired, List.drop (history, back + 1), shiftsBetweenCuts) )
        | NONE =>
            let val message = "syntax error found at " ^ #showTerminal ec (termOf token)
            in #error ec (message, leftOf token, leftOf token); raise ParseError end
      val start = leftOf (firstOf lexer)
    in
      run (([(LrTable.initialState table, (void, start, start))], lexer), [], shiftsBetweenCuts)
    end
end
