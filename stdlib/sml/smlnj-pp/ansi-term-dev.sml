(* A pretty-printing device for styled text on a terminal. A style adds to those under it. *)

structure ANSITermDev :
sig
  include PP_DEVICE where type style = ANSITerm.style list

  (* Styles are written only if the stream is a terminal. *)
  val openDev : {dst : TextIO.outstream, wid : int} -> device

  (* Says whether styles were being written, and with SOME decides whether they will be. A decision
     raises Fail while a style is pushed. *)
  val styleMode : device * bool option -> bool
end =
struct
  open TextDevice

  type style = ANSITerm.style list
  type device = {isStyled : bool ref, stack : style list ref} text_device

  fun isTerminal stream =
    let
      val underlying = TextIO.getOutstream stream
      val (writer as TextPrimIO.WR {ioDesc, ...}, mode) = TextIO.StreamIO.getWriter underlying
    in
      (* To take a stream's writer ends the stream, so it needs a new one. *)
      TextIO.setOutstream (stream, TextIO.StreamIO.mkOutstream (writer, mode));
      case ioDesc of
        SOME descriptor => OS.IO.kind descriptor = OS.IO.Kind.tty
      | NONE => false
    end

  fun openDev options : device =
    onStream (options, {isStyled = ref (isTerminal (#dst options)), stack = ref []})

  fun styleMode (device : device, wanted) =
    let val {isStyled, stack} = styles device
    in
      case (wanted, !stack) of
        (NONE, _) => !isStyled
      | (SOME mode, []) => !isStyled before isStyled := mode
      | (SOME _, _) => raise Fail "ANSITermDev.styleMode: a style is in use"
    end

  fun sameStyle (a : style, b) = a = b
  fun defaultStyle (_ : device) : style = []

  fun announce (device : device, style) =
    if !(#isStyled (styles device)) then string (device, ANSITerm.toString style) else ()

  (* The empty style changes nothing, though ANSITerm would take it for a reset. *)
  fun pushStyle (device : device, style) =
    let val {stack, ...} = styles device
    in stack := style :: !stack; if null style then () else announce (device, style) end

  fun popStyle (device : device) =
    let val {stack, ...} = styles device
    in
      case !stack of
        [] => ()
      | [] :: outer => stack := outer
      | _ :: outer => (stack := outer; announce (device, ANSITerm.RESET :: List.concat (rev outer)))
    end
end
