(* The flags of Format, and the reading of formats and of lists. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)

open Format
fun quoted text items = "'" ^ format text items ^ "'"
val () = show "signs" (fn () =>
  quoted "%+d % d %~d %-d %+d" [INT 1, INT 1, INT ~1, INT ~1, WORD 0w1])
val () = show "bases" (fn () => quoted "%#x %#o %#6X %#06x" [INT ~255, INT 8, INT 10, INT 10])
val () = show "least" (fn () => quoted "%d" [INT (valOf Int.minInt)])
val () = show "cut" (fn () => quoted "%.2s|%4.1s|%.s" [STR "abc", STR "abc", STR "abc"])
val () = show "reals" (fn () => quoted "%08.2f %+.0F %~.0E" [REAL ~1.5, LREAL 2.25, REAL ~0.03])
val () = show "nested fields" (fn () => quoted "%3d" [LEFT (5, INT 1)])
val () = show "unfinished" (fn () => (ignore (format "100%"); ""))

fun item (INT n) = Int.toString n
  | item (LINT n) = LargeInt.toString n ^ "L"
  | item (REAL x) = Real.toString x
  | item (BOOL b) = Bool.toString b
  | item (CHR c) = "#" ^ str c
  | item (STR s) = "'" ^ s ^ "'"
  | item _ = "?"
fun scan text input = String.concatWith " " (map item (valOf (Scan.sscanf text input)))
val () = show "scanned" (fn () => scan "%d %s" "-12 ab cd")
val () = show "radices" (fn () => scan "%x,%o" "0x1f,17")
val () = show "widths" (fn () => scan "%2d%d%3s%c" "1234abcde")
val () = show "others" (fn () => scan "%f%%  %b" "1.5e2%true")
val () = show "large" (fn () => scan "%d" "99999999999999999999")
val () = show "wrong text" (fn () => scan "a%d" "b1")
val () = show "no number" (fn () => scan "%d" "x")
val () = show "bad format" (fn () => (ignore (Scan.sscanf "%y"); ""))

fun spaced getc =
  ListFormat.scan {init = "(", sep = "", final = ")", scan = Int.scan StringCvt.DEC} getc
val () = show "spaced list" (fn () => ints (valOf (StringCvt.scanString spaced "(1 2  3)")))

fun flag name =
  {short = "", long = [name], desc = GetOpt.NoArg (fn () => name), help = ""}
fun options words =
  let
    val said = ref []
    fun complain text = said := [hd (String.fields (fn c => c = #";") text)]
    val (found, others) =
      GetOpt.getOpt {argOrder = GetOpt.Permute, options = map flag ["foo", "foobar", "foobaz"],
                     errFn = complain} words
  in
    String.concatWith " " (found @ others @ !said)
  end
val () = show "exact option" (fn () => options ["--foo", "-"])
val () = show "ambiguous option" (fn () => options ["--foob"])
