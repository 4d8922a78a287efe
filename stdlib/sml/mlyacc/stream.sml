(* Lazy streams, which let a parser read its tokens again when it repairs an error. *)

signature STREAM =
sig
  type 'a stream

  (* The function is called once for each element, when that is first needed. *)
  val streamify : (unit -> 'a) -> 'a stream

  val cons : 'a * 'a stream -> 'a stream
  val get : 'a stream -> 'a * 'a stream
end

structure Stream :> STREAM =
struct
  datatype 'a cell = Read of 'a * 'a cell ref | Unread of unit -> 'a
  type 'a stream = 'a cell ref

  fun streamify next = ref (Unread next)
  fun cons (first, rest) = ref (Read (first, rest))

  fun get stream =
    case !stream of
      Read (first, rest) => (first, rest)
    | unread as Unread next =>
        let val (first, rest) = (next (), ref unread)
        in stream := Read (first, rest); (first, rest) end
end
