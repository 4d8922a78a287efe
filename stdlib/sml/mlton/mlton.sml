(* The parts of MLton's own structure that portable programs use. *)

structure MLton :
sig
  val isMLton : bool
  val safe : bool

  (* True only of two values that no program could tell apart. *)
  val eq : 'a * 'a -> bool

  structure Array :
  sig
    val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a array * 'b
  end

  structure Vector :
  sig
    val unfoldi : int * 'b * (int * 'b -> 'a * 'b) -> 'a vector * 'b
  end

  structure Cont :
  sig
    type 'a t

    val callcc : ('a t -> 'a) -> 'a
    val isolate : ('a -> unit) -> 'a t
    val prepend : 'a t * ('b -> 'a) -> 'b t
    val throw : 'a t * 'a -> 'b

    (* Calls the function once control has reached the continuation, under its handlers. *)
    val throw' : 'a t * (unit -> 'a) -> 'b
  end

  structure Exn :
  sig
    (* `exnMessage` gives the answer of the latest function that has one. *)
    val addExnMessager : (exn -> string option) -> unit

    (* Always empty, as in MLton unless it is told to keep histories. *)
    val history : exn -> string list
  end

  structure GC :
  sig
    val collect : unit -> unit
    val pack : unit -> unit
    val setMessages : bool -> unit

    structure Statistics :
    sig
      val bytesAllocated : unit -> IntInf.int
      val numMinorGCs : unit -> IntInf.int
      val numMarkCompactGCs : unit -> IntInf.int
    end
  end

  structure Platform : MLTON_PLATFORM
  structure Process : MLTON_PROCESS
  structure Random : MLTON_RANDOM
  structure TextIO : MLTON_IO
  structure BinIO : MLTON_IO

  structure Rusage :
  sig
    type t = {utime : Time.time, stime : Time.time}

    (* `gc` is the time that collections have taken, and is a part of `self`. *)
    val rusage : unit -> {self : t, children : t, gc : t}

    (* Collections are always timed. *)
    val measureGC : bool -> unit
  end

  structure Weak :
  sig
    type 'a t

    val new : 'a -> 'a t
    val get : 'a t -> 'a option
  end
end =
struct
  val isMLton = false
  val safe = true
  val eq = Heap.same

  fun unfoldBy tabulate (count, init, f) =
    let
      val state = ref init
      fun element i = let val (x, next) = f (i, !state) in state := next; x end
      val sequence = tabulate (count, element)
    in
      (sequence, !state)
    end

  structure Array = struct fun unfoldi arguments = unfoldBy Array.tabulate arguments end
  structure Vector = struct fun unfoldi arguments = unfoldBy Vector.tabulate arguments end

  structure Cont =
  struct
    (* It takes the computation of its value. *)
    datatype 'a t = Delayed of (unit -> 'a) Cont.cont

    fun callcc f = Cont.callcc (fn k => let val x = f (Delayed k) in fn () => x end) ()
    fun isolate f = Delayed (Cont.isolate (fn compute => f (compute ())))
    fun throw' (Delayed k, compute) = Cont.throw k compute
    fun throw (k, x) = throw' (k, fn () => x)
    fun prepend (k, f) = Delayed (Cont.isolate (fn compute => throw' (k, f o compute)))
  end

  structure Exn =
  struct
    fun addExnMessager messager =
      let val earlier = getOpt (!Prelude.divertedMessage, _prim "exn_message" : exn -> string)
      in
        Prelude.divertedMessage :=
          SOME (fn e => case messager e of SOME message => message | NONE => earlier e)
      end

    val history = SMLofNJ.exnHistory
  end

  structure GC =
  struct
    val collect = Heap.collect
    val pack = Heap.collect
    val setMessages = Heap.reportCollections

    structure Statistics =
    struct
      fun bytesAllocated () = IntInf.fromInt (#allocated (Heap.counts ()))
      fun numMinorGCs () = IntInf.fromInt (#minor (Heap.counts ()))
      fun numMarkCompactGCs () = IntInf.fromInt (#major (Heap.counts ()))
    end
  end

  structure Platform = MLtonPlatform
  structure Process = MLtonProcess
  structure Random = MLtonRandom

  structure TextIO =
    MLtonIO (open TextIO val newIn = PipeStreams.textIn val newOut = PipeStreams.textOut)

  structure BinIO =
    MLtonIO (open BinIO val newIn = PipeStreams.binIn val newOut = PipeStreams.binOut)

  structure Rusage =
  struct
    type t = {utime : Time.time, stime : Time.time}

    fun rusage () =
      let
        val {utime, stime, cutime, cstime, ...} = Posix.ProcEnv.times ()
        val collecting = Time.fromNanoseconds (IntInf.fromInt (#nanoseconds (Heap.counts ())))
      in
        {self = {utime = utime, stime = stime},
         children = {utime = cutime, stime = cstime},
         gc = {utime = collecting, stime = Time.zeroTime}}
      end

    fun measureGC (_ : bool) = ()
  end

  structure Weak =
  struct
    type 'a t = 'a Heap.weak

    val new = Heap.weak
    val get = Heap.target
  end
end
