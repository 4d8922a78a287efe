//! Reading and writing descriptors.

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::libc;
use nix::poll::PollFlags;
use nix::unistd;
use rustix::fs::{FileType, fstat};
use rustix::net::{SendFlags, send};
use rustix::termios::{LocalModes, SpecialCodeIndex, tcgetattr};

use super::{Error, Result, Stream, choose, stream};
use crate::cost::SYSTEM_CALL;
use crate::{Failure, Host, Work};

/// The most that one read takes from anything but a file. It is more than a datagram holds.
pub const LARGEST_READ: usize = 1 << 18;

/// Whether a transfer waits. One that would have to, and does not, fails with `EAGAIN`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Waiting {
    UnlessNonblocking,
    Always,
    Never,
}

/// In the order of the numbers by which the library knows them.
const WAITINGS: [Waiting; 3] = [Waiting::UnlessNonblocking, Waiting::Always, Waiting::Never];

impl Stream<'_> {
    /// Whether the system would wait in a transfer, when it must not or might be interrupted. It
    /// would not if the descriptor is open only the other way: it would refuse.
    fn needs_care(self, waiting: Waiting, other_way: OFlag) -> Result<bool> {
        if waiting != Waiting::Never && !self.meter.is_interruptible() {
            return Ok(false);
        }
        let flags = OFlag::from_bits_retain(fcntl(self, FcntlArg::F_GETFL)?);
        Ok(!flags.contains(OFlag::O_NONBLOCK) && flags & OFlag::O_ACCMODE != other_way)
    }

    /// Whether it is a terminal whose reads give up by themselves.
    fn has_timed_reads(self) -> bool {
        tcgetattr(self).is_ok_and(|terminal| {
            !terminal.local_modes.contains(LocalModes::ICANON)
                && terminal.special_codes[SpecialCodeIndex::VMIN] == 0
        })
    }
}

/// A buffer for a read, paid for before the read has any effect.
pub fn buffer(host: &mut Host, size: usize) -> Result<Vec<u8>> {
    host.admit_string(size)?;
    host.meter.work(size as Work / 4)?;
    Ok(vec![0; size])
}

/// The part of a string or an array that is to be written, paid for.
pub fn part<'a>(host: &mut Host, bytes: &'a [u8], start: usize, count: usize) -> Result<&'a [u8]> {
    host.meter.work(2 * SYSTEM_CALL + count as Work)?;
    Ok(bytes.get(start..).and_then(|rest| rest.get(..count)).ok_or(Failure::BadArgument)?)
}

/// Writes piece after piece. A failure is reported only if nothing has been written.
pub fn write_all(bytes: &[u8], mut write: impl FnMut(&[u8]) -> Result<usize>) -> Result<i64> {
    let mut written = 0;
    loop {
        match write(&bytes[written..]) {
            Ok(count) if count > 0 && written + count < bytes.len() => written += count,
            Ok(count) => return Ok((written + count) as i64),
            Err(Error::System(_)) if written > 0 => return Ok(written as i64),
            Err(error) => return Err(error),
        }
    }
}

pub fn read(host: &mut Host, number: i64, mut limit: usize, waiting: usize) -> Result<Vec<u8>> {
    let waiting = choose(&WAITINGS, waiting)?;
    if host.descriptors.is_indirect(number) {
        return read_indirectly(host, number, limit.min(LARGEST_READ), waiting);
    }
    if limit > LARGEST_READ {
        let size = fstat(stream(host, number)?)?.st_size;
        limit = limit.min(LARGEST_READ.max(size.try_into().unwrap_or(0)));
    }
    let mut buffer = buffer(host, limit)?;
    let stream = stream(host, number)?;
    if limit > 0
        && stream.needs_care(waiting, OFlag::O_WRONLY)?
        && (waiting == Waiting::Never || !stream.has_timed_reads())
    {
        stream.expect(PollFlags::POLLIN, waiting != Waiting::Never)?;
    }
    let attempt = || Ok(unistd::read(stream, &mut buffer)?);
    let count = stream.retry(PollFlags::POLLIN, waiting == Waiting::Always, attempt)?;
    buffer.truncate(count);
    Ok(buffer)
}

fn read_indirectly(host: &mut Host, number: i64, limit: usize, how: Waiting) -> Result<Vec<u8>> {
    host.admit_string(limit)?;
    host.meter.work(limit as Work / 4)?;
    if limit == 0 {
        return Ok(Vec::new());
    }
    if how == Waiting::Never && !host.descriptors.is_ready(number)? {
        return Err(Errno::EAGAIN.into());
    }
    let bytes = host.descriptors.read(number, limit);
    if bytes.is_err() {
        host.meter.poll()?;
    }
    Ok(bytes?)
}

pub fn write(
    host: &mut Host,
    number: i64,
    bytes: &[u8],
    start: usize,
    count: usize,
    waiting: usize,
) -> Result<i64> {
    let (bytes, waiting) = (part(host, bytes, start, count)?, choose(&WAITINGS, waiting)?);
    if host.descriptors.is_indirect(number) {
        host.descriptors.write(number, bytes)?;
        host.descriptors.writer(number)?.flush()?;
        return Ok(count as i64);
    }
    let stream = stream(host, number)?;
    let needs_care = count > 0 && stream.needs_care(waiting, OFlag::O_RDONLY)?;
    let may_wait = waiting == Waiting::Always || needs_care && waiting != Waiting::Never;
    let kind = needs_care.then(|| fstat(stream)).transpose()?;
    let attempt = |rest: &[u8]| match kind.map(|status| FileType::from_raw_mode(status.st_mode)) {
        Some(FileType::Socket) => Ok(send(stream, rest, SendFlags::DONTWAIT)?),
        // One that has room is sure to take this much without waiting.
        Some(FileType::Fifo | FileType::CharacterDevice) => {
            stream.expect(PollFlags::POLLOUT, false)?;
            Ok(unistd::write(stream, &rest[..rest.len().min(libc::PIPE_BUF)])?)
        }
        _ => Ok(unistd::write(stream, rest)?),
    };
    write_all(bytes, |rest| stream.retry(PollFlags::POLLOUT, may_wait, || attempt(rest)))
}
