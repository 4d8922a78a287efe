(* Vectors, arrays and slices of the integers and words of 31 bits. *)

structure Int31Vector = MonoVector (type elem = Prim.int31)
structure Int31Array = MonoArray (type elem = Prim.int31)
structure Int31VectorSlice = MonoVectorSlice (type elem = Prim.int31)
structure Int31ArraySlice = MonoArraySlice (type elem = Prim.int31)

structure Word31Vector = MonoVector (type elem = Prim.word31)
structure Word31Array = MonoArray (type elem = Prim.word31)
structure Word31VectorSlice = MonoVectorSlice (type elem = Prim.word31)
structure Word31ArraySlice = MonoArraySlice (type elem = Prim.word31)
