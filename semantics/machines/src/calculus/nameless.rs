//! The translation to de Bruijn's form (Pfenning 6.1, Hannan's `trans`): a variable becomes the
//! number of binders from it out to its own.

use miniml_syntax::with_stack;
use rustc_hash::FxHashMap;

use super::{Form, Name, Term};

/// A variable that is free keeps its name.
pub fn nameless(term: &Term) -> Term {
    Translation::default().term(term)
}

#[derive(Default)]
struct Translation {
    /// The variables in scope, innermost last.
    scope: Vec<Name>,
    /// Each top-level definition is translated once, however often it is used.
    definitions: FxHashMap<usize, Term>,
}

impl Translation {
    fn term(&mut self, term: &Term) -> Term {
        if let Form::Var(name) = term.form() {
            let distance = self.scope.iter().rev().position(|bound| bound == name);
            return distance.map_or_else(|| term.clone(), |n| Term::new(Form::Index(n + 1), []));
        }
        if let Some(known) = self.definitions.get(&term.identity()) {
            return known.clone();
        }
        let parts =
            (0..term.parts().len()).map(|position| with_stack(|| self.part(term, position)));
        let translated = term.with_parts(parts.collect());
        let Some(title) = term.title() else { return translated };
        self.definitions.entry(term.identity()).or_insert(translated.titled(title.clone())).clone()
    }

    fn part(&mut self, term: &Term, position: usize) -> Term {
        let outer = self.scope.len();
        self.scope.extend_from_slice(term.binders(position));
        let part = self.term(&term.parts()[position]);
        self.scope.truncate(outer);
        part
    }
}
