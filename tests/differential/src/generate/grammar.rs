//! Reads a file of forms. `forms/README.md` gives their notation.

use super::types::{Head, Type};

#[derive(Debug, thiserror::Error)]
#[error("line {line} of the forms: {problem}")]
pub struct GrammarError {
    line: usize,
    problem: String,
}

type Parsed<T> = Result<T, String>;

/// A kind of program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Style {
    /// One expression of the textbooks' fragment: no state, modules or declared types
    #[value(skip)]
    Textbook,
    /// A few declarations, in the whole language
    Small,
    /// Structures, functors and runs of them, of 5 to 50 KB, in the whole language
    Large,
    /// The same, in no more than the Standard ML that Poly/ML has
    Standard,
}

impl Style {
    pub fn is_large(self) -> bool {
        matches!(self, Self::Large | Self::Standard)
    }
}

/// The forms that programs are made of.
pub struct Grammar {
    pub style: Style,
    /// The name of each section. A form is an example of its section's construct.
    pub constructs: Vec<&'static str>,
    /// Small programs are made this many times their usual size.
    pub scale: u32,
    pub(super) forms: Vec<Form>,
    /// How many of the constructs, from the first, every program has.
    pub(super) essential: usize,
}

pub(super) struct Form {
    pub construct: usize,
    pub weight: u32,
    pub result: Type,
    pub pieces: Vec<Piece>,
    pub unknowns: Vec<u8>,
    /// How much of a program's size the form's own text takes.
    pub cost: u32,
    pub holes: u32,
    pub has_loop: bool,
}

