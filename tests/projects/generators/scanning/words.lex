(* Start states, anchors, counts, positions and line numbers, in a seven-bit lexer. *)
type lexresult = string option
fun eof () = NONE
val pieces : string list ref = ref []
fun token (kind, text, position, line) =
  SOME (concat [kind, " ", String.toString text, " at ", Int.toString position,
                " after ", Int.toString line, " newlines"])
%%
%structure Words
%count
%s STRING;
%S COMMENT;
digit = [0-9];
letter = [A-Za-z];
byte = {digit}{1,3};
%%
<INITIAL>^"#".*             => (token ("directive", yytext, yypos, !yylineno));
<INITIAL>{byte}(\.{byte}){3} => (token ("address", yytext, yypos, !yylineno));
<INITIAL>{digit}+(\.{digit}+)? => (token ("number", yytext, yypos, !yylineno));
<INITIAL>if | then          => (token ("keyword", yytext, yypos, !yylineno));
<INITIAL>{letter}+          => (token ("word", yytext, yypos, !yylineno));
<INITIAL>\h+                => (token ("foreign", yytext, yypos, !yylineno));
<INITIAL>[-#.]              => (token ("sign", yytext, yypos, !yylineno));
<INITIAL>\"                 => (pieces := []; YYBEGIN STRING; continue ());
<INITIAL>"{"                => (YYBEGIN COMMENT; lex ());
<INITIAL,COMMENT>[\ \t\n]   => (lex ());
<COMMENT>"}"                => (YYBEGIN INITIAL; lex ());
<COMMENT>.                  => (lex ());
<STRING>[^"\\]+             => (pieces := yytext :: !pieces; lex ());
<STRING>\\\034              => (pieces := "\"" :: !pieces; lex ());
<STRING>\"                  => (YYBEGIN INITIAL;
                                token ("string", concat (rev (!pieces)), yypos, !yylineno));
