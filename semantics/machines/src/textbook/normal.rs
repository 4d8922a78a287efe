//! Reduction to normal form, under binders too (Felleisen and Flatt 4.7, Hannan 4.4).
//!
//! The leftmost outermost redex goes first, so a normal form is found if there is one. A recursive
//! function has none if it is unrolled without end, so `fix` and `min` are left as they are in a
//! branch that a variable guards, and a recursive function is unrolled only where it is applied.

use miniml_syntax::with_stack;

use super::{Run, RunError, State, Step, Transition, by, subst};
use crate::calculus::{Context, Form, Frame, Measure, Program, Term, contract};
use crate::notation::Notation;
use crate::trace::{Observer, Part};

/// Open terms are copied and searched, so their size must be kept within reason.
const MAX_SIZE: u64 = 100_000;

/// Shows each term's reduction to `observer`, and then gives it the normal form as output.
pub fn normalize(
    program: &Program,
    fuel: u64,
    observer: &mut dyn Observer,
) -> Result<(), RunError> {
    let mut run = Run { fuel, notation: Notation::default(), observer };
    for goal in &program.goals {
        let normal_form = run.from(Normal::new(goal.term.clone())?)?;
        run.observer.output(normal_form.as_bytes())?;
    }
    Ok(())
}

struct Normal {
    term: Term,
    /// The positions of the parts that lead to the redex, if there is one, innermost first.
    path: Option<Vec<usize>>,
}

impl Normal {
    fn new(term: Term) -> Result<Self, RunError> {
        let mut search = Search { room: MAX_SIZE };
        let path = search.redex(&term, Place::default());
        if search.room == 0 || term.size() > MAX_SIZE {
            Err(RunError::TooLarge)
        } else {
            Ok(Self { term, path })
        }
    }

    fn split(&self) -> Option<(Context, &Term)> {
        let whole = (Context::default(), &self.term);
        Some(self.path.as_ref()?.iter().rfold(whole, |(context, term), &position| {
            (context.push(Frame::around(term, position)), &term.parts()[position])
        }))
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    is_applied: bool,
    is_guarded: bool,
}

struct Search {
    /// How many more terms may be looked at, those that definitions stand for included.
    room: u64,
}

impl Search {
    fn redex(&mut self, term: &Term, place: Place) -> Option<Vec<usize>> {
        self.room = self.room.checked_sub(1)?;
        if is_redex(term, place) {
            return Some(Vec::new());
        }
        let branches = matches!(term.form(), Form::If | Form::Case(_) | Form::Min);
        term.parts().iter().enumerate().find_map(|(position, part)| {
            let is_applied = position == 0 && matches!(term.form(), Form::App);
            let is_guarded = place.is_guarded || branches && position > 0;
            let mut path = with_stack(|| self.redex(part, Place { is_applied, is_guarded }))?;
            path.push(position);
            Some(path)
        })
    }
}

fn is_redex(term: &Term, place: Place) -> bool {
    match (term.form(), term.parts()) {
        (Form::Fix, [body]) if !body.has_free(term.binder()) => true,
        (Form::Fix, [body]) if matches!(body.form(), Form::Lam) => {
            place.is_applied && !place.is_guarded
        }
        (Form::Fix | Form::Min, _) if place.is_guarded => false,
        _ => contract(term).is_ok(),
    }
}

impl State for Normal {
    fn step(self) -> Step<Self> {
        let Some((context, redex)) = self.split() else {
            let mut notation = Notation::unabridged();
            let text = notation.term(&written_out(&self.term)).text;
            return Ok(Transition::Answer(text + "\n"));
        };
        let (notion, reduct) = contract(redex)?;
        by(
            notion.name(),
            Self::new(context.iter().fold(reduct, |inner, frame| frame.fill(&inner)))?,
        )
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let text = match self.split() {
            Some((context, redex)) => subst::marked(notation, &context, redex),
            None => notation.term(&self.term).text,
        };
        vec![Part::new("term", text)]
    }

    fn size(&self) -> u64 {
        self.term.size()
    }
}

/// `term` without titles.
fn written_out(term: &Term) -> Term {
    term.with_parts(with_stack(|| term.parts().iter().map(written_out).collect()))
}
