(* Sockets of the Internet, version 4. *)

signature INET_SOCK =
sig
  type inet
  type 'sock_type sock = (inet, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = inet Socket.sock_addr

  val inetAF : Socket.AF.addr_family
  val toAddr : Sockets.in_addr * int -> sock_addr
  val fromAddr : sock_addr -> Sockets.in_addr * int
  val any : int -> sock_addr

  structure UDP :
  sig
    val socket : unit -> dgram_sock
    val socket' : int -> dgram_sock
  end

  structure TCP :
  sig
    val socket : unit -> 'mode stream_sock
    val socket' : int -> 'mode stream_sock
    val getNODELAY : 'mode stream_sock -> bool
    val setNODELAY : 'mode stream_sock * bool -> unit
  end
end

structure INetSock :> INET_SOCK =
struct
  type inet = unit
  type 'sock_type sock = (inet, 'sock_type) Socket.sock
  type 'mode stream_sock = 'mode Socket.stream sock
  type dgram_sock = Socket.dgram sock
  type sock_addr = inet Socket.sock_addr

  val inetAF = Sockets.inetAF

  fun toAddr (Sockets.Host host, port) =
    if port < 0 orelse port > 65535 then Refusal.invalid ()
    else Sockets.Address (implode [#"\002", chr (port div 256), chr (port mod 256)] ^ host)

  (* GenericSock can give any address this type. *)
  fun fromAddr (Sockets.Address address) =
    case explode address of
      [#"\002", high, low, a, b, c, d] =>
        (Sockets.Host (implode [a, b, c, d]), 256 * ord high + ord low)
    | _ => Refusal.invalid ()

  fun any port = toAddr (Sockets.Host "\000\000\000\000", port)

  structure UDP =
  struct
    fun socket' protocol = Sockets.socket (inetAF, Sockets.dgram, protocol)
    fun socket () = socket' 0
  end

  structure TCP =
  struct
    fun socket' protocol = Sockets.socket (inetAF, Sockets.stream, protocol)
    fun socket () = socket' 0
    fun getNODELAY socket = Sockets.flag "NODELAY" socket
    fun setNODELAY request = Sockets.setFlag "NODELAY" request
  end
end
