(* What a pretty-printer writes to, what it writes, and how it is told the layout. *)

signature PP_DEVICE =
sig
  type device
  type style

  (* A device has a stack of styles. To pop the empty stack does nothing. *)
  val sameStyle : style * style -> bool
  val pushStyle : device * style -> unit
  val popStyle : device -> unit
  val defaultStyle : device -> style

  (* A stream reads the limits when it is opened. NONE is no limit. *)
  val lineWidth : device -> int option
  val setLineWidth : device * int option -> unit
  val maxIndent : device -> int option
  val setMaxIndent : device * int option -> unit

  (* A box that is nested deeper than `maxDepth` is written as `ellipses`: a text and its width. *)
  val maxDepth : device -> int option
  val setMaxDepth : device * int option -> unit
  val ellipses : device -> string * int
  val setEllipses : device * string -> unit
  val setEllipsesWithSz : device * string * int -> unit

  (* The width of a line without its indentation. It has no effect on the layout. *)
  val textWidth : device -> int option
  val setTextWidth : device * int option -> unit

  val indent : device * int -> unit
  val space : device * int -> unit
  val newline : device -> unit
  val string : device * string -> unit
  val char : device * char -> unit
  val flush : device -> unit
end

(* Text with a style, and a width that need not be its number of characters. *)
signature PP_TOKEN =
sig
  type token
  type style

  val string : token -> string
  val style : token -> style
  val size : token -> int
end

signature PP_STREAM =
sig
  type device
  type stream
  type token
  type style

  (* Where a box's later lines start: from the indentation of the box around it, or from the column
     at which it opens. *)
  datatype indent = Abs of int | Rel of int

  val openStream : device -> stream
  val getDevice : stream -> device

  (* Both close the boxes that are open, and write all that is waiting. *)
  val flushStream : stream -> unit
  val closeStream : stream -> unit

  (* Which breaks of a box start new lines. H: none. V: all. HV: all, unless the box fits on the
     line. HOV: those before a part that does not fit. Box: those too that move the text left. *)
  val openHBox : stream -> unit
  val openVBox : stream -> indent -> unit
  val openHVBox : stream -> indent -> unit
  val openHOVBox : stream -> indent -> unit
  val openBox : stream -> indent -> unit
  val closeBox : stream -> unit

  val token : stream -> token -> unit
  val string : stream -> string -> unit
  val pushStyle : stream * style -> unit
  val popStyle : stream -> unit

  (* Either `nsp` spaces, or a new line that is indented `offset` more than the box. `space` has no
     offset, and `cut` no spaces either. *)
  val break : stream -> {nsp : int, offset : int} -> unit
  val space : stream -> int -> unit
  val cut : stream -> unit

  (* Always a new line, and always spaces. *)
  val newline : stream -> unit
  val nbSpace : stream -> int -> unit

  (* Calls the function once all that came before it is written. *)
  val control : stream -> (device -> unit) -> unit
end
