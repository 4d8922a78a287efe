(* OS.IO. Only a socket has input of high priority. *)

structure OSIO =
struct
  datatype iodesc = datatype System.iodesc

  fun hash (Descriptor number) = (_prim "cast" : int -> word) number

  fun compare (Descriptor a, Descriptor b) = System.compareInts (a, b)

  type iodesc_kind = string

  fun kind (Descriptor number) = System.call (_host "io_kind" : int -> string) number

  structure Kind =
  struct
    val file = "file"
    val dir = "dir"
    val symlink = "symlink"
    val tty = "tty"
    val pipe = "pipe"
    val socket = "socket"
    val device = "device"
  end

  (* The conditions that are asked about, or that hold. *)
  type poll_desc = {stream : iodesc, input : bool, output : bool, urgent : bool}
  type poll_info = poll_desc

  exception Poll

  fun conditions (stream, input, output, urgent) : poll_desc =
    {stream = stream, input = input, output = output, urgent = urgent}

  fun pollDesc stream = SOME (conditions (stream, false, false, false))
  fun pollToIODesc (asked : poll_desc) = #stream asked
  fun pollIn ({stream, output, urgent, ...} : poll_desc) = conditions (stream, true, output, urgent)
  fun pollOut ({stream, input, urgent, ...} : poll_desc) = conditions (stream, input, true, urgent)

  fun pollPri ({stream, input, output, ...} : poll_desc) =
    if kind stream = Kind.socket then conditions (stream, input, output, true) else raise Poll

  fun isIn (info : poll_info) = #input info
  fun isOut (info : poll_info) = #output info
  fun isPri (info : poll_info) = #urgent info
  fun infoToPollDesc (info : poll_info) = info

  fun poll (asked, timeout) =
    let
      fun check ({stream as Descriptor number, input, output, urgent}, found) =
        let
          val input = input andalso System.call (_host "io_is_ready" : int -> bool) number
          val output = output andalso System.call (_host "io_has_room" : int -> bool) number
          val urgent = urgent andalso System.call (_host "io_is_urgent" : int -> bool) number
        in
          if input orelse output orelse urgent then
            conditions (stream, input, output, urgent) :: found
          else found
        end
      fun now () = Clock.toNanoseconds (Clock.elapsed ())
      val start = now ()
      fun isLate () =
        case timeout of SOME limit => now () - start >= Clock.toNanoseconds limit | NONE => false
      fun loop () =
        case foldr check [] asked of
          [] => if isLate () then [] else (Clock.sleep (Clock.fromNanoseconds 1000000); loop ())
        | found => found
    in
      loop ()
    end
end
