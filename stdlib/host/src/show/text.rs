//! Text of bounded length, with bracketed groups whose items can be wrapped to a width.

use super::{Options, ShowError};

/// What a position in the text means to the wrapping.
#[derive(Clone, Copy)]
enum Mark {
    Open,
    /// A space that may become a new line.
    Space,
    Close,
}

pub(super) struct Text {
    line: String,
    /// Kept only if there is a width to wrap to.
    marks: Vec<(usize, Mark)>,
    options: Options,
}

impl Text {
    pub(super) fn new(options: &Options) -> Self {
        Self { line: String::new(), marks: Vec::new(), options: *options }
    }

    pub(super) fn room(&self) -> usize {
        self.options.max_bytes - self.line.len()
    }

    pub(super) fn len(&self) -> usize {
        self.line.len()
    }

    /// The memory that the text will take, with its wrapped form and the engine's copy.
    pub(super) fn footprint(&self) -> usize {
        2 * (self.line.len() + size_of_val(&self.marks[..]))
    }

    /// Gives up the text so far.
    pub(super) fn take(&mut self) -> String {
        std::mem::take(&mut self.line)
    }

    pub(super) fn too_long(&mut self) -> ShowError {
        ShowError::TooLong(self.take())
    }

    pub(super) fn push(&mut self, text: &str) -> Result<(), ShowError> {
        let fits = text.floor_char_boundary(self.room());
        self.line.push_str(&text[..fits]);
        if fits == text.len() { Ok(()) } else { Err(self.too_long()) }
    }

    pub(super) fn open(&mut self, bracket: &str) -> Result<(), ShowError> {
        self.push(bracket)?;
        self.mark(Mark::Open);
        Ok(())
    }

    pub(super) fn comma(&mut self) -> Result<(), ShowError> {
        self.push(",")?;
        self.mark(Mark::Space);
        self.push(" ")
    }

    pub(super) fn close(&mut self, bracket: &str) -> Result<(), ShowError> {
        self.mark(Mark::Close);
        self.push(bracket)
    }

    fn mark(&mut self, mark: Mark) {
        if self.options.width.is_some() {
            self.marks.push((self.line.len(), mark));
        }
    }

    pub(super) fn finish(self) -> String {
        match self.options.width {
            Some(width) => self.wrap(width),
            None => self.line,
        }
    }

    /// Starts a new line, under the group's first item, before each item that would not fit.
    fn wrap(&self, width: usize) -> String {
        let mut wrapped = String::new();
        let mut indents = Vec::new();
        let (mut copied, mut column) = (0, self.options.column);
        for (&(offset, mark), item_end) in self.marks.iter().zip(self.item_ends()) {
            wrapped.push_str(&self.line[copied..offset]);
            column += offset - copied;
            copied = offset;
            match mark {
                Mark::Open => indents.push(column.min(width / 2)),
                Mark::Close => drop(indents.pop()),
                Mark::Space if column + (item_end - offset) > width => {
                    column = indents.last().copied().unwrap_or(0);
                    wrapped.push('\n');
                    wrapped.extend(std::iter::repeat_n(' ', column));
                    copied += 1;
                }
                Mark::Space => {}
            }
        }
        wrapped + &self.line[copied..]
    }

    /// For each mark, the next space that is in the same group or an outer one.
    fn item_ends(&self) -> Vec<usize> {
        let mut ends = vec![0; self.marks.len()];
        let mut outer = Vec::new();
        let mut next = self.line.len();
        for (&(offset, mark), end) in self.marks.iter().zip(&mut ends).rev() {
            *end = next;
            match mark {
                Mark::Close => outer.push(next),
                Mark::Space => next = offset,
                Mark::Open => next = outer.pop().unwrap_or(next),
            }
        }
        ends
    }
}
