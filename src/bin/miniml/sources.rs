//! From the files and text named on the command line to a checked program, or to bytecode.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use miniml_bytecode::{MAGIC, Verified, is_bytecode};
use miniml_driver::{Checked, Input, Subsumption, TypeTable};
use miniml_launch::{self as launch, Failure};
use miniml_syntax::{Dialect, SourceMap};

use crate::args::SourceArgs;
use crate::report::{refused, warn, warn_briefly};

pub const STANDARD_INPUT: &str = "-";

impl SourceArgs {
    /// What the program sees as `CommandLine.name ()`.
    pub fn name(&self) -> &OsStr {
        self.files.last().map_or("miniml".as_ref(), |file| file.as_os_str())
    }

    /// The code, if all that was named is one `.mbc` file.
    pub fn bytecode(&self) -> Result<Option<Verified>, Failure> {
        match &self.files[..] {
            [file] if self.text.expression.is_none() && holds_bytecode(file) => {
                launch::load(file, &launch::read(file)?).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Checks the program, and prints all of its warnings.
    pub fn check(&self) -> Result<Checked, Failure> {
        self.loading.options(false).check(&self.inputs()?).inspect(warn).map_err(refused)
    }

    /// Checks a program that is to be compiled or run, and prints its first warnings.
    pub fn check_to_build(&self, sandbox: bool) -> Result<Checked, Failure> {
        self.loading.options(sandbox).check(&self.inputs()?).inspect(warn_briefly).map_err(refused)
    }

    /// As [`SourceArgs::check`], and describes each top-level binding.
    pub fn describe(&self) -> Result<Vec<String>, Failure> {
        let described = self.loading.options(false).check_and_describe(&self.inputs()?);
        let (checked, types) = described.map_err(refused)?;
        warn(&checked);
        Ok(types)
    }

    /// As [`SourceArgs::check`], and keeps what inference has learnt.
    pub fn check_with_table(&self) -> Result<(Checked, TypeTable), Failure> {
        let checked = self.loading.options(false).check_with_table(&self.inputs()?);
        checked.inspect(|(checked, _)| warn(checked)).map_err(refused)
    }

    pub fn against(&self, ty: &str) -> Result<Option<Subsumption>, Failure> {
        self.loading.options(false).check_against(&self.inputs()?, ty).map_err(refused)
    }

    /// The texts, unchecked.
    pub fn read(&self) -> Result<SourceMap, Failure> {
        miniml_driver::read(&self.inputs()?).map_err(refused)
    }

    pub fn inputs(&self) -> Result<Vec<Input>, Failure> {
        let piped = if self.text.mml { Dialect::Textbook } else { Dialect::Standard };
        let files = self.files.iter().map(|file| match file {
            _ if file == STANDARD_INPUT => Ok(Input::Stdin(piped)),
            _ if holds_bytecode(file) => Err(Failure::Usage(format!(
                "`{}` is bytecode: only `run` and `disasm` take that, and only by itself",
                file.display()
            ))),
            _ => Ok(Input::File(file.clone())),
        });
        let text = self.text.expression.clone().map(|text| {
            Ok(Input::Text { name: "<text>".to_owned(), text, dialect: Dialect::Textbook })
        });
        match files.chain(text).collect::<Result<Vec<_>, _>>()? {
            inputs if inputs.is_empty() => Err(Failure::Usage("no program was given".to_owned())),
            inputs => Ok(inputs),
        }
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|one| own.eq_ignore_ascii_case(one)))
}

pub fn is_named_as_source(path: &Path) -> bool {
    has_extension(path, &["sml", "sig", "fun", "mml", "mlb", "cm", "lex", "grm"])
}

/// Judged by the extension, or failing that by the first bytes. A pipe is never read for them.
fn holds_bytecode(path: &Path) -> bool {
    let starts_as_bytecode = || {
        let mut start = [0; MAGIC.len()];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && is_bytecode(&start)
    };
    has_extension(path, &["mbc"])
        || (!is_named_as_source(path) && path.is_file() && starts_as_bytecode())
}
