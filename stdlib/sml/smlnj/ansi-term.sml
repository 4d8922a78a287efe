(* The escape sequences that set the style of text on a terminal. *)

structure ANSITerm :
sig
  datatype color = Black | Red | Green | Yellow | Blue | Magenta | Cyan | White | Default

  (* BF is bold, and NORMAL undoes it and DIM. *)
  datatype style =
    FG of color | BG of color | BF | DIM | NORMAL | UL | UL_OFF | BLINK | BLINK_OFF
  | REV | REV_OFF | INVIS | INVIS_OFF | RESET

  (* No styles mean RESET. *)
  val toString : style list -> string
  val setStyle : TextIO.outstream * style list -> unit
end =
struct
  datatype color = Black | Red | Green | Yellow | Blue | Magenta | Cyan | White | Default

  datatype style =
    FG of color | BG of color | BF | DIM | NORMAL | UL | UL_OFF | BLINK | BLINK_OFF
  | REV | REV_OFF | INVIS | INVIS_OFF | RESET

  fun colorCode Black = "0"
    | colorCode Red = "1"
    | colorCode Green = "2"
    | colorCode Yellow = "3"
    | colorCode Blue = "4"
    | colorCode Magenta = "5"
    | colorCode Cyan = "6"
    | colorCode White = "7"
    | colorCode Default = "9"

  fun code (FG color) = "3" ^ colorCode color
    | code (BG color) = "4" ^ colorCode color
    | code RESET = "0"
    | code BF = "1"
    | code DIM = "2"
    | code UL = "4"
    | code BLINK = "5"
    | code REV = "7"
    | code INVIS = "8"
    | code NORMAL = "22"
    | code UL_OFF = "24"
    | code BLINK_OFF = "25"
    | code REV_OFF = "27"
    | code INVIS_OFF = "28"

  fun toString [] = toString [RESET]
    | toString styles = "\027[" ^ String.concatWith ";" (map code styles) ^ "m"

  fun setStyle (stream, styles) = TextIO.output (stream, toString styles)
end
