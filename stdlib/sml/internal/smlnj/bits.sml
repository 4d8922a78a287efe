(* Sequences of bits, eight to a byte, which serve BitArray and BitVector. Bit 0 is the lowest of
   the first byte, and the spare bits of the last byte are always zero. *)

structure Bits =
struct
  type elem = bool
  type bits = {count : int, bytes : Word8Array.array}

  val maxLen = Word8Array.maxLen

  fun length (bits : bits) = #count bits

  fun zeros count : bits =
    if count < 0 orelse count > maxLen then raise Size
    else {count = count, bytes = Word8Array.array ((count + 7) div 8, 0w0)}

  (* Zero past the end. *)
  fun byte ({bytes, ...} : bits, i) =
    if i < Word8Array.length bytes then Word8Array.sub (bytes, i) else 0w0

  fun mask i = Word8.<< (0w1, Word.fromInt (i mod 8))
  fun isSet (bits, i) = Word8.andb (byte (bits, i div 8), mask i) <> 0w0
  fun check (bits, i) = if i < 0 orelse i >= length bits then raise Subscript else ()
  fun sub (bits, i) = (check (bits, i); isSet (bits, i))

  fun update (bits : bits, i, value) =
    let
      val () = check (bits, i)
      val others = Word8.andb (byte (bits, i div 8), Word8.notb (mask i))
    in
      Word8Array.update (#bytes bits, i div 8, if value then Word8.orb (others, mask i) else others)
    end

  fun setBit (bits, i) = update (bits, i, true)
  fun clrBit (bits, i) = update (bits, i, false)

  (* Sets each byte from its index. *)
  fun fill ({count, bytes} : bits, byteAt) =
    let fun used i = if i < count div 8 then 0wxFF else mask count - 0w1
    in Word8Array.modifyi (fn (i, _) => Word8.andb (byteAt i, used i)) bytes end

  fun fromBytes (count, byteAt) = let val bits = zeros count in fill (bits, byteAt); bits end

  fun tabulate (count, f) =
    let
      val bits = zeros count
      fun loop i = if i < count then (update (bits, i, f i); loop (i + 1)) else bits
    in
      loop 0
    end

  fun fromList values =
    let val bits = zeros (List.length values)
    in foldl (fn (value, i) => (update (bits, i, value); i + 1)) 0 values; bits end

  fun bits (count, indices) =
    let val bits = zeros count in app (fn i => setBit (bits, i)) indices; bits end

  structure Traversals =
    Traversals (type 'a sequence = bits
                type 'a base = bits
                type 'a elem = bool
                fun range bits = (bits, 0, length bits)
                val sub = isSet)
  open Traversals

  fun getBits bits = foldri (fn (i, value, later) => if value then i :: later else later) [] bits

  fun toString bits =
    let
      val digits = (length bits + 3) div 4
      fun nibble i = Word8.toInt (byte (bits, i div 2)) div (if i mod 2 = 0 then 1 else 16) mod 16
    in
      CharVector.tabulate (digits, fn i => String.sub ("0123456789abcdef", nibble (digits - 1 - i)))
    end

  fun fromString text =
    let
      fun nibble i =
        if i < size text then valOf (Word8.fromString (str (String.sub (text, size text - 1 - i))))
        else 0w0
    in
      if CharVector.all Char.isHexDigit text then
        SOME (fromBytes (4 * size text, fn i => nibble (2 * i) + 0w16 * nibble (2 * i + 1)))
      else NONE
    end

  fun bytewise operator (a, b) i : Word8.word = operator (byte (a, i), byte (b, i))
  fun inverse bits i = Word8.notb (byte (bits, i))

  fun andb (a, b, count) = fromBytes (count, bytewise Word8.andb (a, b))
  fun orb (a, b, count) = fromBytes (count, bytewise Word8.orb (a, b))
  fun xorb (a, b, count) = fromBytes (count, bytewise Word8.xorb (a, b))
  fun notb bits = fromBytes (length bits, inverse bits)

  fun union a b = fill (a, bytewise Word8.orb (a, b))
  fun intersection a b = fill (a, bytewise Word8.andb (a, b))
  fun complement bits = fill (bits, inverse bits)

  fun isZero (bits : bits) = Word8Array.all (fn byte => byte = 0w0) (#bytes bits)
  fun eqBits (a, b) = isZero (xorb (a, b, Int.max (length a, length b)))
  fun equal (a, b) = length a = length b andalso eqBits (a, b)

  fun extend0 (bits, count) =
    if count < 0 then raise Size
    else fromBytes (Int.max (count, length bits), fn i => byte (bits, i))

  fun extend1 (bits, count) = notb (extend0 (notb bits, count))

  fun lshift (bits, distance) =
    if distance < 0 orelse distance > maxLen then raise Size
    else tabulate (length bits + distance, fn i => i >= distance andalso isSet (bits, i - distance))

  fun rshift (bits, distance) =
    if distance < 0 then raise Size
    else tabulate (Int.max (length bits - distance, 0), fn i => isSet (bits, i + distance))
end
