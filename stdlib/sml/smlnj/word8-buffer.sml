(* Buffers of bytes. *)

structure Word8Buffer =
  Buffering (structure A = Word8Array
             structure Slice = Word8ArraySlice
             structure VectorSlice = Word8VectorSlice
             val blank : Word8.word = 0w0)
