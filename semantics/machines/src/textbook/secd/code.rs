//! The control strings of the SECD machine, and the compiler that makes them.
//!
//! ```text
//! ⟦b⟧ = b        ⟦M N⟧ = ⟦M⟧ ⟦N⟧ ap          ⟦o M…⟧ = ⟦M⟧… prim_o
//! ⟦X⟧ = X        ⟦lam X. M⟧ = ⟨X, ⟦M⟧⟩
//! ```
//!
//! Any other form is the code of its operand, if it has one, and then one instruction that holds
//! the code of its other parts.

use miniml_syntax::with_stack;
use rustc_hash::FxHashMap;

use crate::calculus::{Form, List, Measure, Shared, Term, total};
use crate::notation::{Naming, Notation, Phrase};
use crate::textbook::ck::symbol;

pub type Code = List<Instruction>;

#[derive(Clone)]
pub enum Instruction {
    /// A constant or a variable.
    Push(Term),
    /// An operator or a constructor, and the number of its operands.
    Prim(Form, usize),
    Ap,
    /// A `lam`, `fix`, `if`, `case`, `let` or `min`.
    Enter(Block),
    /// Ends a `min` if its test was true, or goes on to the next candidate.
    Until(Block),
}

/// A term, for its form and its names, and the code of those of its parts that are no operands.
#[derive(Clone)]
pub struct Block {
    pub term: Term,
    pub bodies: Shared<Vec<Code>>,
}

#[derive(Default)]
pub struct Compiler {
    /// Each top-level definition is compiled once, however often it is used.
    blocks: FxHashMap<usize, Block>,
}

impl Compiler {
    /// `⟦term⟧ rest`
    pub fn compile(&mut self, term: &Term, rest: &Code) -> Code {
        let last = match term.form() {
            Form::Var(_) => Instruction::Push(term.clone()),
            _ if term.is_constant() => return rest.push(Instruction::Push(term.clone())),
            Form::App => Instruction::Ap,
            o @ (Form::Op(_) | Form::Data(_)) => Instruction::Prim(o.clone(), term.parts().len()),
            _ => Instruction::Enter(with_stack(|| self.block(term))),
        };
        let operands = term.operands().iter();
        operands.rfold(rest.push(last), |rest, operand| with_stack(|| self.compile(operand, &rest)))
    }

    fn block(&mut self, term: &Term) -> Block {
        if let Some(known) = self.blocks.get(&term.identity()) {
            return known.clone();
        }
        let parts = term.parts()[term.operands().len()..].iter();
        let bodies = Shared::new(parts.map(|part| self.compile(part, &Code::default())).collect());
        self.blocks.entry(term.identity()).or_insert(Block { term: term.clone(), bodies }).clone()
    }
}

pub fn show_code(notation: &mut Notation, code: &Code) -> String {
    let instructions = notation.each(code.iter(), |notation, it| Phrase::atom(it.show(notation)));
    let texts: Vec<_> = instructions.into_iter().map(|phrase| phrase.text).collect();
    if texts.is_empty() { "ε".to_owned() } else { texts.join(" ") }
}

impl Instruction {
    fn show(&self, notation: &mut Notation) -> String {
        match self {
            _ if !notation.spend() => crate::notation::ELLIPSIS.to_owned(),
            Self::Push(term) => notation.term(term).argument(),
            Self::Prim(o, _) => format!("prim[{}]", symbol(o)),
            Self::Ap => "ap".to_owned(),
            Self::Enter(block) => block.show(notation),
            Self::Until(_) => "until".to_owned(),
        }
    }
}

impl Block {
    pub fn show(&self, notation: &mut Notation) -> String {
        let Some(title) = self.term.title() else { return self.spell(notation) };
        let thing = (self.term.identity(), &self.term);
        notation.abbreviate(thing, Naming::Title(title), |notation| self.spell(notation))
    }

    fn spell(&self, notation: &mut Notation) -> String {
        let bodies = notation
            .each(self.bodies.iter(), |notation, code| Phrase::atom(show_code(notation, code)));
        let (term, word) = (&self.term, self.term.form().word());
        let listed = |bodies| Phrase::bracket(["", ""], bodies).text;
        match term.form() {
            Form::Lam => format!("⟨{}, {}⟩", term.binder(), listed(bodies)),
            Form::If => format!("if⟨{}⟩", listed(bodies)),
            Form::Case(rules) => format!("case⟨{}⟩", notation.rules(term, rules, bodies)),
            _ => format!("{word}⟨{}, {}⟩", term.binder(), listed(bodies)),
        }
    }
}

impl Measure for Block {
    fn size(&self) -> u64 {
        if self.term.title().is_some() { 1 } else { total([1, self.bodies.size()]) }
    }
}

impl Measure for Instruction {
    fn size(&self) -> u64 {
        match self {
            Self::Push(term) => term.size(),
            Self::Enter(block) => block.size(),
            Self::Prim(..) | Self::Ap | Self::Until(_) => 1,
        }
    }
}
