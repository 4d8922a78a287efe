//! The commands that show a program and run nothing: `check`, `disasm` and `dump`.

use std::path::Path;

use clap::builder::PossibleValuesParser;
use miniml_driver::{Point, Subsumption};
use miniml_launch::{self as launch, Ending, Failure};

use crate::args::{LevelArgs, SourceArgs};
use crate::sources::is_named_as_source;
use crate::{compile, semantics};

/// The pass whose result the type checker gives.
const CORE: &str = "core";
/// The nameless form of the textbooks, which the compiler itself has no use for.
const DE_BRUIJN: &str = "debruijn";

pub fn passes() -> PossibleValuesParser {
    PossibleValuesParser::new(
        [DE_BRUIJN, CORE].into_iter().chain(miniml_driver::PASSES.iter().copied()),
    )
}

pub fn check(sources: &SourceArgs, types: bool) -> Ending {
    if !types {
        return sources.check().map(|_| 0);
    }
    launch::print(
        sources.describe()?.iter().flat_map(|binding| [binding, "\n"]).collect::<String>(),
    )
}

/// A program that lacks the type is refused, so the exit code is the answer too.
pub fn check_against(sources: &SourceArgs, ty: &str) -> Ending {
    const REFUSED: u8 = 3;
    let Some(Subsumption { principal, wanted, holds }) = sources.against(ty)? else {
        return Err(Failure::Usage("--against needs one type, and a program with a value".into()));
    };
    match holds {
        true => launch::print(format!("yes: {principal} subsumes {wanted}\n")),
        false => {
            launch::print(format!("no: {principal} does not subsume {wanted}\n")).and(Ok(REFUSED))
        }
    }
}

pub fn disassemble(sources: &SourceArgs, level: LevelArgs) -> Ending {
    if let Some(code) = sources.bytecode()? {
        return launch::print(code.module().disassembly().with_sources(source_on_disk));
    }
    let checked = sources.check()?;
    let code = compile::to_memory(&checked, level)?;
    let text =
        |name: &str| Some(checked.sources.files().find(|file| file.name == name)?.text.clone());
    launch::print(code.module().disassembly().with_sources(text))
}

/// An `.mbc` file may name anything, so only what looks like a source is read.
fn source_on_disk(name: &str) -> Option<String> {
    let path = Path::new(name);
    (is_named_as_source(path) && path.is_file()).then(|| std::fs::read_to_string(path).ok())?
}

pub fn dump(sources: &SourceArgs, after: Point, level: LevelArgs) -> Ending {
    let Point { pass, run } = after;
    if pass == DE_BRUIJN {
        return semantics::de_bruijn(sources);
    }
    let checked = sources.check()?;
    if pass == CORE {
        return launch::print(miniml_core::print(&checked.program, &checked.unit));
    }
    match checked.dump(&level.options(), after) {
        Some(text) => launch::print(text),
        None if run > 1 => {
            Err(Failure::Usage(format!("the pass `{pass}` does not run {run} times")))
        }
        None => Err(Failure::Usage(format!("the pass `{pass}` does not run at this level"))),
    }
}
