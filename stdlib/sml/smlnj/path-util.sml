(* Searching a list of folders for a file. An absolute name is tried as it is. *)

signature PATH_UTIL =
sig
  val findFile : string list -> string -> string option
  val findFiles : string list -> string -> string list
  val findExe : string list -> string -> string option

  (* These keep to the paths that the function accepts. *)
  val existsFile : (string -> bool) -> string list -> string -> string option
  val allFiles : (string -> bool) -> string list -> string -> string list
end

structure PathUtil : PATH_UTIL =
struct
  fun candidates (folders, name) =
    if OS.Path.isAbsolute name then [name]
    else map (fn folder => OS.Path.concat (folder, name)) folders

  fun qualifies wanted path = OS.FileSys.access (path, []) andalso wanted path

  fun existsFile wanted folders name = List.find (qualifies wanted) (candidates (folders, name))
  fun allFiles wanted folders name = List.filter (qualifies wanted) (candidates (folders, name))

  fun findFile folders = existsFile (fn _ => true) folders
  fun findFiles folders = allFiles (fn _ => true) folders

  fun isExecutable path = OS.FileSys.access (path, [OS.FileSys.A_EXEC])
  fun findExe folders = existsFile isExecutable folders
end
