//! From the syntax tree to the calculus. Types are erased, and Standard ML's derived forms are
//! spelt out. What the calculus lacks is an error that names a machine which has it.

mod declarations;
mod matches;
mod predefined;

use miniml_syntax::ast::{Binder, Exp, ExpKind, Id, Literal, LongId, Ty, TyKind};
use miniml_syntax::{Diagnostic, Span, with_stack};
use rustc_hash::FxHashMap;

pub use self::declarations::Binding;
use self::predefined::Predefined;
use super::data::integer;
use super::error::{CalculusError, MAX_DEPTH, MAX_PHRASES};
use super::term::primed;
use super::{Con, Feature, Form, Name, Op, Operand, Term, Written};

pub type Translated<T = Term> = Result<T, Box<Diagnostic>>;

/// What a name stands for.
#[derive(Clone)]
enum Meaning {
    /// A variable, or what a definition abbreviates.
    Term(Term),
    Predefined(Predefined),
}

#[derive(Default)]
pub struct Translator {
    /// The meanings of each name, the innermost last.
    meanings: FxHashMap<Name, Vec<Meaning>>,
    /// The names in the order in which they were given them.
    scope: Vec<Name>,
    pub features: Vec<(Feature, Span)>,
    allows_free_variables: bool,
    /// Whether the phrase in hand may be evaluated more than once.
    repeats: bool,
    exceptions: usize,
    phrases: usize,
    depth: usize,
}

fn outside<T>(what: impl Into<String>, span: Span) -> Translated<T> {
    Err(CalculusError::Outside(what.into()).at(span))
}

impl Translator {
    pub fn new(allows_free_variables: bool) -> Self {
        Self { allows_free_variables, ..Self::default() }
    }

    /// Brings a variable into scope.
    pub fn bind(&mut self, name: &str) -> Name {
        self.define(name, Meaning::Term(Term::var(name)));
        name.into()
    }

    pub fn abbreviate(&mut self, name: &str, term: Term) {
        self.define(name, Meaning::Term(term));
    }

    fn define(&mut self, name: &str, meaning: Meaning) {
        self.scope.push(name.into());
        self.meanings.entry(name.into()).or_default().push(meaning);
    }

    fn meaning(&self, name: &str) -> Option<Meaning> {
        let declared = self.meanings.get(name).and_then(|meanings| meanings.last());
        declared.cloned().or_else(|| Predefined::named(name).map(Meaning::Predefined))
    }

    /// A variable that captures none of the program's.
    fn fresh(&self, name: &str) -> Name {
        primed(name, |name| self.meaning(name).is_some())
    }

