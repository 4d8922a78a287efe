(* Pretty-printing of styled text to a terminal. *)

structure ANSITermPP :
sig
  structure Tok :
  sig
    include PP_TOKEN where type style = ANSITermDev.style

    val token : ANSITermDev.style * string -> token
  end

  include PP_STREAM where type device = ANSITermDev.device
                    where type style = ANSITermDev.style
                    where type token = Tok.token

  val openOut : {dst : TextIO.outstream, wid : int} -> stream
end =
struct
  structure Tok =
  struct
    type style = ANSITermDev.style
    datatype token = Token of style * string

    val token = Token
    fun style (Token (style, _)) = style
    fun string (Token (_, text)) = text
    fun size token = String.size (string token)
  end

  structure PP = PPStreamFn (structure Token = Tok structure Device = ANSITermDev)
  open PP

  fun openOut options = openStream (ANSITermDev.openDev options)
end
