(* The substructures of SMLofNJ that concern the heap and the system. *)

signature NJ_WEAK =
sig
  type 'a weak
  val weak : 'a -> 'a weak
  val strong : 'a weak -> 'a option

  (* These tell only whether the value is still there. *)
  type weak'
  val weak' : 'a -> weak'
  val strong' : weak' -> bool
end

structure NJWeak :> NJ_WEAK =
struct
  type 'a weak = 'a Heap.weak
  val weak = Heap.weak
  val strong = Heap.target

  type weak' = unit -> bool
  fun weak' x = let val reference = weak x in fn () => isSome (strong reference) end
  fun strong' isAlive : bool = isAlive ()
end

signature NJ_GC =
sig
  (* Collects everything, whichever generation is asked for. *)
  val doGC : int -> unit
  val messages : bool -> unit

  (* The counts run from the last reset, which first collects if its argument is true. Sizes are in
     bytes, and the list has an entry for each generation. `nbAlloc` counts large objects too, so
     `nbAlloc1` is zero. Stores are not counted. *)
  val resetCounters : bool -> unit
  val readCounters :
    unit -> {nbAlloc : Prim.intinf, nStores : Prim.intinf option, nbAlloc1 : Prim.intinf,
             nbPromote : Prim.intinf, nGCs : int list}
end

structure NJGC : NJ_GC =
struct
  fun doGC _ = Heap.collect ()
  val messages = Heap.reportCollections

  val atReset = ref {allocated = 0, promoted = 0, minor = 0, major = 0, nanoseconds = 0}
  fun resetCounters collects = (if collects then Heap.collect () else (); atReset := Heap.counts ())

  fun readCounters () =
    let
      val now = Heap.counts ()
      fun since count = count now - count (!atReset)
      val large = _prim "cast" : int -> Prim.intinf
    in
      {nbAlloc = large (since #allocated), nStores = NONE, nbAlloc1 = large 0,
       nbPromote = large (since #promoted), nGCs = [since #minor, since #major]}
    end
end

signature NJ_SYS_INFO =
sig
  datatype os_kind = UNIX | WIN32

  val getOSKind : unit -> os_kind
  val getOSName : unit -> string
  val getArchName : unit -> string
  val getHostArch : unit -> string
  val getTargetArch : unit -> string
  val getArchSize : unit -> int
end

structure NJSysInfo : NJ_SYS_INFO =
struct
  datatype os_kind = UNIX | WIN32

  fun getOSKind () = if HostPlatform.system () = "windows" then WIN32 else UNIX

  fun getOSName () =
    case HostPlatform.system () of
      "linux" => "Linux"
    | "macos" => "Darwin"
    | "windows" => "Win32"
    | other => other

  fun getArchName () =
    case HostPlatform.processor () of
      "x86_64" => "AMD64"
    | "aarch64" => "ARM64"
    | other => other

  val getHostArch = getArchName
  val getTargetArch = getArchName
  fun getArchSize () = 64
end
