(* The buffer holds the character before the token too, which tells whether a line starts. *)
val yyb = ref "\n"
val yystart = ref 1 (* where the token starts in the buffer *)
val yybufpos = ref 1 (* where it ends *)
val yygone = ref yygone0 (* the position in the input of the buffer *)
val yydone = ref false
val yybegin = ref 0

fun YYBEGIN (Internal.StartStates.STARTSTATE yystate) = yybegin := yystate

fun yyentry yyindex : int = Array.sub (Internal.yytable, yyindex)

fun yystep (yystate, yybuffer, yyat) =
  yyentry (yystate + Array.sub (Internal.yyclasses, Char.ord (String.sub (yybuffer, yyat))))

fun yyfirstState () =
  Array.sub (Internal.yystarts,
             if String.sub (!yyb, !yybufpos - 1) = #"\n" then !yybegin + 1 else !yybegin)

fun yyaccept (yyrule, yyend) = if yyrule = 0 then raise LexError else (yybufpos := yyend; yyrule)

(* The longest match so far is of `yyrule`, and ends at `yyend`. *)
fun yyscan (yybuffer, yystate, yyat, yyrule, yyend) =
  if yyat < String.size yybuffer then
    case yystep (yystate, yybuffer, yyat) of
      0 => yyaccept (yyrule, yyend)
    | yynext =>
        (case yyentry (yynext - 1) of
           0 => yyscan (yybuffer, yynext, yyat + 1, yyrule, yyend)
         | yylonger => yyscan (yybuffer, yynext, yyat + 1, yylonger, yyat + 1))
  else if yyentry (yystate - 2) = 0 then yyaccept (yyrule, yyend)
  else yyrefill (yystate, yyat, yyrule, yyend)

and yyrefill (yystate, yyat, yyrule, yyend) =
  let
    val yydropped = !yystart - 1
    val yykept = yyat - yydropped
    (* Asking for as much again keeps the copying linear in a long token. *)
    val yymore = if !yydone then "" else yyinput (if yykept > 1024 then yykept else 1024)
  in
    if String.size yymore = 0 then
      (yydone := true; if yyat = !yystart then ~1 else yyaccept (yyrule, yyend))
    else
      ( yyb := String.substring (!yyb, yydropped, yykept) ^ yymore
      ; yygone := !yygone + yydropped
      ; yystart := 1
      ; yybufpos := 1
      ; yyscan (!yyb, yystate, yykept, yyrule, yyend - yydropped) )
  end

(* The rule that matches the next token, or ~1 at the end of the input. *)
fun yymatch yystate =
  (yystart := !yybufpos; yyscan (!yyb, yystate, !yystart, yyentry (yystate - 1), !yystart))
