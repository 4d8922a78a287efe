(* Plain strings as the tokens of a pretty-printer. *)

structure StringToken : PP_TOKEN =
struct
  type token = string
  type style = unit

  fun string (text : string) = text
  fun style (_ : string) = ()
  val size = size
end
