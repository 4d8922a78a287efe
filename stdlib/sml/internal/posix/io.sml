(* Posix.IO. The flags are Linux's. *)

structure PosixIO =
struct
  val call = System.call

  type word = Prim.word64
  type file_desc = int
  type pid = int

  structure Bytes = DescriptorStreams (structure PrimIO = BinPrimIO structure Data = BinData)
  structure Text = DescriptorStreams (structure PrimIO = TextPrimIO structure Data = TextData)

  fun pipe () =
    let val (infd, outfd) = call (_host "posix_pipe" : unit -> int * int) ()
    in {infd = infd, outfd = outfd} end

  fun dupfd {old, base} = call (_host "posix_dup" : int * int -> int) (old, base)
  fun dup fd = dupfd {old = fd, base = 0}
  fun dup2 {old, new} = call (_host "posix_dup2" : int * int -> unit) (old, new)
  fun close fd = call (_host "posix_close" : int -> unit) fd

  fun readVec request = Bytes.readVec Bytes.unlessNonblocking request
  fun readArr request = Bytes.readArr Bytes.unlessNonblocking request
  fun writeVec request = Bytes.writeVec Bytes.unlessNonblocking request
  fun writeArr request = Bytes.writeArr Bytes.unlessNonblocking request

  structure FD =
  struct
    structure Flags = BitFlags (val all : word = 0wx1)
    open Flags

    val cloexec : flags = 0wx1
  end

  structure O = PosixFileSys.O

  datatype open_mode = datatype PosixFileSys.open_mode

  fun getfd fd = FD.fromWord (call (_host "posix_descriptor_flags" : int -> word) fd)
  fun setfd request = call (_host "posix_set_descriptor_flags" : int * word -> unit) request

  fun getfl fd =
    let val bits = call (_host "posix_status_flags" : int -> word) fd
    in (O.fromWord bits, case bits mod 0w4 of 0w0 => O_RDONLY | 0w1 => O_WRONLY | _ => O_RDWR) end

  fun setfl request = call (_host "posix_set_status_flags" : int * word -> unit) request

  datatype whence = SEEK_SET | SEEK_CUR | SEEK_END

  fun whenceCode whence = case whence of SEEK_SET => 0 | SEEK_CUR => 1 | SEEK_END => 2

  fun lseek (fd, offset, whence) = Bytes.seek (fd, offset, whenceCode whence)
  fun fsync fd = call (_host "posix_fsync" : int -> unit) fd

  datatype lock_type = F_RDLCK | F_WRLCK | F_UNLCK

  structure FLock =
  struct
    type flock = {ltype : lock_type, whence : whence, start : int, len : int, pid : pid option}

    fun flock (lock : flock) = lock
    fun ltype (lock : flock) = #ltype lock
    fun whence (lock : flock) = #whence lock
    fun start (lock : flock) = #start lock
    fun len (lock : flock) = #len lock
    fun pid (lock : flock) = #pid lock
  end

  fun lock command (fd, {ltype, whence, start, len, ...} : FLock.flock) =
    let
      val kind = case ltype of F_RDLCK => 0 | F_WRLCK => 1 | F_UNLCK => 2
      val (kind, origin, start, len, holder) =
        call (_host "posix_lock" : int * int * int * int * int * int -> int * int * int * int * int)
          (fd, command, kind, whenceCode whence, start, len)
    in
      {ltype = case kind of 0 => F_RDLCK | 1 => F_WRLCK | _ => F_UNLCK,
       whence = case origin of 0 => SEEK_SET | 1 => SEEK_CUR | _ => SEEK_END,
       start = start, len = len, pid = if holder > 0 then SOME holder else NONE}
    end

  fun getlk request = lock 0 request
  fun setlk request = lock 1 request
  fun setlkw request = lock 2 request

  val mkBinReader = Bytes.reader
  val mkTextReader = Text.reader
  val mkBinWriter = Bytes.writer
  val mkTextWriter = Text.writer
end
