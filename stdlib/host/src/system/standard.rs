//! The standard streams of this process.
//!
//! Whoever shares one of them may have made it non-blocking. These wait all the same.

use std::io::{self, BufRead, Read, StdinLock, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::platform::{self, Direction};

/// The most bytes that one read returns. It is more than Rust's standard input ever buffers.
pub(super) const READ_SIZE: usize = 1 << 15;

/// A stream that a program reads.
pub trait Source: Read {
    /// Whether a read would return at once.
    fn is_ready(&self) -> io::Result<bool>;
}

/// A stream that is taken never to keep its reader waiting.
pub(super) struct Prompt<R>(pub R);

impl<R: Read> Read for Prompt<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: Read> Source for Prompt<R> {
    fn is_ready(&self) -> io::Result<bool> {
        Ok(true)
    }
}

/// How many bytes Rust's standard input has in its buffer, which it does not tell.
static READ_AHEAD: AtomicUsize = AtomicUsize::new(0);

/// Standard input, locked for as long as this lives.
pub struct Stdin(StdinLock<'static>);

impl Stdin {
    pub fn lock() -> Self {
        Self(io::stdin().lock())
    }

    /// Whether a read would return at once.
    pub fn is_ready() -> io::Result<bool> {
        Ok(Self::has_read_ahead() || platform::is_ready(&io::stdin())?)
    }

    pub(super) fn has_read_ahead() -> bool {
        READ_AHEAD.load(Ordering::Relaxed) > 0
    }
}

impl BufRead for Stdin {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let wait = || platform::wait(&io::stdin(), Direction::Read);
        let count = patiently(|| self.0.fill_buf().map(<[u8]>::len), wait)?;
        READ_AHEAD.store(count, Ordering::Relaxed);
        // At the end of the input, asking again would read again.
        if count == 0 { Ok(&[]) } else { self.0.fill_buf() }
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
        READ_AHEAD.fetch_sub(count, Ordering::Relaxed);
    }
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.len() < READ_SIZE {
            let count = self.fill_buf()?.read(buffer)?;
            self.consume(count);
            return Ok(count);
        }
        // A read of this size takes all that is buffered, and buffers no more.
        READ_AHEAD.store(0, Ordering::Relaxed);
        patiently(|| self.0.read(buffer), || platform::wait(&io::stdin(), Direction::Read))
    }
}

/// Standard output, with no buffer: Rust's own keeps what it failed to write, to fail on it again.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut stdout = io::stdout().lock();
        // What a Rust program has printed comes before what its ML code prints.
        let attempt = || stdout.flush().and_then(|()| platform::write(&mut stdout, bytes));
        patiently(attempt, || platform::wait(&io::stdout(), Direction::Write))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard error, with no buffer.
pub struct Stderr;

impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let attempt = || platform::write(&mut io::stderr().lock(), bytes);
        patiently(attempt, || platform::wait(&io::stderr(), Direction::Write))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Tries again for as long as the stream is not ready, or a signal gets in the way.
fn patiently<T>(
    mut attempt: impl FnMut() -> io::Result<T>,
    wait: impl Fn() -> io::Result<()>,
) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => wait()?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
