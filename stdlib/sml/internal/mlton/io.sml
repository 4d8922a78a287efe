(* MLton's streams on descriptors, and its temporary files. *)

signature MLTON_IO =
sig
  type instream
  type outstream

  (* From a descriptor, and a name for messages. *)
  val newIn : Posix.IO.file_desc * string -> instream
  val newOut : Posix.IO.file_desc * string -> outstream

  (* These make a new file that only its owner may read, with six characters after the prefix. *)
  val mkstemp : string -> string * outstream
  val mkstemps : {prefix : string, suffix : string} -> string * outstream

  (* The name, in the folder for temporary files. *)
  val tempPrefix : string -> string
end

functor MLtonIO
  (type instream
   type outstream
   val newIn : Posix.IO.file_desc * string -> instream
   val newOut : Posix.IO.file_desc * string -> outstream) : MLTON_IO =
struct
  structure F = Posix.FileSys

  type instream = instream
  type outstream = outstream

  val newIn = newIn
  val newOut = newOut

  fun mkstemps (parts as {prefix, suffix}) =
    let
      val name = concat [prefix, MLtonRandom.alphaNumString 6, suffix]
      val fd = F.createf (name, F.O_WRONLY, F.O.excl, F.S.flags [F.S.irusr, F.S.iwusr])
    in
      (name, newOut (fd, name))
    end
    handle failure as OS.SysErr (_, code) =>
      if code = SOME Posix.Error.exist then mkstemps parts else raise failure

  fun mkstemp prefix = mkstemps {prefix = prefix, suffix = ""}

  fun tempPrefix name =
    OS.Path.concat (case OS.Process.getEnv "TMPDIR" of SOME folder => folder | NONE => "/tmp", name)
end
