(* Buffers that grow at their end, in amortised constant time for each element. *)

signature MONO_BUFFER =
sig
  type buf
  type elem
  type vector
  type slice
  type array
  type array_slice

  val maxLen : int

  (* From a hint of the capacity; 0 leaves the choice open. *)
  val new : int -> buf

  val length : buf -> int
  val sub : buf * int -> elem
  val contents : buf -> vector
  val copy : {src : buf, dst : array, di : int} -> unit

  (* Both empty the buffer. `reset` also gives up the room that it has gained. *)
  val clear : buf -> unit
  val reset : buf -> unit

  (* Makes room for that many more elements. *)
  val reserve : buf * int -> unit

  val add1 : buf * elem -> unit
  val addVec : buf * vector -> unit
  val addSlice : buf * slice -> unit
  val addArr : buf * array -> unit
  val addArrSlice : buf * array_slice -> unit
end
