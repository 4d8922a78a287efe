//! What the functions share on Linux: their errors, their arguments and their descriptors.

pub mod control;
pub mod environment;
pub mod files;
pub mod network;
pub mod options;
pub mod processes;
pub mod sockets;
pub mod terminals;
pub mod transfer;
pub mod waiting;

use std::ffi::OsStr;
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use nix::errno::Errno;
use nix::libc;
use num_bigint::BigInt;

use crate::{Argument, BuiltinException, Cutoff, Datum, Failure, Host, Meter, Outcome, Reply};

/// Whether the library's constants are this processor's. They are not on MIPS, SPARC or PowerPC.
const HAS_USUAL_NUMBERS: bool =
    libc::ENOSYS == 38 && libc::SIGUSR1 == 10 && libc::O_APPEND == 0x400 && libc::VMIN == 6;

/// The calls that need `unsafe`, which this crate may not use. See [`Host::own_process`].
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct RawCalls {
    /// Gives the child's number, and 0 in the child.
    pub fork: fn() -> io::Result<i32>,
    /// Takes over a descriptor that the host does not have, if the process inherited it.
    pub adopt: fn(RawFd) -> Option<OwnedFd>,
    /// Has SIGPIPE ignored, or else end the process.
    pub ignore_broken_pipes: fn(bool),
    pub login: fn() -> io::Result<Vec<u8>>,
    /// Sets `SO_DEBUG` if a value is given, and gives its value.
    pub debugging: fn(BorrowedFd, Option<bool>) -> io::Result<bool>,
    pub is_at_mark: fn(BorrowedFd) -> io::Result<bool>,
}

pub enum Error {
    /// It becomes `OS.SysErr`.
    System(Errno),
    Other(Failure),
}

pub type Result<T> = std::result::Result<T, Error>;

macro_rules! errors {
    ($($type:ty: $error:ident => $value:expr;)*) => {$(
        impl From<$type> for Error {
            fn from($error: $type) -> Self {
                $value
            }
        }
    )*};
}

errors! {
    Errno: code => Self::System(code);
    rustix::io::Errno: code => Self::System(Errno::from_raw(code.raw_os_error()));
    Failure: failure => Self::Other(failure);
    Cutoff: cutoff => Self::Other(cutoff.into());
    io::Error: error => match (error.raw_os_error(), error.kind()) {
        (Some(code), _) => Errno::from_raw(code).into(),
        (None, io::ErrorKind::OutOfMemory) => Failure::OutOfMemory.into(),
        (None, io::ErrorKind::InvalidInput) => Errno::EINVAL.into(),
        (None, io::ErrorKind::BrokenPipe) => Errno::EPIPE.into(),
        (None, _) => Errno::EIO.into(),
    };
}

/// Runs a function, and keeps the cause of a refusal for the library.
pub fn reply<T: Outcome>(host: &mut Host, function: impl FnOnce(&mut Host) -> Result<T>) -> Reply {
    if !HAS_USUAL_NUMBERS {
        return super::unsupported(host);
    }
    function(host).map_err(|error| failure(host, error))?.into_reply()
}

fn failure(host: &mut Host, error: Error) -> Failure {
    match error {
        Error::System(code) => {
            host.last_error = Some(code.into());
            BuiltinException::HostFailure.into()
        }
        Error::Other(failure) => failure,
    }
}

/// A type that a function can take. A number that does not fit its type is `EINVAL`.
pub trait Parameter<'a>: Sized {
    fn convert(datum: &'a Datum<'a>) -> Result<Self>;
}

pub fn convert<'a, T: Parameter<'a>>(datum: &'a Datum<'a>) -> Result<T> {
    T::convert(datum)
}

fn argument<'a, T: Argument<'a>>(datum: &'a Datum<'a>) -> Result<T> {
    Ok(T::from_datum(datum).ok_or(Failure::BadArgument)?)
}

fn integer<T: TryFrom<i64>>(datum: &Datum) -> Result<T> {
    let number = match datum {
        Datum::Int(small) => Some(*small),
        Datum::Big(big) => big.try_into().ok(),
        _ => return Err(Failure::BadArgument.into()),
    };
    Ok(number.and_then(|number| number.try_into().ok()).ok_or(Errno::EINVAL)?)
}

macro_rules! parameters {
    ($a:lifetime; $($($type:ty),+ => $convert:expr;)*) => {$($(
        impl<$a> Parameter<$a> for $type {
            fn convert(datum: &$a Datum<$a>) -> Result<Self> {
                $convert(datum)
            }
        }
    )+)*};
}

parameters! {
    'a;
    bool, BigInt, &'a [u8] => argument;
    i16, u16, i32, u32, i64, usize => integer;
    &'a Path => |datum| argument(datum).map(|bytes| Path::new(OsStr::from_bytes(bytes)));
}

/// One of several things, by the number under which the library knows it.
fn choose<T: Copy>(choices: &[T], index: usize) -> Result<T> {
    Ok(*choices.get(index).ok_or(Errno::EINVAL)?)
}

/// One of several things, by its name.
fn lookup<T: Copy>(choices: &[(&str, T)], name: &[u8]) -> Result<T> {
    Ok(choices.iter().find(|(known, _)| known.as_bytes() == name).ok_or(Errno::EINVAL)?.1)
}

/// A descriptor of the system, with the meter that a wait on it must consult.
#[derive(Clone, Copy)]
struct Stream<'a> {
    descriptor: BorrowedFd<'a>,
    meter: &'a Meter,
}

impl AsFd for Stream<'_> {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.descriptor
    }
}

fn stream(host: &mut Host, number: i64) -> Result<Stream<'_>> {
    Ok(Stream { descriptor: host.descriptors.borrow(number)?, meter: &host.meter })
}

fn enter(host: &mut Host, owned: OwnedFd) -> Result<i64> {
    Ok(host.descriptors.enter(owned)?)
}

/// Pays for a result made of this many strings, with this many bytes in all.
fn pay_for_strings(host: &mut Host, count: usize, bytes: usize) -> Result<()> {
    const OVERHEAD: usize = 100;
    let size = count.saturating_mul(OVERHEAD).saturating_add(bytes.saturating_mul(3));
    host.meter.admit(size)?;
    Ok(host.meter.work(size as crate::Work)?)
}
