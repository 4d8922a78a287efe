//! The simple types of a typing derivation, and their unification.

use bumpalo::Bump;
use miniml_syntax::ast::{ExpKind, ItemKind, Ty, TyKind};
use miniml_syntax::{Dialect, Fixities, Origin, SourceMap, parse, with_stack};

use crate::calculus::Name;
use crate::notation::{ELLIPSIS, SYMBOLS};
use crate::textbook::RunError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type(usize);

#[derive(Clone)]
enum Node {
    Unknown,
    Same(Type),
    /// `->`, `*`, or a named type with its arguments.
    Con(Name, Vec<Type>),
}

/// Types share their parts, so a walk may take far longer than their number suggests.
const MAX_VISITS: usize = 20_000_000;

#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    visits: usize,
    /// The unknown types in the order in which they were first shown, which gives their letters.
    lettered: Vec<Type>,
}

type Walk<T = ()> = Result<T, RunError>;

impl Types {
    pub fn fresh(&mut self) -> Type {
        self.nodes.push(Node::Unknown);
        Type(self.nodes.len() - 1)
    }

    pub fn con(&mut self, name: &str, arguments: &[Type]) -> Type {
        self.nodes.push(Node::Con(name.into(), arguments.to_vec()));
        Type(self.nodes.len() - 1)
    }

    fn find(&self, mut ty: Type) -> Type {
        while let Node::Same(other) = self.nodes[ty.0] {
            ty = other;
        }
        ty
    }

    fn visit(&mut self, ty: Type) -> Walk<(Type, Node)> {
        self.visits += 1;
        let ty = self.find(ty);
        if self.visits > MAX_VISITS {
            Err(RunError::TooLarge)
        } else {
            Ok((ty, self.nodes[ty.0].clone()))
        }
    }

    pub fn unify(&mut self, one: Type, other: Type) -> Walk {
        match (self.visit(one)?, self.visit(other)?) {
            ((one, _), (other, _)) if one == other => Ok(()),
            ((unknown, Node::Unknown), (ty, _)) | ((ty, _), (unknown, Node::Unknown)) => {
                if self.unknowns([ty])?.contains(&unknown) {
                    return Err(RunError::Stuck);
                }
                self.nodes[unknown.0] = Node::Same(ty);
                Ok(())
            }
            ((_, Node::Con(a, lefts)), (_, Node::Con(b, rights)))
                if a == b && lefts.len() == rights.len() =>
            {
                with_stack(|| lefts.into_iter().zip(rights).try_for_each(|(l, r)| self.unify(l, r)))
            }
            _ => Err(RunError::Stuck),
        }
    }

    /// The unknown types in `types`, from left to right.
    pub fn unknowns(&mut self, types: impl IntoIterator<Item = Type>) -> Walk<Vec<Type>> {
        let (mut pending, mut found) = (Vec::from_iter(types), Vec::new());
        while let Some(ty) = pending.pop() {
            match self.visit(ty)? {
                (_, Node::Con(_, arguments)) => pending.extend(arguments.iter().rev()),
                (unknown, _) if !found.contains(&unknown) => found.push(unknown),
                _ => {}
            }
        }
        Ok(found)
    }

    /// `ty` with the second of each pair put for the first.
    pub fn substitute(&mut self, ty: Type, pairs: &[(Type, Type)]) -> Walk<Type> {
        match self.visit(ty)? {
            (_, Node::Con(name, arguments)) if !pairs.is_empty() && !arguments.is_empty() => {
                let copy = |part| with_stack(|| self.substitute(part, pairs));
                let arguments = arguments.into_iter().map(copy).collect::<Walk<Vec<_>>>()?;
                Ok(self.con(&name, &arguments))
            }
            (ty, _) => Ok(pairs.iter().find(|(old, _)| *old == ty).map_or(ty, |&(_, new)| new)),
        }
    }

    /// The type that the type checker printed, as in ` : 'a -> 'a`.
    pub fn read(&mut self, annotation: &str) -> Option<Type> {
        let (arena, mut sources) = (Bump::new(), SourceMap::default());
        let file = sources.add(
            String::new(),
            format!("it{annotation}"),
            Dialect::Textbook,
            Origin::User,
        )?;
        let item = parse(&arena, file, &mut Fixities::standard()).ok()?.items.first()?;
        let ItemKind::Exp { exp, .. } = item.kind else { return None };
        let ExpKind::Typed(_, ty) = exp.kind else { return None };
        self.written(ty)
    }

    fn written(&mut self, ty: &Ty) -> Option<Type> {
        let (name, parts) = match ty.kind {
            TyKind::Var(id) => (id.name, Vec::new()),
            TyKind::Tuple(parts) => ("*", parts.iter().collect()),
            TyKind::Arrow(domain, range) => ("->", vec![domain, range]),
            TyKind::Con(parts, id) if BUILT_IN.contains(&id.last.name) => {
                (id.last.name, parts.iter().collect())
            }
            // An abbreviation says nothing that the term does not.
            TyKind::Con(..) | TyKind::Record(_) => return Some(self.fresh()),
        };
        let parts: Option<Vec<_>> =
            with_stack(|| parts.into_iter().map(|it| self.written(it)).collect());
        Some(self.con(name, &parts?))
    }

    pub fn show(&mut self, ty: Type) -> String {
        self.show_at(ty, 0, &mut (SYMBOLS / 2))
    }

    /// At `level` 1 an arrow needs brackets, and at 2 a product does too.
    fn show_at(&mut self, ty: Type, level: u8, room: &mut usize) -> String {
        let Some(left) = room.checked_sub(1) else { return ELLIPSIS.to_owned() };
        *room = left;
        let ty = self.find(ty);
        let Node::Con(name, parts) = self.nodes[ty.0].clone() else { return self.letter(ty) };
        let mut all = |parts: &[Type], level| {
            parts
                .iter()
                .take(SYMBOLS)
                .map(|&part| self.show_at(part, level, room))
                .collect::<Vec<_>>()
        };
        let (text, own) = match &*name {
            "->" => ([all(&parts[..1], 1), all(&parts[1..], 0)].concat().join(" -> "), 0),
            "*" => (all(&parts, 2).join(" * "), 1),
            _ if parts.is_empty() => (name.to_string(), 2),
            _ => (format!("({}) {name}", all(&parts, 0).join(", ")), 2),
        };
        if own < level { format!("({text})") } else { text }
    }

    /// Greek letters, so that they are never taken for the variables of the principal type.
    fn letter(&mut self, unknown: Type) -> String {
        const LETTERS: [char; 4] = ['α', 'β', 'γ', 'δ'];
        if !self.lettered.contains(&unknown) {
            self.lettered.push(unknown);
        }
        let index = self.lettered.iter().take_while(|&&other| other != unknown).count();
        let (round, letter) = (index / LETTERS.len(), LETTERS[index % LETTERS.len()]);
        if round == 0 {
            letter.into()
        } else {
            format!("{letter}{}", crate::notation::subscript(round))
        }
    }
}

const BUILT_IN: [&str; 5] = ["int", "bool", "nat", "unit", "sum"];
