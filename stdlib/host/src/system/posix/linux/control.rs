//! Making, copying and closing descriptors; their flags, positions and locks.

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::libc;
use nix::sys::resource::{Resource, getrlimit};
use nix::unistd::{self, Whence};
use num_bigint::BigInt;

use super::waiting::persist;
use super::{Result, choose, enter, stream};
use crate::{Host, Work};

/// The end to read, and the end to write.
pub fn pipe(host: &mut Host) -> Result<(i64, i64)> {
    let (reader, writer) = unistd::pipe()?;
    Ok((enter(host, reader)?, enter(host, writer)?))
}

/// Makes room in the table for a number that the program chose, if the system allows that number.
fn reserve(host: &mut Host, number: i64, otherwise: Errno) -> Result<i32> {
    let (limit, _hard) = getrlimit(Resource::RLIMIT_NOFILE)?;
    let is_allowed = |&number: &i32| number >= 0 && (number as libc::rlim_t) < limit;
    let number = i32::try_from(number).ok().filter(is_allowed).ok_or(otherwise)?;
    let bytes = host.descriptors.growth(number as usize);
    host.meter.work(bytes as Work)?;
    host.meter.take_room(bytes)?;
    host.descriptors.grow(number as usize);
    Ok(number)
}

pub fn dup(host: &mut Host, number: i64, least: i64) -> Result<i64> {
    let least = reserve(host, least, Errno::EINVAL)?;
    let copy = host.descriptors.duplicate(number, least)?;
    enter(host, copy)
}

pub fn dup2(host: &mut Host, old: i64, new: i64) -> Result<()> {
    let new = reserve(host, new, Errno::EBADF)?;
    Ok(host.descriptors.redirect(old, new)?)
}

pub fn close(host: &mut Host, number: i64) -> Result<()> {
    Ok(host.descriptors.release(number)?)
}

pub fn descriptor_flags(host: &mut Host, number: i64) -> Result<BigInt> {
    Ok(fcntl(stream(host, number)?, FcntlArg::F_GETFD)?.into())
}

pub fn set_descriptor_flags(host: &mut Host, number: i64, flags: i32) -> Result<()> {
    fcntl(stream(host, number)?, FcntlArg::F_SETFD(FdFlag::from_bits_retain(flags)))?;
    Ok(())
}

/// The flags, and among them the mode of access.
pub fn status_flags(host: &mut Host, number: i64) -> Result<BigInt> {
    Ok(fcntl(stream(host, number)?, FcntlArg::F_GETFL)?.into())
}

pub fn set_status_flags(host: &mut Host, number: i64, flags: i32) -> Result<()> {
    fcntl(stream(host, number)?, FcntlArg::F_SETFL(OFlag::from_bits_retain(flags)))?;
    Ok(())
}

pub fn seek(host: &mut Host, number: i64, offset: i64, whence: usize) -> Result<i64> {
    let whence = choose(&[Whence::SeekSet, Whence::SeekCur, Whence::SeekEnd], whence)?;
    Ok(unistd::lseek64(stream(host, number)?, offset, whence)?)
}

pub fn fsync(host: &mut Host, number: i64) -> Result<()> {
    Ok(unistd::fsync(stream(host, number)?)?)
}

/// Tests for a lock (command 0), sets it (1), or waits to set it (2). It gives the fields of the
/// lock, with the process that holds it or 0.
pub fn lock(
    host: &mut Host,
    number: i64,
    command: usize,
    l_type: i16,
    l_whence: i16,
    l_start: libc::off_t,
    l_len: libc::off_t,
) -> Result<(i64, i64, i64, i64, i64)> {
    let stream = stream(host, number)?;
    let mut lock = libc::flock { l_type, l_whence, l_start, l_len, l_pid: 0 };
    match command {
        0 => fcntl(stream, FcntlArg::F_GETLK(&mut lock))?,
        1 => fcntl(stream, FcntlArg::F_SETLK(&lock))?,
        _ => persist(stream.meter, || {
            let naps = stream.meter.is_interruptible();
            let request = if naps { FcntlArg::F_SETLK(&lock) } else { FcntlArg::F_SETLKW(&lock) };
            match fcntl(stream, request) {
                Err(Errno::EAGAIN | Errno::EACCES) => Ok(None),
                result => Ok(Some(result?)),
            }
        })?,
    };
    let libc::flock { l_type, l_whence, l_start, l_len, l_pid } = lock;
    Ok((l_type.into(), l_whence.into(), l_start as _, l_len as _, l_pid.into()))
}
