//! Quantification and substitution: type schemes, type functions and realisations (sections 4.4,
//! 4.5, 4.8 and 5.2 of the Definition).

use std::rc::Rc;

use miniml_syntax::{Span, with_stack};
use rustc_hash::FxHashMap;

use super::{EqualityRule, GENERIC, Head, Level, TyCon, Type, TypeList, Types};

/// What a type constructor in the source stands for. The parameters are quantified variables.
#[derive(Clone)]
pub struct TypeFn {
    pub parameters: Rc<[Type]>,
    pub body: Type,
}

impl TypeFn {
    pub fn arity(&self) -> usize {
        self.parameters.len()
    }
}

/// A map from type constructors to type functions, with the types that it has been applied to.
#[derive(Default)]
pub struct Realisation {
    functions: FxHashMap<TyCon, TypeFn>,
    /// No type that is older than this mentions one of the constructors.
    oldest: Option<Level>,
    /// Whether some function with parameters is more than another type constructor.
    may_ignore_arguments: bool,
    realised: FxHashMap<Type, Type>,
}

impl Realisation {
    pub fn get(&self, tycon: TyCon) -> Option<&TypeFn> {
        self.functions.get(&tycon)
    }

    pub fn is_empty(&self) -> bool {
        self.functions.is_empty()
    }

    /// All insertions come before the first use.
    pub fn insert(&mut self, types: &Types, tycon: TyCon, function: TypeFn) {
        let level = types[tycon].level;
        self.oldest = Some(self.oldest.map_or(level, |oldest| oldest.min(level)));
        self.may_ignore_arguments |= function.arity() > 0 && types.as_tycon(&function).is_none();
        self.functions.insert(tycon, function);
    }
}

