(* Reads and writes of descriptors, in characters or in bytes. *)

functor Transfers (Data : PRIM_DATA) =
struct
  (* When a transfer waits. One that would have to, and does not, fails with `again`. *)
  val unlessNonblocking = 0
  val always = 1
  val never = 2

  fun readVec waiting (fd, count) =
    if count < 0 then raise Size
    else System.call (_host "posix_read" : int * int * int -> Data.vector) (fd, count, waiting)

  fun readArr waiting (fd, slice) =
    let
      val (array, start, count) = Data.arrayRange slice
      val data = readVec waiting (fd, count)
    in
      Data.copyVector (data, 0, array, start, Data.length data);
      Data.length data
    end

  (* The host takes a vector or an array alike. *)
  fun write waiting (fd, (data, start, count)) =
    System.call (_host "posix_write" : int * 'data * int * int * int -> int)
      (fd, data, start, count, waiting)

  fun writeVec waiting (fd, slice) = write waiting (fd, Data.vectorRange slice)
  fun writeArr waiting (fd, slice) = write waiting (fd, Data.arrayRange slice)
end
