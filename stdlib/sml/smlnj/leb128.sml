(* The LEB128 encoding of numbers: seven bits to a byte, the lowest first, and the top bit set in
   every byte but the last. Words and UIntInf are unsigned; a negative UIntInf raises Domain. *)

signature LEB128 =
sig
  (* Gives NONE if the input ends too soon, and raises Overflow if the number is too large. *)
  type ('ty, 'src) decoder = (Word8.word, 'src) StringCvt.reader -> 'src -> ('ty * 'src) option

  (* Takes the function that writes a byte. *)
  type ('ty, 'dst) encoder = ('dst * Word8.word -> 'dst) -> 'dst * 'ty -> 'dst

  val decodeInt : (int, 'src) decoder
  val decodeNativeInt : (NativeInt.int, 'src) decoder
  val decodeInt64 : (Int64.int, 'src) decoder
  val decodeIntInf : (IntInf.int, 'src) decoder
  val decodeWord : (word, 'src) decoder
  val decodeNativeWord : (NativeWord.word, 'src) decoder
  val decodeWord64 : (Word64.word, 'src) decoder
  val decodeUIntInf : (IntInf.int, 'src) decoder

  val encodeInt : (int, 'dst) encoder
  val encodeNativeInt : (NativeInt.int, 'dst) encoder
  val encodeInt64 : (Int64.int, 'dst) encoder
  val encodeIntInf : (IntInf.int, 'dst) encoder
  val encodeWord : (word, 'dst) encoder
  val encodeNativeWord : (NativeWord.word, 'dst) encoder
  val encodeWord64 : (Word64.word, 'dst) encoder
  val encodeUIntInf : (IntInf.int, 'dst) encoder

  val sizeOfInt : int -> int
  val sizeOfNativeInt : NativeInt.int -> int
  val sizeOfInt64 : Int64.int -> int
  val sizeOfIntInf : IntInf.int -> int
  val sizeOfWord : word -> int
  val sizeOfNativeWord : NativeWord.word -> int
  val sizeOfWord64 : Word64.word -> int
  val sizeOfUIntInf : IntInf.int -> int

  val intToBytes : int -> Word8Vector.vector
  val nativeIntToBytes : NativeInt.int -> Word8Vector.vector
  val int64ToBytes : Int64.int -> Word8Vector.vector
  val intInfToBytes : IntInf.int -> Word8Vector.vector
  val wordToBytes : word -> Word8Vector.vector
  val nativeWordToBytes : NativeWord.word -> Word8Vector.vector
  val word64ToBytes : Word64.word -> Word8Vector.vector
  val uIntInfToBytes : IntInf.int -> Word8Vector.vector
end

structure LEB128 : LEB128 =
struct
  type ('ty, 'src) decoder = (Word8.word, 'src) StringCvt.reader -> 'src -> ('ty * 'src) option
  type ('ty, 'dst) encoder = ('dst * Word8.word -> 'dst) -> 'dst * 'ty -> 'dst

  (* Every number passes through IntInf. `least` is the least value of a last byte, which holds
     128 values from there on. *)
  val signed : IntInf.int = ~64
  val unsigned : IntInf.int = 0

  fun decode (least, convert) getByte source =
    let
      fun loop (total, scale, source) =
        case getByte source of
          NONE => NONE
        | SOME (byte, rest) =>
            let val digit = Word8.toLargeInt byte
            in
              if digit >= 128 then loop (total + scale * (digit - 128), scale * 128, rest)
              else SOME (convert (total + scale * ((digit - least) mod 128 + least)), rest)
            end
    in
      loop (0, 1, source)
    end

  fun encode least putByte (target, n) =
    if least <= n andalso n < least + 128 then putByte (target, Word8.fromLargeInt (n mod 128))
    else encode least putByte (putByte (target, Word8.fromLargeInt (n mod 128 + 128)), n div 128)

  (* The conversions to words would drop the high bits. *)
  fun fitting (bits, convert) n = if n < IntInf.pow (2, bits) then convert n else raise Overflow

  fun decodeInt get = decode (signed, Int.fromLarge) get
  fun decodeInt64 get = decode (signed, Int64.fromLarge) get
  fun decodeIntInf get = decode (signed, fn n => n) get
  fun decodeWord get = decode (unsigned, fitting (Word.wordSize, Word.fromLargeInt)) get
  fun decodeWord64 get = decode (unsigned, fitting (Word64.wordSize, Word64.fromLargeInt)) get
  fun decodeUIntInf get = decode (unsigned, fn n => n) get
  val decodeNativeInt = decodeInt64
  val decodeNativeWord = decodeWord64

  fun encodeInt put (target, n) = encode signed put (target, Int.toLarge n)
  fun encodeInt64 put (target, n) = encode signed put (target, Int64.toLarge n)
  fun encodeIntInf put (target, n) = encode signed put (target, n)
  fun encodeWord put (target, w) = encode unsigned put (target, Word.toLargeInt w)
  fun encodeWord64 put (target, w) = encode unsigned put (target, Word64.toLargeInt w)
  val encodeNativeInt = encodeInt64
  val encodeNativeWord = encodeWord64

  fun encodeUIntInf put (target, n) =
    if n < 0 then raise Domain else encode unsigned put (target, n)

  fun sizeBy encoder n = encoder (fn (count, _) => count + 1) (0, n)

  fun sizeOfInt n = sizeBy encodeInt n
  fun sizeOfNativeInt n = sizeBy encodeNativeInt n
  fun sizeOfInt64 n = sizeBy encodeInt64 n
  fun sizeOfIntInf n = sizeBy encodeIntInf n
  fun sizeOfWord n = sizeBy encodeWord n
  fun sizeOfNativeWord n = sizeBy encodeNativeWord n
  fun sizeOfWord64 n = sizeBy encodeWord64 n
  fun sizeOfUIntInf n = sizeBy encodeUIntInf n

  fun bytesBy encoder n =
    Word8Vector.fromList (rev (encoder (fn (earlier, byte) => byte :: earlier) ([], n)))

  fun intToBytes n = bytesBy encodeInt n
  fun nativeIntToBytes n = bytesBy encodeNativeInt n
  fun int64ToBytes n = bytesBy encodeInt64 n
  fun intInfToBytes n = bytesBy encodeIntInf n
  fun wordToBytes n = bytesBy encodeWord n
  fun nativeWordToBytes n = bytesBy encodeNativeWord n
  fun word64ToBytes n = bytesBy encodeWord64 n
  fun uIntInfToBytes n = bytesBy encodeUIntInf n
end
