//! The implementations that are compared, and how each builds and runs a program or its twin.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Miniml,
    /// miniml with no native code.
    Bytecode,
    Ocamlrun,
    Lua,
    LuaJit,
    Poly,
    Smlnj,
    Ocamlopt,
}

/// What goes around a program so that it times its own run. With no semicolon between, all of it is
/// compiled before any of it runs. Poly/ML would idle before a normal exit.
const START_TIMER: &str = "val benchTimer = Timer.startCPUTimer ()";
const REPORT_TIME: &str = "val () =
  let val {usr, sys} = Timer.checkCPUTimer benchTimer
  in print (\"\\n\" ^ Time.fmt 6 (Time.+ (usr, sys)) ^ \"\\n\"); OS.Process.terminate OS.Process.success end";

/// Poly/ML's default heap would spend a short run on growing.
const POLY_OPTIONS: [&str; 5] = ["--gcthreads", "1", "--minheap", "32", "--script"];

impl System {
    pub const ALL: [Self; 8] = [
        Self::Miniml,
        Self::Bytecode,
        Self::Ocamlrun,
        Self::Lua,
        Self::LuaJit,
        Self::Poly,
        Self::Smlnj,
        Self::Ocamlopt,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Miniml => "miniml",
            Self::Bytecode => "--jit off",
            Self::Ocamlrun => "ocamlrun",
            Self::Lua => "Lua 5.4",
            Self::LuaJit => "luajit -joff",
            Self::Poly => "Poly/ML",
            Self::Smlnj => "SML/NJ",
            Self::Ocamlopt => "ocamlopt",
        }
    }

    /// The command that compiles for the system, or that runs source.
    fn tool(self) -> &'static str {
        match self {
            Self::Miniml | Self::Bytecode => env!("CARGO_BIN_EXE_miniml"),
            Self::Ocamlrun => "ocamlc",
            Self::Lua => "lua5.4",
            Self::LuaJit => "luajit",
            Self::Poly => "poly",
            Self::Smlnj => "sml",
            Self::Ocamlopt => "ocamlopt",
        }
    }

    pub fn is_installed(&self) -> bool {
        Command::new(self.tool()).arg("-v").stdin(Stdio::null()).output().is_ok()
    }

    /// Whether it compiles in the process that runs. It then prints messages of its own, and the
    /// program prints its run time last.
    pub fn compiles_first(self) -> bool {
        matches!(self, Self::Poly | Self::Smlnj)
    }

    /// Builds in `scratch` the system's version of `source`, if there is one, and gives the command
    /// that runs it.
    pub fn prepare(self, source: &Path, scratch: &Path) -> Result<Option<Vec<OsString>>> {
        let (ocaml, lua) = (source.with_extension("ml"), source.with_extension("lua"));
        let text = fs::read_to_string(source)?;
        let built = scratch.join(format!("{self:?}"));
        let tool = OsString::from(self.tool());
        Ok(Some(match self {
            Self::Miniml | Self::Bytecode => {
                let built = built.with_extension("mbc");
                build(Command::new(tool).arg("compile").arg(source).arg("-o").arg(&built))?;
                let jit = if self == Self::Miniml { "--jit=auto" } else { "--jit=off" };
                vec![env!("CARGO_BIN_EXE_miniml-vm").into(), jit.into(), built.into()]
            }
            Self::Ocamlrun | Self::Ocamlopt if ocaml.exists() => {
                let copy = scratch.join("twin.ml");
                fs::copy(ocaml, &copy)?;
                build(Command::new(tool).args(["-w", "-a"]).arg(copy).arg("-o").arg(&built))?;
                vec![built.into()]
            }
            Self::Lua if lua.exists() => vec![tool, lua.into()],
            Self::LuaJit if lua.exists() => vec![tool, "-joff".into(), lua.into()],
            Self::Poly | Self::Smlnj if self == Self::Smlnj || !text.contains("SMLofNJ") => {
                let built = built.with_extension("sml");
                fs::write(&built, format!("{START_TIMER} {text}\n{REPORT_TIME}\n"))?;
                let options = if self == Self::Poly { &POLY_OPTIONS[..] } else { &[] };
                let options = options.iter().map(OsString::from);
                [tool].into_iter().chain(options).chain([built.into()]).collect()
            }
            _ => return Ok(None),
        }))
    }
}

fn build(command: &mut Command) -> Result<()> {
    let status = command.status()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?}: {status}").into()) }
}
