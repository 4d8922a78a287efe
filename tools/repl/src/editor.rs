//! The REPL on a terminal: line editing, history, completion and highlighting.

use std::borrow::Cow;
use std::cell::RefCell;
use std::env;
use std::io;
use std::ops::ControlFlow::{Break, Continue};
use std::path::PathBuf;

use miniml_driver::{Input, terminal_colour};
use miniml_launch::{self as launch, Failure};
use miniml_syntax::{Colour, Dialect, Piece, pieces};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use crate::commands::COMMANDS;
use crate::entries::Entries;
use crate::{Next, Repl, survive};

const BANNER: &str = concat!(
    "miniml ",
    env!("CARGO_PKG_VERSION"),
    ". End an entry with `;`. For help, type :help\n"
);
const PROMPT: &str = "- ";
const HISTORY_ENTRIES: usize = 1000;

struct Assistant<'r, 'a> {
    repl: &'r RefCell<Repl<'a>>,
    dialect: Dialect,
    coloured: bool,
}

type LineEditor<'r, 'a> = Editor<Assistant<'r, 'a>, FileHistory>;

/// Loads `files`, and then obeys what is typed until the input ends.
pub(crate) fn converse(repl: &RefCell<Repl>, files: &[PathBuf]) -> Next {
    let mut editor = open(repl).map_or_else(unreadable, Continue)?;
    // Without a history the REPL is still of use, so a failure to keep one is passed over.
    let history = history_file().filter(|_| !repl.borrow().sandbox);
    history.iter().for_each(|path| _ = editor.load_history(path));
    survive(launch::print(BANNER))?;
    measure(&mut editor, repl).load(files)?;
    loop {
        let text = match editor.readline(PROMPT) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                launch::note("error: the terminal sent text that is not UTF-8");
                continue;
            }
            Err(ReadlineError::Eof) => return Continue(()),
            Err(error) => return unreadable(error),
        };
        _ = editor.add_history_entry(text.trim());
        history.iter().for_each(|path| _ = editor.append_history(path));
        let mut repl = measure(&mut editor, repl);
        let mut entries = Entries::new(repl.dialect);
        entries.push(&text);
        repl.obey_all(entries)?;
    }
}

fn open<'r, 'a>(repl: &'r RefCell<Repl<'a>>) -> rustyline::Result<LineEditor<'r, 'a>> {
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::with_config(config)?;
    let (dialect, coloured) = (repl.borrow().dialect, matches!(terminal_colour(), Colour::Always));
    editor.set_helper(Some(Assistant { repl, dialect, coloured }));
    signal_hook::flag::register(signal_hook::consts::SIGINT, repl.borrow().interrupt.clone())?;
    Ok(editor)
}

/// The REPL, told how wide the terminal is now.
fn measure<'r, 'a>(
    editor: &mut LineEditor,
    repl: &'r RefCell<Repl<'a>>,
) -> std::cell::RefMut<'r, Repl<'a>> {
    let mut repl = repl.borrow_mut();
    let columns = editor.dimensions().map(|(columns, _)| usize::from(columns));
    // A line that fills the last column would leave an empty one after it on some terminals.
    repl.layout.terminal_width = columns.map(|columns| columns.saturating_sub(1));
    repl
}

fn unreadable<T>(error: ReadlineError) -> std::ops::ControlFlow<launch::Ending, T> {
    Break(Err(Failure::Read { path: "<stdin>".into(), error: io::Error::other(error) }))
}

fn history_file() -> Option<PathBuf> {
    match env::var_os("MINIML_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => Some(env::home_dir()?.join(".miniml_history")),
    }
}

impl Helper for Assistant<'_, '_> {}

impl Hinter for Assistant<'_, '_> {
    type Hint = String;
}

impl Validator for Assistant<'_, '_> {
    /// Enter submits finished entries. An empty line finishes one that has nothing open, and a
    /// second finishes any, so that the compiler can say what is missing.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let text = context.input();
        let mut entries = Entries::new(self.dialect);
        entries.push(text);
        while entries.next_complete().is_some() {}
        let empty_lines = text.rsplit('\n').take_while(|line| line.trim().is_empty()).count();
        let is_ended = empty_lines > usize::from(entries.is_open()) || entries.rest().is_none();
        Ok(if is_ended { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Assistant<'_, '_> {
    fn highlight<'l>(&self, line: &'l str, _cursor: usize) -> Cow<'l, str> {
        if !self.coloured || line.starts_with(':') {
            return line.into();
        }
        let (mut painted, mut copied) = (String::new(), 0);
        for (piece, range) in pieces(line, self.dialect) {
            let style = match piece {
                Piece::Keyword => "35",
                Piece::Number => "36",
                Piece::String => "32",
                Piece::Comment | Piece::Unfinished => "2",
                Piece::Invalid => "31",
                Piece::Name | Piece::Other => continue,
            };
            let (before, text) = (&line[copied..range.start], &line[range.clone()]);
            painted.extend([before, "\x1b[", style, "m", text, "\x1b[0m"]);
            copied = range.end;
        }
        (painted + &line[copied..]).into()
    }

    fn highlight_char(&self, _line: &str, _cursor: usize, kind: CmdKind) -> bool {
        self.coloured && kind != CmdKind::MoveCursor
    }
}

impl Completer for Assistant<'_, '_> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let last = pieces(before, self.dialect).last();
        let in_string =
            last.is_some_and(|(piece, at)| piece == Piece::Invalid && before[at].starts_with('"'));
        if in_string || (before.starts_with(":l") && before.contains(' ')) {
            if self.repl.borrow().sandbox {
                return Ok((cursor, Vec::new()));
            }
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || "_'.".contains(c);
        let (context, long_name) = before.split_at(before.trim_end_matches(is_in_name).len());
        let (structure, prefix) = long_name.rsplit_once('.').unwrap_or(("", long_name));
        let mut names = match (context, structure) {
            (":", _) => COMMANDS.map(|(name, ..)| name).to_vec(),
            // With nothing to complete, Tab indents.
            _ if long_name.is_empty() => vec!["  "],
            (_, "") => self.repl.borrow().toplevel.session().names(self.dialect),
            _ => self.members(structure),
        };
        names.retain(|name| name.starts_with(prefix));
        names.sort_unstable();
        names.dedup();
        let pair = |name: &str| Pair { display: name.to_owned(), replacement: name.to_owned() };
        Ok((cursor - prefix.len(), names.into_iter().map(pair).collect()))
    }
}

impl<'a> Assistant<'_, 'a> {
    /// Checking a declaration of the structure loads it, if it is the library's.
    fn members(&self, structure: &str) -> Vec<&'a str> {
        let (name, text) = ("<completion>".to_owned(), format!("structure S = {structure}"));
        let input = Input::Text { name, text, dialect: self.dialect };
        let toplevel = &mut self.repl.borrow_mut().toplevel;
        toplevel.clear_interrupt();
        toplevel.check(&[input]).map(|it| it.entry.bindings.members(&["S"])).unwrap_or_default()
    }
}
