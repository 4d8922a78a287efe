(* SML/NJ's compilation manager. The compiler obeys `CM.make "file"` as it does `use`. *)

structure CM :
sig
  (* Raises Fail, since a program that is running can load no more. *)
  val make : string -> bool
end =
struct
  fun make file =
    raise Fail ("cannot make \"" ^ file ^ "\": `CM.make` works only at top level, on a constant")
end
