//! The commands that show the semantics: `step`, `derive`, `normalize`, the de Bruijn form and
//! `check --against`.

mod agreement;
#[allow(dead_code, reason = "other tests use the rest of it")]
#[path = "../common/mod.rs"]
mod common;
mod generator;
mod limits;
mod page;
mod stepper;
mod texts;
mod typing;

use common::{MINIML, Scratch};

const TEXTBOOK_MACHINES: [&str; 10] =
    ["cc", "scc", "ck", "cek", "secd", "cch", "cs", "ceks", "cls", "cpm"];
const OMEGA: &str = "(lam x. x x) (lam x. x x)";

/// What a command printed, and how it ended.
struct Printed {
    status: Option<i32>,
    out: String,
    err: String,
}

/// Runs `miniml COMMAND -e PROGRAM`.
fn miniml(command: &str, program: &str) -> Printed {
    Scratch::new().miniml(command.split(' ').chain(["-e", program]))
}

/// Runs `miniml COMMAND NAME` on a file that holds `program`.
fn on_file(command: &str, name: &str, program: &str) -> Printed {
    let scratch = Scratch::new();
    std::fs::write(scratch.path(name), program).unwrap();
    scratch.miniml(command.split(' ').chain([name]))
}

impl Scratch {
    fn miniml<'a>(&self, args: impl IntoIterator<Item = &'a str>) -> Printed {
        let finished = self.run(MINIML, args);
        let out = String::from_utf8(finished.stdout).unwrap();
        Printed { status: finished.status, out, err: finished.stderr }
    }
}

impl Printed {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        self
    }

    #[track_caller]
    fn complains(self, words: &str) -> Self {
        assert!(self.err.contains(words), "no `{words}` in: {}", self.err);
        self
    }

    /// The lines of a successful command, with runs of spaces made single.
    #[track_caller]
    fn lines(self) -> Vec<String> {
        self.exits(0).out.lines().map(squeeze).collect()
    }

    #[track_caller]
    fn result(self) -> String {
        self.lines().pop().unwrap_or_default()
    }

    /// Each state of a listing on one line, without its number.
    fn states(&self) -> Vec<String> {
        let mut states: Vec<String> = Vec::new();
        for line in self.out.lines().filter(|line| line.starts_with(' ')) {
            match (line.starts_with("     "), states.last_mut()) {
                (true, Some(state)) => *state += &format!(" {}", squeeze(line)),
                _ => states.push(squeeze(&line[4..])),
            }
        }
        states
    }

    /// The rule of each step.
    fn rules(&self) -> Vec<String> {
        self.states()
            .iter()
            .skip(1)
            .map(|state| state.split(' ').next().unwrap().to_owned())
            .collect()
    }
}

fn squeeze(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}
