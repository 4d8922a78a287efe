(* Hash functions for the types of the Basis, and ways to combine them, on FNV-1a. *)

signature HASHING =
sig
  (* A `t` takes a value into a running hash. Each primed function is the `finish` of its `t`. *)
  type 'a t = 'a * Word64.word -> Word64.word
  type 'a hash = 'a -> word

  val finish : 'a t -> 'a hash

  val bool : bool t
  val bool' : bool hash
  val char : char t
  val char' : char hash
  val int : int t
  val int' : int hash
  val int32 : Int32.int t
  val int32' : Int32.int hash
  val int64 : Int64.int t
  val int64' : Int64.int hash
  val intInf : IntInf.int t
  val intInf' : IntInf.int hash
  val word : word t
  val word' : word hash
  val word8 : Word8.word t
  val word8' : Word8.word hash
  val word32 : Word32.word t
  val word32' : Word32.word hash
  val word64 : Word64.word t
  val word64' : Word64.word hash
  val real : real t
  val real' : real hash
  val real64 : Real64.real t
  val real64' : Real64.real hash
  val string : string t
  val string' : string hash
  val substring : substring t
  val substring' : substring hash
  val charArray : CharArray.array t
  val charArray' : CharArray.array hash
  val charArraySlice : CharArraySlice.slice t
  val charArraySlice' : CharArraySlice.slice hash
  val word8Array : Word8Array.array t
  val word8Array' : Word8Array.array hash
  val word8ArraySlice : Word8ArraySlice.slice t
  val word8ArraySlice' : Word8ArraySlice.slice hash
  val word8Vector : Word8Vector.vector t
  val word8Vector' : Word8Vector.vector hash
  val word8VectorSlice : Word8VectorSlice.slice t
  val word8VectorSlice' : Word8VectorSlice.slice hash
  val realArray : RealArray.array t
  val realArray' : RealArray.array hash
  val realArraySlice : RealArraySlice.slice t
  val realArraySlice' : RealArraySlice.slice hash
  val realVector : RealVector.vector t
  val realVector' : RealVector.vector hash
  val realVectorSlice : RealVectorSlice.slice t
  val realVectorSlice' : RealVectorSlice.slice hash

  val option : 'a t -> 'a option t
  val either : 'a t * 'b t -> ('a, 'b) Either.either t
  val pair : 'a t * 'b t -> ('a * 'b) t
  val triple : 'a t * 'b t * 'c t -> ('a * 'b * 'c) t
  val quad : 'a t * 'b t * 'c t * 'd t -> ('a * 'b * 'c * 'd) t

  val list : 'a t -> 'a list t
  val array : 'a t -> 'a array t
  val arraySlice : 'a t -> 'a ArraySlice.slice t
  val vector : 'a t -> 'a vector t
  val vectorSlice : 'a t -> 'a VectorSlice.slice t
  val sequence : {length : 'a -> int, get : 'a * int -> 'b, hash : 'b t} -> 'a t
  val stream : {get : 'a -> ('b * 'a) option, hash : 'b t} -> 'a t

  val combine2 : Word64.word * Word64.word -> Word64.word
  val combine3 : Word64.word * Word64.word * Word64.word -> Word64.word
  val combine4 : Word64.word * Word64.word * Word64.word * Word64.word -> Word64.word
  val combine5 : Word64.word * Word64.word * Word64.word * Word64.word * Word64.word -> Word64.word
  val combine6 :
    Word64.word * Word64.word * Word64.word * Word64.word * Word64.word * Word64.word -> Word64.word
end

