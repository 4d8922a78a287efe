(* References that can be merged: union-find, with union by rank and path compression. *)

signature UREF =
sig
  type 'a uref

  val uRef : 'a -> 'a uref
  val equal : 'a uref * 'a uref -> bool
  val !! : 'a uref -> 'a
  val update : 'a uref * 'a -> unit

  (* These merge two references, and say whether they were apart. `unify` combines the contents,
     even of references that were not apart; the others keep those of the second. *)
  val unify : ('a * 'a -> 'a) -> 'a uref * 'a uref -> bool
  val union : 'a uref * 'a uref -> bool
  val link : 'a uref * 'a uref -> bool
end

structure URef : UREF =
struct
  datatype 'a node = Root of {contents : 'a, rank : int} | Link of 'a node ref

  type 'a uref = 'a node ref

  fun uRef contents = ref (Root {contents = contents, rank = 0})

  fun find cell =
    case !cell of
      Root {contents, rank} => {root = cell, contents = contents, rank = rank}
    | Link parent => let val found = find parent in cell := Link (#root found); found end

  fun equal (a, b) = #root (find a) = #root (find b)
  fun !! cell = #contents (find cell)

  fun update (cell, contents) =
    let val {root, rank, ...} = find cell in root := Root {contents = contents, rank = rank} end

  fun merge (a, b) =
    let
      val {root = rootA, rank = rankA, ...} = find a
      val {root = rootB, rank = rankB, contents} = find b
    in
      if rootA = rootB then false
      else if rankA > rankB then (rootB := Link rootA; true)
      else
        (rootA := Link rootB;
         rootB := Root {contents = contents, rank = Int.max (rankA + 1, rankB)};
         true)
    end

  (* The roots are sought after `combine` has run, since it may merge references itself. *)
  fun unify combine (a, b) =
    let
      val wereApart = not (equal (a, b))
      val contents = combine (!! a, !! b)
    in
      merge (a, b);
      update (a, contents);
      wereApart
    end

  fun link pair = unify (fn (_, second) => second) pair
  val union = link
end

structure SimpleURef = URef
