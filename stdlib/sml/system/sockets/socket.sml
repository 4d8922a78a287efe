(* Sockets of any family. The numbers are Linux's. *)

structure Socket :> SOCKET
  where type ('af, 'sock_type) sock = ('af, 'sock_type) Sockets.sock
  where type 'af sock_addr = 'af Sockets.sock_addr
  where type SOCK.sock_type = Sockets.sock_type =
struct
  open Sockets SocketMessages

  val call = System.call

  type dgram = unit
  type 'mode stream = unit
  type passive = unit
  type active = unit

  fun nameIn (names, wanted) =
    foldl (fn ((name, value), other) => if value = wanted then name else other) "UNKNOWN" names

  fun valueIn (names, wanted : string) =
    foldl (fn ((name, value), other) => if name = wanted then SOME value else other) NONE names

  structure AF =
  struct
    type addr_family = addr_family

    fun list () = [("UNIX", unixAF), ("INET", inetAF), ("INET6", Family 10), ("UNSPEC", Family 0)]
    fun toString family = nameIn (list (), family)
    fun fromString name = valueIn (list (), name)
  end

  structure SOCK =
  struct
    type sock_type = sock_type

    val stream = stream
    val dgram = dgram

    fun list () =
      [("STREAM", stream), ("DGRAM", dgram), ("RAW", Kind 3), ("RDM", Kind 4),
       ("SEQPACKET", Kind 5)]

    fun toString kind = nameIn (list (), kind)
    fun fromString name = valueIn (list (), name)
  end

  structure Ctl =
  struct
    fun getDEBUG socket = flag "DEBUG" socket
    fun setDEBUG request = setFlag "DEBUG" request
    fun getREUSEADDR socket = flag "REUSEADDR" socket
    fun setREUSEADDR request = setFlag "REUSEADDR" request
    fun getKEEPALIVE socket = flag "KEEPALIVE" socket
    fun setKEEPALIVE request = setFlag "KEEPALIVE" request
    fun getDONTROUTE socket = flag "DONTROUTE" socket
    fun setDONTROUTE request = setFlag "DONTROUTE" request
    fun getBROADCAST socket = flag "BROADCAST" socket
    fun setBROADCAST request = setFlag "BROADCAST" request
    fun getOOBINLINE socket = flag "OOBINLINE" socket
    fun setOOBINLINE request = setFlag "OOBINLINE" request
    fun getSNDBUF socket = option "SNDBUF" socket
    fun setSNDBUF request = setOption "SNDBUF" request
    fun getRCVBUF socket = option "RCVBUF" socket
    fun setRCVBUF request = setOption "RCVBUF" request
    fun getTYPE socket = Kind (option "TYPE" socket)
    fun getERROR socket = flag "ERROR" socket
    fun getNREAD socket = option "NREAD" socket
    fun getATMARK socket = flag "ATMARK" socket

    fun getLINGER socket =
      case option "LINGER" socket of
        ~1 => NONE
      | seconds => SOME (Time.fromSeconds (SystemWords.widen seconds))

    fun setLINGER (socket, NONE) = setOption "LINGER" (socket, ~1)
      | setLINGER (socket, SOME time) =
          if Time.toNanoseconds time < 0 orelse Time.toSeconds time > 0x7FFFFFFF then
            raise Time.Time
          else setOption "LINGER" (socket, SystemWords.narrow (Time.toSeconds time))

    fun address (Sock fd, ofPeer) =
      Address (call (_host "socket_address" : int * bool -> string) (!fd, ofPeer))

    fun getPeerName socket = address (socket, true)
    fun getSockName socket = address (socket, false)
  end

  fun sameAddr (Address a, Address b) = a = b
  fun familyOfAddr (Address address) = Family (ord (Chars.sub (address, 0)))

  fun bind (Sock fd, Address address) =
    call (_host "socket_bind" : int * string -> unit) (!fd, address)

  fun listen (Sock fd, backlog) = call (_host "socket_listen" : int * int -> unit) (!fd, backlog)

  fun accepting waits (Sock fd) =
    let val (new, peer) = call (_host "socket_accept" : int * bool -> int * string) (!fd, waits)
    in (Sock (ref new), Address peer) end

  fun accept socket = accepting true socket
  fun acceptNB socket = Refusal.unlessWaiting (accepting false) socket

  fun connecting waits (Sock fd, Address address) =
    call (_host "socket_connect" : int * string * bool -> bool) (!fd, address, waits)

  fun connect request = ignore (connecting true request)
  fun connectNB request = connecting false request

  fun close (Sock (fd as ref number)) = (fd := ~1; call (_host "posix_close" : int -> unit) number)

  datatype shutdown_mode = NO_RECVS | NO_SENDS | NO_RECVS_OR_SENDS

  fun shutdown (Sock fd, mode) =
    call (_host "socket_shutdown" : int * int -> unit)
      (!fd, case mode of NO_RECVS => 0 | NO_SENDS => 1 | NO_RECVS_OR_SENDS => 2)

  type sock_desc = int ref

  fun sockDesc (Sock fd) = fd
  fun sameDesc (a : sock_desc, b) = a = b
  fun ioDesc (Sock fd) = System.Descriptor (!fd)

  (* The sockets whose answer is yes, and the answers that are left. *)
  fun sift (socket :: sockets, answer :: answers, ready) =
        sift (sockets, answers, if answer then socket :: ready else ready)
    | sift (_, answers, ready) = (rev ready, answers)

  fun select {rds, wrs, exs, timeout} =
    let
      fun ask condition = map (fn fd => (!fd, condition))
      val isNegative = case timeout of SOME time => Time.toNanoseconds time < 0 | NONE => false
      val questions = ask Readiness.input rds @ ask Readiness.output wrs @ ask Readiness.urgent exs
      val answers = if isNegative then Refusal.invalid () else Readiness.select (questions, timeout)
      val (rds, answers) = sift (rds, answers, [])
      val (wrs, answers) = sift (wrs, answers, [])
      val (exs, _) = sift (exs, answers, [])
    in
      {rds = rds, wrs = wrs, exs = exs}
    end
end
