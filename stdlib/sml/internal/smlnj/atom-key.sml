(* Atoms as the keys of the ready-made collections. *)

structure AtomKey =
struct
  type ord_key = Atom.atom
  type hash_key = Atom.atom

  val compare = Atom.compare
  val hashVal = Atom.hash
  val sameKey = Atom.same
end
