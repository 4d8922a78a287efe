(* Pretty-printing by Oppen's algorithm, in linear time and with about a line of look-ahead.
   Commands wait in a queue until the width that decides each is known, or is known to be too
   great: for a box that of its contents, and for a break that of all up to its box's next. *)

functor PPStreamFn
  (structure Token : PP_TOKEN
   structure Device : PP_DEVICE
   sharing type Token.style = Device.style) :
sig
  include PP_STREAM

  (* Describes the stream's state, for debugging. *)
  val dump : TextIO.outstream * stream -> unit
end =
struct
  type device = Device.device
  type token = Token.token
  type style = Device.style

  datatype indent = Abs of int | Rel of int

  datatype box = Horizontal | Vertical | Consistent | Filled | Structural

  datatype command =
    Write of device -> unit
  | Open of box * indent
  | Close
  | Break of {nsp : int, offset : int}
  | Newline

  (* `start` and `width` place the command in the text as it would be on one endless line. *)
  type entry = {command : command, start : int, width : int, extent : int option ref}

  (* The queue's side of a stream. `unmeasured` has the boxes that are open there, each under its
     latest break; `depth` counts those boxes, and the ones that are too deep to be shown. *)
  type input =
    {queue : entry Queue.queue, total : int ref, unmeasured : entry list ref, depth : int ref}

  (* The device's side. Each open box is there with the column at which its lines start. *)
  type output = {column : int ref, lineIndent : int ref, boxes : (box * int) list ref}

  datatype stream =
    Stream of
      {device : device, lineWidth : int, maxIndent : int, maxDepth : int, isClosed : bool ref,
       input : input, output : output}

  (* More than any limit, with room to be added to. *)
  val endless = 0x1000000000000000
  fun limit bound = getOpt (bound, endless div 2)

  (* Writing *)

  fun room (Stream {lineWidth, output, ...}) = lineWidth - !(#column output)

  fun innermost (Stream {output, ...}) =
    case !(#boxes output) of
      box :: _ => box
    | [] => (Filled, 0)

  fun startLine (Stream {device, maxIndent, output = {column, lineIndent, ...}, ...}, wanted) =
    let val indentation = Int.max (0, Int.min (wanted, maxIndent))
    in
      Device.newline device;
      Device.indent (device, indentation);
      column := indentation;
      lineIndent := indentation
    end

  fun writeOpen (stream as Stream {output = {column, boxes, ...}, ...}, box, indent, extent) =
    let
      val margin = case indent of Abs n => #2 (innermost stream) + n | Rel n => !column + n
      val layout = if box <> Vertical andalso extent <= room stream then Horizontal else box
    in
      boxes := (layout, margin) :: !boxes
    end

  fun writeBreak (stream as Stream {device, output, ...}, {nsp, offset}, extent) =
    let
      val {column, lineIndent, ...} = output
      val (box, margin) = innermost stream
      val breaksLine =
        case box of
          Horizontal => false
        | Vertical => true
        | Consistent => true
        | Filled => extent > room stream
        | Structural => extent > room stream orelse !lineIndent > margin + offset
    in
      if breaksLine then startLine (stream, margin + offset)
      else (Device.space (device, nsp); column := !column + nsp)
    end

  fun write (stream as Stream {device, output, ...}, {command, width, ...} : entry, extent) =
    let val {column, boxes, ...} = output
    in
      case command of
        Write action => (action device; column := !column + width)
      | Open (box, indent) => writeOpen (stream, box, indent, extent)
      | Close => boxes := tl (!boxes)
      | Break break => writeBreak (stream, break, extent)
      | Newline => startLine (stream, #2 (innermost stream))
    end

  (* Writes the commands at the head of the queue that need wait no longer. *)
  fun advance (stream as Stream {input = {queue, total, ...}, ...}) =
    case Queue.peek queue of
      SOME {extent, start, ...} =>
        if isSome (!extent) orelse !total - start >= room stream then
          (write (stream, Queue.dequeue queue, getOpt (!extent, endless)); advance stream)
        else ()
    | NONE => ()

  (* Measuring *)

  fun enqueue (Stream {input = {queue, total, ...}, ...}, command, width, extent) =
    let val entry = {command = command, start = !total, width = width, extent = ref extent}
    in Queue.enqueue (queue, entry); total := !total + width; entry end

  fun enqueueKnown (stream, command, width) = ignore (enqueue (stream, command, width, SOME width))
  fun await (Stream {input = {unmeasured, ...}, ...}, entry) = unmeasured := entry :: !unmeasured

  (* Ends the extent of the latest unmeasured command here, if it is of the kind. *)
  fun measure (Stream {input = {unmeasured, total, ...}, ...}, isOfKind) =
    case !unmeasured of
      {command, start, extent, ...} :: outer =>
        if isOfKind command then (extent := SOME (!total - start); unmeasured := outer) else ()
    | [] => ()

  fun measureBreak stream = measure (stream, fn Break _ => true | _ => false)
  fun measureBox stream = measure (stream, fn Open _ => true | _ => false)

  (* Commands *)

  fun openStream device =
    Stream
      {device = device,
       lineWidth = limit (Device.lineWidth device),
       maxIndent = limit (Device.maxIndent device),
       maxDepth = limit (Device.maxDepth device),
       isClosed = ref false,
       input = {queue = Queue.mkQueue (), total = ref 0, unmeasured = ref [], depth = ref 0},
       output = {column = ref 0, lineIndent = ref 0, boxes = ref []}}

  fun getDevice (Stream {device, ...}) = device

  fun isShown (Stream {isClosed, maxDepth, input, ...}) =
    if !isClosed then raise Fail "the pretty-printing stream is closed"
    else !(#depth input) <= maxDepth

  fun emit (stream, width, action) =
    if isShown stream then (enqueueKnown (stream, Write action, width); advance stream) else ()

  fun sizedString stream (text, width) =
    emit (stream, width, fn device => Device.string (device, text))

  fun string stream text = sizedString stream (text, size text)
  fun nbSpace stream count = emit (stream, count, fn device => Device.space (device, count))
  fun control stream action = emit (stream, 0, action)

  (* Styles change even inside a box that is not shown, so that pushes and pops stay paired. *)
  fun pushStyle (stream, style) =
    enqueueKnown (stream, Write (fn device => Device.pushStyle (device, style)), 0)

  fun popStyle stream = enqueueKnown (stream, Write Device.popStyle, 0)

  fun token stream token =
    emit (stream, Token.size token, fn device =>
      (Device.pushStyle (device, Token.style token);
       Device.string (device, Token.string token);
       Device.popStyle device))

  (* The extent of the break before takes in this one's spaces, as in SML/NJ. *)
  fun break stream (break as {nsp, ...}) =
    if isShown stream then
      let val entry = enqueue (stream, Break break, nsp, NONE)
      in measureBreak stream; await (stream, entry) end
    else ()

  fun space stream count = break stream {nsp = count, offset = 0}
  fun cut stream = space stream 0
  fun newline stream = if isShown stream then enqueueKnown (stream, Newline, 0) else ()

  fun openAs box (stream as Stream {device, maxDepth, input = {depth, ...}, ...}) indent =
    (if !depth = maxDepth then sizedString stream (Device.ellipses device) else ();
     depth := !depth + 1;
     if isShown stream then await (stream, enqueue (stream, Open (box, indent), 0, NONE)) else ())

  fun openHBox stream = openAs Horizontal stream (Abs 0)
  fun openVBox stream = openAs Vertical stream
  fun openHVBox stream = openAs Consistent stream
  fun openHOVBox stream = openAs Filled stream
  fun openBox stream = openAs Structural stream

  fun closeBox (stream as Stream {input = {depth, ...}, ...}) =
    if !depth = 0 then raise Fail "closeBox: no box is open"
    else
      (if isShown stream then
         (measureBreak stream; measureBox stream; enqueueKnown (stream, Close, 0))
       else ();
       depth := !depth - 1)

  (* A last break outside all boxes starts a new line, as in SML/NJ. *)
  fun flushStream (stream as Stream {device, input = {depth, unmeasured, ...}, output, ...}) =
    (while !depth > 0 do closeBox stream;
     app (fn {extent, ...} => extent := SOME endless) (!unmeasured);
     unmeasured := [];
     advance stream;
     Device.flush device;
     #column output := 0;
     #lineIndent output := 0)

  fun closeStream (stream as Stream {isClosed, ...}) = (flushStream stream; isClosed := true)

  fun dump (file, Stream {input = {queue, depth, ...}, output = {column, ...}, ...}) =
    let
      fun name (Write _) = "text"
        | name (Open _) = "open"
        | name Close = "close"
        | name (Break _) = "break"
        | name Newline = "newline"
      fun describe ({command, extent, ...} : entry) =
        " " ^ name command ^ ":" ^ (case !extent of SOME width => Int.toString width | NONE => "?")
    in
      TextIO.output (file, concat
        ["column ", Int.toString (!column), ", depth ", Int.toString (!depth), ", waiting:",
         concat (map describe (Queue.contents queue)), "\n"])
    end
end
