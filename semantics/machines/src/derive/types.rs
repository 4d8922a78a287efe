//! The types of a typing derivation: copies of those that the type checker inferred.
//!
//! The checker types a definition once, but a derivation types it again wherever it is used. Each
//! such use is an [`Instance`], in which the definition's type variables stand for other types.

use miniml_syntax::{Span, with_stack};
use miniml_typing::{TypeHead, TypeId, TypeTable, variable_name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::Written;
use crate::notation::{ELLIPSIS, SYMBOLS, subscript};
use crate::textbook::RunError;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(usize);

/// The whole program, or one use of a definition.
#[derive(Clone, Copy)]
pub struct Instance(usize);

impl Instance {
    pub const PROGRAM: Self = Self(0);
}

#[derive(Default)]
struct Copies {
    /// The instance in which the definition is used.
    outer: Option<Instance>,
    /// The variables that the definition shares with what is assumed around it.
    assumed: FxHashSet<Type>,
    of: FxHashMap<TypeId, Type>,
}

/// Each use of a definition copies its types, so the work may far exceed the number of lines.
const MAX_VISITS: usize = 20_000_000;

pub struct Types<'t> {
    table: &'t TypeTable,
    nodes: Vec<(TypeHead, Vec<Type>)>,
    instances: Vec<Copies>,
    visits: usize,
    /// The name of each variable that has been given one, and how many of those are Greek.
    names: FxHashMap<Type, String>,
    greek: usize,
}

pub type Found<T = Type> = Result<T, RunError>;

impl<'t> Types<'t> {
    pub fn new(table: &'t TypeTable) -> Self {
        let (instances, names) = (vec![Copies::default()], FxHashMap::default());
        Self { table, nodes: Vec::new(), instances, visits: 0, names, greek: 0 }
    }

    pub fn make(&mut self, head: TypeHead, parts: Vec<Type>) -> Type {
        self.nodes.push((head, parts));
        Type(self.nodes.len() - 1)
    }

    pub fn named(&mut self, name: &str) -> Type {
        self.make(TypeHead::Named(name.into()), Vec::new())
    }

    pub fn part(&self, ty: Type, position: usize) -> Found {
        self.nodes[ty.0].1.get(position).copied().ok_or(RunError::Stuck)
    }

    /// The name whose type scheme quantifies a variable.
    pub fn binder(&self, variable: Type) -> Option<Span> {
        let TypeHead::Variable { binder, .. } = self.nodes[variable.0].0 else { return None };
        binder
    }

    fn is_variable(&self, ty: Type) -> bool {
        matches!(self.nodes[ty.0].0, TypeHead::Variable { .. })
    }

    fn visit(&mut self) -> Found<()> {
        self.visits += 1;
        if self.visits > MAX_VISITS { Err(RunError::TooLarge) } else { Ok(()) }
    }

    /// The type of what is `written`, in `instance`.
    pub fn of(&mut self, written: &Written, instance: Instance) -> Found {
        match written {
            &Written::At(span) => self.copy(self.inferred(span)?, instance),
            Written::Tuple(parts) => {
                let part = |part| with_stack(|| self.of(part, instance));
                let parts = parts.iter().map(part).collect::<Found<_>>()?;
                Ok(self.make(TypeHead::Tuple, parts))
            }
        }
    }

    fn inferred(&self, span: Span) -> Found<TypeId> {
        self.table.type_at(span).ok_or(RunError::Stuck)
    }

    fn copy(&mut self, original: TypeId, instance: Instance) -> Found {
        self.visit()?;
        let (table, original) = (self.table, self.table.expand(original));
        let Copies { outer, of, .. } = &self.instances[instance.0];
        if let Some(&copy) = of.get(&original) {
            return Ok(copy);
        }
        let head = table[original].head.clone();
        let shared = match (&head, *outer) {
            (TypeHead::Variable { .. }, Some(outer)) => {
                let ty = with_stack(|| self.copy(original, outer))?;
                let is_assumed = self.instances[instance.0].assumed.contains(&ty);
                (is_assumed || !self.is_variable(ty)).then_some(ty)
            }
            _ => None,
        };
        let part = |&part| with_stack(|| self.copy(part, instance));
        let parts = table[original].parts.iter().map(part).collect::<Found<_>>()?;
        let copy = shared.unwrap_or_else(|| self.make(head, parts));
        self.instances[instance.0].of.insert(original, copy);
        Ok(copy)
    }

