//! Signature matching (section 5.6): finds the realisation that the structure gives to the flexible
//! types, checks that the structure enriches the result (5.5), and cuts it down to the signature.

use std::rc::Rc;

use miniml_syntax::{Span, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Elaborator;
use crate::env::{Env, Meaning, Signature, Status, TypeStr, Value};
use crate::report::{Component, Shortfall};
use crate::types::{
    DataConstructor, EqualityRule, Realisation, Representation, TyCon, Type, TypeFn,
};

/// One structure being matched against one signature.
struct Matching<'a> {
    /// From the flexible types to the structure's own.
    actual: Realisation,
    /// From the flexible types to new ones, if the signature is opaque.
    sealed: Option<Realisation>,
    /// The substructure that is being matched.
    path: Vec<&'a str>,
    place: Span,
    /// The result for each structure and specification that have met, by their addresses. The
    /// structure is kept with it, so that no other takes its address.
    results: FxHashMap<[*const Env<'a>; 2], [Rc<Env<'a>>; 2]>,
}

impl<'a> Matching<'a> {
    /// The realisation through which the result is seen.
    fn view(&mut self) -> &mut Realisation {
        self.sealed.as_mut().unwrap_or(&mut self.actual)
    }

    fn component(&self, name: &str, specified: Span, declared: Option<Span>) -> Component {
        let name = self.path.iter().chain([&name]).copied().collect::<Vec<_>>().join(".");
        Component { name, place: self.place, specified, declared }
    }
}

