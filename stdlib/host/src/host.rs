//! The host: everything outside its heap that a running program can touch.
//!
//! An engine links each host function once by name, calls it through [`Host::call`], and calls
//! [`Host::flush`] however the program ends.

use std::io::{self, Read, Write};
use std::time::Instant;

use crate::adapter::{Code, Entry, Reply, TypedFunction};
use crate::cost::Cost;
use crate::numbers::rounding::Rounding;
use crate::standard::Source;
use crate::system::{Descriptors, STDERR, STDOUT, Zone};
use crate::{BuiltinException, Datum, Failure, MAX_LENGTH, Meter, Nature, TABLE};

/// How a program is connected to the world. The default is the process's own streams, with no
/// restriction.
pub struct Options {
    /// `CommandLine.name ()`.
    pub program_name: Vec<u8>,
    /// `CommandLine.arguments ()`.
    pub args: Vec<Vec<u8>>,
    pub stdin: Input,
    pub stdout: Output,
    pub stderr: Output,
    /// Denies access to files, processes and the environment.
    pub sandbox: bool,
    /// The most memory that one result may take: the engine's heap limit.
    pub max_bytes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            program_name: b"miniml".to_vec(),
            args: Vec::new(),
            stdin: Input::Inherit,
            stdout: Output::Inherit,
            stderr: Output::Inherit,
            sandbox: false,
            max_bytes: usize::MAX,
        }
    }
}

impl Options {
    /// Empty input, and both outputs captured.
    pub fn captured() -> Self {
        Self {
            stdin: Input::Bytes(Vec::new()),
            stdout: Output::Capture,
            stderr: Output::Capture,
            ..Self::default()
        }
    }
}

/// Where standard input comes from.
pub enum Input {
    Inherit,
    Bytes(Vec<u8>),
    /// A reader that is taken to be always ready.
    Reader(Box<dyn Read + Send>),
    Source(Box<dyn Source + Send>),
}

/// Where standard output or standard error goes.
pub enum Output {
    Inherit,
    /// Kept for [`Host::take_stdout`] or [`Host::take_stderr`], up to [`Options::max_bytes`].
    Capture,
    Writer(Box<dyn Write + Send>),
}

/// A linked host function. It belongs to the host that linked it.
#[derive(Clone, Copy, Debug)]
pub struct HostFunction {
    arity: usize,
    nature: Nature,
    target: Target,
}

#[derive(Clone, Copy, Debug)]
enum Target {
    Builtin(Code),
    Registered(usize),
}

impl HostFunction {
    pub fn arity(self) -> usize {
        self.arity
    }

    pub fn nature(self) -> Nature {
        self.nature
    }
}