    /// Forgets afterwards the names that `inner` brings into scope.
    fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, depth) = (self.scope.len(), self.depth);
        let result = inner(self);
        for name in self.scope.drain(outer..) {
            self.meanings.entry(name).or_default().pop();
        }
        self.depth = depth;
        result
    }

    fn repeatedly<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.repeats, true);
        let result = inner(self);
        self.repeats = outer;
        result
    }

    /// Counts a phrase that lies around all that is translated until the scope ends.
    fn descend(&mut self, span: Span) -> Translated<()> {
        (self.phrases, self.depth) = (self.phrases + 1, self.depth + 1);
        if self.phrases > MAX_PHRASES || self.depth > MAX_DEPTH {
            return Err(CalculusError::TooLarge.at(span));
        }
        Ok(())
    }

    fn nested<T>(
        &mut self,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Translated<T>,
    ) -> Translated<T> {
        self.descend(span)?;
        let result = with_stack(|| inner(self));
        self.depth -= 1;
        result
    }

    fn uses(&mut self, feature: Feature, span: Span) {
        if self.features.iter().all(|(known, _)| *known != feature) {
            self.features.push((feature, span));
        }
    }

    pub fn exp(&mut self, exp: &Exp) -> Translated {
        self.nested(exp.span, |this| this.exp_by_kind(exp))
    }

    fn exps<'a>(&mut self, exps: impl IntoIterator<Item = &'a Exp<'a>>) -> Translated<Vec<Term>> {
        exps.into_iter().map(|exp| self.exp(exp)).collect()
    }

    fn exp_by_kind(&mut self, exp: &Exp) -> Translated {
        let truth = |truth| Term::leaf(Con::Bool(truth));
        Ok(match exp.kind {
            ExpKind::Literal(literal) => Term::leaf(constant(literal, exp.span)?),
            ExpKind::Var(id) => self.identifier(id)?.into_term(),
            ExpKind::Tuple(parts) => Term::data(Con::Tuple, self.exps(parts)?),
            ExpKind::App(function, argument) => self.application(function, argument)?,
            ExpKind::Infix(left, operator, right) => self.infix(left, operator, right)?,
            ExpKind::Typed(inner, ty) => self.erase(Some(ty)).and_then(|()| self.exp(inner))?,
            ExpKind::If(test, yes, no) => Term::new(Form::If, self.exps([test, yes, no])?),
            ExpKind::AndAlso(a, b) => {
                Term::new(Form::If, [self.exp(a)?, self.exp(b)?, truth(false)])
            }
            ExpKind::OrElse(a, b) => Term::new(Form::If, [self.exp(a)?, truth(true), self.exp(b)?]),
            ExpKind::Sequence(steps) => self.scoped(|this| this.sequence(steps))?,
            ExpKind::While(test, body) => self.repeatedly(|this| this.while_loop(test, body))?,
            ExpKind::Let(decs, body) => self.scoped(|this| this.let_exp(decs, body))?,
            ExpKind::Fn(rules) => self.function(rules.iter().map(matches::as_clause).collect())?,
            ExpKind::Case(subject, rules) => self.case(Form::Case, subject, rules)?,
            ExpKind::Lam(binder, body) => self.binding(Form::Lam, binder, None, body)?,
            ExpKind::Fix(binder, body) => self.binding(Form::Fix, binder, None, body)?,
            ExpKind::Min(binder, from, test) => {
                self.binding(Form::Min, binder, Some(from), test)?
            }
            ExpKind::LetName(binder, named, body) => {
                let term = self.binding(Form::LetName, binder, Some(named), body)?;
                let written = Written::At(named.span);
                term.with(0, term.parts()[0].as_definition(written.clone())).with_subject(written)
            }
            ExpKind::LetCc(binder, body) => {
                self.uses(Feature::Continuations, exp.span);
                self.binding(Form::LetCc, binder, None, body)?
            }
            ExpKind::Raise(packet) => {
                self.uses(Feature::Exceptions, exp.span);
                Term::new(Form::Raise, [self.exp(packet)?])
            }
            ExpKind::Handle(body, rules) => {
                self.uses(Feature::Exceptions, exp.span);
                self.case(Form::Handle, body, rules)?
            }
            ExpKind::List(_) => return outside("a list", exp.span),
            ExpKind::Vector(_) => return outside("a vector", exp.span),
            ExpKind::IfBound(name, apart, joined) => {
                self.exp(if self.meaning(name.name).is_some() { apart } else { joined })?
            }
            ExpKind::Record(_) => return outside("a record", exp.span),
            ExpKind::Selector(label) => return outside(format!("`#{}`", label.name), exp.span),
            ExpKind::Prim(..) | ExpKind::Host(..) => return outside("a primitive", exp.span),
        })
    }

    fn identifier(&mut self, id: LongId) -> Translated<Meaning> {
        match self.meaning(id.last.name).filter(|_| id.path.is_empty()) {
            Some(meaning) => {
                if let Meaning::Predefined(predefined) = &meaning
                    && let Some(feature) = predefined.feature()
                {
                    self.uses(feature, id.span());
                }
                Ok(meaning)
            }
            None if self.allows_free_variables => Ok(Meaning::Term(Term::var(&id.to_string()))),
            None => Err(CalculusError::Unknown(id.to_string()).at(id.span())),
        }
    }

    /// What `exp` means, if it is only a predefined name.
    fn predefined(&mut self, exp: &Exp) -> Translated<Option<Predefined>> {
        let ExpKind::Var(id) = exp.kind else { return Ok(None) };
        let Meaning::Predefined(predefined) = self.identifier(id)? else { return Ok(None) };
        Ok(Some(predefined))
    }

    fn application(&mut self, function: &Exp, argument: &Exp) -> Translated {
        if let ExpKind::App(curried, first) = function.kind
            && let Some(Predefined::Curried(form)) = self.predefined(curried)?
        {
            return Ok(Term::new(form, self.exps([first, argument])?));
        }
        let term = match (self.predefined(function)?, argument.kind) {
            (
                Some(Predefined::Unary(Form::Data(con @ Con::Exception(..)))),
                ExpKind::Literal(Literal::String(text)),
            ) => Term::data(con, vec![Term::leaf(Con::Text(text.into()))]),
            (Some(Predefined::Unary(form)), _) => Term::new(form, [self.exp(argument)?]),
            (Some(Predefined::Callcc), _) => predefined::callcc(self.exp(argument)?),
            _ => Term::new(Form::App, self.exps([function, argument])?),
        };
        Ok(term.with_subject(Written::At(argument.span)))
    }

    fn infix(&mut self, left: &Exp, operator: Id, right: &Exp) -> Translated {
        let meaning = self.identifier(operator.into())?;
        let operands = self.exps([left, right])?;
        Ok(match meaning {
            Meaning::Predefined(Predefined::Infix(op)) => {
                Term::new(Form::Op(op), operands).with_subject(Written::At(left.span))
            }
            _ => Term::new(Form::App, [meaning.into_term(), Term::data(Con::Tuple, operands)])
                .with_subject(Written::tuple([left.span, right.span])),
        })
    }

    /// A form that binds one variable in `body`, but not in `subject`.
    fn binding(
        &mut self,
        form: Form,
        binder: &Binder,
        subject: Option<&Exp>,
        body: &Exp,
    ) -> Translated {
        self.erase(binder.ty)?;
        self.repeatedly(|this| {
            let mut parts = this.exps(subject)?;
            this.scoped(|this| {
                let name = this.bind(binder.var.name);
                parts.push(this.exp(body)?);
                Ok(Term::binding(form, name, parts))
            })
        })
    }

    fn sequence(&mut self, steps: &[Exp]) -> Translated {
        let step = |exp: &Exp| self.descend(exp.span).and_then(|()| self.exp(exp));
        let mut terms: Vec<_> = steps.iter().map(step).collect::<Translated<_>>()?;
        let last = terms.pop().unwrap_or_else(|| Term::leaf(Con::Tuple));
        Ok(terms.into_iter().zip(steps).rfold(last, |rest, (term, exp)| then(term, exp.span, rest)))
    }

    /// `fix loop. if test then (body; loop) else ⟨⟩`
    fn while_loop(&mut self, test: &Exp, body: &Exp) -> Translated {
        let (span, test, body) = (body.span, self.exp(test)?, self.exp(body)?);
        let again = primed("loop", |name| test.has_free(name) || body.has_free(name));
        let round = [test, then(body, span, Term::var(&again)), Term::leaf(Con::Tuple)];
        Ok(Term::binding(Form::Fix, again, [Term::new(Form::If, round)]))
    }

    /// A type of the library, such as `Int8.int`, would change what the operators mean.
    fn erase(&mut self, ty: Option<&Ty>) -> Translated<()> {
        let mut pending: Vec<_> = ty.into_iter().collect();
        while let Some(ty) = pending.pop() {
            match ty.kind {
                TyKind::Con(_, id) if !id.path.is_empty() => {
                    return outside(format!("`{id}`"), id.span());
                }
                TyKind::Con(parts, _) | TyKind::Tuple(parts) => pending.extend(parts),
                TyKind::Arrow(domain, range) => pending.extend([domain, range]),
                TyKind::Record(_) => return outside("a record", ty.span),
                TyKind::Var(_) => {}
            }
        }
        Ok(())
    }
}

impl Meaning {
    fn into_term(self) -> Term {
        match self {
            Self::Term(term) => term,
            Self::Predefined(predefined) => predefined.into_term(),
        }
    }
}

/// `(first; second)`, of which `first` is written at `span`.
fn then(first: Term, span: Span, second: Term) -> Term {
    Binding::Val("_".into(), first, Written::At(span)).around(second)
}

fn project(op: Op, pair: Term) -> Term {
    Term::new(Form::Op(op), [pair])
}

fn constant(literal: Literal, span: Span) -> Translated<Con> {
    match literal {
        Literal::Int(number) => {
            let magnitude = i128::from_str_radix(number.digits, number.radix.into()).ok();
            let value = magnitude.and_then(|n| integer(if number.negative { -n } else { n }).ok());
            value.map_or_else(|| outside("an integer of more than 63 bits", span), Ok)
        }
        Literal::Word(_) => outside("a word", span),
        Literal::Real(..) => outside("a real number", span),
        Literal::Char(_) => outside("a character", span),
        Literal::String(_) => outside("a string", span),
    }
}
