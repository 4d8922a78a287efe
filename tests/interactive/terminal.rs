//! The REPL on a pseudo-terminal.

use rexpect::session::{PtySession, spawn_command};

use crate::common::{MINIML, Scratch};

/// Only a failing test waits this long.
const PATIENCE_MS: u64 = 60_000;
/// The editor asks for bracketed pastes when it is ready for keys.
const READY: &str = "\x1b[?2004h";
const UP: &str = "\x1b[A";

struct Terminal(PtySession);

impl Terminal {
    fn open(scratch: &Scratch) -> Self {
        Self::with_args(scratch, &[])
    }

    fn with_args(scratch: &Scratch, args: &[&str]) -> Self {
        let mut command = std::process::Command::new(MINIML);
        command.args(args);
        command.current_dir(scratch.path(".")).env("TERM", "xterm").env_remove("NO_COLOR");
        command.env("MINIML_HISTORY", scratch.path("history"));
        Self(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    #[track_caller]
    fn enter(&mut self, keys: &str) -> &mut Self {
        self.shows(READY).press(keys).press("\r")
    }

    fn leave(&mut self) {
        self.shows(READY).press("\x04").0.exp_eof().unwrap();
    }
}

#[test]
fn editing_completion_and_history() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::open(&scratch);
    terminal.enter("fun triple 0 = 0\r| triple n = 3 * n;").shows("\x1b[35mfun\x1b[0m");
    terminal.shows("val triple = fn : int -> int");
    terminal.enter("List.tabu\t (3, trip\t)\r").shows("val it = [0, 3, 6] : int list");
    terminal.enter("(1 +\r\r").shows("error");
    terminal.enter("6 * 7;").shows("val it = 42").leave();
    Terminal::open(&scratch).enter(UP).shows("val it = 42").leave();
}

#[test]
fn control_c_stops_an_entry_and_keeps_the_bindings() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::open(&scratch);
    terminal.enter("val kept = 5;").shows("val kept = 5");
    for endless in [
        "while true do ()",
        "TextIO.inputLine TextIO.stdIn",
        "OS.Process.sleep (Time.fromSeconds 100000)",
        "print (IntInf.toString (IntInf.pow (3, 300000000)))",
    ] {
        terminal.enter(&format!("(print (\"go\" ^ \"ing\\n\"); {endless}); val kept = 0;"));
        terminal.shows("going").press("\x03").shows("interrupted");
    }
    terminal.shows(READY).press("val half = (\x03");
    terminal.enter("kept + 1;").shows("val it = 6").leave();
}

#[test]
fn the_sandbox_completes_no_file_name_and_keeps_no_history() {
    let scratch = Scratch::new();
    std::fs::write(scratch.path("private"), "").unwrap();
    let mut terminal = Terminal::with_args(&scratch, &["repl", "--sandbox"]);
    terminal.enter("size \"priv\t\";").shows("val it = 4 : int").leave();
    assert!(!scratch.path("history").exists());
}

#[test]
fn control_c_stops_the_echo_of_a_huge_integer() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::open(&scratch);
    terminal.enter("val first = 1 val huge = IntInf.<< (1, 0w200000000);").shows("val first = 1");
    terminal.press("\x03").enter("IntInf.log2 huge;").shows("val it = 200000000").leave();
}
