(* Posix.FileSys. The flags are Linux's. *)

structure PosixFileSys =
struct
  val call = System.call

  type word = Prim.word64
  type uid = int
  type gid = int
  type file_desc = int

  val fdToWord = SystemWords.fromInt
  val wordToFD = SystemWords.toInt

  (* The host learns of a descriptor that the process inherited when Posix first uses it. *)
  fun fdToIOD fd =
    (ignore ((_host "posix_descriptor_flags" : int -> word) fd) handle Prim.HostFailure => ();
     System.Descriptor fd)

  fun iodToFD (System.Descriptor fd) = SOME fd

  type dirstream = OS.FileSys.dirstream

  val opendir = OS.FileSys.openDir
  val readdir = OS.FileSys.readDir
  val rewinddir = OS.FileSys.rewindDir
  val closedir = OS.FileSys.closeDir
  val chdir = OS.FileSys.chDir
  val getcwd = OS.FileSys.getDir

  val stdin = 0
  val stdout = 1
  val stderr = 2

  structure S =
  struct
    structure Flags = BitFlags (val all : word = 0wxFFF)
    open Flags

    type mode = flags

    val irwxu : mode = 0wx1C0
    val irusr : mode = 0wx100
    val iwusr : mode = 0wx80
    val ixusr : mode = 0wx40
    val irwxg : mode = 0wx38
    val irgrp : mode = 0wx20
    val iwgrp : mode = 0wx10
    val ixgrp : mode = 0wx8
    val irwxo : mode = 0wx7
    val iroth : mode = 0wx4
    val iwoth : mode = 0wx2
    val ixoth : mode = 0wx1
    val isuid : mode = 0wx800
    val isgid : mode = 0wx400
  end

  structure O =
  struct
    structure Flags = BitFlags (val all : word = 0wx101F80)
    open Flags

    val append : flags = 0wx400
    val excl : flags = 0wx80
    val noctty : flags = 0wx100
    val nonblock : flags = 0wx800
    val sync : flags = 0wx101000
    val trunc : flags = 0wx200
  end

  datatype open_mode = O_RDONLY | O_WRONLY | O_RDWR

  val creating : word = 0wx40

  fun openWith (path, access, flags, mode) =
    call (_host "posix_open" : string * word * word -> int)
      (path, flags + (case access of O_RDONLY => 0w0 | O_WRONLY => 0w1 | O_RDWR => 0w2), mode)

  fun openf (path, access, flags) = openWith (path, access, flags, 0w0)
  fun createf (path, access, flags, mode) = openWith (path, access, flags + creating, mode)
  fun creat (path, mode) = createf (path, O_WRONLY, O.trunc, mode)

  fun umask mask = call (_host "posix_umask" : word -> word) mask
  fun link {old, new} = call (_host "posix_link" : string * string -> unit) (old, new)
  fun symlink {old, new} = call (_host "posix_symlink" : string * string -> unit) (old, new)
  fun mkdir request = call (_host "posix_mkdir" : string * word -> unit) request
  fun mkfifo request = call (_host "posix_mkfifo" : string * word -> unit) request

  val unlink = OS.FileSys.remove
  val rmdir = OS.FileSys.rmDir
  val rename = OS.FileSys.rename
  val readlink = OS.FileSys.readLink

  type dev = word
  type ino = word

  fun wordToDev (word : word) = word
  val devToWord = wordToDev
  val wordToIno = wordToDev
  val inoToWord = wordToDev

  structure ST =
  struct
    type stat =
      (word * ino * dev) * (int * uid * gid * int) * (Clock.time * Clock.time * Clock.time)

    fun isKind (((mode, _, _), _, _) : stat, kind) = SystemWords.andb (mode, 0wxF000) = kind

    fun isFIFO status = isKind (status, 0wx1000)
    fun isChr status = isKind (status, 0wx2000)
    fun isDir status = isKind (status, 0wx4000)
    fun isBlk status = isKind (status, 0wx6000)
    fun isReg status = isKind (status, 0wx8000)
    fun isLink status = isKind (status, 0wxA000)
    fun isSock status = isKind (status, 0wxC000)

    fun mode (((bits, _, _), _, _) : stat) = S.fromWord bits
    fun ino (((_, number, _), _, _) : stat) = number
    fun dev (((_, _, device), _, _) : stat) = device
    fun nlink ((_, (count, _, _, _), _) : stat) = count
    fun uid ((_, (_, user, _, _), _) : stat) = user
    fun gid ((_, (_, _, group, _), _) : stat) = group
    fun size ((_, (_, _, _, bytes), _) : stat) = bytes
    fun atime ((_, _, (time, _, _)) : stat) = time
    fun mtime ((_, _, (_, time, _)) : stat) = time
    fun ctime ((_, _, (_, _, time)) : stat) = time
  end

  val hostStat = _host "posix_stat" : string * bool -> ST.stat

  fun stat path = call hostStat (path, true)
  fun lstat path = call hostStat (path, false)
  fun fstat fd = call (_host "posix_fstat" : int -> ST.stat) fd

  datatype access_mode = datatype OS.FileSys.access_mode

  val access = OS.FileSys.access

  fun chmod request = call (_host "posix_chmod" : string * word -> unit) request
  fun fchmod request = call (_host "posix_fchmod" : int * word -> unit) request
  fun chown request = call (_host "posix_chown" : string * uid * gid -> unit) request
  fun fchown request = call (_host "posix_fchown" : int * uid * gid -> unit) request
  fun ftruncate request = call (_host "posix_ftruncate" : int * int -> unit) request

  fun utime (path, NONE) = OS.FileSys.setTime (path, NONE)
    | utime (path, SOME {actime, modtime}) =
        call (_host "posix_utime" : string * Clock.time * Clock.time -> unit)
          (path, actime, modtime)

  fun bound values = case values of value :: _ => SOME value | [] => NONE

  fun pathconf query = bound (call (_host "posix_pathconf" : string * string -> word list) query)
  fun fpathconf query = bound (call (_host "posix_fpathconf" : int * string -> word list) query)
end
