(* The types that the structures for sockets share, and the making of sockets. Messages name a type
   by where it is declared, so each is declared in a structure of the name that programs know. *)

local
  structure NetHostDB =
  struct
    (* Four bytes, the highest first. *)
    datatype in_addr = Host of string
    datatype addr_family = Family of int
  end

  structure Socket =
  struct
    (* A closed socket has the number ~1, since its own may be given to another. *)
    datatype ('af, 'sock_type) sock = Sock of int ref

    (* A byte for the family, and then a path, or two bytes of a port and the bytes of a host. *)
    datatype 'af sock_addr = Address of string

    structure SOCK = struct datatype sock_type = Kind of int end
  end
in

structure Sockets =
struct
  open NetHostDB Socket Socket.SOCK

  (* These are Linux's numbers. *)
  val unixAF = Family 1
  val inetAF = Family 2
  val stream = Kind 1
  val dgram = Kind 2

  fun socket (Family family, Kind kind, protocol) =
    Sock (ref (System.call (_host "socket_open" : int * int * int -> int) (family, kind, protocol)))

  fun pair (Family family, Kind kind, protocol) =
    let
      val (first, second) =
        System.call (_host "socket_pair" : int * int * int -> int * int) (family, kind, protocol)
    in
      (Sock (ref first), Sock (ref second))
    end

  fun option name (Sock fd) = System.call (_host "socket_option" : int * string -> int) (!fd, name)

  fun setOption name (Sock fd, value) =
    System.call (_host "socket_set_option" : int * string * int -> unit) (!fd, name, value)

  fun flag name socket = option name socket <> 0
  fun setFlag name (socket, isOn) = setOption name (socket, if isOn then 1 else 0)
end

end
