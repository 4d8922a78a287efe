(* Search trees that carry their own order, for collections that no functor makes. `Search` cannot
   serve them, since its order is fixed when it is applied. *)

structure OrderedTree =
struct
  open Tree

  type ('k, 'v) ordered = {compare : 'k * 'k -> order, tree : ('k, 'v) tree}

  fun create compare : ('k, 'v) ordered = {compare = compare, tree = Leaf}

  fun change f ({compare, tree} : ('k, 'v) ordered) = {compare = compare, tree = f tree}

  (* The key as it is stored, and its value. *)
  fun entry ({compare, tree} : ('k, 'v) ordered, wanted) =
    let
      fun loop Leaf = NONE
        | loop (Node (_, left, key, value, right)) =
            case compare (wanted, key) of
              LESS => loop left
            | GREATER => loop right
            | EQUAL => SOME (key, value)
    in
      loop tree
    end

  (* At a key's place, puts what `rebuild` makes of the two subtrees that are below that place. *)
  fun rebuildAt (ordered : ('k, 'v) ordered, key, rebuild) =
    let
      fun loop Leaf = rebuild (Leaf, Leaf)
        | loop (Node (_, left, k, v, right)) =
            case #compare ordered (key, k) of
              LESS => balance (loop left, k, v, right)
            | GREATER => balance (left, k, v, loop right)
            | EQUAL => rebuild (left, right)
    in
      change loop ordered
    end

  fun insert (ordered, key, value) =
    rebuildAt (ordered, key, fn (left, right) => node (left, key, value, right))

  fun delete (ordered, key) = rebuildAt (ordered, key, append)

  fun numItems (ordered : ('k, 'v) ordered) = size (#tree ordered)
  fun foldl f init (ordered : ('k, 'v) ordered) = foldli f init (#tree ordered)
  fun foldr f init (ordered : ('k, 'v) ordered) = foldri f init (#tree ordered)
end
