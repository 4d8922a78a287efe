//! Host functions that open, read and write streams.

use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom};
use std::path::PathBuf;

use super::descriptors::{Descriptor, Descriptors, STDERR, STDIN, STDOUT, UnwrittenFile};
use super::platform;
use super::writer::{Buffering, Writer};
use crate::adapter::host_functions;
use crate::cost::SYSTEM_CALL;
use crate::{Cutoff, Failure, Host, Work};

host_functions! {
    "print" [Own] => print,
    "io_open_in" [System(3)] => open_in,
    "io_open_out" [System(10)] => open_out,
    "io_close" [System(1)] =>
        |host: &mut Host, number: i64| attempt(host, |open| open.close(number)),
    "io_read" [System(1)] => read,
    "io_is_ready" [System(1)] =>
        |host: &mut Host, number: i64| attempt(host, |open| open.is_ready(number)),
    "io_has_room" [System(1)] =>
        |host: &mut Host, number: i64| attempt(host, |open| open.has_room(number)),
    "io_is_urgent" [System(1)] => is_urgent,
    "io_write" [Own] => write,
    "io_write_byte" [Own] WritesByte =>
        |host: &mut Host, number: i64, byte: i64| write(host, number, &[byte as u8]),
    "io_flush" [System(1)] =>
        |host: &mut Host, number: i64| attempt(host, |open| open.writer(number)?.flush()),
    "io_note_loss" [System(1)] => note_loss,
    "io_buffering" [Constant] => buffering,
    "io_set_buffering" [Constant] => set_buffering,
    "io_kind" [System(1)] => kind,
    "io_position" [System(1)] =>
        |host: &mut Host, number: i64| seek(host, number, SeekFrom::Current(0)),
    "io_set_position" [System(1)] => set_position,
    "io_size" [System(1)] => size,
    "io_find_newline" [Own] => find_newline,
}

/// In the order of the numbers by which the library knows them.
const BUFFERINGS: [Buffering; 3] = [Buffering::None, Buffering::Line, Buffering::Block];

#[inline]
fn attempt<T>(
    host: &mut Host,
    operation: impl FnOnce(&mut Descriptors) -> io::Result<T>,
) -> Result<T, Failure> {
    let result = operation(&mut host.descriptors);
    host.checked(result)
}

/// Pays for bytes that are about to be written, and for a call of the system unless they will wait
/// in a buffer. They will not if `ends_line` and the stream is buffered by lines.
#[inline(never)]
fn pay_to_write(
    host: &mut Host,
    number: i64,
    length: usize,
    ends_line: impl FnOnce() -> bool,
) -> Result<(), Cutoff> {
    let flushes = host.descriptors.writer(number).map_or(true, |writer| match writer.buffering {
        Buffering::None => true,
        Buffering::Line => ends_line(),
        Buffering::Block => false,
    });
    // Standard output is flushed before standard error is written.
    let calls = Work::from(flushes) + Work::from(number == STDERR);
    host.meter.work(calls * SYSTEM_CALL + length as Work)
}

/// Where someone is watching, an unfinished line is shown too.
fn print(host: &mut Host, text: &[u8]) -> Result<(), Failure> {
    if host.meter.is_counting() {
        pay_to_write(host, STDOUT, text.len(), || true)?;
    }
    attempt(host, |open| {
        let stdout = open.writer(STDOUT)?;
        stdout.write(text)?;
        if stdout.buffering == Buffering::Line { stdout.flush() } else { Ok(()) }
    })
}

fn open_in(host: &mut Host, path: &[u8]) -> Result<i64, Failure> {
    host.privileged(|open| open.open(File::open(platform::decode(path))?, Descriptor::File))
}

