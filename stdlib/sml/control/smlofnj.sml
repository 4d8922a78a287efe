(* The parts of SML/NJ's own structure that portable programs use. *)

signature SUSP =
sig
  type 'a susp

  val delay : (unit -> 'a) -> 'a susp
  val force : 'a susp -> 'a
end

structure SMLofNJ :
sig
  structure Cont : CONT
  structure Susp : SUSP

  val exnHistory : exn -> string list

  _added
  structure Weak : NJ_WEAK
  structure SysInfo : NJ_SYS_INFO
  structure Internals : sig structure GC : NJ_GC end

  val getCmdName : unit -> string
  val getArgs : unit -> string list
  val getAllArgs : unit -> string list

  (* The compiled program is the image, so this calls the function at once, with the program's name
     and arguments, and exits with its status. *)
  val exportFn : string * (string * string list -> OSProcess.status) -> unit
end =
struct
  structure Cont = Cont

  structure Susp :> SUSP =
  struct
    datatype 'a state = Delayed of unit -> 'a | Forced of 'a
    type 'a susp = 'a state ref

    fun delay compute = ref (Delayed compute)

    fun force (ref (Forced value)) = value
      | force (cell as ref (Delayed compute)) =
          let val value = compute () in cell := Forced value; value end
  end

  (* An exception value records nothing of where it has been raised. *)
  fun exnHistory (_ : exn) : string list = []

  structure Weak = NJWeak
  structure SysInfo = NJSysInfo
  structure Internals = struct structure GC = NJGC end

  val getCmdName = CommandLine.name
  val getArgs = CommandLine.arguments
  fun getAllArgs () = getCmdName () :: getArgs ()

  fun exportFn (_, main) = OSProcess.exit (main (getCmdName (), getArgs ()))
end
