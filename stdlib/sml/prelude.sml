(* The top-level environment of the Basis Library, less what the type checker has built in.
   Every program loads this file, so it is small and names no other.

   Here and throughout the library, a higher-order function leaves its function argument free in
   an inner loop: inlining the outer function then specialises the loop. *)

datatype 'a option = NONE | SOME of 'a
datatype order = LESS | EQUAL | GREATER

exception Chr
exception Empty
exception Fail of string
exception Option
exception Span

(* Messages name a type by where it is declared, so these two are declared outside Prelude. *)
local
  (* A string, the index at which the substring starts, and its size. *)
  abstype substring = Substring of string * int * int
  with
    fun uncheckedSubstring (text, start, count) = Substring (text, start, count)
    fun substringBase (Substring (text, start, count)) = (text, start, count)
  end

  structure OS = struct datatype syserror = Errno of int end
in
  type substring = substring

  (* What other library files need of this one, and programs do not see. *)
  structure Prelude =
  struct
    (* For signatures and structures in which these names are shadowed. *)
    type int = int
    type word = word
    type real = real
    type char = char
    type string = string

    val uncheckedSubstring = uncheckedSubstring
    val substringBase = substringBase

    (* The exceptions of OS and IO, which `print` can raise. *)
    datatype syserror = datatype OS.syserror
    exception SysErr of string * syserror option
    exception Io of {name : string, function : string, cause : exn}

    (* Why the host last raised HostFailure. *)
    fun lastError () =
      case (_host "last_error" : unit -> string * int) () of
        (message, 0) => SysErr (message, NONE)
      | (message, code) => SysErr (message, SOME (Errno code))

    (* What `print` does instead while TextIO.stdOut is closed or redirected. *)
    val divertedPrint : (string -> unit) option ref = ref NONE

    (* What `exnMessage` does instead once MLton.Exn.addExnMessager has been called. *)
    val divertedMessage : (exn -> string) option ref = ref NONE
  end
end

(* General *)

val exnName = _prim "exn_name" : exn -> string

fun exnMessage e =
  case !Prelude.divertedMessage of
    SOME describe => describe e
  | NONE => (_prim "exn_message" : exn -> string) e

fun (f o g) x = f (g x)
fun x before () = x
fun ignore _ = ()
fun not b = if b then false else true

(* Options *)

fun getOpt (SOME x, _) = x
  | getOpt (NONE, default) = default

fun isSome (SOME _) = true
  | isSome NONE = false

fun valOf (SOME x) = x
  | valOf NONE = raise Option

(* Lists *)

fun null [] = true
  | null _ = false

fun hd (x :: _) = x
  | hd [] = raise Empty

fun tl (_ :: xs) = xs
  | tl [] = raise Empty

fun [] @ ys = ys
  | (x :: xs) @ ys = x :: xs @ ys

fun length xs =
  let
    fun loop ([], count) = count
      | loop (_ :: xs, count) = loop (xs, count + 1)
  in
    loop (xs, 0)
  end

fun rev xs =
  let
    fun loop ([], reversed) = reversed
      | loop (x :: xs, reversed) = loop (xs, x :: reversed)
  in
    loop (xs, [])
  end

fun app (f : 'a -> unit) xs =
  let
    fun loop [] = ()
      | loop (x :: xs) = (f x; loop xs)
  in
    loop xs
  end

fun map f xs =
  let
    fun loop [] = []
      | loop (x :: xs) = f x :: loop xs
  in
    loop xs
  end

fun foldl f init xs =
  let
    fun loop ([], result) = result
      | loop (x :: xs, result) = loop (xs, f (x, result))
  in
    loop (xs, init)
  end

fun foldr f init xs =
  let
    fun loop [] = init
      | loop (x :: xs) = f (x, loop xs)
  in
    loop xs
  end

val vector = _prim "vector_from_list" : 'a list -> 'a vector

(* Characters and strings *)

val ord = _prim "cast" : char -> int
fun chr code = if code < 0 orelse code > 255 then raise Chr else (_prim "cast" : int -> char) code

val size = _prim "string_size" : string -> int
val op ^ = _prim "string_append" : string * string -> string
val concat = _prim "string_concat" : string list -> string
val substring = _prim "string_extract" : string * int * int -> string
val implode = _prim "string_implode" : char list -> string
fun str c = implode [c]

fun explode text =
  let
    val sub = _prim "string_sub" : string * int -> char
    fun loop (i, chars) = if i < 0 then chars else loop (i - 1, sub (text, i) :: chars)
  in
    loop (size text - 1, [])
  end

(* Reals *)

val real = _prim "real_from_int" : int -> real
val floor = _prim "real_floor" : real -> int
fun ceil x = let val below = floor x in if real below < x then below + 1 else below end
fun trunc x = if x < 0.0 then ceil x else floor x

fun round x =
  let
    val below = floor x
    val excess = x - real below
  in
    if excess < 0.5 then below else if excess > 0.5 then below + 1 else below + below mod 2
  end

(* The outside world *)

fun print text =
  case !Prelude.divertedPrint of
    SOME output => output text
  | NONE =>
      (_host "print" : string -> unit) text
      handle Prim.HostFailure =>
        raise Prelude.Io {name = "<stdOut>", function = "print", cause = Prelude.lastError ()}

(* The compiler reads the file of a top-level `use "file"`; no other call can be obeyed. *)
fun use file : unit =
  raise Fail ("cannot use \"" ^ file ^ "\": `use` works only at top level, on a string constant")

(* Moscow ML's request for a library structure. Ours are loaded by being named. *)
fun load (_ : string) = ()
