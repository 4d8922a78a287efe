(* Immutable priority queues, as leftist heaps. The greatest priority comes out first. *)

signature PRIORITY =
sig
  type priority
  type item

  val compare : priority * priority -> order
  val priority : item -> priority
end

signature MONO_PRIORITYQ =
sig
  type item
  type queue

  val empty : queue
  val singleton : item -> queue
  val numItems : queue -> int
  val isEmpty : queue -> bool

  (* These take logarithmic time. `remove` raises Empty. *)
  val insert : item * queue -> queue
  val merge : queue * queue -> queue
  val remove : queue -> item * queue
  val next : queue -> (item * queue) option

  (* These take linear time. `delete` removes every item that the function accepts. *)
  val fromList : item list -> queue
  val delete : queue * (item -> bool) -> queue

  (* Of the items that the function accepts, removes the one with the greatest priority. *)
  val findAndRemove : queue * (item -> bool) -> (item * queue) option
end

functor LeftPriorityQFn (P : PRIORITY) :> MONO_PRIORITYQ where type item = P.item =
struct
  type item = P.item

  (* The integer is the length of the right spine, which is no longer than the left child's. *)
  datatype heap = Leaf | Node of int * item * heap * heap

  type queue = {count : int, heap : heap}

  fun spine Leaf = 0
    | spine (Node (length, _, _, _)) = length

  fun node (item, a, b) =
    if spine a >= spine b then Node (spine b + 1, item, a, b) else Node (spine a + 1, item, b, a)

  fun meld (Leaf, heap) = heap
    | meld (heap, Leaf) = heap
    | meld (a as Node (_, x, leftA, rightA), b as Node (_, y, leftB, rightB)) =
        if P.compare (P.priority x, P.priority y) = GREATER then node (x, leftA, meld (rightA, b))
        else node (y, leftB, meld (a, rightB))

  val empty = {count = 0, heap = Leaf}
  fun singleton item = {count = 1, heap = node (item, Leaf, Leaf)}
  fun numItems (queue : queue) = #count queue
  fun isEmpty queue = numItems queue = 0

  fun merge (a : queue, b : queue) = {count = #count a + #count b, heap = meld (#heap a, #heap b)}
  fun insert (item, queue) = merge (singleton item, queue)

  fun next {count = _, heap = Leaf} = NONE
    | next {count, heap = Node (_, item, left, right)} =
        SOME (item, {count = count - 1, heap = meld (left, right)})

  fun remove queue = case next queue of SOME parts => parts | NONE => raise Empty

  (* Merging in rounds of pairs takes linear time, which inserting one by one would not. *)
  fun fromList items =
    let
      fun pairs (a :: b :: rest) = merge (a, b) :: pairs rest
        | pairs short = short
      fun rounds [] = empty
        | rounds [queue] = queue
        | rounds queues = rounds (pairs queues)
    in
      rounds (map singleton items)
    end

  fun delete (queue : queue, unwanted) =
    let
      fun gather (Leaf, kept) = kept
        | gather (Node (_, item, left, right), kept) =
            gather (left, gather (right, if unwanted item then kept else item :: kept))
    in
      fromList (gather (#heap queue, []))
    end

  fun findAndRemove (queue, wanted) =
    let
      fun loop (queue, passed) =
        case next queue of
          SOME (item, rest) =>
            if wanted item then SOME (item, merge (fromList passed, rest))
            else loop (rest, item :: passed)
        | NONE => NONE
    in
      loop (queue, [])
    end
end
