//! Standard input, which the REPL shares with the program a line at a time.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use miniml_host::standard::{Source, Stdin};

/// The next line, as UTF-8 or failing that as Latin-1. `None` is the end.
pub fn line() -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    let count = Stdin::lock().read_until(b'\n', &mut bytes)?;
    let latin_1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
    Ok((count > 0).then(|| String::from_utf8(bytes).unwrap_or_else(|it| latin_1(it.as_bytes()))))
}

/// The program's view. It never reads ahead, so it takes no entries that are meant for the REPL.
pub struct Lines {
    interrupt: Arc<AtomicBool>,
}

impl Lines {
    pub fn new(interrupt: Arc<AtomicBool>) -> Self {
        Self { interrupt }
    }
}

impl Source for Lines {
    fn is_ready(&self) -> io::Result<bool> {
        Stdin::is_ready()
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if io::stdin().is_terminal() {
            return read_terminal(buffer, &self.interrupt);
        }
        let mut stdin = Stdin::lock();
        let available = stdin.fill_buf()?;
        let line = available.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let count = line.len().min(buffer.len());
        buffer[..count].copy_from_slice(&line[..count]);
        stdin.consume(count);
        Ok(count)
    }
}

/// A signal does not end a read, so this waits in short polls, between which Ctrl-C is noticed.
#[cfg(unix)]
fn read_terminal(buffer: &mut [u8], interrupt: &AtomicBool) -> io::Result<usize> {
    use std::os::fd::AsFd;
    use std::sync::atomic::Ordering;

    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, poll};

    const PATIENCE_MS: u8 = 50;
    let stdin = io::stdin();
    while !interrupt.load(Ordering::Relaxed) {
        match poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], PATIENCE_MS) {
            Ok(0) | Err(Errno::EINTR) => {}
            _ => return Ok(nix::unistd::read(&stdin, buffer)?),
        }
    }
    Err(io::Error::other("Interrupted"))
}

#[cfg(not(unix))]
fn read_terminal(buffer: &mut [u8], _: &AtomicBool) -> io::Result<usize> {
    io::stdin().read(buffer)
}
