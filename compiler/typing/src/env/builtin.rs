//! What exists before the library is loaded: the types and values that cannot be written in ML.

use std::rc::Rc;

use miniml_core::{Arith, BuiltinException, Comparison, Con, Exception, Numeric, Prim};
use miniml_syntax::Span;

use super::{Basis, Env, Meaning, Operator, Status, Structure, TypeStr, Value};
use crate::types::{Class, DataConstructor, TyCon, Type, TypeFn, Types};

pub struct Builtins<'a> {
    pub standard: Basis<'a>,
    /// `structure Prim`.
    pub primitive: Basis<'a>,
    /// `nat`, `z` and `s`.
    pub textbook: Basis<'a>,
}

impl<'a> Builtins<'a> {
    pub fn new(types: &mut Types<'a>) -> Self {
        let mut build = |fill: fn(&mut Builder<'_, 'a>)| {
            let mut builder = Builder { types, env: Env::default() };
            fill(&mut builder);
            let mut basis = Basis::default();
            basis.open(&builder.env);
            basis
        };
        Self {
            standard: build(|builder| builder.standard()),
            primitive: build(|builder| builder.primitive()),
            textbook: build(|builder| builder.textbook()),
        }
    }
}

struct Builder<'t, 'a> {
    types: &'t mut Types<'a>,
    env: Env<'a>,
}

