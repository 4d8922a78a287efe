//! Finds the modules that a program names but does not declare.
//!
//! That says which library files to load, and in what order the members of a `.cm` group go.
//! No free name is missed. What `open` and `include` bring into scope is not known here, so a name
//! that they bind is reported too, but as not [certain](FreeModule::certain).

use miniml_stdlib::Namespace;
use miniml_syntax::ast::*;
use miniml_syntax::with_stack;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub(crate) struct FreeModule<'a> {
    pub namespace: Namespace,
    pub id: Id<'a>,
    /// Whether nothing that is opened could be declaring it.
    pub certain: bool,
}

pub(crate) struct Modules<'a> {
    /// Each occurrence of a free name, in the order of the text.
    pub free: Vec<FreeModule<'a>>,
    /// The modules declared at top level.
    pub declared: Vec<(Namespace, Id<'a>)>,
}

pub(crate) fn analyse<'a>(items: &[Item<'a>]) -> Modules<'a> {
    let mut walk = Walk::default();
    for item in items {
        match &item.kind {
            ItemKind::Dec(dec) => walk.dec(dec),
            ItemKind::Exp { exp, .. } => walk.exp(exp),
        }
    }
    let declared = walk.scope.into_iter().filter_map(|binding| match binding {
        Binding::Module(namespace, id) => Some((namespace, id)),
        Binding::Unknown => None,
    });
    Modules { free: walk.free, declared: declared.collect() }
}

#[derive(Clone, Copy)]
enum Binding<'a> {
    Module(Namespace, Id<'a>),
    /// Whatever an `open` or `include` declares.
    Unknown,
}

#[derive(Default)]
struct Walk<'a> {
    free: Vec<FreeModule<'a>>,
    /// The bindings in scope, innermost last.
    scope: Vec<Binding<'a>>,
    /// How many of them bind each name.
    bound: FxHashMap<(Namespace, &'a str), usize>,
    unknown: usize,
}

impl<'a> Walk<'a> {
    fn counter(&mut self, binding: Binding<'a>) -> &mut usize {
        match binding {
            Binding::Module(namespace, id) => self.bound.entry((namespace, id.name)).or_default(),
            Binding::Unknown => &mut self.unknown,
        }
    }

    fn bind(&mut self, binding: Binding<'a>) {
        *self.counter(binding) += 1;
        self.scope.push(binding);
    }

    fn unbind(&mut self, range: std::ops::Range<usize>) {
        for index in range.clone() {
            *self.counter(self.scope[index]) -= 1;
        }
        self.scope.drain(range);
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.scope.len();
        walk(self);
        self.unbind(outer..self.scope.len());
    }

    fn mention(&mut self, namespace: Namespace, id: Id<'a>) {
        if self.bound.get(&(namespace, id.name)).is_none_or(|&count| count == 0) {
            let certain = namespace != Namespace::Structure || self.unknown == 0;
            self.free.push(FreeModule { namespace, id, certain });
        }
    }

    /// The long name of a value or a type.
    fn qualified(&mut self, id: &LongId<'a>) {
        if let Some(&structure) = id.path.first() {
            self.mention(Namespace::Structure, structure);
        }
    }

    fn structure(&mut self, id: &LongId<'a>) {
        self.mention(Namespace::Structure, *id.path.first().unwrap_or(&id.last));
    }

