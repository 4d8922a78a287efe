(* The system that the program is running on, by Rust's names: "linux", "x86_64" and so on. *)

structure HostPlatform =
struct
  val system = _host "platform_system" : unit -> string
  val processor = _host "platform_processor" : unit -> string
end
