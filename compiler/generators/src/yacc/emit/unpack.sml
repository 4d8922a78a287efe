fun yystate () = LrTable.STATE (yynext ())
fun yyaction () =
  case yynext () of
    0 => LrTable.ERROR
  | 1 => LrTable.ACCEPT
  | yycode =>
      if yycode mod 2 = 0 then LrTable.SHIFT (LrTable.STATE (yycode div 2 - 1))
      else LrTable.REDUCE (yycode div 2 - 1)
fun yypairs (yykey, yyvalue) =
  case yynext () of
    0 => LrTable.EMPTY
  | yycode => LrTable.PAIR (yykey (yycode - 1), yyvalue (), yypairs (yykey, yyvalue))
val (yystates, yyrules, yyinitial) = (yynext (), yynext (), yystate ())
val yyrows = Array.tabulate (yynext (), fn _ => (yypairs (LrTable.T, yyaction), yyaction ()))
val yyactions = Array.tabulate (yystates, fn _ => Array.sub (yyrows, yynext ()))
val yygotos = Array.tabulate (yystates, fn _ => yypairs (LrTable.NT, yystate))
in
val table =
  LrTable.mkLrTable {actions = yyactions, gotos = yygotos, numStates = yystates,
                     numRules = yyrules, initialState = yyinitial}
end
