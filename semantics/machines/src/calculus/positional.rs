//! The environments and values that go with de Bruijn terms (Pfenning 6.1 and 6.2):
//! `η ::= · | η, W | η + F`, and closures `{η; Λ F}`.

use crate::calculus::{self, List, Measure, Term, total};
use crate::notation::{ITEMS, Naming, Notation};

pub type Value = calculus::Value<Closure>;
pub type Env = List<EnvItem>;

pub struct Closure(pub Env, pub Term);

pub enum EnvItem {
    Value(Value),
    /// What `fix` or `let name` binds, to be evaluated in the rest of the environment.
    Unevaluated(Term),
}

impl Env {
    /// `η, W1, ..., Wn`
    pub fn extend(&self, values: impl IntoIterator<Item = Value>) -> Self {
        values.into_iter().fold(self.clone(), |env, value| env.push(EnvItem::Value(value)))
    }

    pub fn show(&self, notation: &mut Notation) -> String {
        if self.is_empty() {
            return "·".to_owned();
        }
        notation.abbreviate((self.identity(), self), Naming::Letter("η"), |notation| {
            let mut entries = notation.items(self, |notation, entry| match entry {
                EnvItem::Value(value) => format!(", {}", notation.value(value).text),
                EnvItem::Unevaluated(term) => format!(" + {}", notation.term(term).argument()),
            });
            if self.len() <= ITEMS {
                entries.push("·".to_owned());
            }
            entries.into_iter().rev().collect()
        })
    }
}

impl calculus::Closure for Closure {
    fn show(&self, notation: &mut Notation) -> String {
        format!("{{{}; {}}}", self.0.show(notation), notation.term(&self.1).text)
    }
}

impl Measure for Closure {
    fn size(&self) -> u64 {
        total([self.0.size(), self.1.size()])
    }
}

impl Measure for EnvItem {
    fn size(&self) -> u64 {
        match self {
            Self::Value(value) => value.size(),
            Self::Unevaluated(term) => term.size(),
        }
    }
}
