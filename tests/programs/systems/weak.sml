(* A weak reference follows its target through collections, and is cleared once nothing else has it.
   The reference interpreter has no collector. *)
(* skip: interp *)

structure Weak = SMLofNJ.Weak

val count = 3000
val kept : int ref option array = Array.array (count, NONE)

(* Some references die young themselves, and garbage between the others makes them move. *)
fun make i =
  let val cell = ref i
  in
    ignore (Weak.weak cell, Array.array (100, i));
    if i mod 3 = 0 then () else Array.update (kept, i, SOME cell);
    Weak.weak cell
  end

val references = Vector.tabulate (count, make)

fun census () =
  let
    fun add (i, reference, alive) =
      case (Weak.strong reference, Array.sub (kept, i)) of
        (NONE, NONE) => alive
      | (SOME found, SOME cell) =>
          if found = cell andalso !found = i then alive + 1 else raise Match
      | _ => raise Fail ("wrong at " ^ Int.toString i)
  in
    SMLofNJ.Internals.GC.doGC 10;
    print (Int.toString (Vector.foldli add 0 references) ^ "\n")
  end

val () = census ()
val () = Array.modifyi (fn (i, cell) => if i mod 3 = 1 then NONE else cell) kept
val () = census ()
val () = Array.modify (fn _ => NONE) kept
val () = census ()

(* A value that takes no memory is never collected. *)
val number = Weak.weak 7
val () = (PolyML.fullGC (); print (Int.toString (valOf (Weak.strong number)) ^ "\n"))

val () = SMLofNJ.Internals.GC.resetCounters true
val block = Array.array (100000, 1)
val () = MLton.GC.collect ()
val {nbAlloc, nGCs, ...} = SMLofNJ.Internals.GC.readCounters ()
val () = print (Bool.toString (nbAlloc >= 800000 andalso List.all (fn n => n >= 1) nGCs) ^ "\n")
val () = print (Int.toString (Array.foldl op + 0 block) ^ "\n")
