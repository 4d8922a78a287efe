(* Which descriptors are ready for what. *)

structure Readiness =
struct
  val input = #"\000"
  val output = #"\001"
  val urgent = #"\002"

  (* For each descriptor and condition, whether it holds, once one does or the time is up. *)
  fun select (questions, timeout) =
    System.call (_host "posix_select" : string * Prim.intinf -> bool list)
      (concat (map (fn (fd, condition) => SystemWords.fourBytes fd ^ str condition) questions),
       case timeout of SOME time => Clock.toNanoseconds time | NONE => ~1)

  fun holds question = hd (select ([question], SOME (Clock.fromNanoseconds 0)))
  fun await question = ignore (select ([question], NONE))
end
