//! Terms, and substitution into them. Values, patterns and declarations are terms too.
//!
//! A variable's *level* is the number of variables in scope where it is bound. Only closed terms
//! are reduced, so the variables to replace are always those of the lowest levels, and what is put
//! for them is closed. Each term therefore records the lowest level free in it: that one number
//! says whether a substitution can change the term, and no variable is ever captured.

use std::cell::RefCell;
use std::rc::Rc;

use miniml_core::shape::Shape;
use miniml_core::{BigInt, BuiltinException, Con, Prim, VarId};
use miniml_host::Linked;
use miniml_syntax::Span;
use smallvec::SmallVec;

use crate::usage::{self, Weight};

/// A [`Form`] and its parts. Cloning shares it.
#[derive(Clone)]
pub struct Term(Rc<Node>);

/// What a term is. Each comment lists its parts.
#[derive(Clone)]
pub enum Form {
    // Values, once their parts are.
    /// An integer that fits 63 signed bits, a word or a character.
    Int(i64, IntStyle),
    /// Any other integer.
    Big(Rc<BigInt>),
    Real(f64),
    String(Rc<[u8]>),
    /// The body.
    Fn(VarId),
    /// A `Rec`. This is the function that it binds at this position.
    Recursive(usize),
    /// The fields. A tuple has no labels.
    Record(Option<Rc<[Rc<str>]>>),
    /// The argument, if any.
    Construct(Con),
    /// A `Name`, then the argument, if any.
    Packet,
    Name(ExceptionName),
    /// The elements.
    Vector,
    /// A context.
    Continuation,

    // Locations, each equal only to itself.
    Ref(RefCell<Term>),
    Array(Box<RefCell<Vec<Term>>>),
    Bytes(Box<RefCell<Vec<u8>>>),

    // Expressions.
    Var(VarId),
    /// The function and its argument.
    App,
    /// The operands.
    Prim(Prim),
    /// The operands.
    Host(Rc<Foreign>),
    /// The operand.
    Show(Rc<Shape>),
    /// The record.
    Select(usize),
    /// A declaration and the body.
    Let,
    /// The test and the two branches.
    If,
    /// The test and the body.
    While,
    /// This many subjects, then `Rule`s.
    Case(usize),
    /// The exception.
    Raise,
    /// The body, then `Rule`s.
    Handle,
    /// The body.
    Fix(VarId),
    /// The named expression and the body.
    LetName(VarId),
    /// The first candidate and the test.
    Min(VarId),

    // Declarations.
    /// The expression and the pattern.
    Val,
    /// A `Fn` for each variable.
    Rec(Rc<[VarId]>),
    Exception(VarId, Option<Rc<Shape>>),
    /// Two declarations. A long run is a balanced tree, so a substitution copies little of it.
    Sequence,

    // Matches. A constant, a `Construct`, a `Packet` or a `Vector` is also the pattern for itself.
    /// Patterns, then the body.
    Rule,
    Any,
    /// The pattern after `as`, if any.
    Bind(VarId),
    /// A pattern for the field at each of these positions.
    Fields(Rc<[u32]>),
    /// The pattern for what a reference holds.
    Contents,
    /// The alternatives. For each, this says which of its variables, counted from the left, is
    /// the first's first, second and so on.
    Or(Rc<[Vec<u32>]>),

    // Contexts.
    Hole,
    /// A term with a `Hole` as its part at this position, and the context around that term.
    Frame(usize),
}

/// How a [`Form::Int`] is best shown. It never affects evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntStyle {
    Int,
    Word,
    Char,
}

/// What tells one exception constructor from another.
#[derive(Clone, Debug)]
pub enum ExceptionName {
    Builtin(BuiltinException),
    /// The variable that was declared, and the shape of the argument. Each evaluation of the
    /// declaration makes a new term, which is equal only to itself.
    Declared(VarId, Option<Rc<Shape>>),
}

/// A linked host function.
#[derive(Debug)]
pub struct Foreign {
    pub name: Rc<str>,
    pub(crate) function: Linked,
}

/// Where a term is: in the source, and under how many variables.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub span: Span,
    pub level: u32,
}

pub(crate) type Parts = SmallVec<[Term; 2]>;

const CLOSED: u32 = u32::MAX;
pub(crate) const NODE_BYTES: usize = size_of::<Node>();

#[derive(Clone)]
struct Node {
    form: Form,
    parts: Parts,
    place: Place,
    lowest_free: u32,
    is_value: bool,
    _weight: Weight,
}

impl Node {
    fn new(form: Form, parts: Parts, place: Place) -> Self {
        let _weight = Weight::of(&form, &parts);
        let mut node = Self { form, parts, place, lowest_free: CLOSED, is_value: false, _weight };
        node.summarise();
        node
    }

