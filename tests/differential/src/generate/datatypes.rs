//! Declares datatypes, and lists the constructors of any type that has them.

use super::types::{Head, Type};
use super::{Generator, Style};

/// The unknown that stands for a datatype's parameter.
const PARAMETER: u8 = b'A';

pub(super) struct Datatype {
    has_parameter: bool,
    pub admits_equality: bool,
    constructors: Vec<Constructor>,
}

#[derive(Clone)]
pub(super) struct Constructor {
    pub name: String,
    pub argument: Option<Type>,
}

impl Constructor {
    fn new(name: impl ToString, argument: Option<Type>) -> Self {
        Self { name: name.to_string(), argument }
    }
}

impl Generator<'_> {
    pub(super) fn declare_datatype(&mut self) {
        let (index, has_parameter) = (self.datatypes.len(), self.chance(30));
        let parameter = has_parameter.then(|| Type::leaf(Head::Unknown(PARAMETER)));
        let own = Type::new(Head::Data(index), parameter);
        let count = self.pick(&[1, 1, 2, 2, 2, 3, 3, 4, 5, 8, 13]);
        let (base, percent_constant) = (self.rng.usize(..count), self.pick(&[0, 40, 40, 70, 100]));
        let mut constructors = Vec::new();
        self.write(format_args!("datatype {own}"));
        for tag in 0..count {
            let argument =
                (!self.chance(percent_constant)).then(|| self.argument(&own, tag == base));
            self.write(format_args!(" {} C{index}_{tag}", if tag == 0 { '=' } else { '|' }));
            argument.iter().for_each(|ty| self.write(format_args!(" of {ty}")));
            constructors.push(Constructor::new(format_args!("C{index}_{tag}"), argument));
        }
        let arguments: Vec<Type> = constructors.iter().filter_map(|c| c.argument.clone()).collect();
        self.datatypes.push(Datatype { has_parameter, admits_equality: true, constructors });
        self.datatypes[index].admits_equality = arguments.iter().all(|ty| self.admits_equality(ty));
        self.declare_printer(index, &own);
    }

    /// The type of a constructor's argument. That of the base case does not mention `own`.
    fn argument(&mut self, own: &Type, is_base: bool) -> Type {
        let width = self.pick(&[1, 1, 1, 2, 2, 3, 4]);
        let field = |_| match (self.rng.u32(..10), &own.parts[..]) {
            (0..3, _) if !is_base => own.clone(),
            (3..6, [parameter]) => parameter.clone(),
            _ => self.any_type(1),
        };
        match (&(0..width).map(field).collect::<Vec<_>>()[..], self.chance(80)) {
            ([only], _) => only.clone(),
            (fields, true) => Type::new(Head::Tuple, fields.iter().cloned()),
            (fields, false) => Type::new(Head::Record, fields.iter().cloned()),
        }
    }

    pub(super) fn any_datatype(&mut self) -> Type {
        let index = self.rng.usize(..self.datatypes.len());
        let argument = self.datatypes[index].has_parameter.then(|| self.any_scalar());
        Type::new(Head::Data(index), argument)
    }

    /// All of them, except for `exn`; none if the type has none, or if they are infix.
    pub(super) fn constructors(&self, ty: &Type) -> Vec<Constructor> {
        let constant = |name: &str| Constructor::new(name, None);
        match ty.head {
            Head::Named("bool") => vec![constant("false"), constant("true")],
            Head::Named("option") => {
                vec![constant("NONE"), Constructor::new("SOME", Some(ty.parts[0].clone()))]
            }
            Head::Named("ref") => vec![Constructor::new("ref", Some(ty.parts[0].clone()))],
            Head::Named("exn") => self.exceptions(),
            Head::Data(index) => {
                let solution = ty.parts.iter().map(|part| (PARAMETER, part.clone())).collect();
                let instance = |Constructor { name, argument }: &Constructor| {
                    Constructor::new(name, argument.as_ref().map(|ty| ty.solved(&solution)))
                };
                self.datatypes[index].constructors.iter().map(instance).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Each declared exception is listed several times, to be chosen more often.
    fn exceptions(&self) -> Vec<Constructor> {
        let mut all: Vec<_> = ["Overflow", "Div", "Subscript", "Match"]
            .map(|name| Constructor::new(name, None))
            .into();
        if self.grammar.style != Style::Textbook {
            all.push(Constructor::new("Fail", Some(Type::named("string"))));
        }
        for binding in self.scope.iter().filter(|binding| binding.is_exception()) {
            let declared = Constructor::new(binding, binding.ty.parts.first().cloned());
            all.extend(std::iter::repeat_n(declared, 6));
        }
        all
    }
}
