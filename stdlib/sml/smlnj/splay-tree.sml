(* The two operations from which self-adjusting search trees are built. *)

signature SPLAY_TREE =
sig
  datatype 'a splay = SplayObj of {value : 'a, left : 'a splay, right : 'a splay} | SplayNil

  (* The function compares a value with the one that is sought. Brings that value to the root, or
     else a neighbour of its place, and gives the comparison of the root too. *)
  val splay : ('a -> order) * 'a splay -> order * 'a splay

  (* Every value of the first tree must be less than all of the second. *)
  val join : 'a splay * 'a splay -> 'a splay
end

structure SplayTree : SPLAY_TREE =
struct
  datatype 'a splay = SplayObj of {value : 'a, left : 'a splay, right : 'a splay} | SplayNil

  fun node (left, value, right) = SplayObj {value = value, left = left, right = right}

  (* A step down from a node, with the node's value and its other child. *)
  datatype 'a step = WentLeft of 'a * 'a splay | WentRight of 'a splay * 'a

  (* The children that a node has once it is rotated to the top, two steps at a time. *)
  fun raised (l, r, []) = (l, r)
    | raised (l, r, [WentLeft (p, a)]) = (l, node (r, p, a))
    | raised (l, r, [WentRight (a, p)]) = (node (a, p, l), r)
    | raised (l, r, WentLeft (p, a) :: WentLeft (g, b) :: path) =
        raised (l, node (r, p, node (a, g, b)), path)
    | raised (l, r, WentRight (a, p) :: WentRight (b, g) :: path) =
        raised (node (node (b, g, a), p, l), r, path)
    | raised (l, r, WentLeft (p, a) :: WentRight (b, g) :: path) =
        raised (node (b, g, l), node (r, p, a), path)
    | raised (l, r, WentRight (a, p) :: WentLeft (g, b) :: path) =
        raised (node (a, p, l), node (r, g, b), path)

  (* Gives the comparison at the new root, and that root's parts. *)
  fun descend (compare, {value, left, right}, path) =
    case (compare value, left, right) of
      (GREATER, SplayObj child, _) => descend (compare, child, WentLeft (value, right) :: path)
    | (LESS, _, SplayObj child) => descend (compare, child, WentRight (left, value) :: path)
    | (order, _, _) =>
        let val (left, right) = raised (left, right, path) in (order, (left, value, right)) end

  fun splay (_, SplayNil) = (GREATER, SplayNil)
    | splay (compare, SplayObj root) =
        let val (order, parts) = descend (compare, root, []) in (order, node parts) end

  fun join (SplayNil, upper) = upper
    | join (SplayObj root, upper) =
        let val (_, (lower, greatest, _)) = descend (fn _ => LESS, root, [])
        in node (lower, greatest, upper) end
end
