//! Signature expressions, declarations and specifications (rules 62 to 84).

use std::mem;
use std::rc::Rc;

use miniml_core::Exception;
use miniml_syntax::ast::{SigBind, SigExp, SigExpKind, Spec, SpecKind, StrDesc, TypeDesc};
use miniml_syntax::{Origin, Span, with_stack};

use crate::Elaborator;
use crate::env::{Env, Mark, Meaning, Signature, Structure, Table, TypeStr, Value};
use crate::report::TypeError;
use crate::types::{EqualityRule, Realisation, TyCon};

impl<'a> Elaborator<'a> {
    /// Rules 66 and 67.
    pub(crate) fn signature_binds(&mut self, binds: &'a [SigBind<'a>]) {
        self.resolve_deferred();
        let signatures: Vec<_> =
            binds.iter().map(|bind| self.signature_to_match(&bind.sig)).collect();
        for (SigBind { name, .. }, signature) in binds.iter().zip(signatures) {
            let signature = Signature { span: name.span, ..signature };
            if self.context.origin == Origin::User {
                self.name_flexible_types(&signature, "", |tycon| tycon);
            }
            self.context.basis.signatures.insert_mut(name.name, signature.clone());
            self.bindings.signatures.insert_mut(name.name, signature);
        }
    }

    /// A signature whose flexible types need not be new, as they will not be brought into scope.
    pub(super) fn signature_to_match(&mut self, exp: &'a SigExp<'a>) -> Signature<'a> {
        match exp.kind {
            SigExpKind::Var(id) => self.find_signature(id),
            _ => self.sig_exp(exp),
        }
    }

    /// A signature whose flexible types are new.
    pub(super) fn sig_exp(&mut self, exp: &'a SigExp<'a>) -> Signature<'a> {
        self.count_phrase();
        with_stack(|| match exp.kind {
            SigExpKind::Sig(specs) => {
                let path = mem::take(&mut self.path);
                let signature = self.specs(specs, exp.span);
                self.path = path;
                signature
            }
            // Rule 63.
            SigExpKind::Var(id) => {
                let Signature { flexible, env, span } = self.find_signature(id);
                let (flexible, mut renaming) = self.renew(&flexible);
                Signature { flexible, env: env.realise(&mut self.types, &mut renaming), span }
            }
            SigExpKind::Where(inner, definitions) => {
                let signature = self.sig_exp(inner);
                definitions
                    .iter()
                    .fold(signature, |signature, each| self.where_clause(signature, each))
            }
        })
    }

    /// A new type constructor for each of `tycons`, and the realisation from the old to the new.
    pub(super) fn renew(&mut self, tycons: &[TyCon]) -> (Rc<[TyCon]>, Realisation) {
        let mut renaming = Realisation::default();
        let renew = |&old| {
            let new = self.types.tycon_like(old);
            let function = self.types.function_of(new);
            renaming.insert(&self.types, old, function);
            new
        };
        (tycons.iter().map(renew).collect(), renaming)
    }

    /// Rules 62, 76 and 77. Each specification is in the scope of those before it.
    fn specs(&mut self, specs: &'a [Spec<'a>], span: Span) -> Signature<'a> {
        let start = self.context.scope.mark();
        let (mut env, mut flexible) = (Env::default(), Vec::new());
        let mut first_added = None;
        for spec in specs {
            self.count_phrase();
            if !self.may_continue(spec.span) {
                break;
            }
            let mut realisation = match spec.kind {
                SpecKind::SharingType(ids) => self.share_types(&env, &mut flexible, ids),
                SpecKind::SharingStructure(ids) => self.share_structures(&env, &mut flexible, ids),
                SpecKind::Added => {
                    first_added = Some((env.values.len(), env.structures.len()));
                    continue;
                }
                _ => {
                    let mark = self.context.scope.mark();
                    self.spec(spec, &mut flexible);
                    self.add_specified(&mut env, mark, spec.span);
                    continue;
                }
            };
            if !realisation.is_empty() {
                let realised = Rc::new(env).realise(&mut self.types, &mut realisation);
                env = Rc::unwrap_or_clone(realised);
                self.context.scope.unwind(start);
                self.context.scope.open(&env);
            }
        }
        self.context.scope.unwind(start);
        if let Some((values, structures)) = first_added {
            env.values.values_mut().skip(values).for_each(|value| value.is_added = true);
            env.structures.values_mut().skip(structures).for_each(|each| each.is_added = true);
        }
        Signature { flexible: flexible.into(), env: Rc::new(env), span }
    }

    /// Adds to `env` what has been bound since `mark`, none of which may be there already.
    fn add_specified(&mut self, env: &mut Env<'a>, mark: Mark, span: Span) {
        let new = self.context.scope.take(mark);
        self.context.scope.open(&new);
        env.incomplete |= new.incomplete;
        self.add_disjoint(&mut env.values, &new.values, span, |value| value.span);
        self.add_disjoint(&mut env.types, &new.types, span, |ty| ty.span);
        self.add_disjoint(&mut env.structures, &new.structures, span, |structure| structure.span);
    }

    fn add_disjoint<T: Clone>(
        &mut self,
        table: &mut Table<'a, T>,
        new: &Table<'a, T>,
        span: Span,
        place: fn(&T) -> Span,
    ) {
        for (&name, item) in new {
            if let Some(first) = table.insert(name, item.clone()) {
                let error =
                    TypeError::DuplicateSpecification(name.into()).at(span, "specified again");
                self.report(error.secondary(place(&first), "first specified here"));
            }
        }
    }

    /// Binds what one specification describes, and adds its new types to `flexible`.
    fn spec(&mut self, spec: &'a Spec<'a>, flexible: &mut Vec<TyCon>) {
        match spec.kind {
            // Rules 68 and 79.
            SpecKind::Val(descs) => {
                for desc in descs {
                    let value =
                        Value::variable(self.closed_ty(&desc.ty), Meaning::Absent, desc.name.span);
                    self.context.scope.values.bind(desc.name.name, value);
                }
            }
            SpecKind::Type(descs) => self.type_descs(descs, EqualityRule::Never, flexible),
            SpecKind::Eqtype(descs) => {
                self.type_descs(descs, EqualityRule::IfArgumentsDo, flexible)
            }
            SpecKind::Datatype { binds, withtype } => {
                let declared = self.datatype_binds(binds, withtype);
                flexible.extend(declared.into_iter().map(|(tycon, _)| tycon));
            }
            SpecKind::Replication(name, original) => self.replication(name, &original),
            // Rule 73.
            SpecKind::Exception(descs) => {
                for desc in descs {
                    let var = self.new_var(desc.name.name, desc.name.span);
                    let value = self.exception(desc, Exception::Declared(var));
                    self.context.scope.values.bind(desc.name.name, value);
                }
            }
            SpecKind::Structure(descs) => self.structure_descs(descs, flexible),
            SpecKind::Include(exps) => self.include(exps, flexible),
            SpecKind::SharingType(_) | SpecKind::SharingStructure(_) | SpecKind::Added => {}
        }
    }

    /// Rules 69, 70 and 80. A description with a definition is a derived form that sees those
    /// before it.
    fn type_descs(
        &mut self,
        descs: &'a [TypeDesc<'a>],
        equality: EqualityRule,
        flexible: &mut Vec<TyCon>,
    ) {
        for &TypeDesc { params, name, definition } in descs {
            let ty =
                definition.map(|ty| self.abbreviation(params, name, ty)).unwrap_or_else(|| {
                    let tycon =
                        self.types.tycon(name.name.into(), name.span, params.len(), equality);
                    flexible.push(tycon);
                    TypeStr::plain(self.types.function_of(tycon), name.span)
                });
            self.bind_type(name, ty);
        }
    }

    /// Rules 74 and 84.
    fn structure_descs(&mut self, descs: &'a [StrDesc<'a>], flexible: &mut Vec<TyCon>) {
        let describe = |StrDesc { sig, definition, .. }: &'a StrDesc| {
            let signature = self.sig_exp(sig);
            let Some(definition) = definition else { return signature };
            self.define_structure(&signature, &signature.env, definition)
        };
        let signatures: Vec<_> = descs.iter().map(describe).collect();
        for (StrDesc { name, .. }, signature) in descs.iter().zip(signatures) {
            flexible.extend(signature.flexible.iter());
            let structure = Structure::new(signature.env, name.span);
            self.context.scope.structures.bind(name.name, structure);
        }
    }

    /// Rule 75.
    fn include(&mut self, exps: &'a [SigExp<'a>], flexible: &mut Vec<TyCon>) {
        let mut included = Env::default();
        for exp in exps {
            let signature = self.sig_exp(exp);
            flexible.extend(signature.flexible.iter());
            let mark = self.context.scope.mark();
            self.context.scope.open(&signature.env);
            self.add_specified(&mut included, mark, exp.span);
        }
    }

    /// Names each flexible type of a signature, or rather its `counterpart`, by `prefix` and its
    /// long name there.
    pub(super) fn name_flexible_types(
        &mut self,
        signature: &Signature<'a>,
        prefix: &str,
        counterpart: impl Fn(TyCon) -> TyCon,
    ) {
        let mut unnamed: rustc_hash::FxHashSet<_> = signature.flexible.iter().copied().collect();
        signature.env.for_each_type(&mut |path, ty| {
            if let Some(tycon) =
                self.types.as_tycon(&ty.function).filter(|each| unnamed.remove(each))
            {
                self.types[counterpart(tycon)].name = format!("{prefix}{}", path.join(".")).into();
            }
        });
    }
}
