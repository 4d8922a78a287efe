//! Programs among the things of Unix: signals, pipes, permissions and time zones.

mod files;
mod native;
#[cfg(target_os = "linux")]
mod posix;
mod signals;
mod standalone;
mod streams;
mod zones;

use std::io::{PipeWriter, Write};
use std::os::fd::AsFd;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use nix::fcntl::{FcntlArg, OFlag, fcntl};

use crate::common::{MINIML, Scratch, VM};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// A declaration by which a program tells how far it has come, and flushes nothing.
const MARK: &str = "val _ = TextIO.openOut \"mark\"";

impl Scratch {
    /// Each way of running `a.sml`.
    fn runners(&self) -> [Command; 4] {
        self.miniml("compile a.sml").exits(0);
        let ways = [(MINIML, "run a.sml"), (MINIML, "interp a.sml"), (MINIML, "repl a.sml")];
        let [run, interp, repl] = ways.map(|(binary, args)| self.prepare(binary, args));
        [run, interp, repl, self.prepare(VM, "a.mbc")]
    }

    fn prepare(&self, binary: &str, args: &str) -> Command {
        let mut command = self.command(binary);
        command.args(args.split(' '));
        command
    }

    fn await_mark(&self) {
        eventually(|| std::fs::remove_file(self.path("mark")).ok());
    }
}

#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(start.elapsed() < PATIENCE, "it never happened");
        thread::sleep(Duration::from_millis(1));
    }
}

fn set_blocking(stream: impl AsFd, blocking: bool) {
    let flags = if blocking { OFlag::empty() } else { OFlag::O_NONBLOCK };
    fcntl(stream, FcntlArg::F_SETFL(flags)).unwrap();
}

/// Leaves the pipe non-blocking, and gives the number of bytes that it took.
fn fill(mut pipe: &PipeWriter) -> usize {
    set_blocking(pipe, false);
    std::iter::from_fn(|| pipe.write(&[b'.'; 4096]).ok()).sum()
}
