//! The table of a program's open streams, numbered as on Unix. There, a file's number is the
//! system's own.
//!
//! Standard output is flushed before standard input is read or standard error written, so that
//! the three stay in order.

#[cfg(target_os = "linux")]
mod posix;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::platform::{self, bad_descriptor};
use super::standard::{Prompt, READ_SIZE, Source, Stderr, Stdin, Stdout};
use super::watcher::Watcher;
use super::writer::{Buffering, Outlet, Sink, Writer};
use crate::{Host, Input, Output};

pub const STDIN: i64 = 0;
pub const STDOUT: i64 = 1;
pub const STDERR: i64 = 2;

pub enum Descriptor {
    /// The standard input of this process.
    Stdin,
    Supplied(Box<dyn Source + Send>),
    File(File),
    Writer(Writer),
    Closed,
}

impl Descriptor {
    /// The memory that it takes, if it writes a file.
    fn footprint(&self) -> usize {
        let Self::Writer(writer) = self else { return 0 };
        writer.file().map_or(0, |named| Writer::footprint(named.path.as_os_str().len()))
    }
}

pub struct Descriptors {
    table: Vec<Descriptor>,
    /// The sum of their footprints.
    held_bytes: usize,
    /// Which of the three standard streams are those of this process.
    inherited: [bool; 3],
    read_buffer: Vec<u8>,
    /// The first failure to write out a buffer that the library kept in the heap.
    loss: Option<io::Error>,
    /// After `table`, so that it watches until the writers have been dropped.
    watcher: Option<Watcher>,
    /// Present if the process exists to run this program.
    #[cfg(target_os = "linux")]
    raw_calls: Option<crate::RawCalls>,
}

impl Descriptors {
    pub fn new(stdin: Input, stdout: Output, stderr: Output, capture_limit: usize) -> Self {
        let inherited = [
            matches!(stdin, Input::Inherit),
            matches!(stdout, Output::Inherit),
            matches!(stderr, Output::Inherit),
        ];
        let stdin = match stdin {
            Input::Inherit => Descriptor::Stdin,
            Input::Bytes(bytes) => Descriptor::Supplied(Box::new(Prompt(io::Cursor::new(bytes)))),
            Input::Reader(reader) => Descriptor::Supplied(Box::new(Prompt(reader))),
            Input::Source(source) => Descriptor::Supplied(source),
        };
        let writer = |output, own_stream, buffering| {
            let sink = match output {
                Output::Inherit => Sink::Stream(own_stream),
                Output::Capture => Sink::Memory { captured: Vec::new(), limit: capture_limit },
                Output::Writer(writer) => Sink::Stream(writer),
            };
            Descriptor::Writer(Writer::new(sink, buffering))
        };
        let on_terminal = matches!(stdout, Output::Inherit) && io::stdout().is_terminal();
        let buffering = if on_terminal { Buffering::Line } else { Buffering::Block };
        let stdout = writer(stdout, Box::new(Stdout), buffering);
        let stderr = writer(stderr, Box::new(Stderr), Buffering::None);
        Self {
            table: vec![stdin, stdout, stderr],
            held_bytes: 0,
            inherited,
            read_buffer: Vec::new(),
            loss: None,
            watcher: None,
            #[cfg(target_os = "linux")]
            raw_calls: None,
        }
    }

    /// Enters a file as `describe` makes it, under the system's number or else the lowest free one.
    pub fn open(
        &mut self,
        file: File,
        describe: impl FnOnce(File) -> Descriptor,
    ) -> io::Result<i64> {
        let (file, number) = platform::numbered(file)?;
        let free = || self.table.iter().position(|slot| matches!(slot, Descriptor::Closed));
        Ok(self.place(number.or_else(free).unwrap_or(self.table.len()), describe(file)))
    }

    fn place(&mut self, number: usize, descriptor: Descriptor) -> i64 {
        self.table.resize_with(self.table.len().max(number + 1), || Descriptor::Closed);
        self.held_bytes += descriptor.footprint();
        self.table[number] = descriptor;
        number as i64
    }

