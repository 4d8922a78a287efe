(* A MONO_BUFFER on any kind of array. `blank` fills the room that is not yet used. *)

functor Buffering
  (structure A : MONO_ARRAY
   structure Slice : MONO_ARRAY_SLICE
     where type elem = A.elem where type array = A.array where type vector = A.vector
   structure VectorSlice : MONO_VECTOR_SLICE
     where type vector = A.vector where type slice = Slice.vector_slice
   val blank : A.elem)
  :> MONO_BUFFER where type elem = A.elem
                 where type vector = A.vector
                 where type slice = VectorSlice.slice
                 where type array = A.array
                 where type array_slice = Slice.slice =
struct
  type elem = A.elem
  type vector = A.vector
  type slice = VectorSlice.slice
  type array = A.array
  type array_slice = Slice.slice
  type buf = {storage : array ref, count : int ref, firstCapacity : int}

  val maxLen = A.maxLen

  fun new hint : buf =
    let val capacity = if hint = 0 then 64 else hint
    in {storage = ref (A.array (capacity, blank)), count = ref 0, firstCapacity = capacity} end

  fun length (buffer : buf) = !(#count buffer)
  fun used (buffer : buf) = Slice.slice (!(#storage buffer), 0, SOME (length buffer))
  fun sub (buffer, i) = Slice.sub (used buffer, i)
  fun contents buffer = Slice.vector (used buffer)
  fun copy {src, dst, di} = Slice.copy {src = used src, dst = dst, di = di}

  fun clear (buffer : buf) = #count buffer := 0

  fun reset ({storage, count, firstCapacity} : buf) =
    (storage := A.array (firstCapacity, blank); count := 0)

  fun reserve (buffer as {storage, count, ...} : buf, more) =
    if more < 0 orelse more > maxLen - !count then raise Size
    else if !count + more <= A.length (!storage) then ()
    else
      let
        val doubled = Int.min (2 * A.length (!storage), maxLen)
        val larger = A.array (Int.max (!count + more, doubled), blank)
      in
        copy {src = buffer, dst = larger, di = 0};
        storage := larger
      end

  fun append (buffer as {storage, count, ...} : buf, more, write, source) =
    (reserve (buffer, more);
     write {src = source, dst = !storage, di = !count} : unit;
     count := !count + more)

  fun add1 (buffer, x) = append (buffer, 1, fn {src, dst, di} => A.update (dst, di, src), x)
  fun addSlice (buffer, slice) = append (buffer, VectorSlice.length slice, Slice.copyVec, slice)
  fun addArrSlice (buffer, slice) = append (buffer, Slice.length slice, Slice.copy, slice)
  fun addVec (buffer, vector) = addSlice (buffer, VectorSlice.full vector)
  fun addArr (buffer, array) = addArrSlice (buffer, Slice.full array)
end
