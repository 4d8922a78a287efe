(* Single-precision reals packed into sequences of bytes, in either order. *)

structure PackReal32Big = PackReal32 (val isBigEndian = true)
structure PackReal32Little = PackReal32 (val isBigEndian = false)
