(* MLton's names for processors, file formats and operating systems. *)

signature MLTON_PLATFORM =
sig
  structure Arch :
  sig
    datatype t =
      Alpha | AMD64 | ARM | ARM64 | HPPA | IA64 | LoongArch64 | m68k | MIPS | PowerPC | PowerPC64
    | RISCV | S390 | Sparc | Wasm32 | X86

    val host : t
    val toString : t -> string

    (* Ignores case. *)
    val fromString : string -> t option
  end

  structure OS :
  sig
    datatype t =
      AIX | Cygwin | Darwin | FreeBSD | Hurd | HPUX | Linux | MinGW | NetBSD | OpenBSD | Solaris
    | WASI

    val host : t
    val toString : t -> string
    val fromString : string -> t option
  end
end

structure MLtonPlatform : MLTON_PLATFORM =
struct
  fun named (all, toString) name =
    List.find (fn x => String.map Char.toLower (toString x) = String.map Char.toLower name) all

  structure Arch =
  struct
    datatype t =
      Alpha | AMD64 | ARM | ARM64 | HPPA | IA64 | LoongArch64 | m68k | MIPS | PowerPC | PowerPC64
    | RISCV | S390 | Sparc | Wasm32 | X86

    val all =
      [Alpha, AMD64, ARM, ARM64, HPPA, IA64, LoongArch64, m68k, MIPS, PowerPC, PowerPC64, RISCV,
       S390, Sparc, Wasm32, X86]

    fun toString (arch : t) = Prim.show arch
    fun fromString name = named (all, toString) name

    val host =
      case HostPlatform.processor () of
        "aarch64" => ARM64
      | "loongarch64" => LoongArch64
      | "powerpc64" => PowerPC64
      | "riscv64" => RISCV
      | "s390x" => S390
      | "wasm32" => Wasm32
      | _ => AMD64
  end

  structure OS =
  struct
    datatype t =
      AIX | Cygwin | Darwin | FreeBSD | Hurd | HPUX | Linux | MinGW | NetBSD | OpenBSD | Solaris
    | WASI

    val all =
      [AIX, Cygwin, Darwin, FreeBSD, Hurd, HPUX, Linux, MinGW, NetBSD, OpenBSD, Solaris, WASI]

    fun toString (system : t) = Prim.show system
    fun fromString name = named (all, toString) name

    val host =
      case HostPlatform.system () of
        "macos" => Darwin
      | "windows" => MinGW
      | name => getOpt (fromString name, Linux)
  end
end
