(* OS.FileSys. *)

structure OSFileSys =
struct
  val call = System.call

  fun chDir path = call (_host "file_change_directory" : string -> unit) path
  fun getDir () = call (_host "file_current_directory" : unit -> string) ()
  fun mkDir path = call (_host "file_make_directory" : string -> unit) path
  fun rmDir path = call (_host "file_remove_directory" : string -> unit) path
  fun isDir path = call (_host "file_is_directory" : string -> bool) path
  fun isLink path = call (_host "file_is_link" : string -> bool) path
  fun readLink path = call (_host "file_read_link" : string -> string) path
  fun modTime path = call (_host "file_time" : string -> Clock.time) path
  fun fileSize path = call (_host "file_size" : string -> int) path
  fun remove path = call (_host "file_remove" : string -> unit) path
  fun rename {old, new} = call (_host "file_rename" : string * string -> unit) (old, new)
  fun tmpName () = call (_host "file_temporary" : unit -> string) ()

  (* Setting the present time needs only the right to write; any other is for the file's owner. *)
  fun setTime (path, NONE) = call (_host "file_touch" : string -> unit) path
    | setTime (path, SOME time) =
        call (_host "file_set_time" : string * Clock.time -> unit) (path, time)

  fun fullPath path =
    call (_host "file_full_path" : string -> string) (if path = "" then "." else path)

  fun realPath path =
    if OSPath.isAbsolute path then fullPath path
    else OSPath.mkRelative {path = fullPath path, relativeTo = fullPath (getDir ())}

  (* A directory is read whole when it is opened or rewound. A closed one has no list of names. *)
  type dirstream = {path : string, unread : string list option ref}

  fun list path = call (_host "file_list" : string -> string list) path

  fun unread (directory : dirstream) =
    case !(#unread directory) of
      SOME names => names
    | NONE => raise Prelude.SysErr ("The directory stream is closed", NONE)

  fun openDir path = {unread = ref (SOME (list path)), path = fullPath path}
  fun closeDir (directory : dirstream) = #unread directory := NONE

  fun readDir directory =
    case unread directory of
      [] => NONE
    | name :: rest => (#unread directory := SOME rest; SOME name)

  fun rewindDir directory =
    (ignore (unread directory); #unread directory := SOME (list (#path directory)))

  datatype access_mode = A_READ | A_WRITE | A_EXEC

  fun access (path, modes) =
    let fun wants mode = foldl (fn (other, found) => found orelse other = mode) false modes
    in
      call (_host "file_access" : string * bool * bool * bool -> bool)
        (path, wants A_READ, wants A_WRITE, wants A_EXEC)
    end

  type file_id = Prim.intinf

  fun fileId path = call (_host "file_identity" : string -> Prim.intinf) path
  fun hash (id : file_id) = (_prim "cast" : Prim.intinf -> word) (id mod 2147483647)
  fun compare (a : file_id, b) = if a < b then LESS else if a > b then GREATER else EQUAL
end
