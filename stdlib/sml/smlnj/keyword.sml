(* Telling the keywords of a language from its identifiers, for a lexer. *)

functor KeywordFn
  (type token
   type pos
   val ident : Atom.atom * pos * pos -> token
   val keywords : (string * (pos * pos -> token)) list) :
sig
  type token
  type pos

  val keyword : string * pos * pos -> token
end =
struct
  type token = token
  type pos = pos

  val table =
    foldl (fn ((word, make), table) => AtomMap.insert (table, Atom.atom word, make))
          AtomMap.empty keywords

  fun keyword (word, left, right) =
    let val name = Atom.atom word
    in
      case AtomMap.find (table, name) of
        SOME make => make (left, right)
      | NONE => ident (name, left, right)
    end
end
