//! The CS machine (Felleisen and Flatt 10.1): the textual machine with a store. A variable is
//! replaced by the address σ of a new slot, and nothing is ever freed.
//!
//! ```text
//! ⟨E[(lam X. M) V], Σ⟩    ↦  ⟨E[M[X ← σ]], Σ[σ ← V]⟩      for a new σ     csβs
//! ⟨E[σ], Σ⟩               ↦  ⟨E[Σ(σ)], Σ⟩                                 cs1
//! ⟨E[ℓ := V], Σ⟩          ↦  ⟨E[⟨⟩], Σ[ℓ ← V]⟩                            cs2
//! ⟨E[o V…], Σ⟩            ↦  ⟨E[δ(o, V…)], Σ⟩                             csδ
//! ⟨E[ref V], Σ⟩           ↦  ⟨E[ℓ], Σ[ℓ ← V]⟩             for a new ℓ     cs-ref
//! ⟨E[!ℓ], Σ⟩              ↦  ⟨E[Σ(ℓ)], Σ⟩                                 cs-get
//! ```
//!
//! The text assigns to variables. ML assigns to references ℓ, which unlike σ are values.

use super::store::Store;
use super::{State, Step, by, subst};
use crate::calculus::{Context, Form, Measure, Notion, Op, Term, contract_binding, total};
use crate::notation::Notation;
use crate::trace::Part;

pub struct Cs {
    context: Context,
    redex: Term,
    store: Store<Term>,
}

impl Cs {
    pub fn new(term: Term) -> Self {
        Self::within(Context::default(), term, Store::new())
    }

    fn within(mut context: Context, term: Term, store: Store<Term>) -> Self {
        Self { redex: context.refocus(term, Term::pending), context, store }
    }
}

impl State for Cs {
    fn step(self) -> Step<Self> {
        let Self { context, redex, mut store } = self;
        let (rule, reduct) = match *redex.form() {
            _ if redex.is_value() => return store.answer(&redex),
            Form::Slot(address) => ("cs1".to_owned(), store.get(address)?.clone()),
            Form::Op(Op::Set) => ("cs2".to_owned(), store.operate(Op::Set, redex.parts())?),
            Form::Op(op @ (Op::Ref | Op::Get)) => {
                (format!("cs-{}", op.word()), store.operate(op, redex.parts())?)
            }
            _ => {
                match contract_binding(&redex, |v| Term::new(Form::Slot(store.allocate(v)), []))? {
                    (Notion::Beta, reduct) => ("csβs".to_owned(), reduct),
                    (Notion::Delta, reduct) => ("csδ".to_owned(), reduct),
                    (notion, reduct) => (format!("cs-{}", notion.name()), reduct),
                }
            }
        };
        by(rule, Self::within(context, reduct, store))
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let control = subst::marked(notation, &self.context, &self.redex);
        vec![Part::new("C", control), self.store.show(notation, Notation::term)]
    }

    fn size(&self) -> u64 {
        total([self.context.size(), self.redex.size(), self.store.size()])
    }
}
