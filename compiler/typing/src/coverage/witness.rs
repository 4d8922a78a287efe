//! A value that a match misses, written as the pattern that would take it.

use std::borrow::Cow;
use std::rc::Rc;

use miniml_core::{Const, Exception, PatId, PatKind, Program};

/// A part that would be longer than this is left out.
const MAX_LENGTH: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Form {
    Infix,
    Application,
    Atom,
}

#[derive(Clone)]
pub struct Witness {
    text: Cow<'static, str>,
    form: Form,
    /// Of a pair: how it reads as the argument of `::`.
    as_cons: Option<Box<str>>,
}

impl Witness {
    pub const ANY: Self = Self { text: Cow::Borrowed("_"), form: Form::Atom, as_cons: None };

    fn new(text: String, form: Form) -> Self {
        match text.len() {
            0..=MAX_LENGTH => Self { text: text.into(), form, as_cons: None },
            _ => Self { text: "...".into(), ..Self::ANY },
        }
    }

    fn at_least(&self, form: Form) -> String {
        if self.form >= form { self.text.to_string() } else { format!("({})", self.text) }
    }

    pub fn constant(constant: &Const) -> Self {
        let text = match constant {
            Const::Int(n) => n.to_string().replace('-', "~"),
            Const::Big(n) => n.to_string().replace('-', "~"),
            Const::Word(bits) => format!("0w{}", bits & i64::MAX),
            Const::Char(char) => format!("#\"{}\"", escape(&[*char])),
            Const::String(bytes) => format!("\"{}\"", escape(bytes)),
            Const::Real(_) => return Self::ANY,
        };
        Self::new(text, Form::Atom)
    }

    pub fn constructed(name: &str, argument: Option<Self>) -> Self {
        match (name, argument) {
            ("nil", None) => Self::new("[]".into(), Form::Atom),
            ("::", Some(pair)) => {
                Self::new(pair.as_cons.map_or_else(|| "_ :: _".into(), String::from), Form::Infix)
            }
            (_, None) => Self::new(name.into(), Form::Atom),
            (_, Some(argument)) => {
                Self::new(format!("{name} {}", argument.at_least(Form::Atom)), Form::Application)
            }
        }
    }

    /// `elements` is the record of them.
    pub fn vector(length: usize, elements: Self) -> Self {
        let written = elements.text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let text = written.map_or_else(|| vec!["_"; length].join(", "), String::from);
        Self::new(format!("#[{text}]"), Form::Atom)
    }

    /// A value that passes the test of `pat`, with this argument if the test has one.
    pub fn like(program: &Program, pat: PatId, argument: Self) -> Self {
        let (name, inner): (&str, _) = match &program.pats[pat].kind {
            PatKind::Construct(con, inner) => (&program.constructor(*con).name, *inner),
            PatKind::Packet(Exception::Builtin(builtin), inner) => (builtin.name(), *inner),
            PatKind::Packet(Exception::Declared(var), inner) => (&program.vars[*var].name, *inner),
            PatKind::Ref(content) => ("ref", Some(*content)),
            &PatKind::Vector(elements)
                if let PatKind::Record { width, .. } = program.pats[elements].kind =>
            {
                return Self::vector(width as usize, argument);
            }
            PatKind::Const(constant) => return Self::constant(constant),
            _ => return Self::ANY,
        };
        Self::constructed(name, inner.map(|_| argument))
    }

    /// `fields` holds some of the `width` fields, by rising position.
    pub fn record(
        mut fields: Vec<(u32, Self)>,
        width: u32,
        labels: Option<&Rc<[Rc<str>]>>,
    ) -> Self {
        fields.retain(|(_, field)| field.text != "_");
        if fields.is_empty() {
            return Self::ANY;
        }
        if let Some(labels) = labels {
            let field = |(index, field): &(u32, Self)| {
                format!("{} = {}", labels[*index as usize], field.text)
            };
            let rest = (fields.len() < labels.len()).then(|| "...".to_string());
            let parts: Vec<_> = fields.iter().map(field).chain(rest).collect();
            return Self::new(format!("{{{}}}", parts.join(", ")), Form::Atom);
        }
        let mut parts = vec![Self::ANY; width as usize];
        fields.into_iter().for_each(|(index, field)| parts[index as usize] = field);
        let texts: Vec<_> = parts.iter().map(|part| &*part.text).collect();
        let mut tuple = Self::new(format!("({})", texts.join(", ")), Form::Atom);
        if let [head, tail] = &parts[..] {
            tuple.as_cons =
                Some(format!("{} :: {}", head.at_least(Form::Application), tail.text).into());
        }
        tuple
    }
}

/// The witnesses of all the columns, which are held last first.
pub fn line(columns: &[Witness], as_arguments: bool) -> String {
    let form = if as_arguments { Form::Atom } else { Form::Infix };
    columns.iter().rev().map(|column| column.at_least(form)).collect::<Vec<_>>().join(" ")
}

fn escape(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03}"),
    };
    bytes.iter().map(escape).collect()
}
