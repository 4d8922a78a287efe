(* The 64-bit FNV-1a hash, a byte at a time. *)

structure FNVHash :
sig
  (* The hash of no bytes. *)
  val offsetBasis : Word64.word

  val hashByte : Word8.word * Word64.word -> Word64.word
  val hashChar : char * Word64.word -> Word64.word

  (* As many of the low bits as a word has. *)
  val hashString : string -> word
  val hashSubstring : substring -> word
end =
struct
  open HashString

  val offsetBasis : Word64.word = 0wxCBF29CE484222325
  val prime : Word64.word = 0wx100000001B3

  fun hashByte (byte, hash) = Word64.xorb (hash, Word8.toLarge byte) * prime
  fun hashChar (c, hash) = hashByte (Byte.charToByte c, hash)
end
