//! Constraints on a signature's flexible types: `where type` (rule 64), `sharing` (rule 78), and
//! SML/NJ's definitions of a whole structure.

use miniml_syntax::Span;
use miniml_syntax::ast::{LongId, WhereClause, WhereType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::common::for_each_common_type;
use crate::Elaborator;
use crate::env::{Env, Namespace, Signature, TypeStr};
use crate::report::{TypeError, count};
use crate::types::{EqualityRule, Realisation, TyCon, TypeFn};

/// A type that a sharing constraint mentions.
struct Shared<'a> {
    ty: TypeStr<'a>,
    name: String,
    span: Span,
}

impl<'a> Elaborator<'a> {
    /// The part of a signature that holds `id`, if the path of `id` leads anywhere.
    fn specified_holder<'e>(&mut self, env: &'e Env<'a>, id: &LongId<'a>) -> Option<&'e Env<'a>> {
        id.path.iter().enumerate().try_fold(env, |env, (length, &last)| {
            self.specified_structure(env, &LongId { path: &id.path[..length], last })
        })
    }

    fn specified_structure<'e>(
        &mut self,
        holder: &'e Env<'a>,
        id: &LongId<'a>,
    ) -> Option<&'e Env<'a>> {
        let found = holder.structures.get(id.last.name).map(|structure| &*structure.env);
        if found.is_none() {
            self.report_unspecified(Namespace::Structure, id, holder);
        }
        found
    }

    fn specified_type(&mut self, env: &Env<'a>, id: &LongId<'a>) -> Option<TypeStr<'a>> {
        let holder = self.specified_holder(env, id)?;
        let found = holder.types.get(id.last.name).cloned();
        if found.is_none() {
            self.report_unspecified(Namespace::Type, id, holder);
        }
        found
    }

    pub(super) fn where_clause(
        &mut self,
        signature: Signature<'a>,
        clause: &'a WhereClause<'a>,
    ) -> Signature<'a> {
        match clause {
            WhereClause::Type(clause) => self.where_type(signature, clause),
            WhereClause::Structure { name, definition } => {
                let holder = self.specified_holder(&signature.env, name);
                match holder.and_then(|holder| self.specified_structure(holder, name)) {
                    Some(specified) => self.define_structure(&signature, specified, definition),
                    None => signature,
                }
            }
        }
    }

    /// Defines each flexible type of `specified`, a part of `signature`, as the type of the same
    /// name in the structure `definition`, if it has one.
    pub(super) fn define_structure(
        &mut self,
        signature: &Signature<'a>,
        specified: &Env<'a>,
        definition: &LongId<'a>,
    ) -> Signature<'a> {
        let (structure, mut realisation) =
            (self.find_structure(definition), Realisation::default());
        let mut open: FxHashSet<_> = signature.flexible.iter().copied().collect();
        for_each_common_type(&[((), specified), ((), &*structure)], &mut |path, group| {
            let [(_, ty), (_, found)] = *group else { return true };
            self.types.spend(1);
            if !self.types.as_tycon(&ty.function).is_some_and(|tycon| open.contains(&tycon)) {
                return !self.types.exhausted();
            }
            self.types.spend(signature.flexible.len() / 8);
            match self.definable(signature, ty, &found.function) {
                Ok(tycon) => {
                    open.remove(&tycon);
                    realisation.insert(&self.types, tycon, found.function.clone());
                }
                Err(why) => {
                    let error = TypeError::Where(path.join(".")).at(definition.span(), why);
                    self.report(error.secondary(ty.span, "specified here"));
                }
            }
            !self.types.exhausted()
        });
        let flexible = signature.flexible.iter().copied().filter(|tycon| open.contains(tycon));
        let env = signature.env.realise(&mut self.types, &mut realisation);
        Signature { flexible: flexible.collect(), env, span: signature.span }
    }

    /// Rule 64.
    fn where_type(&mut self, signature: Signature<'a>, clause: &'a WhereType<'a>) -> Signature<'a> {
        let definition = self.type_function(clause.params, &clause.ty);
        let Some(specified) = self.specified_type(&signature.env, &clause.name) else {
            return signature;
        };
        match self.definable(&signature, &specified, &definition) {
            Ok(tycon) => {
                let mut realisation = Realisation::default();
                realisation.insert(&self.types, tycon, definition);
                let flexible = signature.flexible.iter().copied().filter(|&each| each != tycon);
                let env = signature.env.realise(&mut self.types, &mut realisation);
                Signature { flexible: flexible.collect(), env, span: signature.span }
            }
            Err(why) => {
                let error = TypeError::Where(clause.name.to_string()).at(clause.name.span(), why);
                self.report(error.secondary(specified.span, "specified here"));
                signature
            }
        }
    }

    /// The flexible type that `specified` is, if it may be given this definition.
    fn definable(
        &mut self,
        signature: &Signature<'a>,
        specified: &TypeStr<'a>,
        definition: &TypeFn,
    ) -> Result<TyCon, String> {
        let tycon = self.types.as_tycon(&specified.function);
        let tycon = tycon.filter(|tycon| signature.flexible.contains(tycon));
        let tycon = tycon.ok_or_else(|| self.already_defined(specified))?;
        if definition.arity() != self.types[tycon].arity {
            return Err(format!("it takes {}", count(self.types[tycon].arity, "argument")));
        }
        let mut is_datatype = false;
        signature.env.for_each_type(&mut |_, ty| {
            is_datatype |=
                !ty.constructors.is_empty() && self.types.as_tycon(&ty.function) == Some(tycon);
        });
        let needs_equality = self.types[tycon].equality != EqualityRule::Never;
        let (needed, lack) =
            if needs_equality && self.types.require_equality(definition.body).is_err() {
                ("must admit equality", "does not")
            } else if is_datatype
                && self.types.as_tycon(definition).is_none()
                && !self.types.is_error(definition.body)
            {
                ("is a datatype", "is not one")
            } else {
                return Ok(tycon);
            };
        Err(format!("it {needed}, and `{}` {lack}", self.printer().print(definition.body)))
    }

    fn already_defined(&self, ty: &TypeStr<'a>) -> String {
        let definition = self.printer().print(self.types.expand(ty.function.body));
        format!("it is already defined to be `{definition}`")
    }

    /// Rule 78.
    pub(super) fn share_types(
        &mut self,
        env: &Env<'a>,
        flexible: &mut Vec<TyCon>,
        ids: &[LongId<'a>],
    ) -> Realisation {
        let find = |id: &LongId<'a>| {
            Some(Shared {
                ty: self.specified_type(env, id)?,
                name: id.to_string(),
                span: id.span(),
            })
        };
        let group = ids.iter().filter_map(find).collect();
        self.share(flexible, [group])
    }

    /// Appendix A: structures share each type that two of them have under the same name.
    pub(super) fn share_structures(
        &mut self,
        env: &Env<'a>,
        flexible: &mut Vec<TyCon>,
        ids: &'a [LongId<'a>],
    ) -> Realisation {
        let mut structures = Vec::new();
        for id in ids {
            let holder = self.specified_holder(env, id);
            let found = holder.and_then(|holder| self.specified_structure(holder, id));
            structures.extend(found.map(|found| (id, found)));
        }
        let mut groups = Vec::new();
        for_each_common_type(&structures, &mut |path, group| {
            let shared = |&(id, ty): &(&'a LongId, &TypeStr<'a>)| Shared {
                ty: ty.clone(),
                name: format!("{id}.{}", path.join(".")),
                span: id.span(),
            };
            groups.push(group.iter().map(shared).collect());
            self.types.spend(group.len());
            !self.types.exhausted()
        });
        self.share(flexible, groups)
    }

    /// The realisation that makes the types of each group one, which admits equality if any did.
    fn share(
        &mut self,
        flexible: &mut Vec<TyCon>,
        groups: impl IntoIterator<Item = Vec<Shared<'a>>>,
    ) -> Realisation {
        let candidates: FxHashSet<_> = flexible.iter().copied().collect();
        let mut merged = FxHashMap::<TyCon, TyCon>::default();
        let representative = |merged: &FxHashMap<_, _>, mut tycon| {
            while let Some(&next) = merged.get(&tycon) {
                tycon = next;
            }
            tycon
        };
        for group in groups {
            let arity = group.first().map_or(0, |first| first.ty.function.arity());
            let tycons = group.iter().filter_map(|each| self.shareable(each, arity, &candidates));
            let tycons: Vec<_> = tycons.map(|tycon| representative(&merged, tycon)).collect();
            let with_equality =
                tycons.iter().find(|&&each| self.types[each].equality != EqualityRule::Never);
            let Some(&chosen) = with_equality.or(tycons.first()) else { continue };
            merged.extend(
                tycons.into_iter().filter(|&each| each != chosen).map(|each| (each, chosen)),
            );
        }
        let mut realisation = Realisation::default();
        for &tycon in flexible.iter().filter(|tycon| merged.contains_key(tycon)) {
            let function = self.types.function_of(representative(&merged, tycon));
            realisation.insert(&self.types, tycon, function);
        }
        flexible.retain(|tycon| !merged.contains_key(tycon));
        realisation
    }

    fn shareable(
        &mut self,
        shared: &Shared<'a>,
        arity: usize,
        flexible: &FxHashSet<TyCon>,
    ) -> Option<TyCon> {
        let Shared { ty, name, span } = shared;
        let why = match self.types.as_tycon(&ty.function).filter(|tycon| flexible.contains(tycon)) {
            Some(tycon) if ty.function.arity() == arity => return Some(tycon),
            Some(_) => {
                format!("the type that it is to share with takes {}", count(arity, "argument"))
            }
            None if self.types.is_error(ty.function.body) => return None,
            None => self.already_defined(ty),
        };
        let error = TypeError::Sharing(name.clone()).at(*span, why);
        self.report(error.secondary(ty.span, "specified here"));
        None
    }
}
