(* Constants, operators and patterns at 31 bits. *)
fun try show f = show (f ()) handle Overflow => "Overflow" | Div => "Div"
fun line show cases = print (String.concatWith " " (map (try show) cases) ^ "\n")

val most : Int31.int = 1073741823
val least : Int31.int = ~1073741824
val () = line Int31.toString
  [fn () => valOf Int31.maxInt, fn () => valOf Int31.minInt, fn () => most + 1, fn () => least - 1,
   fn () => most + least, fn () => most * most, fn () => 32768 * ~32768, fn () => 32768 * 32768,
   fn () => ~ least, fn () => abs (least + 1), fn () => least div 7, fn () => least mod 7,
   fn () => most div (most - most), fn () => Int31.quot (least, 7), fn () => Int31.rem (least, 7),
   fn () => Int31.fromLarge 1073741824, fn () => valOf (Int31.fromString "~1073741824"),
   fn () => valOf (Int31.fromString "1073741824")]

val ones : Word31.word = 0wx7FFFFFFF
val top : Word31.word = 0wx40000000
val () = line Word31.toString
  [fn () => ones + 0w1, fn () => 0w0 - 0w1, fn () => ones * ones, fn () => top + top,
   fn () => ones div 0w16, fn () => ones mod 0w16, fn () => Word31.notb top,
   fn () => Word31.<< (ones, 0w30), fn () => Word31.<< (ones, 0w31), fn () => Word31.>> (top, 0w30),
   fn () => Word31.~>> (top, 0w29), fn () => Word31.fromInt ~2,
   fn () => valOf (Word31.fromString "7fffffff"), fn () => valOf (Word31.fromString "80000000")]

val () = line Int.toString
  [fn () => valOf Int31.precision, fn () => Word31.wordSize, fn () => Word31.toIntX top,
   fn () => Word31.toIntX ones]
val () = line Bool.toString [fn () => least < most, fn () => top > 0w1, fn () => ones = top]

fun name (~1073741824 : Int31.int, _) = "least"
  | name (_, 0wx7FFFFFFF : Word31.word) = "ones"
  | name _ = "other"
val () = line name [fn () => (least, top), fn () => (most, ones), fn () => (most, top)]
