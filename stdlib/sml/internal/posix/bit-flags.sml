(* The sets that can be made of the flags in `all`. *)

functor BitFlags (val all : Prim.word64) : BIT_FLAGS =
struct
  type flags = Prim.word64

  val all = all

  fun toWord (set : flags) = set
  fun fromWord word = SystemWords.andb (word, all)

  fun flags sets = foldl SystemWords.orb 0w0 sets
  fun intersect sets = foldl SystemWords.andb all sets
  fun clear (unwanted, set) = set - SystemWords.andb (unwanted, set)
  fun allSet (wanted, set) = SystemWords.andb (wanted, set) = wanted
  fun anySet sets = SystemWords.andb sets <> 0w0
end
