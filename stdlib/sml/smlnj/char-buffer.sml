(* Buffers of characters. *)

structure CharBuffer =
  Buffering (structure A = CharArray
             structure Slice = CharArraySlice
             structure VectorSlice = CharVectorSlice
             val blank = #"\000")