fn open_out(host: &mut Host, path: &[u8], append: bool) -> Result<i64, Failure> {
    host.meter.take_room(Writer::footprint(path.len()))?;
    host.privileged(|open| {
        let mut options = File::options();
        options.create(true).write(true).append(append).truncate(!append);
        let path = PathBuf::from(platform::decode(path));
        let mut file = options.open(&path)?;
        if append && file.metadata()?.is_file() {
            file.seek(SeekFrom::End(0))?;
        }
        let buffering = if file.is_terminal() { Buffering::Line } else { Buffering::Block };
        open.open(file, |file| Descriptor::Writer(Writer::on_file(path, file, buffering)))
    })
}

fn read(host: &mut Host, number: i64, limit: i64) -> Result<Vec<u8>, Failure> {
    let limit = usize::try_from(limit).map_err(|_| Failure::BadArgument)?;
    let bytes = attempt(host, |open| open.read(number, limit))?;
    host.admit_string(bytes.len())?;
    Ok(bytes)
}

#[inline]
fn write(host: &mut Host, number: i64, bytes: &[u8]) -> Result<(), Failure> {
    if host.meter.is_counting() {
        pay_to_write(host, number, bytes.len(), || bytes.contains(&b'\n'))?;
    }
    attempt(host, |open| open.write(number, bytes))
}

/// Whether there is input of high priority.
fn is_urgent(host: &mut Host, number: i64) -> Result<bool, Failure> {
    attempt(host, |open| open.file(number)?.map_or(Ok(false), platform::is_urgent))
}

/// Notes that the library, as the program ends, could not write out a buffer of its own.
fn note_loss(host: &mut Host, name: &[u8], message: String, code: i64) {
    let cause = match code {
        0 => io::Error::other(message),
        _ => io::Error::from_raw_os_error(code as i32),
    };
    host.descriptors.note_loss(UnwrittenFile { path: platform::decode(name).into(), cause });
}

fn buffering(host: &mut Host, number: i64) -> Result<i64, Failure> {
    attempt(host, |open| Ok(open.writer(number)?.buffering as i64))
}

fn set_buffering(host: &mut Host, number: i64, code: i64) -> Result<(), Failure> {
    let buffering = *BUFFERINGS.get(code as usize).ok_or(Failure::BadArgument)?;
    attempt(host, |open| open.writer(number).map(|writer| writer.buffering = buffering))
}

/// The name of a member of `OS.IO.Kind`.
fn kind(host: &mut Host, number: i64) -> Result<&'static str, Failure> {
    attempt(host, |open| {
        if open.is_inherited(number) {
            return match number {
                STDIN => platform::kind(&io::stdin()),
                STDOUT => platform::kind(&io::stdout()),
                _ => platform::kind(&io::stderr()),
            };
        }
        open.file(number)?.map_or(Ok("pipe"), platform::kind)
    })
}

/// The file behind a descriptor, with nothing left in its buffer.
fn seekable(open: &mut Descriptors, number: i64) -> io::Result<&File> {
    if let Ok(writer) = open.writer(number) {
        writer.flush()?;
    }
    open.file(number)?.ok_or_else(|| io::ErrorKind::NotSeekable.into())
}

fn seek(host: &mut Host, number: i64, to: SeekFrom) -> Result<i64, Failure> {
    attempt(host, |open| Ok(seekable(open, number)?.seek(to)? as i64))
}

fn set_position(host: &mut Host, number: i64, position: i64) -> Result<(), Failure> {
    seek(host, number, SeekFrom::Start(position as u64)).map(|_| ())
}

fn size(host: &mut Host, number: i64) -> Result<i64, Failure> {
    attempt(host, |open| Ok(seekable(open, number)?.metadata()?.len() as i64))
}

/// The index of the first newline from `start` on, or -1. It pays for what it has read.
fn find_newline(host: &mut Host, text: &[u8], start: i64) -> Result<i64, Cutoff> {
    let rest = text.get(start as usize..).unwrap_or_default();
    let found = memchr::memchr(b'\n', rest);
    host.meter.work(found.unwrap_or(rest.len()) as Work / 8)?;
    Ok(found.map_or(-1, |offset| start + offset as i64))
}
