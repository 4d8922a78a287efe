(* Base64, UTF-8, LEB128, FNV and edit distances, on the examples that their definitions give. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)
fun words ws = String.concatWith " " (map Word.toString ws)
fun hex bytes = words (Word8Vector.foldr (fn (b, r) => Word.fromInt (Word8.toInt b) :: r) [] bytes)

val prefixes = List.tabulate (7, fn n => Byte.stringToBytes (substring ("foobar", 0, n)))
val every = Word8Vector.tabulate (256, Word8.fromInt)
fun decoded decode text =
  Byte.bytesToString (decode text) handle Base64.Invalid (i, c) => str c ^ " at " ^ Int.toString i
val () = show "encoded" (fn () => String.concatWith "," (map Base64.encode prefixes))
val () = show "slice" (fn () => Base64.encodeSlice (Word8VectorSlice.slice (every, 251, SOME 3)))
val () = show "and back" (fn () =>
  bools [List.all (fn v => Base64.decodeStrict (Base64.encode v) = v) (every :: prefixes)])
val () = show "spaced" (fn () => decoded Base64.decode " Zm9v\nYg= =\n")
val () = show "strict" (fn () => decoded Base64.decodeStrict "Zm9v Yg==")
val () = show "foreign" (fn () => decoded Base64.decode "Zm*v")
val () = show "early padding" (fn () => decoded Base64.decode "Z===")
val () = show "short" (fn () => decoded Base64.decode "Zm9vYg=")

val edges = [0wx7F, 0wx80, 0wx7FF, 0wx800, 0wxFFFF, 0wx10000, 0wx10FFFF]
fun replacing text =
  let
    fun loop part =
      case UTF8.getWC UTF8.REPLACE Substring.getc part of
        SOME (point, rest) => point :: loop rest
      | NONE => []
  in
    words (loop (Substring.full text))
  end
val () = show "euro" (fn () => hex (Byte.stringToBytes (UTF8.encode 0wx20AC)))
val () = show "sizes" (fn () =>
  ints (map (size o UTF8.encode) edges @ [UTF8.size (UTF8.implode edges)]))
val () = show "edges" (fn () => words (UTF8.explode (UTF8.implode edges)))
val () = show "too large" (fn () => UTF8.encode 0wx110000)
val () = show "too long" (fn () => words (UTF8.explode "\224\128\128"))
val () = show "surrogate" (fn () => words (UTF8.explode "\237\160\128"))
val () = show "cut short" (fn () => words (UTF8.explode "a\226\130"))
val () = show "replaced" (fn () => replacing "a\241\128\128\225\128\194b\128c\128\191d\226")
val () = show "stops early" (fn () =>
  bools [UTF8.exists UTF8.isAscii "a\255", UTF8.all UTF8.isAscii "\195\169\255"])
val () = show "escapes" (fn () => concat (map UTF8.toString [0w10, 0w65, 0w200, 0wx1F600]))

fun read decode bytes = #1 (valOf (decode List.getItem bytes))
fun listed bytes = Word8Vector.foldr op :: [] bytes
val twoTo63 = IntInf.pow (2, 63)
val () = show "unsigned" (fn () => hex (LEB128.wordToBytes 0w624485))
val () = show "signed" (fn () => hex (LEB128.intToBytes ~123456))
val () = show "lengths" (fn () =>
  ints (map LEB128.sizeOfInt [0, 63, 64, ~64, ~65] @ map LEB128.sizeOfWord [0w127, 0w128]))
val () = show "read" (fn () =>
  ints [read LEB128.decodeInt [0wxC0, 0wxBB, 0wx78, 0w1], read LEB128.decodeInt [0wx3F]])
val () = show "unfinished" (fn () => ints [read LEB128.decodeInt [0wx80]])
val () = show "64 bits" (fn () =>
  Word64.toString (read LEB128.decodeNativeWord (listed (LEB128.uIntInfToBytes twoTo63))))
val () = show "63 bits" (fn () =>
  Word.toString (read LEB128.decodeWord (listed (LEB128.uIntInfToBytes twoTo63))))
val () = show "negative" (fn () => hex (LEB128.uIntInfToBytes ~1))

val () = show "FNV" (fn () =>
  Word64.toString (CharVector.foldl FNVHash.hashChar FNVHash.offsetBasis "foobar"))
val () = show "FNV in a word" (fn () => words [FNVHash.hashString "foobar", Hash.string' "foobar"])
val ofInts = Hash.finish (Hash.list Hash.int)
val () = show "hashes" (fn () =>
  bools [ofInts [1, 2] = ofInts [2, 1], Hash.real' 0.0 = Hash.real' ~0.0,
       ofInts [1, 2] = Hash.finish (Hash.pair (Hash.int, Hash.int)) (1, 2)])

val () = show "distances" (fn () =>
  ints (map EditDistance.distance
           [("", ""), ("", "abc"), ("abc", ""), ("kitten", "sitting"),
             ("ab", "ba"), ("ca", "abc")]))
val () = show "styles" (fn () =>
  let open ANSITerm
  in String.toString (toString [] ^ toString [BF, FG Red, BG Default, UL_OFF]) end)
val () = show "JSON" (fn () =>
  case JSON.ARRAY [JSON.INT 1] of JSON.ARRAY [JSON.INT n] => IntInf.toString n | _ => "")
val () = show "native" (fn () => ints [NativeWord.wordSize, valOf NativeInt.precision])
