(* The Base64 encoding of RFC 4648. *)

signature BASE64 =
sig
  (* The text does not end with a whole group of four characters. *)
  exception Incomplete

  (* A character that cannot be where it is, with its index. *)
  exception Invalid of int * char

  (* False of the padding, "=". *)
  val isBase64 : char -> bool

  val encode : Word8Vector.vector -> string
  val encodeSlice : Word8VectorSlice.slice -> string

  (* All but the strict ones skip white space. *)
  val decode : string -> Word8Vector.vector
  val decodeSlice : substring -> Word8Vector.vector
  val decodeStrict : string -> Word8Vector.vector
  val decodeSliceStrict : substring -> Word8Vector.vector
end

structure Base64 : BASE64 =
struct
  exception Incomplete
  exception Invalid of int * char

  val alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

  fun isBase64 c = Char.isAlphaNum c orelse c = #"+" orelse c = #"/"

  fun digitValue c =
    if Char.isUpper c then ord c - ord #"A"
    else if Char.isLower c then ord c - ord #"a" + 26
    else if Char.isDigit c then ord c - ord #"0" + 52
    else if c = #"+" then 62
    else 63

  fun shiftRight (n, distance) = Word.toInt (Word.>> (Word.fromInt n, Word.fromInt distance))

  fun encodeSlice slice =
    let
      val count = Word8VectorSlice.length slice
      fun byte i = if i < count then Word8.toInt (Word8VectorSlice.sub (slice, i)) else 0
      (* A digit's six bits lie within two neighbouring bytes. *)
      fun digit i =
        let val (first, skipped) = (6 * i div 8, 6 * i mod 8)
        in
          if first >= count then #"="
          else
            String.sub (alphabet,
                        shiftRight (256 * byte first + byte (first + 1), 10 - skipped) mod 64)
        end
    in
      CharVector.tabulate ((count + 2) div 3 * 4, digit)
    end

  fun encode bytes = encodeSlice (Word8VectorSlice.full bytes)

  (* The digits of a well-formed text, without its padding. *)
  fun digitsOf (isSkipped, text) =
    let
      fun count (c, (i, digits, pads)) =
        if isSkipped c then (i + 1, digits, pads)
        else if isBase64 c andalso pads = 0 then (i + 1, digits + 1, pads)
        else if c = #"=" andalso (digits + pads) mod 4 >= 2 then (i + 1, digits, pads + 1)
        else raise Invalid (i, c)
      val (_, digits, pads) = Substring.foldl count (0, 0, 0) text
    in
      if (digits + pads) mod 4 = 0 then Substring.concat (Substring.tokens (not o isBase64) text)
      else raise Incomplete
    end

  fun decodeSkipping isSkipped text =
    let
      val digits = digitsOf (isSkipped, text)
      fun value i = digitValue (String.sub (digits, i))
      (* A byte lies within two neighbouring digits. *)
      fun byte i =
        let val (first, skipped) = (8 * i div 6, 8 * i mod 6)
        in Word8.fromInt (shiftRight (64 * value first + value (first + 1), 4 - skipped)) end
    in
      Word8Vector.tabulate (6 * size digits div 8, byte)
    end

  fun decodeSlice text = decodeSkipping Char.isSpace text
  fun decodeSliceStrict text = decodeSkipping (fn _ => false) text
  fun decode text = decodeSlice (Substring.full text)
  fun decodeStrict text = decodeSliceStrict (Substring.full text)
end
