(* The rule and the end of the next best match after that of `yyrejected`. The token is scanned
   again, so that those which are not rejected cost nothing more. *)
fun yyreject (yyrejected, yystate, yybuffer, yyfrom, yyto) =
  let
    fun yylater yyindex =
      case yyentry yyindex of
        0 => 0
      | yyrule => if yyrule > yyrejected then yyrule else yylater (yyindex + 1)
    fun yywalk (yystate, yyat, yybest, yyend) =
      if yyat < yyto then
        let val yynext = yystep (yystate, yybuffer, yyat)
        in
          case yyentry (yystate - 1) of
            0 => yywalk (yynext, yyat + 1, yybest, yyend)
          | yyrule => yywalk (yynext, yyat + 1, yyrule, yyat)
        end
      else
        case yylater (yyentry (yystate - 3)) of
          0 => if yybest = 0 then raise LexError else (yybest, yyend)
        | yyrule => (yyrule, yyto)
  in
    yywalk (yystate, yyfrom, 0, yyfrom)
  end
