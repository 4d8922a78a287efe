(* A function is called both before a loop and inside it, and the loop has a second way in. *)
val pending = ref [3, 1, 4, 1, 5, 0, 9]
val quit = length (CommandLine.arguments ())
val bonus = quit + 100
fun next prompt =
  case !pending of
    [] => 0
  | command :: rest =>
      (print prompt; print (Int.toString command); print "\n"; pending := rest; command)
fun loop command = if command < quit + 1 then bonus + command else loop (next "> ")
val result = if quit < 1 then loop (next "> ") else loop (quit * 2 + bonus div 2 + (quit + 1))
val () = print (Int.toString result ^ "\n")
