(* The names and addresses of hosts on the Internet, version 4. *)

signature NET_HOST_DB =
sig
  eqtype in_addr
  eqtype addr_family
  type entry

  val name : entry -> string
  val aliases : entry -> string list
  val addrType : entry -> addr_family
  val addr : entry -> in_addr
  val addrs : entry -> in_addr list

  val getByName : string -> entry option
  val getByAddr : in_addr -> entry option
  val getHostName : unit -> string

  val toString : in_addr -> string
  val scan : (char, 'a) StringCvt.reader -> (in_addr, 'a) StringCvt.reader
  val fromString : string -> in_addr option
end

structure NetHostDB :> NET_HOST_DB
  where type in_addr = Sockets.in_addr
  where type addr_family = Sockets.addr_family =
struct
  datatype in_addr = datatype Sockets.in_addr

  type addr_family = Sockets.addr_family
  type entry = {name : string, aliases : string list, addrs : in_addr list}

  fun name (entry : entry) = #name entry
  fun aliases (entry : entry) = #aliases entry
  fun addrType (_ : entry) = Sockets.inetAF
  fun addrs (entry : entry) = #addrs entry
  fun addr entry = hd (addrs entry)

  fun toString (Host bytes) = Chars.join "." (map (Int.toString o ord) (explode bytes))

  val tooLarge = 0x100000000

  (* A number as C writes it. One that fits no address comes out as `tooLarge`. *)
  fun number getc source =
    let
      fun digits (base, value, source) =
        case Scanning.digit base getc source of
          SOME (digit, rest) => digits (base, Int.min (base * value + digit, tooLarge), rest)
        | NONE => (value, source)
      val hexadecimal =
        Option.mapPartial (Scanning.digit 16 getc) (Scanning.literal "0x" getc source)
    in
      case (hexadecimal, Scanning.digit 10 getc source) of
        (SOME (first, rest), _) => SOME (digits (16, first, rest))
      | (NONE, SOME (first, rest)) => SOME (digits (if first = 0 then 8 else 10, first, rest))
      | (NONE, NONE) => NONE
    end

  (* Each of up to four numbers is a byte, but for the last, which fills the `room` that is left. *)
  fun scan getc source =
    let
      fun continue (high, room, (value, rest)) =
        case if room > 256 then Option.mapPartial (number getc) (Scanning.exact "." getc rest)
             else NONE of
          SOME next =>
            if value < 256 then continue (high + value * (room div 256), room div 256, next)
            else NONE
        | NONE =>
            if value < room then SOME (Host (SystemWords.fourBytes (high + value)), rest) else NONE
    in
      case number getc (StringCvt.skipWS getc source) of
        SOME first => continue (0, tooLarge, first)
      | NONE => NONE
    end

  fun fromString text = StringCvt.scanString scan text

  (* The resolver tells of no aliases, so they are those of the host's line in /etc/hosts. *)
  fun entry (name, addrs) =
    let
      fun parse (address :: official :: aliases) = SOME (fromString address, official, aliases)
        | parse _ = NONE
      fun isOwn (address, official, _) = official = name andalso address = SOME (hd addrs)
      val aliases =
        case NetTables.find ("hosts", parse) isOwn of SOME line => #3 line | NONE => []
    in
      {name = name, aliases = aliases, addrs = addrs}
    end

  fun getByName name =
    case System.call (_host "net_host_by_name" : string -> string * string list) name of
      (_, []) => NONE
    | (official, addresses) => SOME (entry (official, map Host addresses))

  fun getByAddr (address as Host bytes) =
    case System.call (_host "net_host_by_address" : string -> string list) bytes of
      official :: _ => SOME (entry (official, [address]))
    | [] => NONE

  fun getHostName () =
    foldl (fn ((key, value), other) => if key = "nodename" then value else other) ""
      (System.call (_host "posix_system_names" : unit -> (string * string) list) ())
end
