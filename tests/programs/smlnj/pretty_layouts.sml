(* Random nests of boxes, breaks and text, laid out as SML/NJ lays them out. *)
structure P = TextIOPP
structure D = PPDescFn (P)

val seed = ref 7
fun random n = (seed := (!seed * 1103 + 12345) mod 65537; !seed div 7 mod n)

fun word () = D.string (substring ("abcdefg", 0, 1 + random 7))
fun gap () =
  case random 12 of
    0 => D.newline
  | 1 => D.nbSpace 2
  | 2 => D.cut
  | 3 => D.break {nsp = random 3, offset = random 3}
  | _ => D.space 1

fun layout 0 = word ()
  | layout depth =
      let
        val indent = if random 2 = 0 then P.Abs (random 4) else P.Rel (random 4)
        fun part _ = [gap (), layout (random depth)]
        val parts = word () :: List.concat (List.tabulate (1 + random 4, part))
      in
        case random 6 of
          0 => D.hBox parts
        | 1 => D.vBox (indent, parts)
        | 2 => D.hvBox (indent, parts)
        | 3 => D.hovBox (indent, parts)
        | _ => D.box (indent, parts)
      end

fun write width =
  let val stream = P.openOut {dst = TextIO.stdOut, wid = width}
  in D.description (stream, layout 3); P.closeStream stream; print "|\n" end

val _ = List.tabulate (30, fn i => write (12 + i))