    fn summarise(&mut self) {
        usage::note_parts(self.parts.len());
        let lowest = self.parts.iter().map(|part| part.0.lowest_free).min();
        self.lowest_free = lowest.filter(|&level| level < self.place.level).unwrap_or(CLOSED);
        self.is_value = !self.form.reduces() && self.operands().iter().all(Term::is_value);
    }

    fn operands(&self) -> &[Term] {
        use Form::*;
        match self.form {
            Record(_) | Construct(_) | Packet | App | Prim(_) | Host(_) => &self.parts,
            Show(_) | Select(_) | Let | If | Raise | Handle | Min(_) | Val => &self.parts[..1],
            Case(subjects) => &self.parts[..subjects],
            _ => &[],
        }
    }
}

impl Form {
    fn reduces(&self) -> bool {
        use Form::*;
        matches!(self, Var(_) | App | Prim(_) | Host(_) | Show(_) | Select(_) | Let | If | While)
            || matches!(self, Case(_) | Raise | Handle | Fix(_) | LetName(_) | Min(_))
    }
}

impl Term {
    pub(crate) fn new(form: Form, parts: impl IntoIterator<Item = Term>, place: Place) -> Self {
        Self(Rc::new(Node::new(form, parts.into_iter().collect(), place)))
    }

    /// A vector, which takes over the memory of its elements.
    pub(crate) fn vector(mut elements: Vec<Term>) -> Self {
        elements.shrink_to_fit();
        Self(Rc::new(Node::new(Form::Vector, Parts::from_vec(elements), Place::default())))
    }

    /// An occurrence of `var`, which was bound at `level`.
    pub(crate) fn variable(var: VarId, level: u32, place: Place) -> Self {
        let mut node = Node::new(Form::Var(var), Parts::new(), place);
        node.lowest_free = level;
        Self(Rc::new(node))
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    /// The leading parts, which are evaluated from left to right before the term itself is.
    pub fn operands(&self) -> &[Term] {
        self.0.operands()
    }

    /// Where the term was written. A computed value is in no file.
    pub fn span(&self) -> Span {
        self.0.place.span
    }

    pub(crate) fn place(&self) -> Place {
        self.0.place
    }

    /// Whether nothing in the term is left to evaluate.
    pub fn is_value(&self) -> bool {
        self.0.is_value
    }

    /// A number that no other live term has.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// Puts `part` at `position`, in a copy if this term is shared, and gives what was there.
    pub(crate) fn replace(&mut self, position: usize, part: Term) -> Term {
        let node = Rc::make_mut(&mut self.0);
        let old = std::mem::replace(&mut node.parts[position], part);
        node.summarise();
        old
    }

    /// A copy with `part` at `position`.
    pub fn with(&self, position: usize, part: &Term) -> Term {
        let mut copy = self.clone();
        copy.replace(position, part.clone());
        copy
    }

    /// `self[value(0)/x0, value(1)/x1, ...]`, for the `count` variables from level `first` on.
    pub(crate) fn substitute(
        &self,
        first: u32,
        count: usize,
        value: impl Fn(usize) -> Term,
    ) -> Term {
        let end = first + count as u32;
        // The terms on the way down to `next`, each with those of its new parts that are ready.
        let mut copying = SmallVec::<[(&Node, Parts); 16]>::new();
        let mut next = self;
        loop {
            let mut ready = match next.form() {
                _ if next.0.lowest_free >= end => next.clone(),
                Form::Var(_) => value((next.0.lowest_free - first) as usize),
                _ => {
                    copying.push((&next.0, Parts::with_capacity(next.parts().len())));
                    next = &next.parts()[0];
                    continue;
                }
            };
            next = loop {
                let Some((node, parts)) = copying.last_mut() else { return ready };
                parts.push(ready);
                if let Some(part) = node.parts.get(parts.len()) {
                    break part;
                }
                let copy = Node::new(node.form.clone(), std::mem::take(parts), node.place);
                ready = Term(Rc::new(copy));
                copying.pop();
            };
        }
    }
}

impl Node {
    /// Moves out the terms that would die with this one.
    fn release(&mut self, orphans: &mut SmallVec<[Term; 16]>) {
        let mut release = |term: Term| {
            if Rc::strong_count(&term.0) == 1 {
                orphans.push(term);
            }
        };
        while let Some(part) = self.parts.pop() {
            release(part);
        }
        match std::mem::replace(&mut self.form, Form::Hole) {
            Form::Ref(contents) => release(contents.into_inner()),
            Form::Array(elements) => elements.into_inner().into_iter().for_each(release),
            _ => {}
        }
    }
}

/// Terms may be of any depth, so they are taken apart with a work list.
impl Drop for Node {
    fn drop(&mut self) {
        if self.parts.is_empty() && !matches!(self.form, Form::Ref(_) | Form::Array(_)) {
            return;
        }
        let mut orphans = SmallVec::new();
        self.release(&mut orphans);
        while let Some(Term(mut orphan)) = orphans.pop() {
            if let Some(node) = Rc::get_mut(&mut orphan) {
                node.release(&mut orphans);
            }
        }
    }
}
