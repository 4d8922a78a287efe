//! What a program has printed is seen while it runs, and when a signal ends it.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Once};

use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGTERM};
use nix::sys::signal::kill;
use nix::unistd::Pid;

use super::{MARK, eventually, fill, set_blocking};
use crate::common::{MINIML, Scratch};

const SPIN: &str = "while true do ()";

/// A process that does not outlive its test.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> Self {
        // The tests may have been started with signals ignored. A child would inherit that, but
        // does not inherit a handler.
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(|| {
            for signal in [SIGINT, SIGHUP] {
                let always = Arc::new(true.into());
                signal_hook::flag::register_conditional_default(signal as i32, always).unwrap();
            }
        });
        Self(command.spawn().unwrap())
    }

    fn send(&self, signal: Signal) {
        kill(Pid::from_raw(self.0.id() as i32), signal).unwrap();
    }

    fn end(&mut self) -> ExitStatus {
        eventually(|| self.0.try_wait().unwrap())
    }

    fn output(&mut self) -> String {
        io::read_to_string(self.0.stdout.take().unwrap()).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn printing_before(activity: &str) -> Scratch {
    Scratch::with("a.sml", &format!("val () = print \"started\" {MARK} val _ = {activity}"))
}

#[test]
fn a_signal_loses_no_output_whatever_the_program_is_doing() {
    let activities = [
        SPIN,
        "TextIO.inputLine TextIO.stdIn",
        "OS.Process.sleep (Time.fromSeconds 1000)",
        "print (IntInf.toString (IntInf.pow (7, 100000000)))",
    ];
    for activity in activities {
        let scratch = printing_before(activity);
        for mut runner in scratch.runners() {
            for signal in [SIGINT, SIGTERM, SIGHUP] {
                let mut child = Running::start(runner.stdin(Stdio::piped()).stdout(Stdio::piped()));
                scratch.await_mark();
                child.send(signal);
                assert_eq!(child.end().signal(), Some(signal as i32), "{runner:?}: {activity}");
                assert_eq!(child.output(), "started", "{runner:?}: {activity}");
            }
        }
    }
}

#[test]
fn output_shows_while_the_program_computes() {
    let scratch = printing_before(SPIN);
    for mut runner in scratch.runners() {
        let _child = Running::start(runner.stdout(File::create(scratch.path("out")).unwrap()));
        eventually(|| (scratch.read("out") == b"started").then_some(()));
    }
}

#[test]
fn a_full_pipe_does_not_keep_a_signal_from_ending_the_process() {
    for activity in [SPIN, "while true do print \"more\""] {
        let scratch = printing_before(activity);
        let (_reader, writer) = io::pipe().unwrap();
        fill(&writer);
        set_blocking(&writer, true);
        let mut child = Running::start(scratch.prepare(MINIML, "a.sml").stdout(writer));
        scratch.await_mark();
        child.send(SIGTERM);
        assert_eq!(child.end().signal(), Some(SIGTERM as i32));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let scratch = printing_before("print (valOf (TextIO.inputLine TextIO.stdIn))");
    let mut shell = scratch.command("/bin/sh");
    shell.args(["-c", "trap '' INT; exec \"$0\" a.sml", MINIML]);
    let mut child = Running::start(shell.stdin(Stdio::piped()).stdout(Stdio::piped()));
    scratch.await_mark();
    child.send(SIGINT);
    child.0.stdin.take().unwrap().write_all(b" and ended\n").unwrap();
    assert_eq!(child.end().code(), Some(0));
    assert_eq!(child.output(), "started and ended\n");
}

#[test]
#[cfg(target_os = "linux")]
fn output_is_kept_under_a_limit_on_addresses() {
    let scratch = printing_before(SPIN);
    let mut shell = scratch.command("/bin/sh");
    shell.args(["-c", "ulimit -v 200000; exec \"$0\" a.sml", MINIML]);
    let mut child = Running::start(shell.stdout(Stdio::piped()));
    scratch.await_mark();
    child.send(SIGTERM);
    assert_eq!(child.end().signal(), Some(SIGTERM as i32));
    assert_eq!(child.output(), "started");
}

#[test]
fn a_command_that_the_program_starts_can_be_signalled() {
    let scratch = printing_before("OS.Process.system \"kill $$; echo survived\"");
    scratch.miniml("a.sml").exits(0).prints("started");
}

#[test]
fn an_embedded_engine_leaves_the_signals_to_its_host() {
    let blocked = || nix::sys::signal::SigSet::thread_get_mask().unwrap();
    let before = blocked();
    let mut engine = miniml::Engine::new(&miniml::Options::new());
    engine.load("val () = print \"\"").unwrap();
    assert_eq!(blocked(), before);
}
