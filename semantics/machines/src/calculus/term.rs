//! Terms, and substitution that never captures.
//!
//! A term is a [`Form`] with parts, and each part may be under binders. Scope and substitution are
//! therefore defined once, for every form.

use std::rc::Rc;

use miniml_syntax::with_stack;

use super::{Con, Match, Measure, Op, Operand, Shared, Written, total};

pub type Name = Rc<str>;

/// What a term is. Each comment shows its parts.
#[derive(Clone)]
pub enum Form {
    Var(Name),
    /// A de Bruijn index, from 1.
    Index(usize),
    /// `lam x. e`
    Lam,
    /// `e1 e2`
    App,
    /// `c(e1, ..., en)`, a value once its parts are
    Data(Con),
    /// `o(e1, ..., en)`
    Op(Op),
    /// `if e1 then e2 else e3`
    If,
    /// `case e0 of p1 ⇒ e1 | ...`
    Case(Rc<Match>),
    /// `let val x = e1 in e2`
    LetVal,
    /// `let name x = e1 in e2`
    LetName,
    /// `fix x. e`
    Fix,
    /// `min x ≥ e1. e2`
    Min,
    /// `letcc k in e`
    LetCc,
    /// `cc e1 e2`
    Throw,
    /// `raise e`
    Raise,
    /// `e0 handle p1 ⇒ e1 | ...`
    Handle(Rc<Match>),
    /// The address that the CS machine puts for a variable.
    Slot(usize),
    Hole,
}

impl Form {
    /// The word for this form in the names of rules.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Var(_) | Self::Index(_) | Self::Slot(_) | Self::Hole => "var",
            Self::Lam => "lam",
            Self::App => "app",
            Self::Data(con) => con.word(),
            Self::Op(op) => op.word(),
            Self::If => "if",
            Self::Case(_) => "case",
            Self::LetVal => "letv",
            Self::LetName => "letn",
            Self::Fix => "fix",
            Self::Min => "min",
            Self::LetCc => "letcc",
            Self::Throw => "cc",
            Self::Raise => "raise",
            Self::Handle(_) => "handle",
        }
    }
}

/// Cloning shares it.
#[derive(Clone)]
pub struct Term(Shared<Node>);

#[derive(Clone)]
struct Node {
    form: Form,
    parts: Vec<Term>,
    /// The variables that are bound in each of the leading parts.
    binders: Rc<[Vec<Name>]>,
    /// The name of the top-level definition that this closed term is, by which it is shown.
    title: Option<Name>,
    /// See [`Term::subject`] and [`Term::definition`].
    subject: Option<Written>,
    definition: Option<Written>,
    free: NameSet,
    /// The constants and titles that it shows, which a binder must not seem to capture either.
    spelt: NameSet,
    is_value: bool,
    is_constant: bool,
    size: u64,
}

/// A set, in rising order.
#[derive(Clone, Default)]
struct NameSet(Option<Rc<[Name]>>);

impl NameSet {
    fn of(names: impl IntoIterator<Item = Name>) -> Self {
        let mut names: Vec<_> = names.into_iter().collect();
        names.sort();
        names.dedup();
        Self((!names.is_empty()).then(|| names.into()))
    }

    fn all(&self) -> &[Name] {
        self.0.as_deref().unwrap_or_default()
    }

    fn contains(&self, name: &Name) -> bool {
        self.all().binary_search(name).is_ok()
    }
}

impl Node {
    fn new(form: Form, binders: Rc<[Vec<Name>]>, parts: Vec<Term>) -> Self {
        let (mut free, mut spelt) = (Vec::new(), Vec::new());
        match &form {
            Form::Var(name) => free.push(name.clone()),
            Form::Data(con) => spelt.extend(con.identifier().map(Name::from)),
            Form::Op(op) => spelt.push(op.symbol().into()),
            _ => {}
        }
        for (position, part) in parts.iter().enumerate() {
            let bound = binders.get(position).map_or(&[][..], Vec::as_slice);
            free.extend(part.0.free.all().iter().filter(|name| !bound.contains(name)).cloned());
            spelt.extend_from_slice(part.0.spelt.all());
        }
        let is_data = matches!(form, Form::Data(_));
        Self {
            is_value: matches!(form, Form::Lam) || is_data && parts.iter().all(Term::is_value),
            is_constant: is_data && parts.iter().all(Term::is_constant),
            size: total([1, parts.size()]),
            free: NameSet::of(free),
            spelt: NameSet::of(spelt),
            title: None,
            subject: None,
            definition: None,
            form,
            parts,
            binders,
        }
    }
}

impl Term {
    pub fn new(form: Form, parts: impl Into<Vec<Term>>) -> Self {
        Self::under(form, Rc::default(), parts.into())
    }

    /// A term that binds `name` in its last part.
    pub fn binding(form: Form, name: Name, parts: impl Into<Vec<Term>>) -> Self {
        let parts = parts.into();
        let outside = std::iter::repeat_n(Vec::new(), parts.len() - 1);
        Self::under(form, outside.chain([vec![name]]).collect(), parts)
    }

    pub fn under(form: Form, binders: Rc<[Vec<Name>]>, parts: Vec<Term>) -> Self {
        Self(Shared::new(Node::new(form, binders, parts)))
    }

    pub fn var(name: &str) -> Self {
        Self::new(Form::Var(name.into()), [])
    }

    pub fn hole() -> Self {
        Self::new(Form::Hole, [])
    }

    /// This term, to be shown as `title`.
    pub fn titled(&self, title: Name) -> Self {
        let spelt = NameSet::of([title.clone()]);
        Self(Shared::new(Node { title: Some(title), spelt, size: 1, ..Node::clone(&self.0) }))
    }

