structure Main =
struct
  fun note line = print ("= " ^ line ^ "\n")

  fun scan text =
    let val input = TextIO.openString text
    in
      Overlaps.makeLexer (fn _ => TextIO.inputN (input, 3), 99) {note = note} ()
      handle Overlaps.LexError => note "every match was rejected"
    end

  val () = app scan ["ushers", "\200\200\255\199\255", "he!"]
end