    /// A standard stream is only flushed: whoever runs the program may still need it.
    pub fn close(&mut self, number: i64) -> io::Result<()> {
        let descriptor = self.get(number)?;
        let flushed = match descriptor {
            Descriptor::Writer(writer) => writer.flush(),
            _ => Ok(()),
        };
        if number > STDERR {
            self.held_bytes -= std::mem::replace(descriptor, Descriptor::Closed).footprint();
        }
        flushed
    }

    #[inline]
    fn get(&mut self, number: i64) -> io::Result<&mut Descriptor> {
        let index = usize::try_from(number).ok();
        index.and_then(|index| self.table.get_mut(index)).ok_or_else(bad_descriptor)
    }

    #[inline]
    pub fn writer(&mut self, number: i64) -> io::Result<&mut Writer> {
        match self.get(number)? {
            Descriptor::Writer(writer) => Ok(writer),
            _ => Err(bad_descriptor()),
        }
    }

    /// The file behind a descriptor.
    pub fn file(&mut self, number: i64) -> io::Result<Option<&File>> {
        match self.get(number)? {
            Descriptor::File(file) => Ok(Some(file)),
            Descriptor::Writer(writer) => Ok(writer.file().map(|named| &named.file)),
            Descriptor::Stdin | Descriptor::Supplied(_) => Ok(None),
            Descriptor::Closed => Err(bad_descriptor()),
        }
    }

    pub fn is_inherited(&self, number: i64) -> bool {
        usize::try_from(number).is_ok_and(|index| self.inherited.get(index) == Some(&true))
    }

    #[inline]
    pub fn write(&mut self, number: i64, bytes: &[u8]) -> io::Result<()> {
        if number == STDERR {
            self.show_output();
        }
        self.writer(number)?.write(bytes)
    }

    #[inline(always)]
    pub fn try_write_byte(&mut self, number: i64, byte: u8) -> bool {
        match usize::try_from(number).ok().and_then(|index| self.table.get_mut(index)) {
            Some(Descriptor::Writer(writer)) if number != STDERR => writer.try_hold(byte),
            _ => false,
        }
    }

