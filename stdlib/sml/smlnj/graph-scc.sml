(* The strongly connected components of a directed graph, by Tarjan's algorithm. *)

signature GRAPH_SCC =
sig
  structure Nd : ORD_KEY

  type node = Nd.ord_key

  (* A single node is RECURSIVE if it has an edge to itself. *)
  datatype component = SIMPLE of node | RECURSIVE of node list

  (* The components that the roots reach. No edge leads from one of them to an earlier one. *)
  val topOrder' : {roots : node list, follow : node -> node list} -> component list
  val topOrder : {root : node, follow : node -> node list} -> component list
end

functor GraphSCCFn (Nd : ORD_KEY) :> GRAPH_SCC where type Nd.ord_key = Nd.ord_key =
struct
  structure Nd = Nd
  structure Map = BinaryMapFn (Nd)

  type node = Nd.ord_key

  datatype component = SIMPLE of node | RECURSIVE of node list

  (* A node is numbered when it is first met. Once it is in a component it gets this number, which
     lowers no minimum. *)
  val placed = 0x3FFFFFFFFFFFFFFF

  fun topOrder' {roots, follow} =
    let
      val numbers : int ref Map.map ref = ref Map.empty
      val unplaced : (node * int ref) list ref = ref []
      val components = ref []

      (* Takes the unplaced nodes that were met no earlier than the one with this number. *)
      fun take (first, members) =
        case !unplaced of
          (node, number) :: older =>
            if !number < first then members
            else (number := placed; unplaced := older; take (first, node :: members))
        | [] => members

      fun component ([node], successors) =
            if List.exists (fn next => Nd.compare (node, next) = EQUAL) successors then
              RECURSIVE [node]
            else SIMPLE node
        | component (members, _) = RECURSIVE members

      (* Gives the least number of an unplaced node that this one reaches. *)
      fun visit node =
        case Map.find (!numbers, node) of
          SOME number => !number
        | NONE =>
            let
              val own = Map.numItems (!numbers)
              val number = ref own
              val () = numbers := Map.insert (!numbers, node, number)
              val () = unplaced := (node, number) :: !unplaced
              val successors = follow node
              val least = visitAll (successors, own)
            in
              if least < own then least
              else (components := component (take (own, []), successors) :: !components; placed)
            end

      (* From the last, since the components that are found later come earlier in the result. *)
      and visitAll (nodes, least) =
        foldr (fn (node, least) => Int.min (visit node, least)) least nodes
    in
      visitAll (roots, placed);
      !components
    end

  fun topOrder {root, follow} = topOrder' {roots = [root], follow = follow}
end
