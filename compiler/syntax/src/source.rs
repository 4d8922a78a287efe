//! Source texts and positions in them.
//!
//! All files share one space of byte offsets, so a [`Span`] is two numbers and names its file too.

/// A range of bytes in a [`SourceMap`]. The default span is in no file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// Which keywords and predefined names a file sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Standard ML '97.
    Standard,
    /// Standard ML plus the notation of the textbooks.
    Textbook,
}

/// Who wrote a file. Only the library may name primitives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    Library,
}

/// Which of the forms that other systems add to Standard ML a file may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extensions {
    /// None: each is an error that names it.
    Refused,
    /// Those that give no program of Standard ML another meaning.
    #[default]
    Harmless,
    /// Also `(*)`, which starts a comment to the end of the line.
    WithLineComments,
}

/// A part of a generated file that is a copy of the text at the offset `original`.
#[derive(Clone, Copy, Debug)]
pub struct Copied {
    pub span: Span,
    pub original: u32,
}

/// One decoded file, its lines ended by `\n`.
#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    pub dialect: Dialect,
    pub origin: Origin,
    pub extensions: Extensions,
    /// The offset of the first byte of `text` in the map.
    pub base: u32,
    /// If the text was generated, its parts that come from another file, in order.
    pub copies: Vec<Copied>,
    line_starts: Vec<u32>,
    /// Where the bytes that continue a character are, so that a column needs no scan of its line.
    continuation_bytes: Vec<u32>,
}

impl SourceFile {
    /// The line, counted from 1, that holds this byte of `text`.
    pub(crate) fn line_at(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The bytes of `text` on this line, without its newline.
    pub(crate) fn line_range(&self, line: u32) -> std::ops::Range<usize> {
        let next = self.line_starts.get(line as usize);
        let end = next.map_or(self.text.len(), |&start| start as usize - 1);
        self.line_starts[line as usize - 1] as usize..end
    }
}

/// A position as a person counts it: from 1, and in characters.
#[derive(Clone, Copy, Debug)]
pub struct Location<'a> {
    pub file: &'a SourceFile,
    pub line: u32,
    pub column: u32,
}

/// Every file of a compilation.
#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    /// Adds a file; `None` if the files together would pass 4 GiB.
    pub fn add(
        &mut self,
        name: String,
        text: String,
        dialect: Dialect,
        origin: Origin,
    ) -> Option<&mut SourceFile> {
        // The gap of one byte gives each end of file an offset of its own, and leaves 0 unused.
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() as u32) + 1;
        u32::try_from(text.len() + 1).ok()?.checked_add(base)?;
        let mut line_starts = vec![0];
        let mut continuation_bytes = Vec::new();
        for (offset, byte) in (0..).zip(text.bytes()) {
            match byte {
                b'\n' => line_starts.push(offset + 1),
                0x80..=0xBF => continuation_bytes.push(offset),
                _ => {}
            }
        }
        self.files.push(SourceFile {
            name,
            text,
            dialect,
            origin,
            extensions: Extensions::default(),
            base,
            copies: Vec::new(),
            line_starts,
            continuation_bytes,
        });
        self.files.last_mut()
    }

    /// In the order in which they were added.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter()
    }

    /// The file that `span` starts in.
    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        let after = self.files.partition_point(|file| file.base <= span.start);
        self.files.get(after.checked_sub(1)?)
    }

    /// Where a person wrote `span`. In a generated file, that is its first copied part, if any.
    pub fn original(&self, span: Span) -> Span {
        let copies = self.file(span).map_or(&[][..], |file| &file.copies);
        let first = copies.get(copies.partition_point(|copy| copy.span.end <= span.start));
        match first.filter(|copy| copy.span.start < span.end.max(span.start + 1)) {
            None => span,
            Some(&Copied { span: Span { start, end }, original }) => {
                let place = |offset: u32| original + (offset.clamp(start, end) - start);
                Span { start: place(span.start), end: place(span.end) }
            }
        }
    }

    /// Where [the original](Self::original) of `span` starts.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let span = self.original(span);
        let file = self.file(span)?;
        let offset = span.start - file.base;
        let line = file.line_at(offset);
        let characters_before = |offset: u32| {
            offset - file.continuation_bytes.partition_point(|&byte| byte < offset) as u32
        };
        let column =
            characters_before(offset) - characters_before(file.line_starts[line as usize - 1]) + 1;
        Some(Location { file, line, column })
    }
}
