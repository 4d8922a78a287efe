(* A pretty-printing stream that logs each command, and the state in which that leaves it. *)

functor PPDebugFn
  (PP : sig
          include PP_STREAM
          val dump : TextIO.outstream * stream -> unit
        end) :
sig
  include PP_STREAM

  (* Where the log goes; at first, to standard error. *)
  val debugStrm : TextIO.outstream ref
end =
struct
  open PP

  val debugStrm = ref TextIO.stdErr

  fun log (name, stream) = (TextIO.output (!debugStrm, name ^ ": "); dump (!debugStrm, stream))
  fun logged name command stream = (command stream : unit; log (name, stream))
  fun loggedWith name command stream x = (command stream x : unit; log (name, stream))

  val flushStream = logged "flushStream" flushStream
  val closeStream = logged "closeStream" closeStream
  val openHBox = logged "openHBox" openHBox
  val openVBox = loggedWith "openVBox" openVBox
  val openHVBox = loggedWith "openHVBox" openHVBox
  val openHOVBox = loggedWith "openHOVBox" openHOVBox
  val openBox = loggedWith "openBox" openBox
  val closeBox = logged "closeBox" closeBox
  val token = loggedWith "token" token
  val string = loggedWith "string" string
  fun pushStyle (stream, style) = (PP.pushStyle (stream, style); log ("pushStyle", stream))
  val popStyle = logged "popStyle" popStyle
  val break = loggedWith "break" break
  val space = loggedWith "space" space
  val cut = logged "cut" cut
  val newline = logged "newline" newline
  val nbSpace = loggedWith "nbSpace" nbSpace
  val control = loggedWith "control" control
end
