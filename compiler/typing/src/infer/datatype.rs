//! Declarations of types, datatypes and exceptions (rules 16 to 20 and 27 to 31).

use std::rc::Rc;

use miniml_core::{self as core, Con, Decl, Exception};
use miniml_syntax::Origin;
use miniml_syntax::ast::{ConBind, DataBind, Dec, ExnBind, Id, LongId, Ty, TypeBind};

use crate::Elaborator;
use crate::env::{Meaning, Status, TypeStr, Value};
use crate::report::TypeError;
use crate::types::{DataConstructor, EqualityRule, Head, Representation, TyCon, Type, TypeFn};

impl<'a> Elaborator<'a> {
    /// Rules 16 and 27.
    pub(super) fn type_binds(&mut self, binds: &'a [TypeBind<'a>]) {
        let abbreviations: Vec<_> =
            binds.iter().map(|bind| self.abbreviation(bind.params, bind.name, &bind.ty)).collect();
        binds.iter().zip(abbreviations).for_each(|(bind, ty)| self.bind_type(bind.name, ty));
    }

    /// The user's abbreviations are kept for messages. The library's (`elem`, `Int.int`) would
    /// only obscure them.
    pub(crate) fn abbreviation(
        &mut self,
        ids: &[Id<'a>],
        name: Id<'a>,
        ty: &'a Ty<'a>,
    ) -> TypeStr<'a> {
        let mut function = self.type_function(ids, ty);
        if self.context.origin == Origin::User {
            function = self.types.abbreviate(self.qualify(name.name), function);
        }
        TypeStr::plain(function, name.span)
    }

    pub(crate) fn bind_type(&mut self, id: Id<'a>, ty: TypeStr<'a>) {
        let scope = &mut self.context.scope;
        ty.constructors.iter().for_each(|&(name, value)| scope.values.bind(name, value));
        scope.types.bind(id.name, ty);
    }

    /// Rules 17, 28 and 29, and for specifications 71, 81 and 82.
    pub(crate) fn datatype_binds(
        &mut self,
        binds: &'a [DataBind<'a>],
        withtype: &'a [TypeBind<'a>],
    ) -> Vec<(TyCon, TypeFn)> {
        let declared: Vec<_> = binds.iter().map(|bind| self.new_datatype(bind)).collect();
        self.withtype_binds(withtype);
        let complete = |(bind, (tycon, function)): (&'a DataBind, &(TyCon, TypeFn))| TypeStr {
            constructors: self.constructors(bind, *tycon, function),
            function: function.clone(),
            span: bind.name.span,
        };
        let types: Vec<_> = binds.iter().zip(&declared).map(complete).collect();
        binds.iter().zip(types).for_each(|(bind, ty)| self.bind_type(bind.name, ty));
        self.maximise_equality(&declared);
        declared
    }

    /// Makes the type of a datatype and brings it into scope, as yet without its constructors.
    fn new_datatype(&mut self, bind: &DataBind<'a>) -> (TyCon, TypeFn) {
        let (name, span) = (self.qualify(bind.name.name), bind.name.span);
        let tycon = self.types.tycon(name, span, bind.params.len(), EqualityRule::IfArgumentsDo);
        let parameters = self.type_parameters(bind.params);
        let function = TypeFn { body: self.types.con(tycon, &parameters), parameters };
        self.bind_type(bind.name, TypeStr::plain(function.clone(), span));
        (tycon, function)
    }

    fn constructors(
        &mut self,
        bind: &'a DataBind<'a>,
        tycon: TyCon,
        function: &TypeFn,
    ) -> Rc<[(&'a str, Value<'a>)]> {
        let described: Vec<_> =
            self.with_type_variables(bind.params, &function.parameters, |this| {
                bind.constructors.iter().map(|each| this.constructor(each, function.body)).collect()
            });
        let in_core = |each: &DataConstructor| core::Constructor {
            name: each.name.into(),
            fields: each.fields,
        };
        let constructors = described.iter().map(in_core).collect();
        let datatype = self
            .program
            .datatypes
            .push(core::Datatype { name: bind.name.name.into(), constructors });
        let values = (0..).zip(&described).zip(bind.constructors).map(|((tag, each), source)| {
            let meaning = Meaning::Constructor(Con { datatype, tag });
            let (status, span) = (Status::Constructor, source.name.span);
            (each.name, Value::new(each.scheme, meaning, status, span))
        });
        let values = values.collect();
        if described.iter().all(|each| each.fields == 0) {
            self.types[tycon].representation = Representation::Unique;
        }
        self.types[tycon].constructors = described;
        values
    }

    fn constructor(&mut self, bind: &ConBind<'a>, result: Type) -> DataConstructor<'a> {
        let name = bind.name.name;
        let Some(argument) = bind.arg.map(|ty| self.ty(ty)) else {
            return DataConstructor { name, scheme: result, fields: 0 };
        };
        let fields = match self.types.head(argument) {
            Head::Record(row) => self.types.width(row).max(1),
            _ => 1,
        };
        DataConstructor { name, scheme: self.types.arrow(argument, result), fields }
    }

    /// Section 4.9: all the types start out admitting equality, and lose it only when they must.
    fn maximise_equality(&mut self, declared: &[(TyCon, TypeFn)]) {
        let mut candidates: Vec<_> = declared.iter().map(|&(tycon, _)| tycon).collect();
        loop {
            let before = candidates.len();
            candidates.retain(|&tycon| {
                let admits = self.constructors_admit_equality(tycon);
                if !admits {
                    self.types[tycon].equality = EqualityRule::Never;
                }
                admits
            });
            if candidates.len() == before {
                break;
            }
            // A chain of dependencies then takes two rounds, whichever way it runs.
            candidates.reverse();
        }
        // A functor of the library is first elaborated when it is applied, so that sets no rule.
        let is_settled_once = self.context.in_functor && self.context.origin == Origin::User;
        for &(tycon, _) in declared.iter().filter(|_| is_settled_once) {
            let info = &mut self.types[tycon];
            info.equality = *self.functor_equalities.entry(info.span).or_insert(info.equality);
        }
    }

    fn constructors_admit_equality(&mut self, tycon: TyCon) -> bool {
        (0..self.types[tycon].constructors.len()).all(|tag| {
            let function = self.types.as_arrow(self.types[tycon].constructors[tag].scheme);
            function.is_none_or(|(argument, _)| self.types.require_equality(argument).is_ok())
        })
    }

    /// Rules 18 and 72.
    pub(crate) fn replication(&mut self, name: Id<'a>, original: &LongId<'a>) {
        let unknown = TypeFn { parameters: Rc::default(), body: Type::ERROR };
        let ty = self.find_type(original).unwrap_or(TypeStr::plain(unknown, name.span));
        self.bind_type(name, TypeStr { span: name.span, ..ty });
    }

    /// Rule 19: after the body, the datatypes lose their constructors and their equality.
    pub(super) fn abstype(
        &mut self,
        binds: &'a [DataBind<'a>],
        withtype: &'a [TypeBind<'a>],
        body: &'a [Dec<'a>],
        out: &mut Vec<Decl>,
    ) {
        let outer = self.context.scope.mark();
        let declared = self.datatype_binds(binds, withtype);
        let inner = self.context.scope.mark();
        self.decs(body, out);
        let exported = self.context.scope.take(inner);
        for (name, ty) in &self.context.scope.take(outer).types {
            self.context.scope.types.bind(name, TypeStr::plain(ty.function.clone(), ty.span));
        }
        declared.into_iter().for_each(|(tycon, _)| self.types.make_abstract(tycon));

        self.context.scope.open(&exported);
    }

    /// Rules 20, 30 and 31.
    pub(super) fn exception_binds(&mut self, binds: &'a [ExnBind<'a>], out: &mut Vec<Decl>) {
        let elaborate = |bind: &'a ExnBind| match bind {
            ExnBind::New(bind) => {
                let var = self.new_var(bind.name.name, bind.name.span);
                let value = self.exception(bind, Exception::Declared(var));
                let argument = self.types.as_arrow(value.scheme);
                out.push(Decl::Exception(var, argument.map(|(ty, _)| self.types.shape(ty))));
                (bind.name.name, value)
            }
            ExnBind::Alias(id, original) => {
                (id.name, Value { span: id.span, is_added: false, ..self.find_exception(original) })
            }
        };
        let values: Vec<_> = binds.iter().map(elaborate).collect();
        values.into_iter().for_each(|(name, value)| self.context.scope.values.bind(name, value));
    }

    /// Rules 30 and 83.
    pub(crate) fn exception(&mut self, bind: &ConBind<'a>, exception: Exception) -> Value<'a> {
        let DataConstructor { scheme, fields, .. } = self.constructor(bind, Type::EXN);
        let meaning = Meaning::Exception { exception, has_argument: fields > 0 };
        Value::new(scheme, meaning, Status::Exception, bind.name.span)
    }

    fn find_exception(&mut self, id: &LongId<'a>) -> Value<'a> {
        let value = self.find_value(id);
        if value.status == Status::Exception {
            return value;
        }
        if !self.types.is_error(value.scheme) {
            let error = TypeError::NotAnException(id.to_string());
            self.report(error.at(id.span(), "not declared by `exception`"));
        }
        Value { status: Status::Exception, ..Value::UNKNOWN }
    }
}
