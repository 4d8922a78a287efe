//! The table of streams as `Posix` sees it: by the system's descriptors.
//!
//! A program reaches only those that it opened, its standard streams, and those that its own
//! process inherited. The descriptors of a Rust program that embeds it stay out of reach.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, IntoRawFd, OwnedFd};

use nix::errno::Errno;
use nix::unistd;
use rustix::io::{FdFlags, fcntl_dupfd_cloexec, fcntl_getfd, fcntl_setfd};
use rustix::stdio;

use super::{Buffering, Descriptor, Descriptors, STDERR, STDIN, STDOUT, Stdin, Writer};
use crate::{Host, RawCalls};

impl Host {
    /// Says that the process exists to run this host's program, and gives it what that allows.
    #[doc(hidden)]
    pub fn own_process(&mut self, calls: RawCalls) {
        self.descriptors.raw_calls = Some(calls);
    }
}

impl Descriptors {
    pub fn raw_calls(&self) -> io::Result<RawCalls> {
        self.raw_calls.ok_or_else(|| Errno::ENOSYS.into())
    }

    /// Whether this is a standard stream that is the process's own.
    fn is_standard(&self, number: i64) -> bool {
        self.is_inherited(number) || self.raw_calls.is_some() && (STDIN..=STDERR).contains(&number)
    }

    /// Whether this is a standard stream whose bytes must not go straight to or from the system.
    pub fn is_indirect(&self, number: i64) -> bool {
        (STDIN..=STDERR).contains(&number) && !self.is_inherited(number)
            || number == STDIN && Stdin::has_read_ahead()
    }

    /// Takes over a descriptor that the process inherited, if this is one.
    fn adopt(&mut self, number: i64) {
        if matches!(self.get(number), Ok(Descriptor::Closed) | Err(_))
            && let Some(calls) = self.raw_calls
            && let Some(owned) = number.try_into().ok().and_then(calls.adopt)
        {
            self.place(number as usize, Descriptor::File(owned.into()));
        }
    }

    /// The system's descriptor, once nothing that may be bound for it is left in a buffer.
    pub fn borrow(&mut self, number: i64) -> io::Result<BorrowedFd<'_>> {
        self.adopt(number);
        self.show_output();
        if let Ok(writer) = self.writer(number) {
            writer.flush_in_passing();
        }
        self.peek(number)
    }

    /// As [`Self::borrow`], which must have come first.
    pub fn peek(&self, number: i64) -> io::Result<BorrowedFd<'_>> {
        if self.is_standard(number) {
            return Ok([stdio::stdin(), stdio::stdout(), stdio::stderr()][number as usize]);
        }
        let file = match usize::try_from(number).ok().and_then(|index| self.table.get(index)) {
            Some(Descriptor::File(file)) => Some(file),
            Some(Descriptor::Writer(writer)) => writer.file().map(|named| &named.file),
            Some(Descriptor::Stdin | Descriptor::Supplied(_)) => None,
            Some(Descriptor::Closed) | None => return Err(Errno::EBADF.into()),
        };
        file.map(File::as_fd).ok_or_else(|| Errno::ENOTSUP.into())
    }

    /// Enters a new descriptor, which may have taken the place of a closed standard stream.
    pub fn enter(&mut self, owned: OwnedFd) -> io::Result<i64> {
        if self.is_standard(owned.as_raw_fd().into()) {
            return Ok(owned.into_raw_fd().into());
        }
        self.open(owned.into(), Descriptor::File)
    }

    /// The memory that the table needs in order to reach this number.
    pub fn growth(&self, number: usize) -> usize {
        (number + 1).saturating_sub(self.table.len()) * size_of::<Descriptor>()
    }

    pub fn grow(&mut self, number: usize) {
        let bytes = self.growth(number);
        if bytes > 0 {
            self.held_bytes += bytes;
            self.place(number, Descriptor::Closed);
        }
    }

    /// Unlike [`Self::close`], this closes a standard stream too, if the process is the program's.
    pub fn release(&mut self, number: i64) -> io::Result<()> {
        self.adopt(number);
        self.show_output();
        self.file(number)?;
        let flushed = self.close(number);
        if number <= STDERR && self.raw_calls.is_some() {
            unistd::close(number as i32)?;
        }
        flushed
    }

    /// A copy of a descriptor, with the lowest free number from `least` on.
    pub fn duplicate(&mut self, number: i64, least: i32) -> io::Result<OwnedFd> {
        let copy = fcntl_dupfd_cloexec(self.borrow(number)?, least)?;
        fcntl_setfd(&copy, FdFlags::empty())?;
        Ok(copy)
    }

    /// Makes `new` a copy of `old`. A stream that writes to `new` goes on doing so.
    pub fn redirect(&mut self, old: i64, new: i32) -> io::Result<()> {
        let number = i64::from(new);
        fcntl_getfd(self.borrow(old)?)?;
        if old == number {
            return Ok(());
        }
        let is_open = self.borrow(number).map(drop);
        if number <= STDERR {
            is_open?;
            let redirect = [unistd::dup2_stdin, unistd::dup2_stdout, unistd::dup2_stderr];
            return Ok(redirect[new as usize](self.peek(old)?)?);
        }
        let stream = self.writer(number).ok();
        let stream = stream.and_then(|it| Some((it.file()?.path.clone(), it.buffering)));
        _ = self.close(number);
        let copy = self.duplicate(old, new)?;
        if copy.as_raw_fd() != new {
            return Err(Errno::EBUSY.into());
        }
        let describe = |file| match stream {
            Some((path, buffering)) => Descriptor::Writer(Writer::on_file(path, file, buffering)),
            None => Descriptor::File(file),
        };
        self.open(copy.into(), describe).map(drop)
    }

    /// Gives the child's number, and 0 in the child. That has no thread to empty its buffers, so it
    /// writes its output by lines, and signals act on it at once.
    pub fn fork(&mut self) -> io::Result<i32> {
        let fork = self.raw_calls()?.fork;
        self.flush_all_in_passing();
        let outlets = self.standard_outlets();
        let child = self.watcher.as_ref().map_or_else(fork, |it| it.at_rest(&outlets, fork))?;
        if child == 0 {
            self.watcher = None;
            let stdout = self.writer(STDOUT)?;
            if stdout.buffering == Buffering::Block {
                stdout.buffering = Buffering::Line;
            }
        }
        Ok(child)
    }
}
