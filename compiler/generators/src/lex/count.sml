(* The newlines up to the end of the token. *)
val yylineno = ref 0

fun yycount (yybuffer, yyat, yyend) =
  if yyat < yyend then
    ( if String.sub (yybuffer, yyat) = #"\n" then yylineno := !yylineno + 1 else ()
    ; yycount (yybuffer, yyat + 1, yyend) )
  else ()
