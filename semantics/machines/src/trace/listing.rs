//! A run as text: for each state its number, the rule that led to it, and a line for each part.

use std::io::{self, BufWriter, Write};

use miniml_host::standard::Stdout;
use miniml_launch::{Ending, Failure};
use rustc_hash::FxHashSet;

use super::{Need, Observer, Part, View};

const RULE_WIDTH: usize = 14;
/// Where the state starts on a line.
const MARGIN: usize = 6 + RULE_WIDTH + 1;
const LINE_WIDTH: usize = 100;

pub struct Listing<W> {
    out: W,
    /// The number of the latest state, once there is one.
    number: Option<u64>,
    /// Each abbreviation is explained only where it first appears.
    explained: FxHashSet<String>,
    /// Whether the program has left a line unfinished.
    mid_line: bool,
}

impl<W: Write> Listing<W> {
    pub fn new(out: W) -> Self {
        Self { out, number: None, explained: FxHashSet::default(), mid_line: false }
    }
}

/// Lists on standard output what `run` shows, however that ends.
pub fn list_on_stdout(run: impl FnOnce(&mut dyn Observer) -> Ending) -> Ending {
    let mut listing = Listing::new(BufWriter::new(Stdout));
    let ending = run(&mut listing);
    listing.out.flush().map_err(Failure::Output).and(ending)
}

/// The lines of a part, which start with its name if `name_width` leaves room for one.
fn lines(part: &Part, name_width: usize) -> Vec<String> {
    let indented = |name: &str| match name_width {
        0 => String::new(),
        _ => format!("{name:name_width$}  "),
    };
    let (mut lines, mut line) = (Vec::new(), indented(part.name));
    for (position, piece) in part.pieces.iter().enumerate() {
        if position > 0 && MARGIN + line.chars().count() + piece.chars().count() > LINE_WIDTH {
            lines.push(std::mem::replace(&mut line, indented("")));
        }
        line += piece;
    }
    lines.push(line);
    lines
}

impl<W: Write> Observer for Listing<W> {
    fn state(
        &mut self,
        rule: Option<&str>,
        _: u64,
        view: &mut dyn FnMut() -> View,
    ) -> io::Result<()> {
        if std::mem::take(&mut self.mid_line) {
            writeln!(self.out)?;
        }
        if rule.is_none() && self.number.is_some() {
            writeln!(self.out)?;
        }
        let number = *self.number.insert(rule.and(self.number).map_or(0, |last| last + 1));
        let View { parts, legend } = view();
        let names = parts.iter().map(|part| part.name.chars().count());
        let name_width = names.max().filter(|_| parts.len() > 1).unwrap_or(0);
        let new = legend.into_iter().filter(|line| {
            line.need == Need::Always
                || self.explained.insert(line.text.clone()) && line.need == Need::Once
        });
        let explanations = new.map(|line| format!("where {}", line.text));
        let mut margin = format!("{number:4}  {}", rule.unwrap_or_default());
        for line in parts.iter().flat_map(|part| lines(part, name_width)).chain(explanations) {
            let margin = std::mem::take(&mut margin);
            writeln!(self.out, "{margin:width$} {}", line.trim_end(), width = MARGIN - 1)?;
        }
        Ok(())
    }

    fn output(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.mid_line = bytes.last().map_or(self.mid_line, |&last| last != b'\n');
        self.out.write_all(bytes)
    }
}
