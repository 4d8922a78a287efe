//! What Rust's standard library does not offer on every system, as Unix provides it.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use nix::errno::Errno;
use nix::fcntl::AT_FDCWD;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::signal::{SigSet, Signal, raise};
use nix::sys::stat::{SFlag, UtimensatFlags, fstat, utimensat};
use nix::sys::time::{TimeSpec, TimeVal, TimeValLike};
use nix::unistd::{AccessFlags, access};

pub fn decode(bytes: &[u8]) -> OsString {
    OsStr::from_bytes(bytes).to_owned()
}

pub fn encode(text: OsString) -> Vec<u8> {
    text.into_vec()
}

/// A shell that takes a command line as its next argument.
pub fn shell() -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c");
    shell
}

/// The name that Standard ML gives an error: `noent` for `ENOENT`.
pub fn error_name(code: i32) -> Option<String> {
    match Errno::from_raw(code) {
        Errno::E2BIG => Some("toobig".to_owned()),
        known => format!("{known:?}").strip_prefix('E').map(str::to_lowercase),
    }
}

#[cold]
pub fn bad_descriptor() -> io::Error {
    Errno::EBADF.into()
}

/// A file with its number, which is never that of a standard stream, even one that is closed.
pub fn numbered(file: File) -> io::Result<(File, Option<usize>)> {
    let file = if file.as_raw_fd() > 2 { file } else { file.try_clone()? };
    let number = file.as_raw_fd() as usize;
    Ok((file, Some(number)))
}

/// Those of these events that hold now, with any failure or hang-up.
fn events(stream: &impl AsFd, asked: PollFlags) -> io::Result<PollFlags> {
    let mut streams = [PollFd::new(stream.as_fd(), asked)];
    poll(&mut streams, PollTimeout::ZERO)?;
    Ok(streams[0].revents().unwrap_or(asked))
}

pub fn is_ready(stream: &impl AsFd) -> io::Result<bool> {
    Ok(!events(stream, PollFlags::POLLIN)?.is_empty())
}

pub fn has_room(file: &File) -> io::Result<bool> {
    Ok(!events(file, PollFlags::POLLOUT)?.is_empty())
}

pub fn is_urgent(file: &File) -> io::Result<bool> {
    Ok(events(file, PollFlags::POLLPRI)?.contains(PollFlags::POLLPRI))
}

pub enum Direction {
    Read,
    Write,
}

/// Waits until a stream is ready, or a signal comes.
pub fn wait(stream: &impl AsFd, direction: Direction) -> io::Result<()> {
    let event = match direction {
        Direction::Read => PollFlags::POLLIN,
        Direction::Write => PollFlags::POLLOUT,
    };
    match poll(&mut [PollFd::new(stream.as_fd(), event)], PollTimeout::NONE) {
        Ok(_) | Err(Errno::EINTR) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

/// One write to the system, past any buffer that the stream has.
pub fn write(stream: &mut impl AsFd, bytes: &[u8]) -> io::Result<usize> {
    Ok(nix::unistd::write(stream, bytes)?)
}

pub fn kind(stream: &(impl AsFd + IsTerminal)) -> io::Result<&'static str> {
    Ok(match SFlag::from_bits_truncate(fstat(stream)?.st_mode) & SFlag::S_IFMT {
        SFlag::S_IFREG => "file",
        SFlag::S_IFDIR => "dir",
        SFlag::S_IFIFO => "pipe",
        SFlag::S_IFSOCK => "socket",
        _ if stream.is_terminal() => "tty",
        _ => "device",
    })
}

pub fn permits(path: &Path, read: bool, write: bool, execute: bool) -> bool {
    let mut flags = AccessFlags::F_OK;
    flags.set(AccessFlags::R_OK, read);
    flags.set(AccessFlags::W_OK, write);
    flags.set(AccessFlags::X_OK, execute);
    access(path, flags).is_ok()
}

/// A number that two paths share exactly when they name one file.
pub fn identity(path: &Path) -> io::Result<u128> {
    let metadata = path.metadata()?;
    Ok(u128::from(metadata.dev()) << 64 | u128::from(metadata.ino()))
}

/// User time and system time.
pub fn cpu_times() -> Option<(Duration, Duration)> {
    let usage = getrusage(UsageWho::RUSAGE_SELF).ok()?;
    let duration = |time: TimeVal| Duration::from_micros(time.num_microseconds().unsigned_abs());
    Some((duration(usage.user_time()), duration(usage.system_time())))
}

/// Sets a file's times of access and change, to the present if none is given. Nothing is opened.
pub fn set_time(path: &Path, time: Option<SystemTime>) -> io::Result<()> {
    let time = time.map_or(TimeSpec::UTIME_NOW, |time| match time.duration_since(UNIX_EPOCH) {
        Ok(after) => TimeSpec::from(after),
        Err(before) => -TimeSpec::from(before.duration()),
    });
    Ok(utimensat(AT_FDCWD, path, &time, &time, UtimensatFlags::FollowSymlink)?)
}

/// The signals that ask a process to end, held back from this thread and from those that it starts.
/// No handler is changed, so a signal that was ignored stays so.
#[derive(Clone, Copy)]
pub struct HeldSignals(SigSet);

impl HeldSignals {
    /// Leaves alone any that the process was started with blocked.
    pub fn hold() -> io::Result<Self> {
        let blocked = SigSet::thread_get_mask()?;
        let signals = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP].into_iter();
        let held: SigSet = signals.filter(|&signal| !blocked.contains(signal)).collect();
        held.thread_block()?;
        Ok(Self(held))
    }

    pub fn release(self) {
        self.0.thread_unblock().expect("the signals are valid");
    }

    pub fn hold_again(self) {
        self.0.thread_block().expect("the signals are valid");
    }

    pub fn wait(self) -> Signal {
        self.0.wait().expect("the signals are valid")
    }

    /// Lets a signal that was waited for have its effect.
    pub fn deliver(self, signal: Signal) {
        raise(signal).expect("the signal is valid");
        let alone = Self(signal.into());
        alone.release();
        alone.hold_again();
    }
}
