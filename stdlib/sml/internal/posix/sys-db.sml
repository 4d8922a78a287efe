(* Posix.SysDB. *)

structure PosixSysDB =
struct
  type uid = int
  type gid = int

  structure Passwd =
  struct
    type passwd = string * uid * gid * string * string

    fun name (entry : passwd) = #1 entry
    fun uid (entry : passwd) = #2 entry
    fun gid (entry : passwd) = #3 entry
    fun home (entry : passwd) = #4 entry
    fun shell (entry : passwd) = #5 entry
  end

  structure Group =
  struct
    type group = string * gid * string list

    fun name (entry : group) = #1 entry
    fun gid (entry : group) = #2 entry
    fun members (entry : group) = #3 entry
  end

  fun getgrgid id = System.call (_host "posix_group_by_id" : gid -> Group.group) id
  fun getgrnam name = System.call (_host "posix_group_by_name" : string -> Group.group) name
  fun getpwuid id = System.call (_host "posix_user_by_id" : uid -> Passwd.passwd) id
  fun getpwnam name = System.call (_host "posix_user_by_name" : string -> Passwd.passwd) name
end
