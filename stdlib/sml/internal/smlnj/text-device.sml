(* Pretty-printing devices that hand their text to a function. *)

(* All of a device but its styles, for which it carries a value of any type. *)
structure TextDevice =
struct
  datatype 's text_device =
    Device of
      {write : string -> unit, flush : unit -> unit, styles : 's,
       lineWidth : int option ref, textWidth : int option ref, maxIndent : int option ref,
       maxDepth : int option ref, ellipses : (string * int) ref}

  fun create {write, flush, styles, width} =
    Device {write = write, flush = flush, styles = styles,
            lineWidth = ref (SOME width), textWidth = ref NONE, maxIndent = ref NONE,
            maxDepth = ref NONE, ellipses = ref ("...", 3)}

  fun onStream ({dst, wid}, styles) =
    create {write = fn text => TextIO.output (dst, text), flush = fn () => TextIO.flushOut dst,
            styles = styles, width = wid}

  fun styles (Device device) = #styles device

  fun lineWidth (Device device) = !(#lineWidth device)
  fun textWidth (Device device) = !(#textWidth device)
  fun maxIndent (Device device) = !(#maxIndent device)
  fun maxDepth (Device device) = !(#maxDepth device)
  fun ellipses (Device device) = !(#ellipses device)

  fun setLineWidth (Device device, limit) = #lineWidth device := limit
  fun setTextWidth (Device device, limit) = #textWidth device := limit
  fun setMaxIndent (Device device, limit) = #maxIndent device := limit
  fun setMaxDepth (Device device, limit) = #maxDepth device := limit
  fun setEllipsesWithSz (Device device, text, width) = #ellipses device := (text, width)
  fun setEllipses (device, text) = setEllipsesWithSz (device, text, size text)

  fun string (Device device, text) = #write device text
  fun char (device, c) = string (device, str c)
  fun space (device, count) = string (device, StringCvt.padLeft #" " count "")
  val indent = space
  fun newline device = string (device, "\n")
  fun flush (Device device) = #flush device ()
end

(* The device that has only one style. *)
structure PlainDevice =
struct
  open TextDevice

  type device = unit text_device
  type style = unit

  fun sameStyle ((), ()) = true
  fun pushStyle (_ : device, ()) = ()
  fun popStyle (_ : device) = ()
  fun defaultStyle (_ : device) = ()

  fun openDev options : device = onStream (options, ())
end
