//! Every error and warning of the type checker, with its stable code.

use miniml_syntax::{Diagnostic, Span};

#[derive(Debug, thiserror::Error)]
pub enum TypeError {
    #[error("`{0}` is not defined")]
    UnboundValue(String),
    #[error("the type `{0}` is not defined")]
    UnboundType(String),
    #[error("the type variable `{0}` is not bound")]
    UnboundTypeVariable(String),
    #[error("{0} have different types")]
    Branches(&'static str),
    #[error("{0} is given an argument of the wrong type")]
    Argument(String),
    #[error("{0} is applied to an argument, but is not a function")]
    NotAFunction(String),
    #[error("this does not have the type that its annotation gives")]
    Annotation,
    #[error("{0}")]
    Required(String),
    #[error("the elements of this list have different types")]
    Elements,
    #[error("this pattern does not fit the type of the value that it matches")]
    Pattern,
    #[error("`{0}` is used at one type and defined at another")]
    Recursion(String),
    #[error("values of type `{0}` cannot be compared for equality")]
    NoEquality(String),
    #[error("this needs a type that contains itself")]
    Circular,
    #[error("the type `{0}` is used outside its scope")]
    Escape(String),
    #[error("the type variable `{0}` cannot be generalised")]
    NotGeneralisable(String),
    #[error("the type variable `{0}` is already bound by an enclosing declaration")]
    TypeVariableRebound(String),
    #[error("`{0}` is bound twice")]
    DuplicateVariable(String),
    #[error("`{0}` is not a constructor")]
    NotAConstructor(String),
    #[error("the constructor `{0}` needs an argument")]
    ConstructorNeedsArgument(String),
    #[error("the constructor `{0}` takes no argument")]
    ConstructorTakesNoArgument(String),
    #[error("the type `{name}` takes {takes}")]
    TypeArity { name: String, takes: String },
    #[error("the fields of this record are not all known")]
    UnsettledRecord,
    #[error("there is no field `{0}`")]
    NoSuchField(String),
    #[error("this number does not fit in the type `{0}`")]
    OutOfRange(String),
    #[error("`{0}` is not an exception")]
    NotAnException(String),
    #[error("`{0}` cannot be bound as a variable")]
    CannotBind(String),
    #[error("`val rec` can only give a name to a function")]
    RecursivePattern,
    #[error("an inferred type is too large")]
    TypeTooLarge,
    #[error("there is no primitive `{0}` of this type")]
    UnknownPrimitive(String),
    #[error("`{0}` is bound by only some of the alternatives of this pattern")]
    Alternatives(String),
    #[error("{0} is an extension of Standard ML, which `--strict` refuses")]
    Extension(&'static str),
    #[error("the structure `{0}` is not defined")]
    UnboundStructure(String),
    #[error("the signature `{0}` is not defined")]
    UnboundSignature(String),
    #[error("the functor `{0}` is not defined")]
    UnboundFunctor(String),
    #[error("the structure lacks the {kind} `{name}`, which its signature specifies")]
    Missing { kind: &'static str, name: String },
    #[error("the value `{0}` does not match its specification")]
    ValueSpecification(String),
    #[error("the type `{0}` does not match its specification")]
    TypeSpecification(String),
    #[error("`{0}` is specified twice")]
    DuplicateSpecification(String),
    #[error("the type `{0}` cannot be shared")]
    Sharing(String),
    #[error("`where type` cannot define `{0}`")]
    Where(String),
    #[error("the signature does not specify `{0}`")]
    Unspecified(String),
    #[error("the expansion of functors is too large")]
    ExpansionTooLarge,
}

impl TypeError {
    fn number(&self) -> u16 {
        match self {
            Self::UnboundValue(_) => 301,
            Self::UnboundType(_) => 302,
            Self::UnboundTypeVariable(_) => 303,
            Self::Branches(_) => 304,
            Self::Argument(_) => 305,
            Self::NotAFunction(_) => 306,
            Self::Annotation => 307,
            Self::Required(_) => 308,
            Self::Elements => 309,
            Self::Pattern => 310,
            Self::Recursion(_) => 311,
            Self::NoEquality(_) => 312,
            Self::Circular => 313,
            Self::Escape(_) => 314,
            Self::NotGeneralisable(_) => 315,
            Self::TypeVariableRebound(_) => 316,
            Self::DuplicateVariable(_) => 317,
            Self::NotAConstructor(_) => 318,
            Self::ConstructorNeedsArgument(_) => 319,
            Self::ConstructorTakesNoArgument(_) => 320,
            Self::TypeArity { .. } => 321,
            Self::UnsettledRecord => 322,
            Self::NoSuchField(_) => 323,
            Self::OutOfRange(_) => 324,
            Self::NotAnException(_) => 325,
            Self::CannotBind(_) => 326,
            Self::RecursivePattern => 327,
            Self::TypeTooLarge => 328,
            Self::UnknownPrimitive(_) => 329,
            Self::Alternatives(_) => 330,
            Self::Extension(_) => 331,
            Self::UnboundStructure(_) => 401,
            Self::UnboundSignature(_) => 402,
            Self::UnboundFunctor(_) => 403,
            Self::Missing { .. } => 404,
            Self::ValueSpecification(_) => 405,
            Self::TypeSpecification(_) => 406,
            Self::DuplicateSpecification(_) => 407,
            Self::Sharing(_) => 408,
            Self::Where(_) => 409,
            Self::Unspecified(_) => 410,
            Self::ExpansionTooLarge => 411,
        }
    }

    pub fn at(self, span: Span, label: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.number(), self).primary(span, label)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Warning {
    #[error("{0} does not cover every case")]
    NotExhaustive(String),
    #[error("this {0} is never reached")]
    Redundant(&'static str),
    #[error("`{0}` is a variable here, not a constructor")]
    Misspelt(String),
    #[error("`{0}` is not polymorphic, and nothing determines its type")]
    Frozen(String),
}

impl Warning {
    pub fn at(self, span: Span, label: impl Into<String>) -> Diagnostic {
        let number = match self {
            Self::NotExhaustive(_) => 301,
            Self::Redundant(_) => 302,
            Self::Misspelt(_) => 303,
            Self::Frozen(_) => 304,
        };
        Diagnostic::warning(number, self).primary(span, label)
    }
}
