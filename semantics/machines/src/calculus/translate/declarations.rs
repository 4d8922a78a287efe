//! Declarations. Each brings its names into scope, and gives the bindings that define them.

use std::rc::Rc;

use miniml_syntax::Span;
use miniml_syntax::ast::{Dec, DecKind, ExnBind, Exp, FunBind, ValBind};

use super::matches::Variables;
use super::{Meaning, Predefined, Translated, Translator, outside, project};
use crate::calculus::error::{CalculusError, MAX_DEPTH};
use crate::calculus::{Con, Feature, Form, Match, Name, Op, Operand, Pattern, Term, Written};

/// A `let` that still lacks its body. What is [`Written`] has the type of its subject.
pub enum Binding {
    Val(Name, Term, Written),
    /// A pattern, its variables and its subject.
    Pattern(Rc<Match>, Vec<Name>, Term, Written),
}

impl Binding {
    pub fn around(&self, body: Term) -> Term {
        match self {
            Self::Val(name, term, written) => {
                Term::binding(Form::LetVal, name.clone(), [term.clone(), body])
                    .with_subject(written.clone())
            }
            Self::Pattern(rule, names, term, written) => {
                let binders = [Vec::new(), names.clone()].into();
                Term::under(Form::Case(rule.clone()), binders, vec![term.clone(), body])
                    .with_subject(written.clone())
            }
        }
    }
}

impl Translator {
    pub(super) fn let_exp(&mut self, decs: &[Dec], body: &Exp) -> Translated {
        let mut bindings = Vec::new();
        for dec in decs {
            self.descend(dec.span)?;
            bindings.extend(self.dec(dec)?);
        }
        Ok(bindings.iter().rfold(self.exp(body)?, |body, binding| binding.around(body)))
    }

    pub fn dec(&mut self, dec: &Dec) -> Translated<Vec<Binding>> {
        match dec.kind {
            DecKind::Val(_, binds) => self.val_binds(binds, dec.span),
            DecKind::Fun(_, binds) => {
                let names: Vec<_> = binds.iter().map(|bind| bind.name.name.into()).collect();
                let places: Vec<_> = binds.iter().map(|bind| bind.name.span).collect();
                self.recursive(&names, &places, dec.span, |this, at| this.fun_bind(&binds[at]))
            }
            DecKind::Exception(binds) => self.exceptions(binds, dec.span).map(|()| Vec::new()),
            DecKind::Type(binds) => {
                binds.iter().try_for_each(|bind| self.erase(Some(&bind.ty))).map(|()| Vec::new())
            }
            DecKind::Datatype { .. } | DecKind::Replication(..) | DecKind::Abstype { .. } => {
                outside("a datatype", dec.span)
            }
            DecKind::Local(..) => outside("`local`", dec.span),
            _ => outside("the module language", dec.span),
        }
    }

