(* Truth values. *)

signature BOOL =
sig
  datatype bool = datatype bool

  val not : bool -> bool
  val toString : bool -> string
  val scan : (char, 'a) StringCvt.reader -> (bool, 'a) StringCvt.reader
  val fromString : string -> bool option
end

structure Bool : BOOL =
struct
  datatype bool = datatype bool

  val not = not

  fun toString b = if b then "true" else "false"

  fun scan getc source =
    Scanning.keyword [("true", true), ("false", false)] getc (StringCvt.skipWS getc source)

  fun fromString text = StringCvt.scanString scan text
end
