structure Main =
struct
  fun tokens (text, chunk) =
    let
      val input = TextIO.openString text
      val next = Words.makeLexer (fn _ => TextIO.inputN (input, chunk))
      fun loop () =
        case next () handle Words.LexError => SOME "" of
          NONE => ["end"]
        | SOME "" => ["no rule matches"]
        | SOME token => token :: loop ()
    in
      loop ()
    end

  fun say line = print ("= " ^ line ^ "\n")

  (* The tokens must not depend on how the input is cut up. *)
  fun show text =
    ( app say (tokens (text, 1000))
    ; say (Bool.toString (List.all (fn n => tokens (text, n) = tokens (text, 1000)) [1, 2, 5])) )

  val () = app show
    [ "#first\nif iffy # then\n#third"
    , "10.0.0.255 1.2.3 1234.5.6.7 8."
    , "\"two\nlines \\\"quoted\\\"\" {skipped\n\"} caf\195\169-"
    , "fine ?"
    , "" ]

  val long = CharVector.tabulate (50000, fn _ => #"x")
  val () = say (Int.toString (size (hd (tokens (long, 700)))))
end
