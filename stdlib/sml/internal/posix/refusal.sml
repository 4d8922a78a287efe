(* Errors of the system that the library raises or expects. The numbers are Linux's. *)

structure Refusal =
struct
  fun because (error as Prelude.Errno code) =
    raise Prelude.SysErr ((_host "error_message" : int -> string) code, SOME error)

  fun invalid () = because (Prelude.Errno 22)

  (* NONE if the operation fails only because it would have to wait. *)
  fun unlessWaiting operation x =
    SOME (operation x) handle Prelude.SysErr (_, SOME (Prelude.Errno 11)) => NONE
end
