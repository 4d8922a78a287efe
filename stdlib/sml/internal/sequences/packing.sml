(* Numbers packed into sequences of bytes. An index counts numbers, not bytes. *)

structure Packing =
struct
  (* The first byte of number `i`, which must lie wholly within `length` bytes. *)
  fun offset (bytesPerElem, length, i) =
    if i < 0 orelse i >= length div bytesPerElem then raise Subscript else bytesPerElem * i
end

functor PackWord (val bytesPerElem : int val isBigEndian : bool) : PACK_WORD =
struct
  val bytesPerElem = bytesPerElem
  val isBigEndian = isBigEndian

  fun widen byte =
    (_prim "wrap_to_word64" : Prim.intinf -> Prim.word64)
      ((_prim "widen" : Prim.word8 -> Prim.intinf) byte)
  val narrow = _prim "wrap_to_word" : Prim.word64 -> Prim.word8

  (* Where the byte lies that is `rank` places above the least significant. *)
  fun place (first, rank) = if isBigEndian then first + (bytesPerElem - 1 - rank) else first + rank

  (* `extend` gives the bits above the most significant byte, from that byte. *)
  fun read (length, sub, extend) (bytes, i) =
    let
      val first = Packing.offset (bytesPerElem, length bytes, i)
      fun byte rank = widen (sub (bytes, place (first, rank)))
      fun loop (rank, word) = if rank < 0 then word else loop (rank - 1, word * 0w256 + byte rank)
    in
      loop (bytesPerElem - 2, extend (byte (bytesPerElem - 1)))
    end

  fun unsigned (byte : Prim.word64) = byte
  fun signed (byte : Prim.word64) = if byte < 0w128 then byte else byte - 0w256

  fun subVec at = read (Word8Vector.length, Word8Vector.sub, unsigned) at
  fun subVecX at = read (Word8Vector.length, Word8Vector.sub, signed) at
  fun subArr at = read (Word8Array.length, Word8Array.sub, unsigned) at
  fun subArrX at = read (Word8Array.length, Word8Array.sub, signed) at

  fun update (array, i, word) =
    let
      val first = Packing.offset (bytesPerElem, Word8Array.length array, i)
      fun loop (rank, rest : Prim.word64) =
        if rank = bytesPerElem then ()
        else
          (Word8Array.update (array, place (first, rank), narrow (rest mod 0w256));
           loop (rank + 1, rest div 0w256))
    in
      loop (0, word)
    end
end

functor PackRealFn (
  type real
  val bytesPerElem : int
  val isBigEndian : bool
  val pack : real * bool -> Word8Vector.vector
  val unpack : Word8Vector.vector * bool -> real
) : PACK_REAL =
struct
  type real = real

  val bytesPerElem = bytesPerElem
  val isBigEndian = isBigEndian

  fun vectorOffset (vector, i) = Packing.offset (bytesPerElem, Word8Vector.length vector, i)
  fun arrayOffset (array, i) = Packing.offset (bytesPerElem, Word8Array.length array, i)

  fun subVec (at as (vector, _)) =
    unpack (Word8Storage.extract (vector, vectorOffset at, bytesPerElem), isBigEndian)

  fun subArr (at as (array, _)) =
    unpack (Word8Storage.freeze (array, arrayOffset at, bytesPerElem), isBigEndian)

  fun toBytes x = pack (x, isBigEndian)
  fun fromBytes vector = subVec (vector, 0)

  fun update (array, i, x) =
    Word8Array.copyVec {src = toBytes x, dst = array, di = arrayOffset (array, i)}
end

functor PackReal (val isBigEndian : bool) = PackRealFn (
  type real = real
  val bytesPerElem = 8
  val isBigEndian = isBigEndian
  val pack = _host "real_pack" : real * bool -> Word8Vector.vector
  val unpack = _host "real_unpack" : Word8Vector.vector * bool -> real
)

functor PackReal32 (val isBigEndian : bool) = PackRealFn (
  type real = Prim.real32
  val bytesPerElem = 4
  val isBigEndian = isBigEndian
  val pack = _host "real32_pack" : real * bool -> Word8Vector.vector
  val unpack = _host "real32_unpack" : Word8Vector.vector * bool -> real
)
