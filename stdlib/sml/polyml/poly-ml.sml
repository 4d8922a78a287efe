(* The parts of Poly/ML's own structure that portable programs use. It has no signature as a whole,
   which would hide from `makestring` the type at its place of use. *)

structure PolyML =
struct
  val makestring = Prim.show

  local
    structure Additions :
    sig
      _added
      val pointerEq : 'a * 'a -> bool
      val fullGC : unit -> unit
      val print_depth : int -> unit

      structure Exception : sig val reraise : exn -> 'a end
    end =
    struct
      val pointerEq = Heap.same
      val fullGC = Heap.collect
      fun print_depth depth = Control.Print.printDepth := depth

      structure Exception = struct fun reraise e = raise e end
    end
  in
    open Additions
  end
end
