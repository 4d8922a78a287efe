(* REJECT, a first position, an argument, and all eight bits. *)
type lexresult = unit
fun eof {note} = note "end"
fun at (text, position) = String.toString text ^ "@" ^ Int.toString position
%%
%structure Overlaps
%reject
%full
%posarg
%arg ({note : string -> unit});
%%
she | he | hers => (note ("word " ^ at (yytext, yypos)); REJECT ());
h[a-z]*         => (note ("prefix " ^ at (yytext, yypos)); REJECT ());
\200[\201-\255] => (note ("pair " ^ at (yytext, yypos)); continue ());
"!"             => (REJECT ());
[^!]            => (continue ());
