(* The many forms of sending and receiving in Socket. The flags are Linux's. *)

structure SocketMessages =
struct
  open Sockets

  type out_flags = {don't_route : bool, oob : bool}
  type in_flags = {peek : bool, oob : bool}

  val plainOut = {don't_route = false, oob = false}
  val plainIn = {peek = false, oob = false}

  val waiting = 0
  val promptly = 0x40

  fun bit (isSet, value) = if isSet then value else 0

  val vectors = Word8Types.vectorRange
  val arrays = Word8Types.arrayRange

  (* The host takes a vector or an array alike, and an empty address for the peer's. *)
  fun sendTo (range, mode) (Sock fd, Address address, slice, {don't_route, oob} : out_flags) =
    let val (data, start, count) = range slice
    in
      System.call (_host "socket_send" : int * string * 'data * int * int * int -> int)
        (!fd, address, data, start, count, mode + bit (oob, 1) + bit (don't_route, 4))
    end

  fun send how (socket, slice, flags) = sendTo how (socket, Address "", slice, flags)

  fun sendVec' request = send (vectors, waiting) request
  fun sendArr' request = send (arrays, waiting) request
  fun sendVecNB' request = Refusal.unlessWaiting (send (vectors, promptly)) request
  fun sendArrNB' request = Refusal.unlessWaiting (send (arrays, promptly)) request
  fun sendVec (socket, slice) = sendVec' (socket, slice, plainOut)
  fun sendArr (socket, slice) = sendArr' (socket, slice, plainOut)
  fun sendVecNB (socket, slice) = sendVecNB' (socket, slice, plainOut)
  fun sendArrNB (socket, slice) = sendArrNB' (socket, slice, plainOut)

  fun sendVecTo' request = ignore (sendTo (vectors, waiting) request)
  fun sendArrTo' request = ignore (sendTo (arrays, waiting) request)
  fun sendVecToNB' request = isSome (Refusal.unlessWaiting (sendTo (vectors, promptly)) request)
  fun sendArrToNB' request = isSome (Refusal.unlessWaiting (sendTo (arrays, promptly)) request)
  fun sendVecTo (socket, address, slice) = sendVecTo' (socket, address, slice, plainOut)
  fun sendArrTo (socket, address, slice) = sendArrTo' (socket, address, slice, plainOut)
  fun sendVecToNB (socket, address, slice) = sendVecToNB' (socket, address, slice, plainOut)
  fun sendArrToNB (socket, address, slice) = sendArrToNB' (socket, address, slice, plainOut)

  fun receiveVec mode (Sock fd, count, {peek, oob} : in_flags) =
    let
      val () = if count < 0 orelse count > 0x7FFFFFFF then raise Size else ()
      val (data, sender) =
        System.call (_host "socket_receive" : int * int * int -> Word8Types.vector * string)
          (!fd, count, mode + bit (oob, 1) + bit (peek, 2))
    in
      (data, Address sender)
    end

  fun receiveArr mode (socket, slice, flags) =
    let
      val (array, start, room) = arrays slice
      val (data, sender) = receiveVec mode (socket, room, flags)
      val count = Word8Storage.vectorLength data
    in
      Word8Storage.copyVector (data, 0, array, start, count);
      (count, sender)
    end

  fun contents (received, _) = received

  fun recvVec' request = contents (receiveVec waiting request)
  fun recvArr' request = contents (receiveArr waiting request)
  fun recvVecNB' request = Refusal.unlessWaiting (contents o receiveVec promptly) request
  fun recvArrNB' request = Refusal.unlessWaiting (contents o receiveArr promptly) request
  fun recvVec (socket, count) = recvVec' (socket, count, plainIn)
  fun recvArr (socket, slice) = recvArr' (socket, slice, plainIn)
  fun recvVecNB (socket, count) = recvVecNB' (socket, count, plainIn)
  fun recvArrNB (socket, slice) = recvArrNB' (socket, slice, plainIn)

  fun recvVecFrom' request = receiveVec waiting request
  fun recvArrFrom' request = receiveArr waiting request
  fun recvVecFromNB' request = Refusal.unlessWaiting (receiveVec promptly) request
  fun recvArrFromNB' request = Refusal.unlessWaiting (receiveArr promptly) request
  fun recvVecFrom (socket, count) = recvVecFrom' (socket, count, plainIn)
  fun recvArrFrom (socket, slice) = recvArrFrom' (socket, slice, plainIn)
  fun recvVecFromNB (socket, count) = recvVecFromNB' (socket, count, plainIn)
  fun recvArrFromNB (socket, slice) = recvArrFromNB' (socket, slice, plainIn)
end