    /// Waits for input, and returns up to `limit` bytes of it: none at the end of the stream.
    pub fn read(&mut self, number: i64, limit: usize) -> io::Result<Vec<u8>> {
        if number == STDIN {
            self.show_output();
        }
        let mut buffer = std::mem::take(&mut self.read_buffer);
        buffer.resize(limit.min(READ_SIZE), 0);
        let count = loop {
            let result = match self.get(number)? {
                Descriptor::Stdin => Stdin::lock().read(&mut buffer),
                Descriptor::Supplied(reader) => reader.read(&mut buffer),
                Descriptor::File(file) => file.read(&mut buffer),
                Descriptor::Writer(_) | Descriptor::Closed => Err(bad_descriptor()),
            };
            if !result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
                break result?;
            }
        };
        let bytes = buffer[..count.min(buffer.len())].to_vec();
        self.read_buffer = buffer;
        Ok(bytes)
    }

    /// Whether a read would return at once.
    pub fn is_ready(&mut self, number: i64) -> io::Result<bool> {
        if number == STDIN {
            self.show_output();
        }
        match self.get(number)? {
            Descriptor::Stdin => Stdin::is_ready(),
            Descriptor::File(file) => platform::is_ready(file),
            Descriptor::Supplied(source) => source.is_ready(),
            Descriptor::Writer(_) => Ok(false),
            Descriptor::Closed => Err(bad_descriptor()),
        }
    }

    /// Whether a write would return at once. A stream with a buffer is taken to have room.
    pub fn has_room(&mut self, number: i64) -> io::Result<bool> {
        match self.get(number)? {
            Descriptor::File(file) => platform::has_room(file),
            Descriptor::Closed => Err(bad_descriptor()),
            _ => Ok(true),
        }
    }

    /// Flushes standard output before the program waits or writes elsewhere.
    pub fn show_output(&mut self) {
        if let Ok(stdout) = self.writer(STDOUT) {
            stdout.flush_in_passing();
        }
    }

    fn writers(&mut self) -> impl Iterator<Item = &mut Writer> {
        self.table.iter_mut().filter_map(|descriptor| match descriptor {
            Descriptor::Writer(writer) => Some(writer),
            _ => None,
        })
    }

    fn standard_outlets(&mut self) -> Vec<Arc<Outlet>> {
        let standard = self.writers().filter(|writer| writer.file().is_none());
        standard.map(|writer| writer.outlet().clone()).collect()
    }

    /// Reports the first failure. That of a file holds an [`UnwrittenFile`].
    pub fn flush_all(&mut self) -> io::Result<()> {
        self.flush_all_in_passing();
        self.writers().try_for_each(|writer| {
            writer.flush().map_err(|cause| match writer.file() {
                Some(named) => UnwrittenFile { path: named.path.clone(), cause }.into(),
                None => cause,
            })
        })?;
        self.loss.take().map_or(Ok(()), Err)
    }

    /// Keeps a failure for [`Self::flush_all`] to report.
    pub fn note_loss(&mut self, loss: UnwrittenFile) {
        let is_standard = self.is_readers_departure(&loss.cause);
        self.loss.get_or_insert(if is_standard { loss.cause } else { loss.into() });
    }

    /// Whether this failure is that of a standard output that nobody reads any more.
    fn is_readers_departure(&self, error: &io::Error) -> bool {
        let stdout = &self.table[STDOUT as usize];
        error.kind() == io::ErrorKind::BrokenPipe
            && matches!(stdout, Descriptor::Writer(writer) if writer.is_abandoned())
    }

    /// Leaves each failure for its own stream to report.
    pub fn flush_all_in_passing(&mut self) {
        self.writers().for_each(|writer| writer.flush_in_passing());
    }

    pub fn take_captured(&mut self, number: i64) -> Vec<u8> {
        self.writer(number).map(|writer| writer.take_captured()).unwrap_or_default()
    }

    /// Runs an action that starts a process. No output may be waiting in a buffer.
    pub fn unwatched<T>(&self, action: impl FnOnce() -> T) -> T {
        match &self.watcher {
            Some(watcher) => watcher.aside(action),
            None => action(),
        }
    }
}

impl Host {
    /// The memory that the buffers of open files take. It counts toward the engine's heap limit.
    #[inline]
    pub fn held_bytes(&self) -> usize {
        self.descriptors.held_bytes
    }

    /// From now on, what is written to the standard streams shows within a tenth of a second, and
    /// before SIGINT, SIGTERM or SIGHUP takes effect.
    ///
    /// This takes over those signals, so it is for a process that exists to run the program. Call
    /// it once, before any thread is started, and drop the host on the same thread.
    pub fn watch_output(&mut self) {
        self.descriptors.watcher = Watcher::start(self.descriptors.standard_outlets()).ok();
        // With no thread to empty a buffer, nothing may stay in one.
        if self.descriptors.watcher.is_none() {
            self.descriptors.writers().for_each(|writer| writer.buffering = Buffering::None);
        }
    }

    /// Whether the last thing that the system refused was a write to a standard output that nobody
    /// reads any more.
    pub fn has_lost_its_reader(&self) -> bool {
        self.last_error.as_ref().is_some_and(|error| self.descriptors.is_readers_departure(error))
    }
}

/// Why what a program left in the buffer of a file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("`{}`: {cause}", path.display())]
pub struct UnwrittenFile {
    pub path: PathBuf,
    pub cause: io::Error,
}

impl From<UnwrittenFile> for io::Error {
    fn from(file: UnwrittenFile) -> Self {
        Self::new(file.cause.kind(), file)
    }
}
