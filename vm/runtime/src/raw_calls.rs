//! The few calls of the system that the `Posix` and `Socket` structures need and that have no safe
//! form. They are here because no other crate may use `unsafe`.

use std::ffi::{CStr, c_int};
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd};

use miniml_host::{Host, RawCalls};
use nix::errno::Errno;
use nix::libc;

/// Lets the host's program fork, replace the process, and use the descriptors that the process
/// inherited.
///
/// This is for a process that exists to run that one program. It must have no other host that is
/// given this, and no threads but those of the host and of the profiler.
#[doc(hidden)]
pub fn own_process(host: &mut Host) {
    host.own_process(RawCalls { fork, adopt, ignore_broken_pipes, login, debugging, is_at_mark });
}

fn fork() -> io::Result<i32> {
    // SAFETY: the child has only this thread, and must not need what another was in the middle of.
    // The host has its own threads at rest, the profiler's shares only an atomic and a channel that
    // the child leaves alone, and the C library readies its allocator for a fork.
    Ok(Errno::result(unsafe { libc::fork() })?)
}

fn adopt(number: RawFd) -> Option<OwnedFd> {
    // SAFETY: asking for the flags changes nothing. Rust code opens everything as close-on-exec,
    // and the host asks only about numbers that it does not have. So one that is open without that
    // flag was inherited, and has no owner.
    unsafe { (libc::fcntl(number, libc::F_GETFD) == 0).then(|| OwnedFd::from_raw_fd(number)) }
}

fn ignore_broken_pipes(ignore: bool) {
    // SAFETY: neither action runs any code of this process.
    unsafe { libc::signal(libc::SIGPIPE, if ignore { libc::SIG_IGN } else { libc::SIG_DFL }) };
}

fn login() -> io::Result<Vec<u8>> {
    Errno::ENXIO.set();
    // SAFETY: the result is null or a C string, which is copied before anything can ask again.
    let name = unsafe {
        let name = libc::getlogin();
        (!name.is_null()).then(|| CStr::from_ptr(name).to_bytes().to_vec())
    };
    name.ok_or_else(io::Error::last_os_error)
}

fn debugging(socket: BorrowedFd, wanted: Option<bool>) -> io::Result<bool> {
    let (socket, level, name) = (socket.as_raw_fd(), libc::SOL_SOCKET, libc::SO_DEBUG);
    let mut value = c_int::from(wanted == Some(true));
    let mut size = size_of::<c_int>() as libc::socklen_t;
    // SAFETY: `value` has `size` bytes, and both outlive the call.
    Errno::result(unsafe {
        match wanted {
            Some(_) => libc::setsockopt(socket, level, name, (&raw const value).cast(), size),
            None => libc::getsockopt(socket, level, name, (&raw mut value).cast(), &mut size),
        }
    })?;
    Ok(value != 0)
}

fn is_at_mark(socket: BorrowedFd) -> io::Result<bool> {
    // SAFETY: this is its declaration in POSIX, and it takes any number.
    unsafe extern "C" {
        safe fn sockatmark(socket: c_int) -> c_int;
    }
    Ok(Errno::result(sockatmark(socket.as_raw_fd()))? != 0)
}
