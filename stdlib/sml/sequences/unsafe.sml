(* The unchecked operations that programs written for SML/NJ or MLton ask for. Here they check. *)

structure Unsafe =
struct
  structure Vector = struct val sub = Vector.sub end
  structure CharVector = struct val sub = CharStorage.vectorSub end
  structure Word8Vector = struct val sub = Word8Storage.vectorSub end

  structure Array =
  struct
    val sub = Array.sub
    val update = Array.update
    val create = Array.array
  end

  structure CharArray =
  struct
    val sub = CharStorage.arraySub
    val update = CharStorage.arrayUpdate
    fun create count = CharStorage.newArray (count, #"\000")
  end

  structure Word8Array =
  struct
    val sub = Word8Storage.arraySub
    val update = Word8Storage.arrayUpdate
    fun create count = Word8Storage.newArray (count, 0w0)
  end

  structure Real64Array =
  struct
    val sub : real array * int -> real = Array.sub
    val update : real array * int * real -> unit = Array.update
    fun create count = Array.create (count, 0.0)
  end

  local
    structure Additions :
    sig
      _added
      structure Real64 :
      sig
        val castFromWord : Prim.word64 -> real
        val castToWord : real -> Prim.word64
      end
    end =
    struct
      structure Real64 =
      struct
        val castFromWord = _host "real_from_bits" : Prim.word64 -> real
        val castToWord = _host "real_to_bits" : real -> Prim.word64
      end
    end
  in
    open Additions
  end
end