pub(super) enum Piece {
    Text(&'static str),
    Name(&'static str),
    Type(Type),
    Structure(Type),
    /// Writes an annotated name, and brings it into scope.
    Parameter(&'static str, Type),
    /// Brings a name into scope, and writes nothing.
    Bind(&'static str, Type),
    Hole(Hole, Type),
    Scope(Vec<Piece>),
    Choice(Vec<Vec<Piece>>),
}

/// What the generator is asked to make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hole {
    Expression,
    Small,
    Leaf,
    Call,
    Variable,
    Build,
    Edge,
    Pattern,
    Rules,
    Handlers,
    Wide,
    Tangle,
    Throw,
    Count,
    Show,
    Shown,
    Seen,
    Latest,
    Values,
    Routine,
    Declarations,
    Items,
    Datatype,
}

const HOLES: [(&str, Hole); 23] = [
    ("", Hole::Expression),
    ("small", Hole::Small),
    ("leaf", Hole::Leaf),
    ("call", Hole::Call),
    ("variable", Hole::Variable),
    ("build", Hole::Build),
    ("edge", Hole::Edge),
    ("pattern", Hole::Pattern),
    ("rules", Hole::Rules),
    ("handlers", Hole::Handlers),
    ("wide", Hole::Wide),
    ("tangle", Hole::Tangle),
    ("throw", Hole::Throw),
    ("count", Hole::Count),
    ("show", Hole::Show),
    ("shown", Hole::Shown),
    ("seen", Hole::Seen),
    ("latest", Hole::Latest),
    ("values", Hole::Values),
    ("routine", Hole::Routine),
    ("decs", Hole::Declarations),
    ("items", Hole::Items),
    ("datatype", Hole::Datatype),
];

const CHARACTERS_PER_COST: usize = 40;

/// Ends the heading of a construct that [`Style::Standard`] does without.
const NOT_STANDARD: &str = " (not standard)";

impl Grammar {
    pub fn new(style: Style) -> Result<Self, GrammarError> {
        let mut grammar =
            Self { style, constructs: Vec::new(), scale: 1, forms: Vec::new(), essential: 0 };
        if style.is_large() {
            grammar.read(include_str!("../../forms/programs.txt"))?;
        }
        // The first construct of the next file is that of variables and values.
        grammar.essential = grammar.constructs.len() + 1;
        if style == Style::Textbook {
            grammar.read(include_str!("../../forms/textbook.txt"))?;
        } else {
            grammar.read(include_str!("../../forms/functions.txt"))?;
            grammar.read(include_str!("../../forms/data.txt"))?;
            grammar.read(include_str!("../../forms/control.txt"))?;
            grammar.read(include_str!("../../forms/numbers.txt"))?;
            grammar.read(include_str!("../../forms/representations.txt"))?;
        }
        Ok(grammar)
    }

    fn read(&mut self, file: &'static str) -> Result<(), GrammarError> {
        let mut heading = "";
        for (line, entry) in entries(file) {
            if let Some(next) = entry.strip_prefix("== ") {
                heading = next;
            } else if !entry.is_empty() && !entry.starts_with('#') {
                let form = form(entry).map_err(|problem| GrammarError { line, problem })?;
                self.add(heading, form);
            }
        }
        Ok(())
    }

    fn add(&mut self, heading: &'static str, form: Form) {
        let construct = heading.trim_end_matches(NOT_STANDARD);
        // A `top` form counts on its value being printed, as only the textbook dialect does.
        if self.style == Style::Standard && (construct != heading || form.result.name() == "top") {
            return;
        }
        if self.constructs.last() != Some(&construct) {
            self.constructs.push(construct);
        }
        self.forms.push(Form { construct: self.constructs.len() - 1, ..form });
    }
}

/// Each line that is not indented, with its number and the indented lines after it.
fn entries(file: &'static str) -> Vec<(usize, &'static str)> {
    let (mut entries, mut start) = (Vec::new(), 0);
    for (end, _) in file.match_indices('\n').filter(|&(at, _)| !file[at + 1..].starts_with(' ')) {
        entries.push((1 + file[..start].lines().count(), file[start..end].trim_end()));
        start = end + 1;
    }
    entries
}

fn form(entry: &'static str) -> Parsed<Form> {
    let mut reader = Reader { rest: entry, unknowns: Vec::new() };
    let weight = reader.word().parse().map_err(|_| "a form starts with its weight")?;
    let result = reader.ty()?;
    reader.expect(":")?;
    reader.rest = reader.rest.trim_start();
    let pieces = reader.pieces()?;
    if !reader.rest.is_empty() {
        return Err(format!("nothing is open at `{}`", reader.rest));
    }
    let (length, holes) = measure(&pieces);
    let cost = (1 + length / CHARACTERS_PER_COST) as u32;
    let (unknowns, has_loop) = (reader.unknowns, entry.contains("?count"));
    Ok(Form { construct: 0, weight, result, pieces, unknowns, cost, holes, has_loop })
}

/// The length of the fixed text, and how many holes share what size is left.
fn measure(pieces: &[Piece]) -> (usize, u32) {
    let sizes = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => (text.split_whitespace().map(|word| word.len() + 1).sum(), 0),
        Piece::Hole(Hole::Leaf | Hole::Edge | Hole::Count | Hole::Pattern, _) => (4, 0),
        Piece::Hole(Hole::Small | Hole::Show | Hole::Seen | Hole::Values, _) => (10, 0),
        Piece::Hole(..) => (0, 1),
        Piece::Scope(inner) => measure(inner),
        Piece::Choice(choices) => choices.iter().map(|c| measure(c)).max().unwrap_or_default(),
        _ => (2, 0),
    });
    sizes.fold((0, 0), |total, size| (total.0 + size.0, total.1 + size.1))
}

struct Reader {
    rest: &'static str,
    unknowns: Vec<u8>,
}

impl Reader {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).inspect(|&rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        self.eat(token).then_some(()).ok_or(format!("expected `{token}` at `{}`", self.rest))
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'static str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn word(&mut self) -> &'static str {
        self.rest = self.rest.trim_start();
        self.take(|c| c.is_alphanumeric() || c == '.')
    }

    fn pieces(&mut self) -> Parsed<Vec<Piece>> {
        const OPENERS: [&str; 7] = ["$", "?", "%[", "#[", "+[", "[|", "{{"];
        const CLOSERS: [&str; 3] = ["|]", "||", "}}"];
        let starts = |text: &str, tokens: &[&str]| tokens.iter().any(|t| text.starts_with(t));
        let mut pieces = Vec::new();
        while !self.rest.is_empty() && !starts(self.rest, &CLOSERS) {
            let tails = self.rest.char_indices().map(|(at, _)| &self.rest[at..]);
            let tail = { tails }.find(|tail| starts(tail, &OPENERS) || starts(tail, &CLOSERS));
            let text;
            (text, self.rest) = self.rest.split_at(self.rest.len() - tail.map_or(0, str::len));
            pieces.push(if text.is_empty() { self.special()? } else { Piece::Text(text) });
        }
        Ok(pieces)
    }

    fn special(&mut self) -> Parsed<Piece> {
        Ok(if self.eat("$[") {
            self.binding(Piece::Parameter)?
        } else if self.eat("+[") {
            self.binding(Piece::Bind)?
        } else if self.eat("$") {
            Piece::Name(self.take(char::is_alphanumeric))
        } else if self.eat("%[") {
            Piece::Type(self.closed_type()?)
        } else if self.eat("#[") {
            Piece::Structure(self.closed_type()?)
        } else if self.eat("[|") {
            let inner = self.pieces()?;
            self.expect("|]")?;
            Piece::Scope(inner)
        } else if self.eat("{{") {
            let choices = self.separated("||", Self::pieces)?;
            self.expect("}}")?;
            Piece::Choice(choices)
        } else {
            self.hole()?
        })
    }

    fn hole(&mut self) -> Parsed<Piece> {
        self.expect("?")?;
        let name = self.take(char::is_alphabetic);
        let hole = HOLES.iter().find(|hole| hole.0 == name).ok_or(format!("no hole `{name}`"))?;
        let has_type = self.rest.starts_with('[') && self.eat("[");
        Ok(Piece::Hole(
            hole.1,
            if has_type { self.closed_type()? } else { Type::leaf(Head::Tuple) },
        ))
    }

    fn binding(&mut self, piece: fn(&'static str, Type) -> Piece) -> Parsed<Piece> {
        let name = self.word();
        self.expect(":")?;
        Ok(piece(name, self.closed_type()?))
    }

    fn separated<T>(&mut self, by: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(by) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn closed_type(&mut self) -> Parsed<Type> {
        let ty = self.ty()?;
        self.expect("]").map(|()| ty)
    }

    fn ty(&mut self) -> Parsed<Type> {
        let factors = self.separated("*", Self::applied_type)?;
        let domain = match &factors[..] {
            [only] => only.clone(),
            _ => Type::new(Head::Tuple, factors),
        };
        Ok(if self.eat("->") { Type::new(Head::Arrow, [domain, self.ty()?]) } else { domain })
    }

    fn applied_type(&mut self) -> Parsed<Type> {
        let mut ty = self.atomic_type()?;
        loop {
            match self.word() {
                "" => return Ok(ty),
                name => ty = Type::new(Head::Named(name), [ty]),
            }
        }
    }

    fn atomic_type(&mut self) -> Parsed<Type> {
        if self.eat("(") {
            let ty = self.ty()?;
            return self.expect(")").map(|()| ty);
        }
        if self.eat("{") {
            let fields = self.separated(",", Self::ty)?;
            return self.expect("}").map(|()| Type::new(Head::Record, fields));
        }
        let name = self.word();
        match *name.as_bytes() {
            [] => Err(format!("expected a type at `{}`", self.rest)),
            [letter] => {
                if letter.is_ascii_lowercase() && !self.unknowns.contains(&letter) {
                    self.unknowns.push(letter);
                }
                Ok(Type::leaf(Head::Unknown(letter)))
            }
            _ if name == "unit" => Ok(Type::leaf(Head::Tuple)),
            _ => Ok(Type::named(name)),
        }
    }
}
