//! What ML code may do, and what it is connected to.

use miniml_host::{Host, Input};
use miniml_launch::{self as launch, Jit, Settings};

/// Limits and connections for an [`Engine`](crate::Engine) or for a run of a
/// [`Program`](crate::Program).
///
/// By default, ML code has the process's standard streams and its rights, no bound on work, and
/// half of the available memory.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) settings: Settings,
    capture: bool,
    stdin: Option<Vec<u8>>,
    args: Vec<String>,
}

/// What ML code has written, under [`Options::capture_output`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// The bytes of standard output.
    pub stdout: Vec<u8>,
    /// The bytes of standard error.
    pub stderr: Vec<u8>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the heap and the stack together. Passing it is
    /// [`Error::HeapLimit`](crate::Error::HeapLimit).
    pub fn max_heap(mut self, bytes: usize) -> Self {
        self.settings.max_heap = Some(bytes);
        self
    }

    /// Bounds the work of each load, evaluation, call or run, the same way on every machine. A call
    /// or a turn of a loop costs about one unit, and a million last about half a second.
    /// Passing it is [`Error::OutOfFuel`](crate::Error::OutOfFuel).
    pub fn fuel(mut self, units: u64) -> Self {
        self.settings.fuel = Some(units);
        self
    }

    /// Denies files, processes and the environment: such an operation raises `OS.SysErr` or
    /// `IO.Io`, and `use` is refused. The standard streams and the clock remain.
    pub fn sandbox(mut self, sandbox: bool) -> Self {
        self.settings.sandbox = sandbox;
        self
    }

    /// Chooses when bytecode is compiled to machine code. By default, that is once it is hot.
    pub fn jit(mut self, when: Jit) -> Self {
        self.settings.jit = when;
        self
    }

    /// Keeps standard output and standard error, as an [`Output`], from reaching the process's.
    pub fn capture_output(mut self, capture: bool) -> Self {
        self.capture = capture;
        self
    }

    /// Gives all of standard input, in place of the process's.
    pub fn stdin(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.stdin = Some(bytes.into());
        self
    }

    /// Sets `CommandLine.arguments ()`.
    pub fn args(mut self, args: impl IntoIterator<Item: Into<String>>) -> Self {
        self.args = args.into_iter().map(Into::into).collect();
        self
    }

    pub(super) fn host(&self) -> Host {
        use miniml_host::Output::{Capture, Inherit};
        let output = || if self.capture { Capture } else { Inherit };
        let args: Vec<_> = self.args.iter().map(Into::into).collect();
        Host::new(miniml_host::Options {
            stdin: self.stdin.clone().map_or(Input::Inherit, Input::Bytes),
            stdout: output(),
            stderr: output(),
            sandbox: self.settings.sandbox,
            ..launch::host_options("miniml".as_ref(), &args, self.settings.max_heap)
        })
    }
}

impl Output {
    pub(super) fn take_from(host: &mut Host) -> Self {
        Self { stdout: host.take_stdout(), stderr: host.take_stderr() }
    }
}
