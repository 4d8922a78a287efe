type pos = int
type svalue = Tokens.svalue
type ('a, 'b) token = ('a, 'b) Tokens.token
type lexresult = (svalue, pos) token
fun eof () = Tokens.EOF (0, 0)
fun at (token, text, position) : lexresult = token (position, position + size text)
%%
%header (functor BlocksLexFun (structure Tokens : Blocks_TOKENS));
%%
\ +    => (lex ());
let    => (at (Tokens.LET, yytext, yypos));
in     => (at (Tokens.IN, yytext, yypos));
end    => (at (Tokens.END, yytext, yypos));
if     => (at (Tokens.IF, yytext, yypos));
then   => (at (Tokens.THEN, yytext, yypos));
else   => (at (Tokens.ELSE, yytext, yypos));
":="   => (at (Tokens.ASSIGN, yytext, yypos));
"="    => (at (Tokens.EQUAL, yytext, yypos));
"+"    => (at (Tokens.PLUS, yytext, yypos));
";"    => (at (Tokens.SEMI, yytext, yypos));
"("    => (at (Tokens.LEFT, yytext, yypos));
")"    => (at (Tokens.RIGHT, yytext, yypos));
[a-z]+ => (Tokens.ID (yytext, yypos, yypos + size yytext));
[0-9]+ => (Tokens.NUM (valOf (Int.fromString yytext), yypos, yypos + size yytext));