impl<'a> Builder<'_, 'a> {
    fn standard(&mut self) {
        self.plain_types(&[
            ("int", TyCon::INT),
            ("word", TyCon::WORD),
            ("real", TyCon::REAL),
            ("char", TyCon::CHAR),
            ("string", TyCon::STRING),
            ("exn", TyCon::EXN),
            ("array", TyCon::ARRAY),
            ("vector", TyCon::VECTOR),
        ]);
        let unit = TypeFn { parameters: Rc::default(), body: Type::UNIT };
        self.env.insert_type("unit", TypeStr::plain(unit, Span::default()));
        let booleans = [("false", Type::BOOL, Con::FALSE, 0), ("true", Type::BOOL, Con::TRUE, 0)];
        self.datatype("bool", TyCon::BOOL, Status::Constructor, booleans);
        self.lists();
        self.references();
        self.operators();
        let visible = |&exception: &BuiltinException| exception != BuiltinException::HostFailure;
        BuiltinException::ALL.into_iter().filter(visible).for_each(|each| self.exception(each));
    }

    fn lists(&mut self) {
        let element = self.types.parameter("'a");
        let list = self.types.con(TyCon::LIST, &[element]);
        let cons = self.binary(element, list, list);
        let constructors = [("nil", list, Con::NIL, 0), ("::", cons, Con::CONS, 2)];
        self.datatype("list", TyCon::LIST, Status::Constructor, constructors);
    }

    fn references(&mut self) {
        let content = self.types.parameter("'a");
        let reference = self.types.con(TyCon::REF, &[content]);
        let new = self.types.arrow(content, reference);
        let new = value(new, Meaning::Prim(Prim::RefNew), Status::Constructor);
        let function = self.types.function_of(TyCon::REF);
        let constructors = [("ref", new)].into();
        self.env.insert_type("ref", TypeStr { function, constructors, span: Span::default() });
        let get = self.types.arrow(reference, content);
        self.variable("!", get, Meaning::Prim(Prim::RefGet));
        let set = self.binary(reference, content, Type::UNIT);
        self.variable(":=", set, Meaning::Prim(Prim::RefSet));
    }

    /// Appendix E, except that `~` is on words too, as the Basis Library has it.
    fn operators(&mut self) {
        use Comparison::{Greater, GreaterEq, Less, LessEq};
        for (arith, class) in [
            (Arith::Add, Class::NUMBER),
            (Arith::Sub, Class::NUMBER),
            (Arith::Mul, Class::NUMBER),
            (Arith::Div, Class::WORD_INT),
            (Arith::Mod, Class::WORD_INT),
            (Arith::Neg, Class::NUMBER),
            (Arith::Abs, Class::REAL_INT),
        ] {
            let (prim, operator) = (Prim::Arith(arith, Numeric::INT), Operator::Arith(arith));
            let number = self.types.overloaded_parameter(class);
            let scheme = match prim.arity() {
                1 => self.types.arrow(number, number),
                _ => self.binary(number, number, number),
            };
            self.variable(prim.name(), scheme, Meaning::Operator(operator));
        }
        let real = self.types.overloaded_parameter(Class::REAL);
        let divide = self.binary(real, real, real);
        self.variable("/", divide, Meaning::Operator(Operator::Arith(Arith::Div)));
        let ordered = self.types.overloaded_parameter(Class::ORDERED);
        let scheme = self.binary(ordered, ordered, Type::BOOL);
        for (name, comparison) in [("<", Less), ("<=", LessEq), (">", Greater), (">=", GreaterEq)] {
            self.variable(name, scheme, Meaning::Operator(Operator::Compare(comparison)));
        }
        let comparable = self.types.parameter("''a");
        let scheme = self.binary(comparable, comparable, Type::BOOL);
        self.variable("=", scheme, Meaning::Operator(Operator::Equal));
        self.variable("<>", scheme, Meaning::Operator(Operator::NotEqual));
    }

    fn primitive(&mut self) {
        self.plain_types(&[
            ("int8", TyCon::INT8),
            ("int16", TyCon::INT16),
            ("int31", TyCon::INT31),
            ("int32", TyCon::INT32),
            ("int64", TyCon::INT64),
            ("intinf", TyCon::INTINF),
            ("word8", TyCon::WORD8),
            ("word16", TyCon::WORD16),
            ("word31", TyCon::WORD31),
            ("word32", TyCon::WORD32),
            ("word64", TyCon::WORD64),
            ("real32", TyCon::REAL32),
            ("bytes", TyCon::BYTES),
            ("cont", TyCon::CONT),
        ]);
        self.exception(BuiltinException::HostFailure);
        let any = self.types.parameter("'a");
        let show = self.types.arrow(any, Type::STRING);
        self.variable("show", show, Meaning::Show(None));
        let env = Rc::new(std::mem::take(&mut self.env));
        self.env.structures.insert("Prim", Structure::new(env, Span::default()));
    }

    fn textbook(&mut self) {
        let successor = self.types.arrow(Type::NAT, Type::NAT);
        let constructors = [("z", Type::NAT, Con::ZERO, 0), ("s", successor, Con::SUCC, 1)];
        self.datatype("nat", TyCon::NAT, Status::Numeral, constructors);
    }

    fn plain_types(&mut self, tycons: &[(&'a str, TyCon)]) {
        for &(name, tycon) in tycons {
            let function = self.types.function_of(tycon);
            self.env.insert_type(name, TypeStr::plain(function, Span::default()));
        }
    }

    /// Each constructor is given as its name, scheme, tag and number of fields.
    fn datatype(
        &mut self,
        name: &'a str,
        tycon: TyCon,
        status: Status,
        constructors: [(&'a str, Type, Con, u32); 2],
    ) {
        self.types[tycon].constructors = constructors
            .map(|(name, scheme, _, fields)| DataConstructor { name, scheme, fields })
            .into();
        let constructors = constructors
            .map(|(name, scheme, con, _)| (name, value(scheme, Meaning::Constructor(con), status)))
            .into();
        let function = self.types.function_of(tycon);
        self.env.insert_type(name, TypeStr { function, constructors, span: Span::default() });
    }

    fn exception(&mut self, builtin: BuiltinException) {
        let exception = Exception::Builtin(builtin);
        let meaning = Meaning::Exception { exception, has_argument: false };
        self.env.values.insert(builtin.name(), value(Type::EXN, meaning, Status::Exception));
    }

    fn variable(&mut self, name: &'a str, scheme: Type, meaning: Meaning<'a>) {
        self.env.values.insert(name, value(scheme, meaning, Status::Variable));
    }

    fn binary(&mut self, left: Type, right: Type, result: Type) -> Type {
        let operands = self.types.tuple(&[left, right]);
        self.types.arrow(operands, result)
    }
}

fn value(scheme: Type, meaning: Meaning<'_>, status: Status) -> Value<'_> {
    Value::new(scheme, meaning, status, Span::default())
}
