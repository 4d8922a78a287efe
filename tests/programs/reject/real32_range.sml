(* This fits a double, but not a single. *)
val double = 3.5E38
val single : Real32.real = 3.5E38 (* error *)
