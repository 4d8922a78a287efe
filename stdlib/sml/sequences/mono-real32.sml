(* Vectors, arrays and slices of single-precision reals. *)

structure Real32Vector = MonoVector (type elem = Prim.real32)
structure Real32Array = MonoArray (type elem = Prim.real32)
structure Real32VectorSlice = MonoVectorSlice (type elem = Prim.real32)
structure Real32ArraySlice = MonoArraySlice (type elem = Prim.real32)
structure Real32Array2 = MonoArray2 (Real32Vector)