    /// The use at the type `ty` of the definition that is `written`. Those of its other variables
    /// that are not `assumed` are new in it.
    pub fn instance(
        &mut self,
        written: &Written,
        ty: Type,
        outer: Instance,
        assumed: FxHashSet<Type>,
    ) -> Found<Instance> {
        let &Written::At(span) = written else { return Err(RunError::Stuck) };
        let (mut of, mut pending) = (FxHashMap::default(), vec![(self.inferred(span)?, ty)]);
        while let Some((general, actual)) = pending.pop() {
            self.visit()?;
            let general = self.table.expand(general);
            if of.insert(general, actual).is_none() {
                let parts = self.table[general].parts.iter().copied();
                pending.extend(parts.zip(self.nodes[actual.0].1.iter().copied()));
            }
        }
        self.instances.push(Copies { outer: Some(outer), assumed, of });
        Ok(Instance(self.instances.len() - 1))
    }

    /// The variables of `ty`, from left to right.
    pub fn variables(&mut self, ty: Type) -> Found<Vec<Type>> {
        let (mut pending, mut seen, mut found) = (vec![ty], FxHashSet::default(), Vec::new());
        while let Some(ty) = pending.pop() {
            self.visit()?;
            if seen.insert(ty) {
                found.extend(self.is_variable(ty).then_some(ty));
                pending.extend(self.nodes[ty.0].1.iter().rev());
            }
        }
        Ok(found)
    }

    /// Has the variables of `ty` shown as they are when the program prints that type.
    pub fn name_as_result(&mut self, ty: Type) -> Found<()> {
        for (index, variable) in self.variables(ty)?.into_iter().enumerate() {
            let head = &self.nodes[variable.0].0;
            let equality = matches!(head, TypeHead::Variable { equality: true, .. });
            self.names.insert(variable, variable_name(index, equality));
        }
        Ok(())
    }

    pub fn show(&mut self, ty: Type) -> String {
        self.show_at(ty, 0, &mut (SYMBOLS / 2))
    }

    /// At `level` 1 an arrow needs brackets, and at 2 a product does too.
    fn show_at(&mut self, ty: Type, level: u8, room: &mut usize) -> String {
        let Some(left) = room.checked_sub(1) else { return ELLIPSIS.to_owned() };
        *room = left;
        if self.is_variable(ty) {
            return self.name(ty);
        }
        let (head, parts) = self.nodes[ty.0].clone();
        let mut all = |parts: &[Type], level| -> Vec<_> {
            parts.iter().take(SYMBOLS).map(|&part| self.show_at(part, level, room)).collect()
        };
        let (text, own) = match (head, parts.len()) {
            (TypeHead::Arrow, _) => {
                ([all(&parts[..1], 1), all(&parts[1..], 0)].concat().join(" -> "), 0)
            }
            (TypeHead::Tuple, 0) => ("unit".to_owned(), 2),
            (TypeHead::Tuple, _) => (all(&parts, 2).join(" * "), 1),
            (TypeHead::Named(name), 0) => (name.to_string(), 2),
            (TypeHead::Named(name), 1) => (format!("{} {name}", all(&parts, 2).concat()), 2),
            (TypeHead::Named(name), _) => (format!("({}) {name}", all(&parts, 0).join(", ")), 2),
            _ => (ELLIPSIS.to_owned(), 2),
        };
        if own < level { format!("({text})") } else { text }
    }

    /// A Greek letter, which is never taken for a variable of the result's type.
    fn name(&mut self, variable: Type) -> String {
        const LETTERS: [char; 4] = ['α', 'β', 'γ', 'δ'];
        let name = self.names.entry(variable).or_insert_with(|| {
            let (round, letter) = (self.greek / LETTERS.len(), LETTERS[self.greek % LETTERS.len()]);
            self.greek += 1;
            if round == 0 { letter.into() } else { format!("{letter}{}", subscript(round)) }
        });
        name.clone()
    }
}
