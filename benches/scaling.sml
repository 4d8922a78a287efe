(* Costs that should not grow with the size of the stack, the heap or a number, in nanoseconds of CPU time. *)

fun report (what, count, work) =
  let
    val timer = Timer.startCPUTimer ()
    val () = work ()
    val {usr, sys} = Timer.checkCPUTimer timer
    val each = Time.toReal (Time.+ (usr, sys)) * 1E9 / real count
  in
    print (what ^ ": " ^ Real.fmt (StringCvt.FIX (SOME 1)) each ^ " ns\n")
  end

fun repeat (0, _) = ()
  | repeat (n, action) = (action (); repeat (n - 1, action))

(* Runs `action` under `depth` frames. *)
fun under (0, action) = (action (); 0)
  | under (depth, action) = 1 + under (depth - 1, action)

(* The continuation goes through a reference, so that the optimiser cannot make a return of it. *)
val saved : unit Cont.cont option ref = ref NONE
fun resume () = Cont.throw (valOf (!saved)) ()
val resumers = Array.array (1, resume : unit -> unit)
fun captureAndThrow () = Cont.callcc (fn k => (saved := SOME k; Array.sub (resumers, 0) ()))

fun captures depth =
  let
    val count = 10000000
  in
    report ("capture and throw at depth " ^ Int.toString depth, count,
            fn () => ignore (under (depth, fn () => repeat (count, captureAndThrow))))
  end

fun recursion depth =
  let
    val frames = 50000000
  in
    report ("a frame of a recursion " ^ Int.toString depth ^ " deep", frames,
            fn () => repeat (frames div depth, fn () => ignore (under (depth, ignore))))
  end

(* Replaces the lists of a table in turn, so that every cell is promoted and dies old. *)
fun allocation liveCells =
  let
    val (slots, count) = (liveCells div 100, 30000000)
    fun fresh _ = List.tabulate (100, fn i => i)
    val table = Array.tabulate (slots, fresh)
    fun churn turn =
      if turn * 100 >= count then ()
      else (Array.update (table, turn mod slots, fresh ()); churn (turn + 1))
  in
    report ("a list cell with " ^ Int.toString liveCells ^ " live", count, fn () => churn 0)
  end

(* Stores new objects all over an old array. *)
fun stores slots =
  let
    val (table, count) = (Array.array (slots, NONE), 30000000)
    fun churn turn =
      if turn = count then ()
      else (Array.update (table, turn * 7919 mod slots, SOME turn); churn (turn + 1))
  in
    report ("a store into an array of " ^ Int.toString slots, count, fn () => churn 0)
  end

fun tinyReals scale =
  let
    val (numbers, rounds) = (Array.array (1000, scale), 50000)
  in
    report ("updating a real near " ^ Real.toString scale, 1000 * rounds,
            fn () => repeat (rounds, fn () => Array.modify (fn x => scale + x * 0.5) numbers))
  end

(* These are for each digit. Quadratic time would make ten times the digits ten times as dear. *)
fun bigIntegers digits =
  let
    val text = CharVector.tabulate (digits, fn i => chr (ord #"1" + i * i mod 9))
    val texts = Array.array (1, text)
    fun parse () = valOf (IntInf.fromString (Array.sub (texts, 0)))
    val (number, kept) = (ref (parse ()), ref (0 : IntInf.int))
    val square = ref (0 : IntInf.int)
    fun each (what, work) =
      report (what ^ " " ^ Int.toString digits ^ " digits", 2000000,
              fn () => repeat (2000000 div digits, work))
  in
    each ("multiplying", fn () => square := !number * !number);
    each ("dividing by", fn () => kept := !square div !number);
    each ("printing", fn () => Array.update (texts, 0, IntInf.toString (!number)));
    each ("parsing", fn () => number := parse ());
    if !kept = !number then () else raise Fail "a wrong quotient"
  end

val () = app allocation [500000, 5000000]
val () = app stores [500000, 5000000]
val () = app tinyReals [1.0, 1E~25]
val () = app bigIntegers [100000, 1000000]
val () = app recursion [1000000, 10000000]
val () = app captures [10, 1000000]
