//! Derivations in the natural semantics of Pfenning's *Computation and Deduction*, under his names
//! for the rules. The forms that he lacks have rules of the same pattern, after those of FUN.

mod draw;
mod env;
mod eval;
mod types;
mod typing;

use std::io::Write;

use miniml_typing::TypeTable;

use crate::calculus::{Program, nameless};
use crate::notation::Notation;
use crate::textbook::RunError;

/// What is derived.
#[derive(Clone, Copy, Debug)]
pub enum Judgment<'a> {
    /// `e ↪ v`, by substitution.
    Evaluation,
    /// `η ⊢ F ↪ W`, over de Bruijn terms.
    Environment,
    /// `Γ ▷ e : τ`, with the types that were inferred for the program.
    Typing(&'a TypeTable),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Numbered lines, each premise above the conclusion that it serves.
    Text,
    /// A LaTeX document for the package bussproofs.
    Latex,
}

/// Writes a derivation for each top-level expression, with no more than `fuel` lines altogether.
pub fn derive(
    program: &Program,
    judgment: Judgment,
    format: Format,
    mut fuel: u64,
    out: &mut dyn Write,
) -> Result<(), RunError> {
    let mut drawings = Vec::new();
    for goal in &program.goals {
        let mut proof = Proof { lines: Vec::new(), notation: Notation::default(), fuel };
        match judgment {
            Judgment::Evaluation => _ = eval::evaluate(&mut proof, &goal.term)?,
            Judgment::Environment => {
                proof.notation = proof.notation.nameless();
                env::evaluate(&mut proof, &Default::default(), &nameless(&goal.term))?;
            }
            Judgment::Typing(table) => typing::derive(&mut proof, goal, table)?,
        }
        fuel = proof.fuel;
        let legend = proof.notation.legend();
        drawings.push(match format {
            Format::Text => draw::text(&proof.lines, &legend),
            Format::Latex => draw::latex(&proof.lines, &legend),
        });
    }
    let body = drawings.join("\n");
    Ok(out
        .write_all(if format == Format::Latex { draw::document(&body) } else { body }.as_bytes())?)
}

/// One use of a rule.
struct Line {
    judgment: String,
    rule: String,
    /// The positions of the lines that it follows from.
    premises: Vec<usize>,
}

/// A derivation as it grows. Each line comes after its premises.
struct Proof {
    lines: Vec<Line>,
    notation: Notation,
    fuel: u64,
}

impl Proof {
    /// Pays for a line before its premises are sought, since that search may never end.
    fn spend(&mut self) -> Result<(), RunError> {
        self.fuel = self.fuel.checked_sub(1).ok_or(RunError::OutOfFuel)?;
        Ok(())
    }

    /// Adds the line just derived to `premises`, and passes on what it found.
    fn cite<T>(&self, found: T, premises: &mut Vec<usize>) -> T {
        premises.push(self.lines.len() - 1);
        found
    }
}
