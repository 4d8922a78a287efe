(* What a program may ask of its own heap, from which the structures of other systems are made. *)

structure Heap :>
sig
  type 'a weak

  val same : 'a * 'a -> bool
  val weak : 'a -> 'a weak
  val target : 'a weak -> 'a option
  val collect : unit -> unit
  val reportCollections : bool -> unit

  (* Bytes; the numbers of collections; and the time that those have taken. *)
  val counts :
    unit -> {allocated : int, promoted : int, minor : int, major : int, nanoseconds : int}
end =
struct
  (* Only the engine looks into these values, so any type would do. *)
  type 'a weak = unit -> 'a

  val same = _host "heap_same" : 'a * 'a -> bool
  val weak = _host "heap_weak_new" : 'a -> 'a weak
  val collect = _host "heap_collect" : unit -> unit
  val reportCollections = _host "heap_report_collections" : bool -> unit

  fun target weak =
    case (_host "heap_weak_get" : 'a weak -> 'a list) weak of
      x :: _ => SOME x
    | [] => NONE

  fun counts () =
    let
      val (allocated, promoted, minor, major, nanoseconds) =
        (_host "heap_counts" : unit -> int * int * int * int * int) ()
    in
      {allocated = allocated, promoted = promoted, minor = minor, major = major,
       nanoseconds = nanoseconds}
    end
end
