//! The size of a state of the reference interpreter, as it is shown.

use miniml_reference::{Context, Form, Term};
use miniml_syntax::with_stack;
use rustc_hash::FxHashMap;

use super::names::Names;
use crate::calculus::total;

/// Forgetting now and then lets dead terms be freed.
const MAX_REMEMBERED: usize = 1 << 20;

/// One state shares nearly all of its terms with the last, so their sizes are remembered.
#[derive(Default)]
pub struct Sizes(FxHashMap<usize, (u64, Term)>);

impl Sizes {
    pub fn of_state(&mut self, context: &Context, focus: &Term, names: &Names) -> u64 {
        if self.0.len() > MAX_REMEMBERED {
            self.0.clear();
        }
        total([self.of(context.as_term(), names), self.of(focus, names)])
    }

    fn of(&mut self, term: &Term, names: &Names) -> u64 {
        let own = match (term.form(), term.parts()) {
            _ if let Some(&(size, _)) = self.0.get(&term.identity()) => return size,
            // The outermost frame holds the declarations that are still to come.
            (Form::Frame(_), [_, outer]) if matches!(outer.form(), Form::Hole) => return 0,
            (Form::Hole | Form::Any | Form::Bind(_) | Form::Fields(_), _) => return 0,
            (Form::Rule, [.., body]) => return with_stack(|| self.of(body, names)),
            _ if names.label(term).is_some() => return 1,
            (Form::Fn(_), _) if !names.is_users(term) => return 1,
            (Form::Frame(_) | Form::Val | Form::Sequence, _) => 0,
            _ => 1,
        };
        let parts = with_stack(|| total(term.parts().iter().map(|part| self.of(part, names))));
        self.0.entry(term.identity()).or_insert((total([own, parts]), term.clone())).0
    }
}
