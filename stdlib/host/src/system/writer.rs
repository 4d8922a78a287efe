//! Buffered output to a file, a standard stream or memory.
//!
//! The buffer is a ring with two ends. The program fills it through a [`Writer`], with no lock, and
//! any thread may empty it through the [`Outlet`]. A failure belongs to its stream whoever meets
//! it: the next write or flush of that stream reports it, and nothing else does.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rtrb::{Consumer, Producer, RingBuffer};

/// Bytes held back before a write to the system.
const CAPACITY: usize = 1 << 16;

/// When a buffer is written out, besides when it is full or flushed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    None = 0,
    Line = 1,
    Block = 2,
}

pub struct NamedFile {
    pub path: PathBuf,
    pub file: File,
}

pub enum Sink {
    File(Arc<NamedFile>),
    Stream(Box<dyn Write + Send>),
    Memory { captured: Vec<u8>, limit: usize },
}

impl Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::File(named) => (&named.file).write_all(bytes),
            Self::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Self::Memory { captured, limit } if captured.len() + bytes.len() > *limit => {
                Err(io::ErrorKind::OutOfMemory.into())
            }
            Self::Memory { captured, .. } => captured.write_all(bytes),
        }
    }
}

/// The end of a buffer at which it is emptied.
pub struct Outlet {
    state: Mutex<OutletState>,
    /// Whether there is an unreported failure, for a writer to see without the lock.
    has_failed: AtomicBool,
}

struct OutletState {
    buffer: Consumer<u8>,
    sink: Sink,
    unreported: Option<io::Error>,
}

impl Outlet {
    fn lock(&self) -> MutexGuard<'_, OutletState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes out the buffer, and leaves a failure for the writer to report. The buffer is emptied
    /// even then, since part of it may have been written.
    pub fn drain(&self) {
        let state = &mut *self.lock();
        let Ok(held) = state.buffer.read_chunk(state.buffer.slots()) else { return };
        let written = match held.as_slices() {
            ([], []) => Ok(()),
            (bytes, []) => state.sink.write(bytes),
            // One write, so that another process's output cannot fall between the two parts.
            (first, second) => state.sink.write(&[first, second].concat()),
        };
        held.commit_all();
        if let Err(error) = written {
            self.defer(state, error);
        }
    }

    /// Keeps every other thread from emptying the buffer, for as long as the result lives.
    #[cfg(target_os = "linux")]
    pub fn hold(&self) -> impl Sized {
        self.lock()
    }

    fn defer(&self, state: &mut OutletState, error: io::Error) {
        state.unreported.get_or_insert(error);
        self.has_failed.store(true, Ordering::Relaxed);
    }

    fn take_failure(&self) -> Option<io::Error> {
        let mut state = self.lock();
        self.has_failed.store(false, Ordering::Relaxed);
        state.unreported.take()
    }
}

pub struct Writer {
    pub buffering: Buffering,
    buffer: Producer<u8>,
    outlet: Arc<Outlet>,
    file: Option<Arc<NamedFile>>,
    /// Whether a write has found that nobody reads the stream any more.
    is_abandoned: bool,
}

impl Writer {
    pub fn new(sink: Sink, buffering: Buffering) -> Self {
        let file = if let Sink::File(named) = &sink { Some(named.clone()) } else { None };
        let (buffer, other_end) = RingBuffer::new(CAPACITY);
        let state = Mutex::new(OutletState { buffer: other_end, sink, unreported: None });
        let outlet = Arc::new(Outlet { state, has_failed: AtomicBool::new(false) });
        Self { buffering, buffer, outlet, file, is_abandoned: false }
    }

    pub fn on_file(path: PathBuf, file: File, buffering: Buffering) -> Self {
        Self::new(Sink::File(Arc::new(NamedFile { path, file })), buffering)
    }

    /// The memory that the writer of a file takes, if its path has this many bytes.
    pub fn footprint(path_bytes: usize) -> usize {
        const BOOKKEEPING: usize = 1 << 10;
        CAPACITY + BOOKKEEPING + path_bytes
    }

    pub fn outlet(&self) -> &Arc<Outlet> {
        &self.outlet
    }

    pub fn file(&self) -> Option<&NamedFile> {
        self.file.as_deref()
    }

    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let has_failed = self.outlet.has_failed.load(Ordering::Relaxed);
        if has_failed || !self.hold(bytes) {
            self.flush_and_write(bytes)?;
        }
        match self.buffering {
            Buffering::Block => Ok(()),
            Buffering::Line if !bytes.contains(&b'\n') => Ok(()),
            Buffering::Line | Buffering::None => self.flush(),
        }
    }

    /// Writes a byte, if that takes no flush and has no failure to report.
    #[inline(always)]
    pub fn try_hold(&mut self, byte: u8) -> bool {
        let stays = match self.buffering {
            Buffering::Block => true,
            Buffering::Line => byte != b'\n',
            Buffering::None => false,
        };
        stays && !self.outlet.has_failed.load(Ordering::Relaxed) && self.buffer.push(byte).is_ok()
    }

    /// Puts bytes into the buffer, if there is room for them all.
    #[inline]
    fn hold(&mut self, bytes: &[u8]) -> bool {
        // A few bytes are moved sooner one by one than by calls of `memcpy`.
        if bytes.len() <= 8 {
            let room = self.buffer.write_chunk_uninit(bytes.len());
            return room.map(|room| room.fill_from_iter(bytes.iter().copied())).is_ok();
        }
        self.buffer.push_entire_slice(bytes).is_ok()
    }

    #[cold]
    fn flush_and_write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        if self.hold(bytes) {
            return Ok(());
        }
        self.write_in_passing(bytes);
        self.report_failure()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.flush_in_passing();
        self.report_failure()
    }

    fn report_failure(&mut self) -> io::Result<()> {
        let Some(error) = self.outlet.take_failure() else { return Ok(()) };
        self.is_abandoned = error.kind() == io::ErrorKind::BrokenPipe;
        Err(error)
    }

    /// Flushes for the sake of another operation, which should not fail on that account.
    pub fn flush_in_passing(&self) {
        self.outlet.drain();
    }

    /// Writes through the buffer at once, and leaves a failure as [`Self::flush_in_passing`] does.
    pub fn write_in_passing(&self, bytes: &[u8]) {
        self.flush_in_passing();
        let state = &mut *self.outlet.lock();
        if let Err(error) = state.sink.write(bytes) {
            self.outlet.defer(state, error);
        }
    }

    pub fn take_captured(&self) -> Vec<u8> {
        self.flush_in_passing();
        match &mut self.outlet.lock().sink {
            Sink::Memory { captured, .. } => std::mem::take(captured),
            _ => Vec::new(),
        }
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        // A last resort: callers who want to hear of a failure have flushed already.
        self.flush_in_passing();
    }
}
