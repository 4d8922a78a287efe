//! A source program as terms of the calculus: one for each top-level expression.
//!
//! A top-level function or small constant is an abbreviation, as in the textbooks: it stands in the
//! terms that mention it. Any other declaration is a `let` around the expressions after it.

use bumpalo::Bump;
use miniml_syntax::ast::{Item, ItemKind};
use miniml_syntax::{Diagnostic, Fixities, Origin, SourceMap, Span, parse};
use miniml_typing::TypeTable;
use rustc_hash::FxHashMap;

use super::error::{CalculusError, MAX_DEPTH};
use super::translate::{Binding, Translated, Translator};
use super::{Con, Feature, Form, Measure, Name, Operand, Term, Written, nameless};
use crate::notation::Notation;

/// How a program is to be read.
#[derive(Clone, Copy)]
pub enum Reading<'a> {
    /// The type checker has learnt this of it, and its results are printed with their types.
    Typed(&'a TypeTable),
    Untyped,
    /// Untyped, and a name that nothing binds is a free variable.
    Open,
}

pub struct Program {
    pub(crate) goals: Vec<Goal>,
    /// Each feature that it uses, and where it first does.
    features: Vec<(Feature, Span)>,
}

/// A term to evaluate.
pub(crate) struct Goal {
    pub term: Term,
    pub written: Written,
    /// What follows the value on the result line, as in ` : int`, if there is such a line.
    pub suffix: Option<String>,
}

/// A larger constant is bound by `let`, since it is written out wherever it stands.
const MAX_ABBREVIATED_CONSTANT: u64 = 40;

impl Program {
    /// Reads the user's files among `sources`.
    pub fn read(sources: &SourceMap, reading: Reading) -> Result<Self, Box<Diagnostic>> {
        let (arena, mut fixities) = (Bump::new(), Fixities::standard());
        let mut items = Vec::new();
        for file in sources.files().filter(|file| file.origin == Origin::User) {
            items.extend(
                parse(&arena, file, &mut fixities).map_err(|error| error.diagnostic())?.items,
            );
        }
        let mut reader = Reader {
            translator: Translator::new(matches!(reading, Reading::Open)),
            types: match reading {
                Reading::Typed(types) => Some(types),
                _ => None,
            },
            ..Reader::default()
        };
        items.iter().try_for_each(|item| reader.item(item))?;
        Ok(reader.finish())
    }

    /// The first feature of the program that is not among `features`.
    pub fn beyond(&self, features: &[Feature]) -> Option<Feature> {
        self.features.iter().map(|&(feature, _)| feature).find(|used| !features.contains(used))
    }

    /// Refuses the program if it needs more than `user` has, and says which machine has that.
    pub fn restrict(&self, user: &str, features: &[Feature]) -> Result<(), Box<Diagnostic>> {
        let Some(&(feature, span)) =
            self.features.iter().find(|(used, _)| !features.contains(used))
        else {
            return Ok(());
        };
        Err(CalculusError::Lacks { user: user.to_owned(), feature }.at(span))
    }

    /// Each term in de Bruijn's form, and then the definitions that they mention.
    pub fn nameless(&self) -> String {
        let mut notation = Notation::unabridged().nameless();
        let terms = self.goals.iter().map(|goal| notation.term(&nameless(&goal.term)).text + "\n");
        let terms: String = terms.collect();
        notation.legend().iter().fold(terms, |text, line| text + "where " + &line.text + "\n")
    }
}

#[derive(Default)]
struct Reader<'a> {
    translator: Translator,
    types: Option<&'a TypeTable>,
    /// The declarations so far that are no abbreviations, and whether each was an expression.
    enclosing: Vec<(Binding, bool)>,
    /// How many definitions have had each name.
    titles: FxHashMap<Name, usize>,
    /// The latest definition, which is shown if the program has nothing to evaluate.
    latest: Option<(Term, Written)>,
    goals: Vec<Goal>,
}

impl Reader<'_> {
    fn item(&mut self, item: &Item) -> Translated<()> {
        let span = match &item.kind {
            ItemKind::Dec(dec) => {
                for binding in self.translator.dec(dec)? {
                    self.declare(binding);
                }
                dec.span
            }
            ItemKind::Exp { exp, .. } => {
                let term = self.translator.exp(exp)?;
                let suffix = match self.types {
                    Some(types) => types.printed_result(exp.span).map(|ty| format!(" : {ty}")),
                    None => Some(String::new()),
                };
                let (whole, written) = (self.enclose(term.clone()), Written::At(exp.span));
                self.goals.push(Goal { term: whole, written: written.clone(), suffix });
                let it = Binding::Val(self.translator.bind("it"), term, written);
                self.enclosing.push((it, true));
                exp.span
            }
        };
        if self.enclosing.len() > MAX_DEPTH {
            Err(CalculusError::TooLarge.at(span))
        } else {
            Ok(())
        }
    }

    fn declare(&mut self, binding: Binding) {
        let Binding::Val(name, term, written) = &binding else {
            return self.enclosing.push((binding, false));
        };
        let abbreviation = match term.title() {
            Some(_) if is_function(term) => term.clone(),
            None if term.is_closed() && is_function(term) => {
                term.as_definition(written.clone()).titled(self.title(name))
            }
            _ if term.is_constant() && term.size() <= MAX_ABBREVIATED_CONSTANT => term.clone(),
            _ => return self.enclosing.push((binding, false)),
        };
        self.latest = Some((abbreviation.clone(), written.clone()));
        self.translator.abbreviate(name, abbreviation);
    }

    /// `f`, and then `f_2`, `f_3`, ... for later definitions of that name.
    fn title(&mut self, name: &Name) -> Name {
        let count = self.titles.entry(name.clone()).or_default();
        *count += 1;
        if *count == 1 { name.clone() } else { format!("{name}_{count}").into() }
    }

    /// An earlier expression has had its own run, so it is left out unless it may matter still.
    fn enclose(&self, term: Term) -> Term {
        let has_effects =
            self.translator.features.iter().any(|(feature, _)| *feature != Feature::Exceptions);
        let it = Name::from("it");
        self.enclosing.iter().rfold(term, |body, (binding, was_expression)| {
            let matters = !was_expression || has_effects || body.has_free(&it);
            if matters { binding.around(body) } else { body }
        })
    }

    fn finish(mut self) -> Program {
        let last = match self.enclosing.last() {
            Some((_, true)) => None,
            Some((_, false)) => Some((self.enclose(Term::leaf(Con::Tuple)), Written::tuple([]))),
            None => self.latest.take(),
        };
        self.goals.extend(last.map(|(term, written)| Goal { term, written, suffix: None }));
        Program { goals: self.goals, features: self.translator.features }
    }
}

fn is_function(term: &Term) -> bool {
    match term.form() {
        Form::Fix => matches!(term.parts()[0].form(), Form::Lam),
        form => matches!(form, Form::Lam),
    }
}