    fn decs(&mut self, decs: &[Dec<'a>]) {
        with_stack(|| decs.iter().for_each(|dec| self.dec(dec)));
    }

    fn dec(&mut self, dec: &Dec<'a>) {
        match dec.kind {
            DecKind::Val(_, binds) => binds.iter().for_each(|bind| {
                self.pat(&bind.pat);
                self.exp(&bind.exp);
            }),
            DecKind::Fun(_, binds) => {
                binds.iter().flat_map(|bind| bind.clauses).for_each(|clause| self.clause(clause));
            }
            DecKind::Type(binds) => self.types(&[], binds),
            DecKind::Datatype { binds, withtype } => self.types(binds, withtype),
            DecKind::Replication(_, original) => self.qualified(&original),
            DecKind::Abstype { binds, withtype, body } => {
                self.types(binds, withtype);
                self.decs(body);
            }
            DecKind::Exception(binds) => binds.iter().for_each(|bind| match bind {
                ExnBind::New(constructor) => self.tys(constructor.arg),
                ExnBind::Alias(_, original) => self.qualified(original),
            }),
            DecKind::Local(private, public) => {
                let outer = self.scope.len();
                self.decs(private);
                let hidden = outer..self.scope.len();
                self.decs(public);
                self.unbind(hidden);
            }
            DecKind::Open(structures) => {
                structures.iter().for_each(|structure| self.structure(structure));
                self.bind(Binding::Unknown);
            }
            DecKind::Structure(binds) => {
                binds.iter().for_each(|bind| self.str_exp(&bind.body));
                self.declare(Namespace::Structure, binds.iter().map(|bind| bind.name));
            }
            DecKind::Signature(binds) => {
                binds.iter().for_each(|bind| self.sig_exp(&bind.sig));
                self.declare(Namespace::Signature, binds.iter().map(|bind| bind.name));
            }
            DecKind::Functor(binds) => {
                binds.iter().for_each(|bind| self.functor(bind));
                self.declare(Namespace::Functor, binds.iter().map(|bind| bind.name));
            }
        }
    }

    fn declare(&mut self, namespace: Namespace, names: impl IntoIterator<Item = Id<'a>>) {
        names.into_iter().for_each(|name| self.bind(Binding::Module(namespace, name)));
    }

    fn clause(&mut self, clause: &Clause<'a>) {
        clause.args.iter().for_each(|arg| self.pat(arg));
        self.tys(clause.result);
        self.exp(&clause.body);
    }

    fn types(&mut self, datatypes: &'a [DataBind<'a>], abbreviations: &'a [TypeBind<'a>]) {
        let constructors = datatypes.iter().flat_map(|bind| bind.constructors);
        self.tys(constructors.filter_map(|constructor| constructor.arg));
        self.tys(abbreviations.iter().map(|bind| &bind.ty));
    }

    fn functor(&mut self, functor: &FunctorBind<'a>) {
        self.scoped(|this| {
            match (functor.param, functor.param_sig.kind) {
                (None, SigExpKind::Sig(specs)) => this.specs(specs),
                (param, _) => {
                    this.sig_exp(&functor.param_sig);
                    this.declare(Namespace::Structure, param);
                }
            }
            this.str_exp(&functor.body);
        });
    }

    fn str_exp(&mut self, str_exp: &StrExp<'a>) {
        with_stack(|| match str_exp.kind {
            StrExpKind::Struct(decs) => self.scoped(|this| this.decs(decs)),
            StrExpKind::Var(id) => self.structure(&id),
            StrExpKind::Ascribe { body, sig, .. } => {
                self.str_exp(body);
                self.sig_exp(sig);
            }
            StrExpKind::Apply(functor, argument) => {
                self.mention(Namespace::Functor, functor);
                self.str_exp(argument);
            }
            StrExpKind::Let(decs, body) => self.scoped(|this| {
                this.decs(decs);
                this.str_exp(body);
            }),
        });
    }

    fn sig_exp(&mut self, sig: &SigExp<'a>) {
        with_stack(|| match sig.kind {
            SigExpKind::Sig(specs) => self.scoped(|this| this.specs(specs)),
            SigExpKind::Var(id) => self.mention(Namespace::Signature, id),
            SigExpKind::Where(sig, realisations) => {
                self.sig_exp(sig);
                realisations.iter().for_each(|clause| match clause {
                    WhereClause::Type(clause) => self.ty(&clause.ty),
                    WhereClause::Structure { definition, .. } => self.structure(definition),
                });
            }
        });
    }

    fn specs(&mut self, specs: &[Spec<'a>]) {
        for spec in specs {
            match spec.kind {
                SpecKind::Val(descs) => self.tys(descs.iter().map(|desc| &desc.ty)),
                SpecKind::Type(descs) => self.tys(descs.iter().filter_map(|desc| desc.definition)),
                SpecKind::Datatype { binds, withtype } => self.types(binds, withtype),
                SpecKind::Replication(_, original) => self.qualified(&original),
                SpecKind::Exception(descs) => self.tys(descs.iter().filter_map(|desc| desc.arg)),
                SpecKind::Structure(descs) => {
                    for desc in descs {
                        self.sig_exp(&desc.sig);
                        desc.definition.iter().for_each(|definition| self.structure(definition));
                    }
                    self.declare(Namespace::Structure, descs.iter().map(|desc| desc.name));
                }
                SpecKind::Include(sigs) => {
                    sigs.iter().for_each(|sig| self.sig_exp(sig));
                    self.bind(Binding::Unknown);
                }
                // Sharing names only what the same signature specifies.
                SpecKind::Eqtype(_) | SpecKind::Added => {}
                SpecKind::SharingType(_) | SpecKind::SharingStructure(_) => {}
            }
        }
    }

    fn exps<'e>(&mut self, exps: impl IntoIterator<Item = &'e Exp<'a>>)
    where
        'a: 'e,
    {
        exps.into_iter().for_each(|exp| self.exp(exp));
    }

    fn exp(&mut self, exp: &Exp<'a>) {
        with_stack(|| match exp.kind {
            ExpKind::Literal(_) | ExpKind::Selector(_) => {}
            ExpKind::Var(id) => self.qualified(&id),
            ExpKind::Record(fields) => self.exps(fields.iter().map(|field| &field.value)),
            ExpKind::Tuple(exps)
            | ExpKind::List(exps)
            | ExpKind::Vector(exps)
            | ExpKind::Sequence(exps) => self.exps(exps),
            // The two readings name the same modules.
            ExpKind::IfBound(_, _, joined) => self.exp(joined),
            ExpKind::Let(decs, body) => self.scoped(|this| {
                this.decs(decs);
                this.exp(body);
            }),
            ExpKind::App(left, right)
            | ExpKind::Infix(left, _, right)
            | ExpKind::AndAlso(left, right)
            | ExpKind::OrElse(left, right)
            | ExpKind::While(left, right) => self.exps([left, right]),
            ExpKind::Typed(exp, ty) => {
                self.exp(exp);
                self.ty(ty);
            }
            ExpKind::Handle(subject, rules) | ExpKind::Case(subject, rules) => {
                self.exp(subject);
                self.rules(rules);
            }
            ExpKind::Raise(packet) => self.exp(packet),
            ExpKind::If(test, yes, no) => self.exps([test, yes, no]),
            ExpKind::Fn(rules) => self.rules(rules),
            ExpKind::Lam(binder, body)
            | ExpKind::Fix(binder, body)
            | ExpKind::LetCc(binder, body) => {
                self.tys(binder.ty);
                self.exp(body);
            }
            ExpKind::LetName(binder, first, second) | ExpKind::Min(binder, first, second) => {
                self.tys(binder.ty);
                self.exps([first, second]);
            }
            ExpKind::Prim(_, ty) | ExpKind::Host(_, ty) => self.ty(ty),
        });
    }

    fn rules(&mut self, rules: &[Rule<'a>]) {
        for rule in rules {
            self.pat(&rule.pat);
            self.exp(&rule.body);
        }
    }

    fn pat(&mut self, pat: &Pat<'a>) {
        with_stack(|| match pat.kind {
            PatKind::Wildcard | PatKind::Literal(_) => {}
            PatKind::Var(id) => self.qualified(&id),
            PatKind::Record { fields, .. } => {
                fields.iter().for_each(|field| self.pat(&field.value))
            }
            PatKind::Tuple(pats)
            | PatKind::List(pats)
            | PatKind::Vector(pats)
            | PatKind::Or(pats) => pats.iter().for_each(|pat| self.pat(pat)),
            PatKind::Construct(constructor, argument) => {
                self.qualified(&constructor);
                self.pat(argument);
            }
            PatKind::Infix(left, _, right) => {
                self.pat(left);
                self.pat(right);
            }
            PatKind::Typed(pat, ty) => {
                self.pat(pat);
                self.ty(ty);
            }
            PatKind::Layered(_, ty, pat) => {
                self.tys(ty);
                self.pat(pat);
            }
        });
    }

    fn tys(&mut self, tys: impl IntoIterator<Item = &'a Ty<'a>>) {
        tys.into_iter().for_each(|ty| self.ty(ty));
    }

    fn ty(&mut self, ty: &Ty<'a>) {
        with_stack(|| match ty.kind {
            TyKind::Var(_) => {}
            TyKind::Record(fields) => self.tys(fields.iter().map(|field| &field.value)),
            TyKind::Tuple(components) => self.tys(components),
            TyKind::Con(arguments, name) => {
                self.tys(arguments);
                self.qualified(&name);
            }
            TyKind::Arrow(from, to) => self.tys([from, to]),
        });
    }
}

#[cfg(test)]
mod tests {
    use bumpalo::Bump;
    use miniml_syntax::{Dialect, Fixities, Origin, SourceMap, parse};

    /// The free names of `text`, with `?` after one that is not certain.
    fn free(text: &str) -> String {
        let (arena, mut sources) = (Bump::new(), SourceMap::default());
        let file = sources.add("a".into(), text.into(), Dialect::Standard, Origin::User).unwrap();
        let program = parse(&arena, file, &mut Fixities::standard()).unwrap();
        let names = super::analyse(program.items).free.into_iter();
        let names =
            names.map(|free| format!("{}{}", free.id.name, ["?", ""][free.certain as usize]));
        names.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn names_are_found_in_every_kind_of_phrase() {
        let text = "fun f (A.C (x : B.t)) : C.u = D.E.g x handle F.X => 1 \
                    exception X = G.X datatype t = datatype H.t \
                    structure S : I where type t = J.t = K (L)";
        assert_eq!(free(text), "A B C D F G H K L I J");
    }

    #[test]
    fn a_declaration_binds_only_what_follows_it() {
        assert_eq!(free("structure List = struct end val x = List.y"), "");
        assert_eq!(free("structure List = List val x = List.y"), "List");
        assert_eq!(free("structure A = B and C = A"), "B A");
        assert_eq!(free("signature A = sig end structure B : A = A"), "A");
    }

    #[test]
    fn scopes_end() {
        assert_eq!(free("structure A = struct structure B = struct end end open B"), "B");
        assert_eq!(free("local structure A = X in structure B = A end open A B"), "X A");
        assert_eq!(free("functor F (A : S) = A structure B = A"), "S A");
        assert_eq!(free("functor F (structure A : S val x : A.t) = A"), "S");
    }

    #[test]
    fn an_open_makes_later_structures_uncertain() {
        assert_eq!(free("val x = let open A in B.x end val y = C.y"), "A B? C");
    }
}
