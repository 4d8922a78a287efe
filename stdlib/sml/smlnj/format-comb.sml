(* Formats whose arguments are checked by their types, after Danvy's "Functional Unparsing".
   Fragments are joined with `o`: `format (text "x = " o int) 3`. *)

signature FORMAT_COMB =
sig
  type 'a format
  type ('a, 'b) fragment = 'a format -> 'b format

  (* An element takes an argument, and glue takes none. *)
  type 'a glue = ('a, 'a) fragment
  type ('a, 't) element = ('a, 't -> 'a) fragment

  (* What the fold that is given to `seq` or `seqg` builds. *)
  type 'a gg

  val format : (string, 'a) fragment -> 'a
  val format' : (string list -> 'b) -> ('b, 'a) fragment -> 'a

  val using : ('t -> string) -> ('a, 't) element
  val int : ('a, int) element
  val int' : StringCvt.radix -> ('a, int) element
  val real : ('a, real) element
  val real' : StringCvt.realfmt -> ('a, real) element
  val bool : ('a, bool) element

  (* The primed ones write escapes. *)
  val string : ('a, string) element
  val string' : ('a, string) element
  val char : ('a, char) element
  val char' : ('a, char) element

  val list : ('a, 'x) element -> ('a, 'x list) element
  val option : ('a, 'x) element -> ('a, 'x option) element

  (* From the sequence's right fold, and a separator. *)
  val seq :
    (('x * 'a gg -> 'a gg) -> 'a gg -> 's -> 'a gg) -> 'a glue -> ('a, 'x) element
    -> ('a, 's) element

  val glue : ('a, 't) element -> 't -> 'a glue
  val elem : ('t -> 'a glue) -> ('a, 't) element

  val nothing : 'a glue
  val text : string -> 'a glue
  val sp : int -> 'a glue
  val nl : 'a glue
  val tab : 'a glue

  val listg : ('t -> 'a glue) -> 't list -> 'a glue
  val optiong : ('t -> 'a glue) -> 't option -> 'a glue
  val seqg :
    (('x * 'a gg -> 'a gg) -> 'a gg -> 's -> 'a gg) -> 'a glue -> ('x -> 'a glue) -> 's -> 'a glue

  (* Where spaces are added, or characters removed. *)
  type place
  val left : place
  val center : place
  val right : place

  val pad : place -> int -> ('a, 't) fragment -> ('a, 't) fragment
  val trim : place -> int -> ('a, 't) fragment -> ('a, 't) fragment
  val fit : place -> int -> ('a, 't) fragment -> ('a, 't) fragment
  val padl : int -> ('a, 't) fragment -> ('a, 't) fragment
  val padr : int -> ('a, 't) fragment -> ('a, 't) fragment
end

structure FormatComb :> FORMAT_COMB =
struct
  (* What is to be done with the pieces so far, of which the latest is first. *)
  type 'a format = string list -> 'a
  type ('a, 'b) fragment = 'a format -> 'b format
  type 'a glue = ('a, 'a) fragment
  type ('a, 't) element = ('a, 't -> 'a) fragment

  (* The glue of the later items, if there are any. *)
  type 'a gg = 'a glue option

  fun format' consume fragment = fragment (consume o rev) []
  fun format fragment = format' concat fragment

  fun using show next pieces x = next (show x :: pieces)
  fun int next = using Int.toString next
  fun int' radix = using (Int.fmt radix)
  fun real next = using Real.toString next
  fun real' notation = using (Real.fmt notation)
  fun bool next = using Bool.toString next
  fun string next = using (fn s => s) next
  fun string' next = using String.toString next
  fun char next = using str next
  fun char' next = using Char.toString next

  fun glue element x next pieces = element next pieces x
  fun elem glueOf next pieces x = glueOf x next pieces

  fun nothing next = next
  fun text s = glue string s
  fun spaces count = StringCvt.padLeft #" " count ""
  fun sp count = text (spaces count)
  fun nl next = text "\n" next
  fun tab next = text "\t" next

  fun seqg fold separator glueOf items =
    let
      fun add (x, NONE) = SOME (glueOf x)
        | add (x, SOME later) = SOME (glueOf x o separator o later)
    in
      getOpt (fold add NONE items, nothing)
    end

  fun listg glueOf items = text "[" o seqg foldr (text ", ") glueOf items o text "]"

  fun optiong _ NONE = text "NONE"
    | optiong glueOf (SOME x) = text "SOME(" o glueOf x o text ")"

  fun seq fold separator element = elem (seqg fold separator (glue element))
  fun list element = elem (listg (glue element))
  fun option element = elem (optiong (glue element))

  (* How many of the characters that are added or removed are at the left. *)
  type place = int -> int
  fun left count = count
  fun center count = count div 2
  fun right _ = 0

  fun padded (place, width) s =
    if size s >= width then s
    else StringCvt.padRight #" " width (spaces (place (width - size s)) ^ s)

  fun trimmed (place, width) s =
    if size s <= width then s else substring (s, place (size s - width), width)

  fun adjust change fragment next pieces =
    fragment (fn own => next (change (concat (rev own)) :: pieces)) []

  fun pad place width = adjust (padded (place, width))
  fun trim place width = adjust (trimmed (place, width))
  fun fit place width = adjust (padded (place, width) o trimmed (place, width))
  fun padl width = pad left width
  fun padr width = pad right width
end
