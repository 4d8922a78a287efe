(* The array of this size whose runs `yytext` lists, each as its length and its value. *)
fun yyunpack (yysize, yytext) =
  let
    val yyarray = Array.array (yysize, 0)
    val yynext = yyreader yytext
    fun yyfill (yyat, yyend, yyvalue) =
      if yyat < yyend then
        (Array.update (yyarray, yyat, yyvalue); yyfill (yyat + 1, yyend, yyvalue))
      else if yyat < yysize then yyfill (yyat, yyat + yynext (), yynext ())
      else yyarray
  in
    yyfill (0, 0, 0)
  end
