//! Draws a [`Diagnostic`] under the source that it speaks of.
//!
//! The time taken and the text made do not depend on the size of the file or of its lines.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, Label, Location, Severity, SourceMap};

/// The most lines of one label that are shown; a longer one is marked on its first line.
const LABEL_LINES: u32 = 8;
/// Labels that start within this many lines of one another share an excerpt.
const NEARBY_LINES: u32 = 40;
/// Of a line with more bytes than this, only a window is shown.
const LONG_LINE: usize = 400;
/// The bytes on each side of a label's start in such a window.
const WINDOW: usize = 50;

/// Whether text is styled with a terminal's escape codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Never,
    Always,
}

impl Diagnostic {
    /// The text for a person to read, with `FILE:LINE:COLUMN` and a final newline.
    pub fn render(&self, sources: &SourceMap, colour: Colour) -> String {
        let level = match self.code.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(&self.message).id(self.code.to_string());
        let primary = self.primary.iter().map(|label| (AnnotationKind::Primary, label));
        let secondary = self.secondary.iter().map(|label| (AnnotationKind::Context, label));
        let marks =
            primary.chain(secondary).filter_map(|(kind, label)| Mark::new(kind, label, sources));
        let excerpts = excerpts(marks);
        let group = Group::with_title(title)
            .elements(excerpts.iter().map(|marks| snippet(marks)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = match colour {
            Colour::Never => Renderer::plain(),
            Colour::Always => Renderer::styled(),
        };
        let text = renderer.render(&[group]) + "\n";
        excerpts.iter().fold(text, |text, marks| marks[0].correct_column(text))
    }
}

/// A label, placed in its file.
struct Mark<'a> {
    kind: AnnotationKind,
    message: &'a str,
    start: Location<'a>,
    /// The bytes of the file to underline.
    range: Range<usize>,
    /// The whole lines that hold them.
    lines: Range<usize>,
}

impl<'a> Mark<'a> {
    fn new(kind: AnnotationKind, label: &'a Label, sources: &'a SourceMap) -> Option<Self> {
        let span = sources.original(label.span);
        let start = sources.locate(span)?;
        let file = start.file;
        let offset = |at: u32| file.text.floor_char_boundary(at.saturating_sub(file.base) as usize);
        let from = offset(span.start);
        let to = offset(span.end).max(from);
        let first = file.line_range(start.line);
        let last_line = file.line_at(to as u32);
        let last = file.line_range(last_line);
        let fits = last_line - start.line < LABEL_LINES && last.end - first.start <= 4 * LONG_LINE;
        let lines = if fits { first.start..last.end } else { first };
        Some(Mark { kind, message: &label.message, start, range: from..to.min(lines.end), lines })
    }

    /// The bytes to show of its first line, if that is too long to show whole.
    fn window(&self) -> Option<Range<usize>> {
        let Location { file, line, .. } = self.start;
        let whole = Some(file.line_range(line)).filter(|whole| whole.len() > LONG_LINE)?;
        let from = self.range.start.saturating_sub(WINDOW).max(whole.start);
        let to = (self.range.start + WINDOW).min(whole.end);
        Some(file.text.floor_char_boundary(from)..file.text.floor_char_boundary(to))
    }

    /// The renderer counts a column from the start of the window, not of the line.
    fn correct_column(&self, text: String) -> String {
        let Some(window) = self.window() else { return text };
        let Location { file, line, column } = self.start;
        let in_window = file.text[window.start..self.range.start].chars().count() as u32 + 1;
        let place = |column| format!("{}:{line}:{column}\n", file.name);
        text.replacen(&place(in_window), &place(column), 1)
    }

    fn is_near(&self, other: &Mark<'_>) -> bool {
        let extent = self.lines.end.max(other.lines.end) - self.lines.start.min(other.lines.start);
        self.start.file.base == other.start.file.base
            && self.start.line.abs_diff(other.start.line) <= NEARBY_LINES
            && extent <= NEARBY_LINES as usize * LONG_LINE
            && self.window().is_none()
            && other.window().is_none()
    }
}

/// Sorts marks into those that are drawn together. The first mark stays first.
fn excerpts<'a>(marks: impl Iterator<Item = Mark<'a>>) -> Vec<Vec<Mark<'a>>> {
    let mut excerpts: Vec<Vec<Mark<'a>>> = Vec::new();
    for mark in marks {
        match excerpts.iter_mut().find(|excerpt| excerpt[0].is_near(&mark)) {
            Some(excerpt) => excerpt.push(mark),
            None => excerpts.push(vec![mark]),
        }
    }
    excerpts
}

fn snippet<'a>(marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let file = marks[0].start.file;
    let shown = marks[0].window().unwrap_or_else(|| {
        marks.iter().fold(marks[0].lines.clone(), |extent, mark| {
            extent.start.min(mark.lines.start)..extent.end.max(mark.lines.end)
        })
    });
    let annotations = marks.iter().map(|mark| {
        let range = mark.range.start - shown.start..mark.range.end.min(shown.end) - shown.start;
        mark.kind.span(range).label(Some(mark.message).filter(|message| !message.is_empty()))
    });
    Snippet::source(&file.text[shown.clone()])
        .path(&file.name)
        .line_start(file.line_at(shown.start as u32) as usize)
        .annotations(annotations)
}
