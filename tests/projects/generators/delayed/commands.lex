type pos = int
type svalue = Tokens.svalue
type ('a, 'b) token = ('a, 'b) Tokens.token
type lexresult = (svalue, pos) token
fun eof () = (print "= read the end\n"; Tokens.EOF (0, 0))
%%
%header (functor CommandsLexFun (structure Tokens : Commands_TOKENS));
%%
[a-z]+ => (Tokens.WORD (yytext, yypos, yypos + size yytext));
","    => (Tokens.COMMA (yypos, yypos + 1));
"!"    => (Tokens.BANG (yypos, yypos + 1));
"."    => (Tokens.STOP (yypos, yypos + 1));
