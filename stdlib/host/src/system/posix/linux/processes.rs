//! Starting, replacing, signalling and waiting for processes.
//!
//! A list of strings comes as one string, in which a zero byte ends each.

use std::convert::Infallible;
use std::ffi::{CStr, CString};
use std::os::fd::AsRawFd;

use nix::errno::Errno;
use nix::fcntl::OFlag;
use nix::spawn::{PosixSpawnAttr, PosixSpawnFileActions, PosixSpawnFlags, posix_spawn};
use nix::sys::signal::{self, Signal};
use nix::unistd;
use num_bigint::BigInt;
use num_integer::Integer;
use rustix::process::{self, Pid, WaitOptions, WaitStatus};

use super::waiting::persist;
use super::{Result, enter, pay_for_strings};
use crate::Host;

fn string(bytes: &[u8]) -> Result<CString> {
    Ok(CString::new(bytes).map_err(|_| Errno::EINVAL)?)
}

fn strings<'a>(host: &mut Host, joined: &'a [u8]) -> Result<Vec<&'a CStr>> {
    pay_for_strings(host, memchr::memchr_iter(0, joined).count(), 0)?;
    let pieces = joined.split_inclusive(|&byte| byte == 0);
    Ok(pieces.filter_map(|piece| CStr::from_bytes_with_nul(piece).ok()).collect())
}

/// The child's number, and 0 in the child.
pub fn fork(host: &mut Host) -> Result<i64> {
    Ok(host.descriptors.fork()?.into())
}

/// Replaces the process, which gets its signals as a shell would leave them.
fn replace(host: &mut Host, exec: impl FnOnce() -> nix::Result<Infallible>) -> Result<()> {
    let calls = host.descriptors.raw_calls()?;
    host.descriptors.flush_all_in_passing();
    (calls.ignore_broken_pipes)(false);
    let Err(code) = host.descriptors.unwatched(exec);
    (calls.ignore_broken_pipes)(true);
    Err(code.into())
}

pub fn exec(host: &mut Host, path: &[u8], arguments: &[u8], environment: &[u8]) -> Result<()> {
    let (arguments, environment) = (strings(host, arguments)?, strings(host, environment)?);
    let path = string(path)?;
    replace(host, || unistd::execve(&path, &arguments, &environment))
}

pub fn exec_search(host: &mut Host, file: &[u8], arguments: &[u8]) -> Result<()> {
    let (file, arguments) = (string(file)?, strings(host, arguments)?);
    replace(host, || unistd::execvp(&file, &arguments))
}

/// Starts a program between two pipes. It gives the process, its output and its input.
pub fn spawn(
    host: &mut Host,
    path: &[u8],
    arguments: &[u8],
    environment: &[u8],
) -> Result<(i64, i64, i64)> {
    let (arguments, environment) = (strings(host, arguments)?, strings(host, environment)?);
    let (stdin, to_child) = unistd::pipe2(OFlag::O_CLOEXEC)?;
    let (from_child, stdout) = unistd::pipe2(OFlag::O_CLOEXEC)?;
    let mut actions = PosixSpawnFileActions::init()?;
    actions.add_dup2(stdin.as_raw_fd(), 0)?;
    actions.add_dup2(stdout.as_raw_fd(), 1)?;
    let mut attributes = PosixSpawnAttr::init()?;
    attributes.set_sigdefault(&Signal::SIGPIPE.into())?;
    attributes.set_flags(PosixSpawnFlags::POSIX_SPAWN_SETSIGDEF)?;
    host.descriptors.flush_all_in_passing();
    let start = || posix_spawn(path, &actions, &attributes, &arguments, &environment);
    let child = host.descriptors.unwatched(start)?;
    Ok((child.as_raw().into(), enter(host, from_child)?, enter(host, to_child)?))
}

/// Waits for a child that `target` selects as in C. It gives the child, or 0 if it need not hang
/// and none is ready, and the [`status`].
pub fn wait(host: &mut Host, target: i32, untraced: bool, hangs: bool) -> Result<(i64, i64)> {
    let mut options = WaitOptions::empty();
    options.set(WaitOptions::UNTRACED, untraced);
    options.set(WaitOptions::NOHANG, !hangs || host.meter.is_interruptible());
    let id = Pid::from_raw(target.checked_abs().ok_or(Errno::ECHILD)?);
    host.descriptors.show_output();
    persist(&host.meter, || {
        let found = match id {
            _ if target == -1 => process::wait(options),
            Some(group) if target < 0 => process::waitpgid(group, options),
            _ => process::waitpid(id, options),
        }?;
        let found = found.map(|(child, how)| (child.as_raw_pid().into(), status(how)));
        Ok(found.or((!hangs).then_some((0, 0))))
    })
}

/// An `OS.Process.status`: the exit code, or 384 plus the signal that ended the process, or 640
/// plus the one that stopped it. Modulo 256 that is what a shell reports.
fn status(how: WaitStatus) -> i64 {
    let ended = how.terminating_signal().map(|signal| 384 + signal);
    let stopped = how.stopping_signal().map(|signal| 640 + signal);
    how.exit_status().or(ended).or(stopped).unwrap_or(0).into()
}

/// The signal may be for this process too, and must then act before the call returns.
pub fn kill(host: &mut Host, target: i32, signal: i32) -> Result<()> {
    let signal = (signal != 0).then(|| Signal::try_from(signal)).transpose()?;
    host.descriptors.flush_all_in_passing();
    Ok(host.descriptors.unwatched(|| signal::kill(unistd::Pid::from_raw(target), signal))?)
}

/// The time is rounded up to whole seconds, so that a short one does not cancel the alarm.
pub fn alarm(_: &mut Host, time: BigInt) -> Result<BigInt> {
    let second = BigInt::from(1_000_000_000);
    let earlier = match time.div_ceil(&second).try_into().map_err(|_| Errno::EINVAL)? {
        0 => unistd::alarm::cancel(),
        seconds => unistd::alarm::set(seconds),
    };
    Ok(second * earlier.unwrap_or(0))
}

/// A program has no handlers, so this ends only with the process or at an interrupt.
pub fn pause(host: &mut Host) -> Result<()> {
    host.descriptors.flush_all_in_passing();
    persist(&host.meter, || {
        if !host.meter.is_interruptible() {
            unistd::pause();
        }
        Ok(None)
    })
}
