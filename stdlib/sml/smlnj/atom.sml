(* Interned strings, which are compared for equality and hashed in constant time. *)

signature ATOM =
sig
  type atom

  val atom : string -> atom
  val atom' : substring -> atom
  val toString : atom -> string

  val same : atom * atom -> bool
  val sameAtom : atom * atom -> bool
  val hash : atom -> word

  (* `compare` is the faster, and its order has no meaning. *)
  val compare : atom * atom -> order
  val lexCompare : atom * atom -> order
end

structure Atom :> ATOM =
struct
  type atom = {id : int, hash : word, text : string}

  (* Made at the first use, since loading a library file must have no effect. *)
  val interned : (string, atom) HashTable.hash_table option ref = ref NONE

  fun table () =
    case !interned of
      SOME table => table
    | NONE =>
        let val table = HashTable.mkTable (HashString.hashString, op =) (0, Empty)
        in interned := SOME table; table end

  fun intern text =
    let
      val new = {id = HashTable.numItems (table ()), hash = HashString.hashString text, text = text}
    in
      HashTable.insert (table ()) (text, new);
      new
    end

  fun atom text = case HashTable.find (table ()) text of SOME known => known | NONE => intern text
  fun atom' part = atom (Substring.string part)
  fun toString (a : atom) = #text a

  fun same (a : atom, b : atom) = #id a = #id b
  val sameAtom = same
  fun hash (a : atom) = #hash a

  fun lexCompare (a, b) = String.compare (toString a, toString b)

  (* Not by `id`, or a set would be listed in the order in which its atoms were first made. *)
  fun compare (a, b) =
    if same (a, b) then EQUAL
    else if hash a < hash b then LESS
    else if hash a > hash b then GREATER
    else lexCompare (a, b)
end
