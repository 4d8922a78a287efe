//! The interface of `unix.rs` on other systems, as nearly as Rust's standard library allows.

use std::ffi::OsString;
use std::fs::{File, FileTimes};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::{Duration, SystemTime};

pub fn decode(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}

pub fn encode(text: OsString) -> Vec<u8> {
    text.into_encoded_bytes()
}

pub fn shell() -> Command {
    let mut shell = Command::new("cmd");
    shell.arg("/C");
    shell
}

pub fn error_name(_code: i32) -> Option<String> {
    None
}

#[cold]
pub fn bad_descriptor() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, "Bad file descriptor")
}

/// The system gives files no numbers.
pub fn numbered(file: File) -> io::Result<(File, Option<usize>)> {
    Ok((file, None))
}

pub fn has_room(_file: &File) -> io::Result<bool> {
    Ok(true)
}

pub fn is_urgent(_file: &File) -> io::Result<bool> {
    Ok(false)
}

/// Only a terminal is expected to keep a reader waiting.
pub fn is_ready(stream: &impl IsTerminal) -> io::Result<bool> {
    Ok(!stream.is_terminal())
}

pub enum Direction {
    Read,
    Write,
}

/// Waits a moment, after which the stream is tried again.
pub fn wait<T>(_stream: &T, _direction: Direction) -> io::Result<()> {
    thread::sleep(Duration::from_millis(1));
    Ok(())
}

pub fn write(stream: &mut impl Write, bytes: &[u8]) -> io::Result<usize> {
    let count = stream.write(bytes)?;
    stream.flush().map(|()| count)
}

pub fn kind(stream: &impl IsTerminal) -> io::Result<&'static str> {
    Ok(if stream.is_terminal() { "tty" } else { "file" })
}

pub fn permits(path: &Path, _read: bool, write: bool, _execute: bool) -> bool {
    path.metadata().is_ok_and(|metadata| !(write && metadata.permissions().readonly()))
}

pub fn identity(path: &Path) -> io::Result<u128> {
    let mut hasher = DefaultHasher::new();
    path.canonicalize()?.hash(&mut hasher);
    Ok(hasher.finish().into())
}

/// Unknown, so elapsed time stands in for it.
pub fn cpu_times() -> Option<(Duration, Duration)> {
    None
}

pub fn set_time(path: &Path, time: Option<SystemTime>) -> io::Result<()> {
    let time = time.unwrap_or_else(SystemTime::now);
    let times = FileTimes::new().set_accessed(time).set_modified(time);
    File::options().write(true).open(path)?.set_times(times)
}

/// There are no signals to hold, so none ever comes.
#[derive(Clone, Copy)]
pub struct HeldSignals;

pub enum Signal {}

impl HeldSignals {
    pub fn hold() -> io::Result<Self> {
        Ok(Self)
    }

    pub fn release(self) {}

    pub fn hold_again(self) {}

    pub fn wait(self) -> Signal {
        loop {
            thread::park();
        }
    }

    pub fn deliver(self, signal: Signal) {
        match signal {}
    }
}