impl<'a> Elaborator<'a> {
    /// The structure `env` as `signature` shows it. Faults are reported at `place`.
    pub(super) fn match_signature(
        &mut self,
        env: &Rc<Env<'a>>,
        signature: &Signature<'a>,
        opaque: bool,
        place: Span,
    ) -> Rc<Env<'a>> {
        if signature.env.incomplete {
            return Env::unknown();
        }
        let actual = self.realisation(env, signature);
        let sealed = opaque.then(|| self.seal(signature, &actual, place));
        let (path, results) = Default::default();
        self.cut(env, &signature.env, &mut Matching { actual, sealed, path, place, results })
    }

    /// Section 5.3: each flexible type is whatever the structure has under its name.
    fn realisation(&mut self, env: &Env<'a>, signature: &Signature<'a>) -> Realisation {
        let mut realisation = Realisation::default();
        let mut open: FxHashSet<_> = signature.flexible.iter().copied().collect();
        signature.env.for_each_type(&mut |path, specified| {
            if let Some(tycon) = self.types.as_tycon(&specified.function)
                && open.remove(&tycon)
            {
                let found = type_at(env, path).map(|ty| self.types.definition(&ty.function));
                let fitting = found.filter(|function| function.arity() == self.types[tycon].arity);
                let unknown = TypeFn { body: Type::ERROR, ..specified.function.clone() };
                realisation.insert(&self.types, tycon, fitting.unwrap_or(unknown));
            }
        });
        realisation
    }

    /// Rule 53: a new type for each flexible one, which remembers what it hides.
    fn seal(
        &mut self,
        signature: &Signature<'a>,
        actual: &Realisation,
        place: Span,
    ) -> Realisation {
        let (sealed, renaming) = self.renew(&signature.flexible);
        let pairs: FxHashMap<TyCon, TyCon> =
            signature.flexible.iter().copied().zip(sealed.iter().copied()).collect();
        for (&old, &new) in &pairs {
            self.types[new].span = place;
            if let Some(hidden) = actual.get(old) {
                self.types[new].representation = Representation::Hidden(hidden.clone());
            }
        }
        self.name_flexible_types(signature, &self.path.clone(), |old| pairs[&old]);
        renaming
    }

    /// What `specified` asks of `env`, with the meanings that `env` gives it.
    fn cut(
        &mut self,
        env: &Rc<Env<'a>>,
        specified: &Env<'a>,
        matching: &mut Matching<'a>,
    ) -> Rc<Env<'a>> {
        let pair = [Rc::as_ptr(env), specified];
        if let Some([_, result]) = matching.results.get(&pair) {
            return result.clone();
        }
        self.types.spend(8 + 2 * specified.len());
        if !self.may_continue(matching.place) {
            return Env::unknown();
        }
        let mut result = specified.clone();
        let errors = self.reports.errors;
        for (name, ty) in &mut result.types {
            *ty = self.cut_type(name, env, ty, matching);
        }
        let types_agree = self.reports.errors == errors;
        for (name, structure) in &mut result.structures {
            let found =
                env.structures.get(name).map(|found| found.env.clone()).unwrap_or_else(|| {
                    let component = matching.component(name, structure.span, None);
                    self.report_missing("structure", component, env, env.structures.keys());
                    Env::unknown()
                });
            matching.path.push(name);
            structure.env = with_stack(|| self.cut(&found, &structure.env, matching));
            matching.path.pop();
        }
        for (name, value) in &mut result.values {
            // A fault in a datatype would be found again in each of its constructors.
            let is_checked = types_agree || value.status != Status::Constructor;
            let meaning =
                is_checked.then(|| self.match_value(name, env, value, matching)).flatten();
            value.meaning = meaning.unwrap_or(value.meaning);
            value.scheme = self.types.realise(value.scheme, matching.view());
        }
        let result = if result.is_like(env, &self.types) { env.clone() } else { Rc::new(result) };
        matching.results.insert(pair, [env.clone(), result.clone()]);
        result
    }

    /// What the value `name` of `env` means, if it meets its specification.
    fn match_value(
        &mut self,
        name: &str,
        env: &Env<'a>,
        specified: &Value<'a>,
        matching: &mut Matching<'a>,
    ) -> Option<Meaning<'a>> {
        let Some(found) = env.values.get(name) else {
            let component = matching.component(name, specified.span, None);
            let kind = if specified.status == Status::Exception { "exception" } else { "value" };
            self.report_missing(kind, component, env, env.values.keys());
            return None;
        };
        let scheme = self.types.realise_like(specified.scheme, &mut matching.actual, found.scheme);
        let shortfall = if specified.status != Status::Variable && specified.status != found.status
        {
            Shortfall::Status(specified.status)
        } else if let Err(shortfall) = self.generalises(found.scheme, scheme) {
            shortfall
        } else {
            return Some(self.specialise(found.meaning, scheme));
        };
        self.report_shortfall(
            matching.component(name, specified.span, Some(found.span)),
            shortfall,
        );
        None
    }

    /// Section 4.5: whether every instance of `specified` is one of `found`.
    fn generalises(&mut self, found: Type, specified: Type) -> Result<(), Shortfall<'a>> {
        if self.types.find(found) == self.types.find(specified) {
            return Ok(());
        }
        let general = self.types.skolemise(specified);
        let instance = self.types.instantiate(found);
        let unified = self.types.unify(general, instance);
        unified.map_err(|clash| Shortfall::Scheme { specified: general, found, clash })
    }

    fn cut_type(
        &mut self,
        name: &str,
        env: &Env<'a>,
        specified: &TypeStr<'a>,
        matching: &mut Matching<'a>,
    ) -> TypeStr<'a> {
        let (mut result, found) = (specified.clone(), env.types.get(name));
        result.realise(&mut self.types, matching.view(), found);
        let Some(found) = found else {
            let component = matching.component(name, specified.span, None);
            self.report_missing("type", component, env, env.types.keys());
            return result;
        };
        match self.enriches(found, specified, &mut matching.actual) {
            Ok(meanings) => self.give_meanings(&mut result, meanings),
            Err(shortfall) => {
                let component = matching.component(name, specified.span, Some(found.span));
                self.report_shortfall(component, shortfall);
            }
        }
        result
    }

    /// Section 5.5, for type structures. Returns the meaning of each specified constructor.
    fn enriches(
        &mut self,
        found: &TypeStr<'a>,
        specified: &TypeStr<'a>,
        actual: &mut Realisation,
    ) -> Result<Vec<Meaning<'a>>, Shortfall<'a>> {
        if self.types.is_error(found.function.body) {
            return Ok(Vec::new());
        }
        let arity = specified.function.arity();
        if found.function.arity() != arity {
            return Err(Shortfall::Arity { specified: arity, found: found.function.arity() });
        }
        let function = self.types.realise_function(&specified.function, actual);
        if !self.types.same_function(&function, &found.function) {
            return Err(Shortfall::Definition {
                specified: function.body,
                found: found.function.body,
            });
        }
        let constructors = self.same_constructors(found, specified, actual)?;
        let flexible =
            self.types.as_tycon(&specified.function).filter(|&t| actual.get(t).is_some());
        if flexible.is_some_and(|tycon| self.types[tycon].equality != EqualityRule::Never)
            && self.types.require_equality(function.body).is_err()
        {
            return Err(Shortfall::Equality(function.body));
        }
        Ok(constructors)
    }

    fn same_constructors(
        &mut self,
        found: &TypeStr<'a>,
        specified: &TypeStr<'a>,
        actual: &mut Realisation,
    ) -> Result<Vec<Meaning<'a>>, Shortfall<'a>> {
        if specified.constructors.is_empty() {
            return Ok(Vec::new());
        }
        if found.constructors.is_empty() {
            return Err(Shortfall::NotADatatype);
        }
        let mut unmatched: FxHashMap<_, _> = found.constructors.iter().copied().collect();
        let mut meanings = Vec::new();
        for &(name, Value { scheme, .. }) in specified.constructors.iter() {
            let own = unmatched.remove(name).ok_or(Shortfall::MissingConstructor(name))?;
            let specified = self.types.realise(scheme, actual);
            if self.generalises(own.scheme, specified).is_err() {
                return Err(Shortfall::Constructor { name, specified, found: own.scheme });
            }
            meanings.push(own.meaning);
        }
        let extra = found.constructors.iter().find(|(name, _)| unmatched.contains_key(name));
        extra.map_or(Ok(meanings), |&(name, _)| Err(Shortfall::ExtraConstructor(name)))
    }

    /// Completes the constructors of a matched datatype. One that is newly sealed can be printed
    /// by them, in the order and the layout of its real declaration.
    fn give_meanings(&mut self, ty: &mut TypeStr<'a>, meanings: Vec<Meaning<'a>>) {
        let mut described = Vec::new();
        for ((name, value), meaning) in Rc::make_mut(&mut ty.constructors).iter_mut().zip(meanings)
        {
            value.meaning = meaning;
            if let Meaning::Constructor(con) = meaning {
                let fields = self.program.constructor(con).fields;
                described.push((con.tag, DataConstructor { name, scheme: value.scheme, fields }));
            }
        }
        if let Some(tycon) = self.types.as_tycon(&ty.function)
            && let info = &mut self.types[tycon]
            && matches!(info.representation, Representation::Hidden(_))
            && info.constructors.is_empty()
        {
            described.sort_by_key(|&(tag, _)| tag);
            info.constructors = described.into_iter().map(|(_, each)| each).collect();
        }
    }
}

fn type_at<'e, 'a>(env: &'e Env<'a>, path: &[&str]) -> Option<&'e TypeStr<'a>> {
    let (&name, structures) = path.split_last()?;
    let step = |env: &'e Env<'a>, &name: &&str| Some(&*env.structures.get(name)?.env);
    structures.iter().try_fold(env, step)?.types.get(name)
}
