(* The table of an LR parser, and the tokens whose terminals index it. *)

signature LR_TABLE =
sig
  datatype ('a, 'b) pairlist = EMPTY | PAIR of 'a * 'b * ('a, 'b) pairlist
  datatype state = STATE of int
  datatype term = T of int
  datatype nonterm = NT of int
  datatype action = SHIFT of state | REDUCE of int | ACCEPT | ERROR
  type table

  val numStates : table -> int
  val numRules : table -> int
  val initialState : table -> state

  (* The actions on some terminals, and the action on all others. *)
  val describeActions : table -> state -> (term, action) pairlist * action
  val describeGoto : table -> state -> (nonterm, state) pairlist

  (* Raised by `goto` if the table has no such entry. *)
  exception Goto of state * nonterm

  val action : table -> state * term -> action
  val goto : table -> state * nonterm -> state

  (* The arrays are indexed by state, and each list is in rising order of its keys. *)
  val mkLrTable :
    { actions : ((term, action) pairlist * action) array
    , gotos : (nonterm, state) pairlist array
    , numStates : int
    , numRules : int
    , initialState : state } -> table
end

signature TOKEN =
sig
  structure LrTable : LR_TABLE

  (* A terminal, with its value and its left and right positions. *)
  datatype ('a, 'b) token = TOKEN of LrTable.term * ('a * 'b * 'b)

  (* Compares only the terminals. *)
  val sameToken : ('a, 'b) token * ('a, 'b) token -> bool
end

structure LrTable :> LR_TABLE =
struct
  datatype ('a, 'b) pairlist = EMPTY | PAIR of 'a * 'b * ('a, 'b) pairlist
  datatype state = STATE of int
  datatype term = T of int
  datatype nonterm = NT of int
  datatype action = SHIFT of state | REDUCE of int | ACCEPT | ERROR

  (* A list of pairs, spread over the keys from its least to its greatest for constant look-up. *)
  type 'a row = {least : int, entries : 'a array, default : 'a}

  type table =
    { actions : ((term, action) pairlist * action) array
    , gotos : (nonterm, state) pairlist array
    , actionRows : action row vector
    , gotoRows : state row vector
    , numStates : int
    , numRules : int
    , initialState : state }

  exception Goto of state * nonterm

  fun spread number (pairs, default) : 'a row =
    let
      fun bounds (EMPTY, least, limit) = (least, limit)
        | bounds (PAIR (key, _, rest), least, limit) =
            bounds (rest, Int.min (least, number key), Int.max (limit, number key + 1))
      val (least, limit) =
        case pairs of
          EMPTY => (0, 0)
        | PAIR (key, _, _) => bounds (pairs, number key, number key)
      val entries = Array.array (limit - least, default)
      fun fill EMPTY = ()
        | fill (PAIR (key, value, rest)) =
            (fill rest; Array.update (entries, number key - least, value))
    in
      fill pairs; {least = least, entries = entries, default = default}
    end

  fun find ({least, entries, default} : 'a row, key) =
    if key < least orelse key - least >= Array.length entries then default
    else Array.sub (entries, key - least)

  fun mkLrTable {actions, gotos, numStates, numRules, initialState} : table =
    let
      fun rows (lists, row) =
        Vector.tabulate (Array.length lists, fn i => row (Array.sub (lists, i)))
    in
      { actions = actions
      , gotos = gotos
      , actionRows = rows (actions, spread (fn T term => term))
      , gotoRows = rows (gotos, fn pairs => spread (fn NT nonterm => nonterm) (pairs, STATE ~1))
      , numStates = numStates
      , numRules = numRules
      , initialState = initialState }
    end

  fun numStates (table : table) = #numStates table
  fun numRules (table : table) = #numRules table
  fun initialState (table : table) = #initialState table
  fun describeActions (table : table) (STATE state) = Array.sub (#actions table, state)
  fun describeGoto (table : table) (STATE state) = Array.sub (#gotos table, state)

  fun action (table : table) (STATE state, T term) =
    find (Vector.sub (#actionRows table, state), term)

  fun goto (table : table) (STATE state, NT nonterm) =
    case find (Vector.sub (#gotoRows table, state), nonterm) of
      STATE ~1 => raise Goto (STATE state, NT nonterm)
    | target => target
end
