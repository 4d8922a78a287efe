//! Bindings as text, in the notation of signatures, and the Core that prints values beside it.

use std::rc::Rc;

use miniml_core::shape::Shape;
use miniml_core::{Const, Decl, ExprId, ExprKind, PatKind, VarId};
use miniml_syntax::Span;

use crate::Elaborator;
use crate::env::{Basis, Env, Meaning, Status, Structure, TypeStr, Value};
use crate::types::{EqualityRule, Head, Printer, Row, Type};

/// Structures nested deeper than this are shown as `sig ... end`.
const MAX_DEPTH: usize = 3;

/// What a REPL says of one binding.
#[derive(Clone, Debug)]
pub enum Echo {
    /// `val name = VALUE : ty`, where the value is that of `var`.
    Value { name: String, var: VarId, shape: Rc<Shape>, ty: String },
    /// A specification, which needs no value.
    Text(String),
}

/// One binding, or one member of a module.
enum Entry<'e, 'a> {
    Value(&'e Value<'a>),
    Type(&'e TypeStr<'a>),
    Structure(&'e Env<'a>),
    Signature(&'e Env<'a>),
    Functor { parameter: Option<&'a str>, domain: &'e Env<'a>, range: &'e Env<'a> },
}

/// Entries with their names and the places that order them.
type Entries<'e, 'a> = Vec<(Span, &'a str, Entry<'e, 'a>)>;

fn entries<'e, 'a>(
    types: impl IntoIterator<Item = (&'e &'a str, &'e TypeStr<'a>)>,
    values: impl IntoIterator<Item = (&'e &'a str, &'e Value<'a>)>,
    structures: impl IntoIterator<Item = (&'e &'a str, &'e Structure<'a>)>,
) -> Entries<'e, 'a> {
    // A constructor is shown with its datatype.
    let values = values.into_iter().filter(|(_, value)| value.status != Status::Constructor);
    (types.into_iter().map(|(&name, ty)| (ty.span, name, Entry::Type(ty))))
        .chain(values.map(|(&name, value)| (value.span, name, Entry::Value(value))))
        .chain(structures.into_iter().map(|(&name, s)| (s.span, name, Entry::Structure(&s.env))))
        .collect()
}

fn in_source_order<'e, 'a>(
    mut entries: Entries<'e, 'a>,
) -> impl Iterator<Item = (&'a str, Entry<'e, 'a>)> {
    entries.sort_by_key(|&(span, name, _)| (span.start, name));
    entries.into_iter().map(|(_, name, entry)| (name, entry))
}

impl<'a> Elaborator<'a> {
    /// Each binding of `basis` as a specification, such as `val f : int -> int`, in source order.
    pub fn describe(&self, basis: &Basis<'a>) -> Vec<String> {
        self.entries(basis).map(|(name, entry)| self.entry(name, &entry, "", 0)).collect()
    }

    /// The type of the value that `name`, which may be qualified, stands for in `basis`.
    pub fn type_of(&self, basis: &Basis<'a>, name: &str) -> Option<String> {
        let value = match name.split('.').collect::<Vec<_>>()[..] {
            [first, ref middle @ .., last] => {
                let outermost = basis.structures.get(first)?;
                let holder =
                    middle.iter().try_fold(outermost, |s, &name| s.env.structures.get(name));
                holder?.env.values.get(last)?
            }
            _ => basis.values.get(name)?,
        };
        Some(Printer::full(&self.types, "").print(value.scheme))
    }

    /// What a REPL says of each binding of `basis`, in source order. The declarations that name
    /// the values to be shown are added to `out`.
    pub fn echo(&mut self, basis: &Basis<'a>, out: &mut Vec<Decl>) -> Vec<Echo> {
        self.types.renew_allowance();
        let entries: Vec<_> = (self.entries(basis))
            .map(|(name, entry)| match entry {
                Entry::Value(&value) if value.status == Status::Variable => Ok((name, value)),
                _ => Err(self.entry(name, &entry, "", 0)),
            })
            .collect();
        let echo = |entry: Result<_, _>| {
            entry.map_or_else(Echo::Text, |(name, value)| self.echo_value(name, value, out))
        };
        let echoes = entries.into_iter().map(echo).collect();
        self.resolve_deferred();
        echoes
    }

    fn echo_value(&mut self, name: &str, value: Value<'a>, out: &mut Vec<Decl>) -> Echo {
        let (expr, var) = (self.value_expr(value, value.span), self.new_var(name, value.span));
        out.push(Decl::Val(self.emit_pat(PatKind::Var(var), value.span), expr));
        let ty = Printer::full(&self.types, "").print(value.scheme);
        Echo::Value { name: name.to_owned(), var, shape: self.types.shape(value.scheme), ty }
    }

    /// Adds to `out` the printing of `it`, as the textbook dialect prints a result.
    pub fn echo_it(&mut self, basis: &Basis<'a>, out: &mut Vec<Decl>) {
        if let Some(&Value { meaning: Meaning::Var(var), scheme, span, .. }) =
            basis.values.get("it")
        {
            self.echo_result(var, scheme, span, out);
        }
    }

    /// Prints the result of a top-level expression of the textbook dialect, unless it is `()`.
    pub(crate) fn echo_result(&mut self, var: VarId, ty: Type, span: Span, out: &mut Vec<Decl>) {
        if self.types.head(ty) != Head::Record(Row::Tuple(0)) {
            let expr = self.emit(ExprKind::Var(var), span);
            self.print_typed(expr, ty, span, out);
        }
    }

    /// Prints the line `VALUE : TYPE`.
    fn print_typed(&mut self, expr: ExprId, ty: Type, span: Span, out: &mut Vec<Decl>) {
        let shape = self.types.shape(ty);
        self.print(ExprKind::Show(shape, expr), span, out);
        let printed = Printer::full(&self.types, "").print(ty);
        self.note_result(span, &printed);
        self.print_text(&format!(" : {printed}\n"), span, out);
    }

    fn print_text(&mut self, text: &str, span: Span, out: &mut Vec<Decl>) {
        self.print(ExprKind::Const(Const::String(text.as_bytes().into())), span, out);
    }

    fn print(&mut self, string: ExprKind, span: Span, out: &mut Vec<Decl>) {
        let string = self.emit(string, span);
        let call = self.emit(ExprKind::Host("print".into(), vec![string]), span);
        out.push(self.discard(call));
    }

    fn entries<'e>(
        &'e self,
        basis: &'e Basis<'a>,
    ) -> impl Iterator<Item = (&'a str, Entry<'e, 'a>)> {
        let mut all = entries(&basis.types, &basis.values, &basis.structures);
        all.extend(
            basis.signatures.iter().map(|(&name, s)| (s.span, name, Entry::Signature(&s.env))),
        );
        all.extend(basis.functors.iter().map(|(&name, &id)| {
            let functor = &self.functors[id];
            let parameter = functor.bind.param.map(|id| id.name);
            let entry = Entry::Functor {
                parameter,
                domain: &functor.parameter.env,
                range: &functor.result,
            };
            (functor.bind.name.span, name, entry)
        }));
        in_source_order(all)
    }

    /// An entry of the structure at `path`, which is nested `depth` deep.
    fn entry(&self, name: &str, entry: &Entry<'_, 'a>, path: &str, depth: usize) -> String {
        let mut printer = Printer::full(&self.types, path);
        let members = |env, owner: &str| self.members(env, &format!("{path}{owner}."), depth);
        match *entry {
            Entry::Value(value) if value.status == Status::Exception => {
                format!("exception {}", self.constructor_text(name, value.scheme, &mut printer))
            }
            Entry::Value(value) => format!("val {name} : {}", printer.print(value.scheme)),
            Entry::Type(ty) => self.type_text(name, ty, &mut printer),
            Entry::Structure(env) => format!("structure {name} : {}", members(env, name)),
            Entry::Signature(env) => format!("signature {name} = {}", self.members(env, "", depth)),
            Entry::Functor { parameter, domain, range } => {
                let binder = parameter.unwrap_or("_");
                let domain = members(domain, parameter.unwrap_or(name));
                format!("functor {name} ({binder} : {domain}) : {}", members(range, name))
            }
        }
    }

    fn members(&self, env: &Env<'a>, path: &str, depth: usize) -> String {
        match env.len() {
            0 => return "sig end".into(),
            _ if depth >= MAX_DEPTH => return "sig ... end".into(),
            _ => {}
        }
        let indent = "  ".repeat(depth);
        let mut text = String::from("sig\n");
        for (name, entry) in in_source_order(entries(&env.types, &env.values, &env.structures)) {
            text += &format!("{indent}  {}\n", self.entry(name, &entry, path, depth + 1));
        }
        text + &indent + "end"
    }

    fn constructor_text(&self, name: &str, scheme: Type, printer: &mut Printer<'_, 'a>) -> String {
        match self.types.as_arrow(scheme) {
            Some((argument, _)) => format!("{name} of {}", printer.print(argument)),
            None => name.into(),
        }
    }

    fn type_text(&self, name: &str, ty: &TypeStr<'a>, printer: &mut Printer<'_, 'a>) -> String {
        let head = printer.print_applied(&ty.function.parameters, name);
        if !ty.constructors.is_empty() {
            let text =
                |(name, value): &(&str, Value)| self.constructor_text(name, value.scheme, printer);
            let constructors: Vec<_> = ty.constructors.iter().map(text).collect();
            return format!("datatype {head} = {}", constructors.join(" | "));
        }
        let mut body = printer.print(ty.function.body);
        if body == head {
            body = printer.print(self.types.expand(ty.function.body));
        }
        let is_own = |tycon| body == head || self.types[tycon].span == ty.span;
        match self.types.as_tycon(&ty.function).filter(|&tycon| is_own(tycon)) {
            Some(tycon) if self.types[tycon].equality == EqualityRule::Never => {
                format!("type {head}")
            }
            Some(_) => format!("eqtype {head}"),
            None => format!("type {head} = {body}"),
        }
    }
}