    pub fn with_subject(self, subject: Written) -> Self {
        Self(Shared::new(Node { subject: Some(subject), ..Node::clone(&self.0) }))
    }

    /// This term as a definition. One that only renames another stays that other.
    pub fn as_definition(&self, written: Written) -> Self {
        if self.definition().is_some() {
            return self.clone();
        }
        Self(Shared::new(Node { definition: Some(written), ..Node::clone(&self.0) }))
    }

    /// What this term passes to a function, takes apart or binds. The type of that does not follow
    /// from the type of the term.
    pub fn subject(&self) -> Option<&Written> {
        self.0.subject.as_ref()
    }

    /// If this term stands for a name, and so may be used at many types, what has the most general.
    pub fn definition(&self) -> Option<&Written> {
        self.0.definition.as_ref()
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    /// The leading parts, which are evaluated from left to right before the term itself is.
    pub fn operands(&self) -> &[Term] {
        match self.form() {
            Form::App | Form::Data(_) | Form::Op(_) | Form::Throw | Form::Raise => self.parts(),
            Form::If | Form::Case(_) | Form::LetVal | Form::Min => &self.parts()[..1],
            _ => &[],
        }
    }

    /// The position of the first operand that is not a value.
    pub fn pending(&self) -> Option<usize> {
        self.operands().iter().position(|operand| !operand.is_value())
    }

    /// The variables that are bound in the part at `position`.
    pub fn binders(&self, position: usize) -> &[Name] {
        self.0.binders.get(position).map_or(&[], Vec::as_slice)
    }

    /// The variable of a form that binds just one.
    pub fn binder(&self) -> &Name {
        &self.binders(self.parts().len() - 1)[0]
    }

    pub fn title(&self) -> Option<&Name> {
        self.0.title.as_ref()
    }

    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    /// Whether it is made of constructors alone.
    pub fn is_constant(&self) -> bool {
        self.0.is_constant
    }

    pub fn is_closed(&self) -> bool {
        self.0.free.all().is_empty()
    }

    pub fn has_free(&self, name: &Name) -> bool {
        self.0.free.contains(name)
    }

    pub fn identity(&self) -> usize {
        self.0.identity()
    }

    pub fn with_parts(&self, parts: Vec<Term>) -> Self {
        Self::under(self.form().clone(), self.0.binders.clone(), parts)
    }

    /// A copy with `part` at `position`.
    pub fn with(&self, position: usize, part: Term) -> Self {
        let mut parts = self.parts().to_vec();
        parts[position] = part;
        self.with_parts(parts)
    }

    /// The part at `position`, with `terms` put for the variables that are bound in it.
    pub fn instantiate(&self, position: usize, terms: impl IntoIterator<Item = Term>) -> Self {
        let substitution: Vec<_> = self.binders(position).iter().cloned().zip(terms).collect();
        self.parts()[position].substitute(&substitution)
    }

    /// `[fix x. e/x]e`. The function that a definition `f` unrolls to is shown as `f'`.
    pub fn unroll(&self) -> Self {
        let body = self.instantiate(0, [self.clone()]);
        match self.title() {
            Some(title) if body.title().is_none() => body.titled(format!("{title}'").into()),
            _ => body,
        }
    }

    /// Replaces the variables all at once.
    fn substitute(&self, substitution: &[(Name, Term)]) -> Self {
        let needed: Vec<_> = substitution.iter().filter(|(name, _)| self.has_free(name)).collect();
        match (self.form(), &needed[..]) {
            (_, []) => self.clone(),
            (Form::Var(_), [(_, term), ..]) => term.clone(),
            _ => {
                let each = |position| with_stack(|| self.substitute_in(position, &needed));
                let (binders, parts): (Vec<_>, _) = (0..self.parts().len()).map(each).unzip();
                let (subject, definition) = (self.subject().cloned(), self.definition().cloned());
                let node = Node::new(self.form().clone(), binders.into(), parts);
                Self(Shared::new(Node { subject, definition, ..node }))
            }
        }
    }

    /// Substitutes in one part, and primes each of its binders that would capture.
    fn substitute_in(&self, position: usize, outer: &[&(Name, Term)]) -> (Vec<Name>, Term) {
        let (part, mut binders) = (&self.parts()[position], self.binders(position).to_vec());
        let reaches = |name| part.has_free(name) && !binders.contains(name);
        let mut inner: Vec<_> =
            outer.iter().filter(|(name, _)| reaches(name)).map(|&pair| pair.clone()).collect();
        for index in 0..binders.len() {
            let captures = |name: &Name| inner.iter().any(|(_, term)| term.mentions(name));
            if captures(&binders[index]) {
                let taken =
                    |name: &Name| captures(name) || part.mentions(name) || binders.contains(name);
                let fresh = primed(&binders[index], taken);
                let old = std::mem::replace(&mut binders[index], fresh.clone());
                inner.push((old, Self::var(&fresh)));
            }
        }
        (binders, part.substitute(&inner))
    }

    fn mentions(&self, name: &Name) -> bool {
        self.has_free(name) || self.0.spelt.contains(name)
    }
}

/// The first of `name`, `name'`, `name''`, ... that is not taken.
pub fn primed(name: &str, is_taken: impl Fn(&Name) -> bool) -> Name {
    let mut name = Name::from(name);
    while is_taken(&name) {
        name = format!("{name}'").into();
    }
    name
}

impl Measure for Term {
    fn size(&self) -> u64 {
        self.0.size
    }
}

impl Operand for Term {
    fn data(con: Con, parts: Vec<Self>) -> Self {
        Self::new(Form::Data(con), parts)
    }

    fn as_data(&self) -> Option<(&Con, &[Self])> {
        let Form::Data(con) = self.form() else { return None };
        Some((con, self.parts()))
    }
}
