//! Patterns, matches, and the clauses of `fn` and `fun`.

use std::rc::Rc;

use miniml_syntax::ast::{Exp, Literal, LongId, Pat, PatKind, Rule};

use super::{Meaning, Predefined, Translated, Translator, constant, outside};
use crate::calculus::{Con, Form, Match, Name, Operand, Pattern, Term, Written};

/// The patterns of one rule of a function, and its body.
pub type Clause<'a> = (&'a [Pat<'a>], &'a Exp<'a>);

pub fn as_clause<'a>(rule: &'a Rule<'a>) -> Clause<'a> {
    (std::slice::from_ref(&rule.pat), &rule.body)
}

/// The variables of a pattern, as they are met.
pub struct Variables {
    pub names: Vec<Name>,
    /// Whether `z` is zero, as it is in a match that has a successor pattern.
    z_is_zero: bool,
}

impl Variables {
    pub fn among<'a>(pats: impl IntoIterator<Item = &'a Pat<'a>>) -> Self {
        let (mut pending, mut z_is_zero): (Vec<_>, _) = (pats.into_iter().collect(), false);
        while let Some(pat) = pending.pop() {
            match pat.kind {
                PatKind::Construct(id, _) if id.last.name == "s" => z_is_zero = true,
                PatKind::Construct(_, inner) | PatKind::Typed(inner, _) => pending.push(inner),
                PatKind::Tuple(parts) => pending.extend(parts),
                _ => {}
            }
        }
        Self { names: Vec::new(), z_is_zero }
    }
}

impl Translator {
    /// A `case` or a `handle`.
    pub(super) fn case(
        &mut self,
        form: fn(Rc<Match>) -> Form,
        subject: &Exp,
        rules: &[Rule],
    ) -> Translated {
        let subject = self.exp(subject)?;
        self.matching(form, subject, &rules.iter().map(as_clause).collect::<Vec<_>>())
    }

    /// `lam x1. ... lam xn. case ⟨x1, ..., xn⟩ of clauses`, with no `case` if none is needed.
    pub(super) fn function(&mut self, clauses: Vec<Clause>) -> Translated {
        let (names, body) =
            self.repeatedly(|this| this.scoped(|this| this.parameters(&clauses)))?;
        Ok(names.into_iter().rfold(body, |body, name| Term::binding(Form::Lam, name, [body])))
    }

    fn parameters(&mut self, clauses: &[Clause]) -> Translated<(Vec<Name>, Term)> {
        let (pats, body) = clauses[0];
        pats.iter().try_for_each(|pat| self.descend(pat.span))?;
        let plain: Translated<Option<Vec<_>>> = pats.iter().map(|pat| self.plain(pat)).collect();
        if let (Some(names), [_]) = (plain?, clauses) {
            return Ok((names.iter().map(|name| self.bind(name)).collect(), self.exp(body)?));
        }
        let name = |n| if pats.len() == 1 { "arg".to_owned() } else { format!("arg{n}") };
        let names: Vec<_> = (1..=pats.len()).map(|n| self.fresh(&name(n))).collect();
        let subject = match &names[..] {
            [name] => Term::var(name),
            _ => Term::data(Con::Tuple, names.iter().map(|name| Term::var(name)).collect()),
        };
        Ok((names, self.matching(Form::Case, subject, clauses)?))
    }

    /// The variable that a pattern is, or `_`, if it takes nothing apart.
    pub(super) fn plain(&mut self, pat: &Pat) -> Translated<Option<Name>> {
        let mut variables = Variables::among([pat]);
        Ok(match self.pattern(pat, &mut variables)? {
            Pattern::Any => Some("_".into()),
            Pattern::Variable => variables.names.pop(),
            Pattern::Data(..) => None,
        })
    }

    fn matching(
        &mut self,
        form: fn(Rc<Match>) -> Form,
        subject: Term,
        clauses: &[Clause],
    ) -> Translated {
        let mut variables = Variables::among(clauses.iter().flat_map(|(pats, _)| *pats));
        let (mut patterns, mut binders, mut parts) = (Vec::new(), vec![Vec::new()], vec![subject]);
        for &(pats, body) in clauses {
            patterns.push(match pats {
                [pat] => self.pattern(pat, &mut variables)?,
                _ => self.data_pattern(Con::Tuple, pats, &mut variables)?,
            });
            parts.push(self.scoped(|this| {
                binders.push(variables.names.drain(..).map(|name| this.bind(&name)).collect());
                this.exp(body)
            })?);
        }
        let form = form(Rc::new(Match { patterns, failure: "Match" }));
        let written = Written::tuple(clauses[0].0.iter().map(|pat| pat.span));
        Ok(Term::under(form, binders.into(), parts).with_subject(written))
    }

    pub(super) fn pattern(&mut self, pat: &Pat, variables: &mut Variables) -> Translated<Pattern> {
        let leaf = |con| Ok(Pattern::Data(con, Vec::new()));
        self.nested(pat.span, |this| match pat.kind {
            PatKind::Wildcard => Ok(Pattern::Any),
            PatKind::Literal(Literal::String(text)) => leaf(Con::Text(text.into())),
            PatKind::Literal(literal) => leaf(constant(literal, pat.span)?),
            PatKind::Var(id) if id.last.name == "z" && variables.z_is_zero => leaf(Con::Zero),
            PatKind::Var(id) => match this.constructor(id)? {
                Some(con) if !matches!(con, Con::Zero | Con::Succ) => leaf(con),
                _ => {
                    variables.names.push(id.last.name.into());
                    Ok(Pattern::Variable)
                }
            },
            PatKind::Construct(id, inner) => {
                let con = if id.last.name == "s" { Some(Con::Succ) } else { this.constructor(id)? };
                let Some(con) = con else {
                    return outside(format!("the pattern `{id}`"), pat.span);
                };
                this.data_pattern(con, std::slice::from_ref(inner), variables)
            }
            PatKind::Tuple(parts) => this.data_pattern(Con::Tuple, parts, variables),
            PatKind::Typed(inner, ty) => {
                this.erase(Some(ty)).and_then(|()| this.pattern(inner, variables))
            }
            PatKind::List(_) | PatKind::Infix(..) => outside("a list", pat.span),
            PatKind::Vector(_) => outside("a vector", pat.span),
            PatKind::Or(_) => outside("an or-pattern", pat.span),
            PatKind::Record { .. } => outside("a record", pat.span),
            PatKind::Layered(..) => outside("`as`", pat.span),
        })
    }

    fn data_pattern(
        &mut self,
        con: Con,
        parts: &[Pat],
        variables: &mut Variables,
    ) -> Translated<Pattern> {
        let parts = parts.iter().map(|part| self.pattern(part, variables));
        Ok(Pattern::Data(con, parts.collect::<Translated<_>>()?))
    }

    /// The library's other constructors must not be taken for variables.
    fn constructor(&mut self, id: LongId) -> Translated<Option<Con>> {
        match self.meaning(id.last.name) {
            _ if !id.path.is_empty() => outside(format!("`{id}`"), id.span()),
            Some(Meaning::Predefined(
                Predefined::Constant(con) | Predefined::Unary(Form::Data(con)),
            )) => self.identifier(id).map(|_| Some(con)),
            None if matches!(id.last.name, "nil" | "NONE" | "LESS" | "EQUAL" | "GREATER") => {
                outside(format!("`{id}`"), id.span())
            }
            _ => Ok(None),
        }
    }
}
