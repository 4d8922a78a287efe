(* The names and numbers of protocols, from /etc/protocols. *)

signature NET_PROT_DB =
sig
  type entry

  val name : entry -> string
  val aliases : entry -> string list
  val protocol : entry -> int

  val getByName : string -> entry option
  val getByNumber : int -> entry option
end

structure NetProtDB :> NET_PROT_DB =
struct
  type entry = {name : string, aliases : string list, protocol : int}

  fun name (entry : entry) = #name entry
  fun aliases (entry : entry) = #aliases entry
  fun protocol (entry : entry) = #protocol entry

  fun parse (name :: number :: aliases) =
        Option.map (fn protocol => {name = name, aliases = aliases, protocol = protocol})
          (NetTables.number number)
    | parse _ = NONE

  fun find isWanted = NetTables.find ("protocols", parse) isWanted

  fun getByName wanted = find (fn entry => NetTables.isAmong (wanted, name entry :: aliases entry))
  fun getByNumber wanted = find (fn entry => protocol entry = wanted)
end
