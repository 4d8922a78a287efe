//! Whole programs as bytecode.

use std::fmt;
use std::path::Path;

use miniml_bytecode::{Module, Verified};
use miniml_driver::{Checked, Input, LoadOptions};
use miniml_runtime::Outcome;
use miniml_syntax::Colour;

use super::{Error, Options, Output, source_text};

/// A whole program, compiled and verified. It is `Send` and `Sync`, and each run has a machine of
/// its own.
///
/// ```
/// use miniml::{Options, Program};
///
/// let bytes = Program::compile("app print (CommandLine.arguments ())")?.to_bytes();
/// let options = Options::new().args(["a", "b"]).capture_output(true);
/// let (result, output) = Program::from_bytes(&bytes)?.run(&options);
/// assert_eq!((result?, output.stdout), (0, b"ab".to_vec()));
/// # Ok::<(), miniml::Error>(())
/// ```
pub struct Program(Verified);

impl Program {
    /// Compiles Standard ML text. That reads no file, so `use` is refused.
    pub fn compile(source: &str) -> Result<Self, Error> {
        let checked =
            LoadOptions { sandbox: true, ..Default::default() }.check(&[source_text(source)]);
        Self::of_checked(&checked.map_err(Error::of_refusal)?)
    }

    /// Compiles a source, `.mlb` or `.cm` file with all that it names, as `miniml compile` does.
    pub fn compile_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let checked = miniml_driver::check(&[Input::File(path.as_ref().to_owned())]);
        Self::of_checked(&checked.map_err(Error::of_refusal)?)
    }

    /// Reads and verifies the contents of an `.mbc` file, which need not be trusted.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::of_module(Module::from_bytes(bytes).map_err(refused)?)
    }

    /// The contents of an `.mbc` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.module().to_bytes()
    }

    /// Runs the program. Gives its exit status or why it failed, and in either case any output
    /// that was captured.
    pub fn run(&self, options: &Options) -> (Result<u8, Error>, Output) {
        let host = options.host();
        let (max_heap, fuel) = (Some(host.max_bytes()), options.settings.fuel);
        let mut vm = options
            .settings
            .machine(miniml_runtime::Options { max_heap, fuel, ..Default::default() }, host);
        let result = vm.load(&self.0).map_err(refused).and_then(|unit| match vm.run(unit) {
            Outcome::Done => Ok(0),
            Outcome::Exit(status) => Ok(status),
            failure => Err(Error::of_outcome(failure)),
        });
        let flushed = vm.host_mut().flush().map_err(Error::Output);
        (result.and_then(|status| flushed.map(|()| status)), Output::take_from(vm.host_mut()))
    }

    fn of_checked(checked: &Checked) -> Result<Self, Error> {
        let module = checked.compile(&miniml_driver::Options::default());
        let render =
            |it: Box<miniml_syntax::Diagnostic>| it.render(&checked.sources, Colour::Never);
        Self::of_module(module.map_err(render).map_err(Error::Compile)?)
    }

    fn of_module(module: Module) -> Result<Self, Error> {
        module.verify().map(Self).map_err(refused)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").finish_non_exhaustive()
    }
}

fn refused(cause: impl fmt::Display) -> Error {
    Error::Bytecode(cause.to_string())
}
