//! The type checker on its own, with the built-in basis and a few lines of library.

mod bases;
mod core_forms;
mod limits;
mod principal_types;
mod refusals;
mod table;
mod warnings;

use bumpalo::Bump;
use miniml_core::Unit;
use miniml_syntax::{Colour, Diagnostic, Dialect, Fixities, Origin, SourceMap, parse};
use miniml_typing::{Basis, Elaborated, Elaborator};

const LIBRARY: &str = r#"
    datatype 'a option = NONE | SOME of 'a
    fun id x = x
    fun map f [] = [] | map f (x :: xs) = f x :: map f xs
    val print = _host "print" : string -> unit
    val size = _prim "string_size" : string -> int
    val show = Prim.show
    type word8 = Prim.word8 and int64 = Prim.int64 and intinf = Prim.intinf
"#;

struct Session<'a> {
    arena: &'a Bump,
    sources: SourceMap,
    elaborator: Elaborator<'a>,
    basis: Basis<'a>,
}

impl<'a> Session<'a> {
    fn new(arena: &'a Bump) -> Self {
        let elaborator = Elaborator::new();
        let mut basis = elaborator.standard_basis();
        basis.extend(&elaborator.primitive_basis());
        let mut session = Self { arena, sources: SourceMap::default(), elaborator, basis };
        let library = session.enter(LIBRARY, Dialect::Standard, Origin::Library);
        session.basis.extend(&library.bindings);
        session
    }

    fn enter(&mut self, text: &str, dialect: Dialect, origin: Origin) -> Elaborated<'a> {
        let file = self.sources.add("test".into(), text.into(), dialect, origin).unwrap();
        let program = parse(self.arena, file, &mut Fixities::standard()).unwrap();
        let mut basis = self.basis.clone();
        if dialect == Dialect::Textbook {
            basis.extend(&self.elaborator.textbook_basis());
        }
        self.elaborator.elaborate(&basis, program.items, dialect, origin)
    }

    fn standard(&mut self, text: &str) -> Elaborated<'a> {
        self.enter(text, Dialect::Standard, Origin::User)
    }

    fn render(&self, diagnostics: &[Diagnostic]) -> String {
        diagnostics.iter().map(|each| each.render(&self.sources, Colour::Never)).collect()
    }
}

/// What the type checker makes of one file.
struct Outcome {
    codes: Vec<String>,
    /// The diagnostics, as the user sees them.
    messages: String,
    bindings: Vec<String>,
}

fn check_as(text: &str, dialect: Dialect) -> Outcome {
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    let result = session.enter(text, dialect, Origin::User);
    Outcome {
        codes: result.diagnostics.iter().map(|each| each.code.to_string()).collect(),
        messages: session.render(&result.diagnostics),
        bindings: session.elaborator.describe(&result.bindings),
    }
}

fn check(text: &str) -> Outcome {
    check_as(text, Dialect::Standard)
}

/// Asserts that `text` gets exactly these diagnostics, and that they say `words`.
#[track_caller]
fn assert_reports(text: &str, codes: &[&str], words: &str) {
    let outcome = check(text);
    assert_eq!(outcome.codes, codes, "{text}\n{}", outcome.messages);
    assert!(outcome.messages.contains(words), "{text}\nlacks: {words}\n{}", outcome.messages);
}

/// Gives the Core of a program that names no function of the library to `inspect`.
fn with_core<T>(text: &str, inspect: impl FnOnce(&miniml_core::Program, &Unit) -> T) -> T {
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    let result = session.standard(text);
    assert!(!result.failed(), "{}", session.render(&result.diagnostics));
    let unit = Unit { decls: result.decls, ..Unit::default() };
    miniml_core::check(session.elaborator.program(), &unit).unwrap();
    inspect(session.elaborator.program(), &unit)
}
