(* The integers and words of a 64-bit machine. *)

structure NativeInt = Int64
structure NativeWord = Word64