type Closure = Box<dyn for<'a> FnMut(&mut Host, &'a [Datum<'a>]) -> Reply + Send>;

struct Registered {
    name: String,
    arity: usize,
    /// Absent while it runs, since it borrows the host.
    closure: Option<Closure>,
}

/// The state that host functions work on. One host serves one program, or one REPL session.
pub struct Host {
    /// The engine that runs the program sets this, and pays through it too.
    pub meter: Meter,
    pub(crate) program_name: Vec<u8>,
    pub(crate) args: Vec<Vec<u8>>,
    pub(crate) sandbox: bool,
    pub(crate) started: Instant,
    /// What `IEEEReal.setRoundingMode` last set.
    pub(crate) rounding: Rounding,
    /// The local time zone, read when first needed.
    pub(crate) zone: Option<Zone>,
    pub(crate) descriptors: Descriptors,
    /// Why `HostFailure` was last raised.
    pub(crate) last_error: Option<io::Error>,
    max_bytes: usize,
    registered: Vec<Registered>,
}

impl Host {
    pub fn new(options: Options) -> Self {
        let Options { program_name, args, stdin, stdout, stderr, sandbox, max_bytes } = options;
        Self {
            meter: Meter::default(),
            program_name,
            args,
            sandbox,
            started: Instant::now(),
            rounding: Rounding::Nearest,
            zone: None,
            descriptors: Descriptors::new(stdin, stdout, stderr, max_bytes),
            last_error: None,
            max_bytes,
            registered: Vec::new(),
        }
    }

    /// Adds a host function, which hides any earlier one of that name from later links.
    ///
    /// ```
    /// use miniml_host::{Datum, Host, Options};
    ///
    /// let mut host = Host::new(Options::captured());
    /// host.register("repeat", |text: String, count: i64| text.repeat(count as usize));
    /// let repeat = host.link("repeat").unwrap();
    /// let reply = host.call(repeat, &[Datum::Bytes(b"ab".into()), Datum::Int(2)]);
    /// assert_eq!(reply, Ok(Datum::Bytes(b"abab".into())));
    /// ```
    pub fn register<F, Signature>(&mut self, name: &str, mut function: F)
    where
        F: for<'a> TypedFunction<'a, Signature> + Send + 'static,
    {
        let closure: Closure = Box::new(move |host, arguments| function.apply(host, arguments));
        let arity = <F as TypedFunction<'static, Signature>>::ARITY;
        self.registered.push(Registered { name: name.to_owned(), arity, closure: Some(closure) });
    }

    pub fn link(&self, name: &str) -> Option<HostFunction> {
        if let Some(index) = self.registered.iter().rposition(|known| known.name == name) {
            let arity = self.registered[index].arity;
            return Some(HostFunction {
                arity,
                nature: Nature::Any,
                target: Target::Registered(index),
            });
        }
        let &Entry { arity, nature, code, .. } =
            TABLE.iter().copied().flatten().find(|entry| entry.name == name)?;
        Some(HostFunction { arity, nature, target: Target::Builtin(code) })
    }

    #[inline]
    pub fn call(&mut self, function: HostFunction, arguments: &[Datum<'_>]) -> Reply {
        match function.target {
            Target::Builtin(code) => code(self, arguments),
            Target::Registered(index) => self.call_registered(index, arguments),
        }
    }

    fn call_registered(&mut self, index: usize, arguments: &[Datum<'_>]) -> Reply {
        Cost::PerByte(1).pay(arguments, &mut self.meter)?;
        let closure = self.registered.get_mut(index).and_then(|known| known.closure.take());
        let mut closure = closure.ok_or(Failure::BadArgument)?;
        let reply = closure(self, arguments);
        self.registered[index].closure = Some(closure);
        reply
    }

    /// Puts a byte in a stream's buffer, if that is all there is to writing it. It calls nothing.
    #[inline(always)]
    pub fn try_write_byte(&mut self, number: i64, byte: u8) -> bool {
        self.descriptors.try_write_byte(number, byte)
    }

    /// Writes out every buffer, of files too, and reports the first failure.
    pub fn flush(&mut self) -> io::Result<()> {
        self.descriptors.flush_all()
    }

    /// Writes to standard output, in order with what the program writes.
    pub fn write_stdout(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.descriptors.write(STDOUT, bytes)
    }

    /// Likewise to standard error.
    pub fn write_stderr(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.descriptors.write(STDERR, bytes)
    }

    /// What has been captured of standard output since the last call.
    pub fn take_stdout(&mut self) -> Vec<u8> {
        self.descriptors.take_captured(STDOUT)
    }

    /// What has been captured of standard error since the last call.
    pub fn take_stderr(&mut self) -> Vec<u8> {
        self.descriptors.take_captured(STDERR)
    }

    /// The most memory that one result may take.
    pub fn max_bytes(&self) -> usize {
        self.max_bytes
    }

    /// Checks that a string of `length` bytes may be made, and then copied by the engine.
    pub(crate) fn admit_string(&self, length: usize) -> Result<(), Failure> {
        if length > MAX_LENGTH {
            Err(BuiltinException::Size.into())
        } else if length > self.max_bytes {
            Err(Failure::OutOfMemory)
        } else {
            Ok(self.meter.admit(length.saturating_mul(2))?)
        }
    }

    /// Runs an operation that the sandbox forbids.
    pub(crate) fn privileged<T>(
        &mut self,
        operation: impl FnOnce(&mut Descriptors) -> io::Result<T>,
    ) -> Result<T, Failure> {
        let result = if self.sandbox {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "Denied by the sandbox"))
        } else {
            operation(&mut self.descriptors)
        };
        self.checked(result)
    }

    /// Turns a refusal by the system into `HostFailure`, keeping the cause for the library.
    #[inline]
    pub(crate) fn checked<T>(&mut self, result: io::Result<T>) -> Result<T, Failure> {
        result.map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => Failure::OutOfMemory,
            _ => {
                self.last_error = Some(error);
                BuiltinException::HostFailure.into()
            }
        })
    }
}
