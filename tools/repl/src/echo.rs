//! The text of an echo: as much of a value as `Control.Print` allows, wrapped to the terminal.

use std::io::{self, Write};

use miniml_engine::{Function, Halt, Toplevel};
use miniml_host::show::{Options, ShowError};
use miniml_host::standard::Stdout;

const PRINT_CONTROLS: &str = "let open Control.Print in
  fn () => (!printDepth, !printLength, !stringDepth, !intinfDepth, !linewidth) end";

/// What `linewidth` starts as. Until it is changed, the terminal's width is used.
const DEFAULT_WIDTH: usize = 79;
/// Sharing can make a value's text exponentially longer than the value, so it is cut here.
const MAX_BYTES: usize = 64 << 20;
const INDENT: &str = "  ";

type PrintControls = (i64, i64, i64, i64, i64);

pub struct Layout {
    controls: Function<(), PrintControls>,
    pub terminal_width: Option<usize>,
}

/// How the echoes of one entry are printed.
pub struct Style {
    options: Options,
    width: usize,
}

impl Layout {
    pub fn new(toplevel: &mut Toplevel) -> Result<Self, Halt> {
        Ok(Self { controls: toplevel.function(PRINT_CONTROLS)?, terminal_width: None })
    }

    /// Reads the controls. If the heap is too full even for that, values are printed whole.
    pub fn style(&self, toplevel: &mut Toplevel) -> Style {
        let controls = toplevel.call_unmetered(&self.controls).ok().map(<[i64; 5]>::from);
        let [depth, length, characters, digits, width] =
            std::array::from_fn(|at| controls.map(|all| usize::try_from(all[at]).unwrap_or(0)));
        let chosen = width.filter(|&width| width != DEFAULT_WIDTH);
        let width = chosen.or(self.terminal_width).unwrap_or(DEFAULT_WIDTH);
        let limits = Options { depth, length, characters, digits, ..Options::default() };
        Style { options: Options { max_bytes: MAX_BYTES, width: Some(width), ..limits }, width }
    }
}

impl Style {
    /// `val name = VALUE : ty`. The type goes on a line of its own if it does not fit after that.
    pub fn binding(
        &self,
        name: &str,
        ty: &str,
        show: impl FnOnce(&Options) -> Result<String, ShowError>,
    ) -> String {
        let mut text = format!("val {name} = ");
        text += &match show(&Options { column: text.len(), ..self.options }) {
            Ok(value) => value,
            Err(ShowError::TooLong(start) | ShowError::Cutoff(_, start)) => start + "...",
            Err(ShowError::Malformed) => "<malformed>".to_owned(),
        };
        let column = text.rsplit('\n').next().unwrap_or_default().len();
        if column + " : ".len() + ty.len() <= self.width {
            format!("{text} : {ty}\n")
        } else {
            text + "\n" + &self.specification(&format!("{INDENT}: {ty}"))
        }
    }

    /// Breaks each line that is too long before a `|`, `*` or `->`, or after a comma.
    pub fn specification(&self, text: &str) -> String {
        let mut wrapped = String::new();
        for line in text.lines() {
            let margin = " ".repeat(line.len() - line.trim_start().len()) + INDENT;
            let mut column = 0;
            for phrase in phrases(line) {
                let phrase = if column > margin.len() && column + phrase.len() > self.width {
                    wrapped.extend(["\n", &margin]);
                    column = margin.len();
                    phrase.trim_start()
                } else {
                    phrase
                };
                wrapped += phrase;
                column += phrase.len();
            }
            wrapped.push('\n');
        }
        wrapped
    }
}

/// The line in parts, each but the first of which starts with a space where it may be broken.
fn phrases(line: &str) -> impl Iterator<Item = &str> {
    let may_break = |&at: &usize| {
        line[..at].ends_with(',')
            || [" | ", " * ", " -> "].iter().any(|it| line[at..].starts_with(it))
    };
    let ends = line.match_indices(' ').map(|(at, _)| at).filter(may_break).chain([line.len()]);
    ends.scan(0, |start, end| Some(&line[std::mem::replace(start, end)..end]))
}

/// Writes to standard output, a little at a time so that Ctrl-C can end a long value.
pub fn write(text: &str, is_interrupted: impl Fn() -> bool) -> io::Result<()> {
    for chunk in text.as_bytes().chunks(4096) {
        if is_interrupted() {
            break;
        }
        Stdout.write_all(chunk)?;
    }
    Ok(())
}