    fn val_binds(&mut self, binds: &[ValBind], span: Span) -> Translated<Vec<Binding>> {
        let places: Vec<_> = binds.iter().map(|bind| bind.pat.span).collect();
        if binds[0].recursive {
            let names: Translated<Option<Vec<_>>> =
                binds.iter().map(|bind| self.plain(&bind.pat)).collect();
            let Some(names) = names? else { return outside("a recursive pattern", span) };
            return self.recursive(&names, &places, span, |this, at| this.exp(&binds[at].exp));
        }
        if binds.iter().any(|bind| bind.recursive) {
            return outside("`and rec`", span);
        }
        let (mut terms, mut patterns, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for bind in binds {
            let mut variables = Variables::among([&bind.pat]);
            terms.push(self.exp(&bind.exp)?);
            patterns.push(self.pattern(&bind.pat, &mut variables)?);
            names.extend(variables.names);
        }
        let (term, pattern) = match binds {
            [_] => (terms.remove(0), patterns.remove(0)),
            _ => (Term::data(Con::Tuple, terms), Pattern::Data(Con::Tuple, patterns)),
        };
        let mut names: Vec<_> = names.iter().map(|name| self.bind(name)).collect();
        let written = Written::tuple(places);
        Ok(vec![match pattern {
            Pattern::Data(..) => Binding::Pattern(
                Rc::new(Match { patterns: vec![pattern], failure: "Bind" }),
                names,
                term,
                written,
            ),
            _ => Binding::Val(names.pop().unwrap_or_else(|| "_".into()), term, written),
        }])
    }

    fn fun_bind(&mut self, bind: &FunBind) -> Translated {
        bind.clauses.iter().try_for_each(|clause| self.erase(clause.result))?;
        self.function(bind.clauses.iter().map(|clause| (clause.args, &clause.body)).collect())
    }

    /// One function is `fix f. e`, or just `e` if it does not call itself. Several are the parts
    /// of one fixed point `fix f&g. ⟨e1, e2⟩`, in which `f` is `fst f&g` and `g` is `snd f&g`.
    fn recursive(
        &mut self,
        names: &[Name],
        places: &[Span],
        span: Span,
        define: impl Fn(&mut Self, usize) -> Translated,
    ) -> Translated<Vec<Binding>> {
        if names.len() > MAX_DEPTH {
            return Err(CalculusError::TooLarge.at(span));
        }
        let group = Name::from(names.join("&"));
        let groups = nested_pairs(places);
        let mut rest = Term::var(&group);
        for ((name, &place), pair) in names.iter().zip(places).zip(&groups) {
            let half = |op| project(op, rest.clone()).with_subject(pair.clone());
            let own = match pair {
                Written::At(_) => rest.clone(),
                Written::Tuple(_) => half(Op::Fst),
            };
            rest = half(Op::Snd);
            self.abbreviate(name, own.as_definition(Written::At(place)));
        }
        let functions = self.scoped(|this| {
            let each = |index| this.descend(span).and_then(|()| define(this, index));
            (0..names.len()).map(each).collect::<Translated<Vec<_>>>()
        })?;
        let pairs =
            functions.into_iter().rev().reduce(|rest, one| Term::data(Con::Tuple, vec![one, rest]));
        let close = |body: Term| match body.has_free(&group) {
            true => Term::binding(Form::Fix, group.clone(), [body]),
            false => body,
        };
        Ok(pairs
            .map(|body| Binding::Val(group.clone(), close(body), groups[0].clone()))
            .into_iter()
            .collect())
    }

    /// A declaration that is evaluated only once needs no name to be made as the program runs.
    fn exceptions(&mut self, binds: &[ExnBind], span: Span) -> Translated<()> {
        if self.repeats {
            return outside("an exception that is declared inside a function", span);
        }
        self.uses(Feature::Exceptions, span);
        let mut meanings = Vec::new();
        for bind in binds {
            meanings.push(match bind {
                ExnBind::Alias(name, original) => (name.name, self.identifier(*original)?),
                ExnBind::New(new) => {
                    self.erase(new.arg)?;
                    self.exceptions += 1;
                    let con = Con::Exception(new.name.name.into(), self.exceptions);
                    let predefined = match new.arg {
                        Some(_) => Predefined::Unary(Form::Data(con)),
                        None => Predefined::Constant(con),
                    };
                    (new.name.name, Meaning::Predefined(predefined))
                }
            });
        }
        meanings.into_iter().for_each(|(name, meaning)| self.define(name, meaning));
        Ok(())
    }
}

/// For each function of a group, the pair of it and of all those after it. The last stands alone.
fn nested_pairs(places: &[Span]) -> Vec<Written> {
    let mut pairs: Vec<Written> = Vec::new();
    for first in places.iter().copied().map(Written::At).rev() {
        pairs.push(match pairs.last() {
            Some(rest) => Written::Tuple([first, rest.clone()].into()),
            None => first,
        });
    }
    pairs.reverse();
    pairs
}
