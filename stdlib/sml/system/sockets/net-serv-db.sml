(* The names and ports of services, from /etc/services. *)

signature NET_SERV_DB =
sig
  type entry

  val name : entry -> string
  val aliases : entry -> string list
  val port : entry -> int
  val protocol : entry -> string

  val getByName : string * string option -> entry option
  val getByPort : int * string option -> entry option
end

structure NetServDB :> NET_SERV_DB =
struct
  type entry = {name : string, aliases : string list, port : int, protocol : string}

  fun name (entry : entry) = #name entry
  fun aliases (entry : entry) = #aliases entry
  fun port (entry : entry) = #port entry
  fun protocol (entry : entry) = #protocol entry

  fun parse (name :: place :: aliases) =
        (case String.fields (fn c => c = #"/") place of
           [number, protocol] =>
             Option.map
               (fn port => {name = name, aliases = aliases, port = port, protocol = protocol})
               (NetTables.number number)
         | _ => NONE)
    | parse _ = NONE

  fun find (over, isWanted) =
    NetTables.find ("services", parse)
      (fn entry => isWanted entry andalso (over = NONE orelse over = SOME (protocol entry)))

  fun getByName (wanted, over) =
    find (over, fn entry => NetTables.isAmong (wanted, name entry :: aliases entry))

  fun getByPort (wanted, over) = find (over, fn entry => port entry = wanted)
end
