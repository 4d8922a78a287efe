//! Unification: makes two types equal by binding their variables, or says where they clash.

use miniml_syntax::with_stack;
use rustc_hash::FxHashSet;

use super::{Class, EqualityRule, GENERIC, Head, Label, Level, TyCon, Type, Types};

/// Why two types cannot be made equal.
#[derive(Clone, Copy)]
pub enum Clash<'a> {
    /// The innermost parts that differ.
    Different {
        expected: Type,
        found: Type,
    },
    /// A variable would have to contain itself.
    Circular,
    /// This part does not admit equality.
    NoEquality(Type),
    /// This datatype or explicit type variable would leave its scope.
    Escape(Type),
    MissingField {
        label: Label<'a>,
        record: Type,
    },
}

pub(super) type Unified<'a> = Result<(), Clash<'a>>;

/// The pairs of nodes that one unification has dealt with. Without them, types that share their
/// parts would take exponential time; small types are not worth the table.
#[derive(Default)]
pub(super) struct Done {
    steps: u32,
    pairs: FxHashSet<(Type, Type)>,
}

impl Done {
    fn is_new(&mut self, pair: (Type, Type)) -> bool {
        self.steps += 1;
        self.steps < 64 || self.pairs.insert(pair)
    }
}

impl<'a> Types<'a> {
    /// On failure, the bindings made so far stay.
    pub fn unify(&mut self, expected: Type, found: Type) -> Unified<'a> {
        self.unify_with(expected, found, &mut Done::default())
    }

    pub(super) fn unify_with(
        &mut self,
        expected: Type,
        found: Type,
        done: &mut Done,
    ) -> Unified<'a> {
        let (left, right) = (self.expand(expected), self.expand(found));
        if left == right {
            return Ok(());
        }
        let different = Clash::Different { expected, found };
        match (self.nodes[left].head, self.nodes[right].head) {
            (Head::Var { equality }, _) => self.bind(left, equality, found),
            (_, Head::Var { equality }) => self.bind(right, equality, expected),
            (Head::Error, _) | (_, Head::Error) => Ok(()),
            (Head::Overloaded(class), _) => self.narrow(left, class, found).ok_or(different),
            (_, Head::Overloaded(class)) => self.narrow(right, class, expected).ok_or(different),
            (Head::Flexible(_), Head::Flexible(_) | Head::Record(_))
            | (Head::Record(_), Head::Flexible(_)) => {
                with_stack(|| self.unify_flexible(expected, found, done))
            }
            (head @ (Head::Con(_) | Head::Record(_) | Head::Arrow), other) if head == other => {
                if !done.is_new((left, right)) {
                    return Ok(());
                }
                let mut pairs = self.children(left).into_iter().zip(self.children(right));
                with_stack(|| {
                    pairs.try_for_each(|(left, right)| self.unify_with(left, right, done))
                })
            }
            _ => Err(different),
        }
    }

    pub(super) fn bind(&mut self, variable: Type, equality: bool, value: Type) -> Unified<'a> {
        self.start_walk();
        self.lower(value, self.nodes[variable].level, Some(variable))?;
        if equality {
            self.require_equality(value)?;
        }
        self.nodes[variable].link.set(value);
        Ok(())
    }

    /// Binds an overloaded variable to a member of its class, or to another such variable.
    fn narrow(&mut self, variable: Type, class: Class, value: Type) -> Option<()> {
        let target = self.expand(value);
        match self.nodes[target].head {
            Head::Overloaded(other) => {
                self.nodes[target].head = Head::Overloaded(class.intersect(other)?);
            }
            Head::Con(tycon) => _ = class.intersect(Class::of(&self[tycon].representation)?)?,
            _ => return None,
        }
        // A real constant or a quotient is shown as `real`, whatever abbreviation of it is met.
        let is_plain = class == Class::REAL && self.nodes[target].head == Head::Con(TyCon::REAL);
        self.nodes[variable].link.set(if is_plain { Type::REAL } else { value });
        Some(())
    }

    /// Checks that `ty` mentions no datatype or explicit type variable younger than `level`.
    pub fn confine(&mut self, ty: Type, level: Level) -> Unified<'a> {
        self.start_walk();
        self.lower(ty, level, None)
    }

    /// Lowers the levels in `ty` to `level`, and checks that `variable` does not occur there.
    pub(super) fn lower(&mut self, ty: Type, level: Level, variable: Option<Type>) -> Unified<'a> {
        let ty = self.find(ty);
        if self.nodes[ty].level < level || !self.first_visit(ty) {
            return Ok(());
        }
        let head = self.nodes[ty].head;
        match head {
            _ if Some(ty) == variable => return Err(Clash::Circular),
            Head::Var { .. } => {
                self.nodes[ty].level = level;
                return Ok(());
            }
            Head::Rigid { .. } => return Err(Clash::Escape(ty)),
            Head::Con(tycon) if self[tycon].level > level => return Err(Clash::Escape(ty)),
            _ => {}
        }
        let mut children = self.children(ty).into_iter();
        with_stack(|| children.try_for_each(|child| self.lower(child, level, variable)))?;
        match head {
            Head::Flexible(_) => self.nodes[ty].level = level,
            _ => self.recompute_level(ty),
        }
        Ok(())
    }

    /// Makes `ty` admit equality. Quantified variables count as admitting it, so this also tells
    /// whether a type function or the argument of a constructor does (section 4.4).
    pub fn require_equality(&mut self, ty: Type) -> Unified<'a> {
        self.start_walk();
        let mut to_visit: super::TypeList = smallvec::smallvec![ty];
        while let Some(next) = to_visit.pop() {
            let ty = self.expand(next);
            if self.first_visit(ty) && self.require_equality_of_head(ty)? {
                to_visit.extend(self.children(ty).into_iter().rev());
            }
        }
        Ok(())
    }

    /// Says whether the parts must admit equality too.
    fn require_equality_of_head(&mut self, ty: Type) -> Result<bool, Clash<'a>> {
        let refusal = Clash::NoEquality(ty);
        match self.nodes[ty].head {
            Head::Var { .. } | Head::Rigid { .. } if self.nodes[ty].level == GENERIC => {}
            Head::Var { .. } => self.nodes[ty].head = Head::Var { equality: true },
            Head::Overloaded(class) => {
                let class = class.intersect(Class::EQUALITY).ok_or(refusal)?;
                self.nodes[ty].head = Head::Overloaded(class);
            }
            Head::Flexible(id) => self.flexibles.records[id].equality = true,
            Head::Rigid { equality: false, .. } | Head::Arrow => return Err(refusal),
            Head::Con(tycon) => match self[tycon].equality {
                EqualityRule::Never => return Err(refusal),
                EqualityRule::IfArgumentsDo => {}
                EqualityRule::Always => return Ok(false),
            },
            Head::Rigid { .. } | Head::Record(_) | Head::Alias(_) | Head::Error => {}
        }
        Ok(true)
    }
}