impl Types<'_> {
    /// Quantifies the variables of `ty` that are younger than `since`.
    pub fn generalise(&mut self, ty: Type, since: Level) {
        self.start_walk();
        self.quantify(ty, since);
    }

    fn quantify(&mut self, ty: Type, since: Level) {
        let ty = self.find(ty);
        let level = self.nodes[ty].level;
        if level < since || level == GENERIC || !self.first_visit(ty) {
            return;
        }
        let children = self.children(ty);
        with_stack(|| children.into_iter().for_each(|child| self.quantify(child, since)));
        match self.nodes[ty].head {
            Head::Var { .. } | Head::Rigid { .. } | Head::Flexible(_) => {
                self.nodes[ty].level = GENERIC;
            }

            _ => self.recompute_level(ty),
        }
    }

    /// The variables of `ty`, explicit or not, that are younger than `since` and not quantified.
    pub fn free_variables(&mut self, ty: Type, since: Level) -> TypeList {
        let mut nodes = self.nodes_since(ty, since);
        nodes.retain(|&mut node| self.is_variable(node) && !self.is_generic(node));
        nodes
    }

    pub fn quantified_variables(&mut self, scheme: Type) -> TypeList {
        let mut nodes = self.nodes_since(scheme, GENERIC);
        nodes.retain(|&mut node| self.is_variable(node));
        nodes
    }

    fn is_variable(&self, node: Type) -> bool {
        matches!(self.nodes[node].head, Head::Var { .. } | Head::Rigid { .. })
    }

    /// Binds each free variable of `ty` to a new type of its own, and says whether there was one.
    pub fn freeze(&mut self, ty: Type, span: Span) -> bool {
        let variables = self.free_variables(ty, 1);
        for (index, &variable) in variables.iter().enumerate() {
            let equality = match self.nodes[variable].head {
                Head::Var { equality: true } => EqualityRule::IfArgumentsDo,
                _ => EqualityRule::Never,
            };
            let name = format!("_{}", super::print::letters(index));
            let tycon = self.tycon(name.into(), span, 0, equality);
            self[tycon].level = 0;
            let frozen = self.con(tycon, &[]);
            self.nodes[variable].link.set(frozen);
        }
        !variables.is_empty()
    }

    /// Whether [`Self::freeze`] made it. No other type has a name that starts with `_`.
    pub fn is_frozen(&self, tycon: TyCon) -> bool {
        self[tycon].name.starts_with('_')
    }

    /// The types in `ty` that [`Self::freeze`] made.
    pub fn frozen_in(&mut self, ty: Type) -> Vec<TyCon> {
        let frozen = |types: &Self, node| match types.head(node) {
            Head::Con(tycon) if types.is_frozen(tycon) => Some(tycon),
            _ => None,
        };
        self.nodes_since(ty, 0).into_iter().filter_map(|node| frozen(self, node)).collect()
    }

    /// A scheme with new variables for its quantified ones.
    pub fn instantiate(&mut self, scheme: Type) -> Type {
        self.start_walk();
        self.copy(scheme)
    }

    /// A scheme with new explicit variables for its quantified ones: its most general instance,
    /// in a form that unification cannot specialise.
    pub fn skolemise(&mut self, scheme: Type) -> Type {
        let variables = self.quantified_variables(scheme);
        let rigid: TypeList = variables.iter().map(|&node| self.skolem(node)).collect();
        self.substitute(&variables, &rigid, scheme)
    }

    fn skolem(&mut self, variable: Type) -> Type {
        match self.nodes[variable].head {
            head @ Head::Rigid { .. } => self.leaf(head),
            Head::Var { equality: true } => self.rigid("''a"),
            _ => self.rigid("'a"),
        }
    }

    pub fn apply(&mut self, function: &TypeFn, arguments: &[Type]) -> Type {
        self.substitute(&function.parameters, arguments, function.body)
    }

    fn substitute(&mut self, variables: &[Type], values: &[Type], ty: Type) -> Type {
        self.start_walk();
        for (&variable, &value) in variables.iter().zip(values) {
            self.first_visit(variable);
            self.nodes[variable].copy = value;
        }
        self.copy(ty)
    }

    /// Copies the nodes that hold quantified variables, and shares the rest.
    fn copy(&mut self, ty: Type) -> Type {
        let ty = self.find(ty);
        if self.nodes[ty].level != GENERIC {
            return ty;
        }
        if self.exhausted() {
            return Type::ERROR;
        }
        if self.first_visit(ty) {
            self.nodes[ty].copy = self.copy_node(ty);
        }
        self.nodes[ty].copy
    }

    fn copy_node(&mut self, ty: Type) -> Type {
        let head = self.nodes[ty].head;
        match head {
            Head::Var { equality } | Head::Rigid { equality, .. } => {
                return self.leaf(Head::Var { equality });
            }
            Head::Overloaded(class) => return self.overloaded(class),
            _ => {}
        }
        let mut parts = self.children(ty);
        with_stack(|| parts.iter_mut().for_each(|part| *part = self.copy(*part)));
        match head {
            Head::Flexible(id) => self.flexible_instance(id, &parts),
            _ => self.compound(head, &parts),
        }
    }

    /// `function`, shown by `name` wherever it is applied. One that ignores a parameter stays as
    /// it is, since all that is shown of a type must be a part of it.
    pub fn abbreviate(&mut self, name: Rc<str>, function: TypeFn) -> TypeFn {
        self.nodes_since(function.body, GENERIC);
        if function.parameters.iter().any(|&parameter| self.first_visit(parameter)) {
            return function;
        }
        let name = self.names.push(name);
        let parts = [&[function.body], &*function.parameters].concat();
        TypeFn { body: self.compound(Head::Alias(name), &parts), ..function }
    }

    /// What an abbreviation is defined as, which may be another abbreviation.
    pub fn definition(&self, function: &TypeFn) -> TypeFn {
        match (self.nodes[function.body].head, self.own_parts(function.body)) {
            (Head::Alias(_), &[body, ..]) => TypeFn { body, ..function.clone() },
            _ => function.clone(),
        }
    }

    /// The type function that applies `tycon` to its parameters.
    pub fn function_of(&mut self, tycon: TyCon) -> TypeFn {
        let parameters: Rc<[Type]> = (0..self[tycon].arity)
            .map(|_| self.node(Head::Var { equality: false }, GENERIC, &[]))
            .collect();
        TypeFn { body: self.con(tycon, &parameters), parameters }
    }

    /// The type constructor that a type function is eta-equivalent to.
    pub fn as_tycon(&self, function: &TypeFn) -> Option<TyCon> {
        let Head::Con(tycon) = self.head(function.body) else { return None };
        let arguments = self.parts(function.body).iter().map(|&part| self.expand(part));
        arguments.eq(function.parameters.iter().copied()).then_some(tycon)
    }

    /// Whether two type functions of one arity are equal.
    pub fn same_function(&mut self, one: &TypeFn, other: &TypeFn) -> bool {
        if one.parameters == other.parameters && self.find(one.body) == self.find(other.body) {
            return true;
        }
        let arguments: TypeList = one.parameters.iter().map(|&node| self.skolem(node)).collect();
        let (one, other) = (self.apply(one, &arguments), self.apply(other, &arguments));
        self.unify(one, other).is_ok()
    }

    pub fn realise_function(&mut self, function: &TypeFn, by: &mut Realisation) -> TypeFn {
        TypeFn { parameters: function.parameters.clone(), body: self.realise(function.body, by) }
    }

    /// Applies a realisation to a type or scheme of a signature.
    pub fn realise(&mut self, ty: Type, by: &mut Realisation) -> Type {
        self.realise_like(ty, by, Type::ERROR)
    }

    /// Likewise, but uses the nodes of `model` wherever the result would only repeat them. Nodes
    /// are never freed, and a large program meets the same signature again and again.
    pub fn realise_like(&mut self, ty: Type, by: &mut Realisation, model: Type) -> Type {
        let (ty, model) = (self.find(ty), self.find(model));
        if by.oldest.is_none_or(|oldest| self.nodes[ty].level < oldest) || self.is_variable(ty) {
            return ty;
        }
        if let Some(&realised) = by.realised.get(&ty) {
            return realised;
        }
        let mut parts = TypeList::from(self.own_parts(ty));
        with_stack(|| {
            for (index, part) in parts.iter_mut().enumerate() {
                let model = self.own_parts(model).get(index).copied().unwrap_or(Type::ERROR);
                *part = self.realise_like(*part, by, model);
            }
        });
        let realised = match self.nodes[ty].head {
            Head::Con(tycon) if let Some(function) = by.get(tycon) => {
                match (self.own_head(function.body), self.as_tycon(function)) {
                    (head @ Head::Con(_), Some(_)) if !parts.is_empty() => {
                        self.compound_like(head, &parts, model)
                    }
                    _ => self.apply(function, &parts),
                }
            }
            _ if parts.as_slice() == self.own_parts(ty) => ty,
            // It may now ignore an argument.
            Head::Alias(_) if parts.len() > 1 && by.may_ignore_arguments => parts[0],
            head => self.compound_like(head, &parts, model),
        };
        by.realised.insert(ty, realised);
        realised
    }

    fn compound_like(&mut self, head: Head, parts: &[Type], model: Type) -> Type {
        let found = |parts: &[Type]| parts.iter().map(|&it| self.find(it)).collect::<TypeList>();
        let is_same = self.own_head(model) == head && found(parts) == found(self.own_parts(model));
        if is_same { model } else { self.compound(head, parts) }
    }
}
