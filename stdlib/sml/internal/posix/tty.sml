(* Posix.TTY. The flags and indices are Linux's, and a speed is a number of bauds. *)

structure PosixTTY =
struct
  val call = System.call

  type pid = int
  type file_desc = int

  structure V =
  struct
    val eof = 4
    val eol = 11
    val erase = 2
    val intr = 0
    val kill = 3
    val min = 6
    val quit = 1
    val susp = 10
    val time = 5
    val start = 8
    val stop = 9
    val nccs = 17

    type cc = string

    fun change ((index, c), old) =
      if index < 0 orelse index >= nccs then raise Subscript
      else substring (old, 0, index) ^ str c ^ substring (old, index + 1, nccs - index - 1)

    fun update (old, changes) = foldl change old changes
    fun cc changes = update (Chars.repeat (nccs, #"\000"), changes)
    val sub = Chars.sub
  end

  structure I =
  struct
    structure Flags = BitFlags (val all : Prim.word64 = 0wx7FFF)
    open Flags

    val brkint : flags = 0wx2
    val icrnl : flags = 0wx100
    val ignbrk : flags = 0wx1
    val igncr : flags = 0wx80
    val ignpar : flags = 0wx4
    val inlcr : flags = 0wx40
    val inpck : flags = 0wx10
    val istrip : flags = 0wx20
    val ixoff : flags = 0wx1000
    val ixon : flags = 0wx400
    val parmrk : flags = 0wx8
  end

  structure O =
  struct
    structure Flags = BitFlags (val all : Prim.word64 = 0wxFFFF)
    open Flags

    val opost : flags = 0wx1
  end

  structure C =
  struct
    structure Flags = BitFlags (val all : Prim.word64 = 0wxC0000FF0)
    open Flags

    val clocal : flags = 0wx800
    val cread : flags = 0wx80
    val cs5 : flags = 0wx0
    val cs6 : flags = 0wx10
    val cs7 : flags = 0wx20
    val cs8 : flags = 0wx30
    val csize : flags = 0wx30
    val cstopb : flags = 0wx40
    val hupcl : flags = 0wx400
    val parenb : flags = 0wx100
    val parodd : flags = 0wx200
  end

  structure L =
  struct
    structure Flags = BitFlags (val all : Prim.word64 = 0wx1FFFF)
    open Flags

    val echo : flags = 0wx8
    val echoe : flags = 0wx10
    val echok : flags = 0wx20
    val echonl : flags = 0wx40
    val icanon : flags = 0wx2
    val iexten : flags = 0wx8000
    val isig : flags = 0wx1
    val noflsh : flags = 0wx80
    val tostop : flags = 0wx100
  end

  type speed = int

  val compareSpeed = System.compareInts
  val speedToWord = SystemWords.fromInt
  val wordToSpeed = SystemWords.toInt

  val b0 = 0
  val b50 = 50
  val b75 = 75
  val b110 = 110
  val b134 = 134
  val b150 = 150
  val b200 = 200
  val b300 = 300
  val b600 = 600
  val b1200 = 1200
  val b1800 = 1800
  val b2400 = 2400
  val b4800 = 4800
  val b9600 = 9600
  val b19200 = 19200
  val b38400 = 38400

  type termios =
    {iflag : I.flags, oflag : O.flags, cflag : C.flags, lflag : L.flags,
     cc : V.cc, ispeed : speed, ospeed : speed}

  fun termios (fields : termios) = fields
  val fieldsOf = termios
  fun getiflag (t : termios) = #iflag t
  fun getoflag (t : termios) = #oflag t
  fun getcflag (t : termios) = #cflag t
  fun getlflag (t : termios) = #lflag t
  fun getcc (t : termios) = #cc t

  structure CF =
  struct
    fun withSpeeds ({iflag, oflag, cflag, lflag, cc, ...} : termios, ispeed, ospeed) : termios =
      {iflag = iflag, oflag = oflag, cflag = cflag, lflag = lflag,
       cc = cc, ispeed = ispeed, ospeed = ospeed}

    fun getospeed (t : termios) = #ospeed t
    fun getispeed (t : termios) = #ispeed t
    fun setospeed (t, speed) = withSpeeds (t, getispeed t, speed)
    fun setispeed (t, speed) = withSpeeds (t, speed, getospeed t)
  end

  structure TC =
  struct
    type set_action = int

    val sanow = 0
    val sadrain = 1
    val saflush = 2

    type flow_action = int

    val ooff = 0
    val oon = 1
    val ioff = 2
    val ion = 3

    type queue_sel = int

    val iflush = 0
    val oflush = 1
    val ioflush = 2

    type modes = I.flags * O.flags * C.flags * L.flags

    fun getattr fd : termios =
      let
        val ((iflag, oflag, cflag, lflag), cc, ispeed, ospeed) =
          call (_host "posix_terminal_attributes" : int -> modes * string * int * int) fd
      in
        {iflag = I.fromWord iflag, oflag = O.fromWord oflag,
         cflag = C.fromWord cflag, lflag = L.fromWord lflag,
         cc = cc, ispeed = ispeed, ospeed = ospeed}
      end

    fun setattr (fd, action, {iflag, oflag, cflag, lflag, cc, ispeed, ospeed} : termios) =
      let val modes = map (SystemWords.fourBytes o SystemWords.toInt) [iflag, oflag, cflag, lflag]
      in
        call (_host "posix_set_terminal_attributes" :
                int * int * string * string * int * int -> unit)
          (fd, action, concat modes, cc, ispeed, ospeed)
      end

    fun sendbreak request = call (_host "posix_terminal_break" : int * int -> unit) request
    fun drain fd = call (_host "posix_terminal_drain" : int -> unit) fd
    fun flush request = call (_host "posix_terminal_flush" : int * int -> unit) request
    fun flow request = call (_host "posix_terminal_flow" : int * int -> unit) request
    fun getpgrp fd = call (_host "posix_terminal_group" : int -> int) fd
    fun setpgrp request = call (_host "posix_set_terminal_group" : int * int -> unit) request
  end
end
