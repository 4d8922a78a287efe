(* A function is called both before a loop and inside it, and the loop has a second way in. *)
val pending = ref ["add", "double", "add", "skip", "double", "quit", "add"]
val total = ref 1
val resumed = not (null (CommandLine.arguments ()))
fun next prompt =
  case !pending of
    [] => "quit"
  | command :: rest => (print prompt; print command; print "\n"; pending := rest; command)
fun loop "quit" = !total
  | loop command =
      ( if command = "add" then total := !total + 3
        else if command = "double" then total := !total * 2
        else ()
      ; loop (next "> ") )
val result = if resumed then loop ("sk" ^ "ip") else loop (next "first> ")
val () = print (Int.toString result ^ "\n")
