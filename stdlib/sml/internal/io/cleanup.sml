(* What is done when a program ends: its own actions, then the flushing of streams whose buffers are
   in the heap, then the closing of streams made from readers and writers. In each stage the latest
   comes first. The host flushes and closes its own streams. *)

structure Cleanup :>
sig
  (* Something to do at the end, unless it is cancelled first. *)
  type task

  val atExit : (unit -> unit) -> unit
  val flushAtExit : (unit -> unit) -> task
  val closeAtExit : (unit -> unit) -> task

  (* This takes constant time, amortised, and lets go of the action. *)
  val cancel : task -> unit

  (* A task with nothing to do. *)
  val idle : unit -> task

  val run : unit -> unit
end =
struct
  type task = (unit -> unit) option ref

  (* Cancelled tasks are swept out of `tasks` when `room` more have been added. *)
  type stage = {tasks : task list ref, room : int ref}

  val actions : stage = {tasks = ref [], room = ref 0}
  val flushes : stage = {tasks = ref [], room = ref 0}
  val closes : stage = {tasks = ref [], room = ref 0}
  val started = ref false

  fun idle () = ref NONE
  fun cancel task = task := NONE

  fun runNext ({tasks, ...} : stage) =
    case !tasks of
      [] => false
    | task :: rest =>
        (tasks := rest; (case !task of SOME action => action () | NONE => ()) handle _ => (); true)

  (* Closing one stream may write to another, so each turn looks at the earlier stages again. *)
  fun run () =
    (started := true; while runNext actions orelse runNext flushes orelse runNext closes do ())

  fun sweep ({tasks, room} : stage) =
    (tasks := foldr (fn (task, kept) => if isSome (!task) then task :: kept else kept) [] (!tasks);
     room := length (!tasks))

  fun add (stage as {tasks, room} : stage) action =
    let val task = ref (SOME action)
    in
      (_prim "at_exit" : (unit -> unit) -> unit) run;
      if !room = 0 then sweep stage else room := !room - 1;
      tasks := task :: !tasks;
      task
    end

  fun atExit action = if !started then () else ignore (add actions action)
  fun flushAtExit flush = add flushes flush
  fun closeAtExit close = add closes close
end
