type pos = {line : int, column : int}
type svalue = Tokens.svalue
type ('a, 'b) token = ('a, 'b) Tokens.token
type lexresult = (svalue, pos) token
type arg = int
fun eof line = Tokens.EOF ({line = line, column = 0}, {line = line, column = 0})
fun place (line, column) = {line = line, column = column}
%%
%header (functor TermsLexFun (structure Tokens : Terms_TOKENS));
%arg (line : int);
%%
" "   => (continue ());
\n    => (lex (line + 1) ());
[a-z] => (Tokens.NAME (yytext, place (line, yypos), place (line, yypos)));
[0-9] => (Tokens.NUM (valOf (Int.fromString yytext), place (line, yypos), place (line, yypos)));
"-"   => (Tokens.MINUS (place (line, yypos), place (line, yypos)));
"^"   => (Tokens.POWER (place (line, yypos), place (line, yypos)));
"<"   => (Tokens.LESS (place (line, yypos), place (line, yypos)));