structure Hash : HASHING =
struct
  type 'a t = 'a * Word64.word -> Word64.word
  type 'a hash = 'a -> word

  fun finish add x = Word.fromLarge (add (x, FNVHash.offsetBasis))

  val word8 = FNVHash.hashByte
  val char = FNVHash.hashChar
  fun bool (b, hash) = word8 (if b then 0w1 else 0w0, hash)

  fun lowBytes (0, _, hash) = hash
    | lowBytes (count, bits, hash) =
        lowBytes (count - 1, Word64.>> (bits, 0w8), word8 (Word8.fromLarge bits, hash))

  fun word64 (w, hash) = lowBytes (8, w, hash)
  fun word32 (w, hash) = lowBytes (4, Word32.toLarge w, hash)
  fun word (w, hash) = word64 (Word.toLarge w, hash)
  fun int (n, hash) = word64 (Word64.fromInt n, hash)
  fun int32 (n, hash) = word32 (Word32.fromInt (Int32.toInt n), hash)
  fun int64 (n, hash) = word64 (Word64.fromLargeInt (Int64.toLarge n), hash)

  fun folding fold add (items, hash) : Word64.word = fold add hash items

  fun string x = folding CharVector.foldl char x
  fun substring x = folding Substring.foldl char x
  fun intInf (n, hash) = string (IntInf.fmt StringCvt.HEX n, hash)

  (* The two zeros are equal, so they must hash alike. *)
  fun real (x, hash) =
    Word8Vector.foldl word8 hash (PackRealLittle.toBytes (if Real.== (x, 0.0) then 0.0 else x))

  val real64 = real

  fun charArray x = folding CharArray.foldl char x
  fun charArraySlice x = folding CharArraySlice.foldl char x
  fun word8Array x = folding Word8Array.foldl word8 x
  fun word8ArraySlice x = folding Word8ArraySlice.foldl word8 x
  fun word8Vector x = folding Word8Vector.foldl word8 x
  fun word8VectorSlice x = folding Word8VectorSlice.foldl word8 x
  fun realArray x = folding RealArray.foldl real x
  fun realArraySlice x = folding RealArraySlice.foldl real x
  fun realVector x = folding RealVector.foldl real x
  fun realVectorSlice x = folding RealVectorSlice.foldl real x

  fun bool' x = finish bool x
  fun char' x = finish char x
  fun int' x = finish int x
  fun int32' x = finish int32 x
  fun int64' x = finish int64 x
  fun intInf' x = finish intInf x
  fun word' x = finish word x
  fun word8' x = finish word8 x
  fun word32' x = finish word32 x
  fun word64' x = finish word64 x
  fun real' x = finish real x
  fun real64' x = finish real64 x
  fun string' x = finish string x
  fun substring' x = finish substring x
  fun charArray' x = finish charArray x
  fun charArraySlice' x = finish charArraySlice x
  fun word8Array' x = finish word8Array x
  fun word8ArraySlice' x = finish word8ArraySlice x
  fun word8Vector' x = finish word8Vector x
  fun word8VectorSlice' x = finish word8VectorSlice x
  fun realArray' x = finish realArray x
  fun realArraySlice' x = finish realArraySlice x
  fun realVector' x = finish realVector x
  fun realVectorSlice' x = finish realVectorSlice x

  fun option _ (NONE, hash) = bool (false, hash)
    | option add (SOME x, hash) = add (x, bool (true, hash))

  fun either (add, _) (Either.INL x, hash) = add (x, bool (false, hash))
    | either (_, add) (Either.INR x, hash) = add (x, bool (true, hash))

  fun pair (f, g) ((a, b), hash) = g (b, f (a, hash))
  fun triple (f, g, h) ((a, b, c), hash) = h (c, g (b, f (a, hash)))
  fun quad (f, g, h, i) ((a, b, c, d), hash) = i (d, h (c, g (b, f (a, hash))))

  fun list add = folding List.foldl add
  fun array add = folding Array.foldl add
  fun arraySlice add = folding ArraySlice.foldl add
  fun vector add = folding Vector.foldl add
  fun vectorSlice add = folding VectorSlice.foldl add

  fun stream (parts as {get, hash = add}) (source, hash) =
    case get source of
      SOME (x, rest) => stream parts (rest, add (x, hash))
    | NONE => hash

  fun sequence {length, get, hash = add} (items, hash) =
    let
      val count = length items
      fun next i = if i < count then SOME (get (items, i), i + 1) else NONE
    in
      stream {get = next, hash = add} (0, hash)
    end

  fun combine hashes = list word64 (hashes, FNVHash.offsetBasis)
  fun combine2 (a, b) = combine [a, b]
  fun combine3 (a, b, c) = combine [a, b, c]
  fun combine4 (a, b, c, d) = combine [a, b, c, d]
  fun combine5 (a, b, c, d, e) = combine [a, b, c, d, e]
  fun combine6 (a, b, c, d, e, f) = combine [a, b, c, d, e, f]
end
