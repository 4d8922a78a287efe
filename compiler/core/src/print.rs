//! Prints Core for people, in a notation close to Standard ML.
//!
//! A variable is its name and its number, as in `x.12`; a primitive is `%name(operands)`, and a host
//! function `$name(operands)`.

use std::borrow::Cow;

use cranelift_entity::EntityRef;
use miniml_host::shape::Type;
use miniml_host::{Datum, show};
use miniml_syntax::with_stack;

use crate::{
    Const, Decl, Exception, ExprId, ExprKind, Numeric, Ordered, PatId, PatKind, Prim, Program,
    Rule, Unit, VarId,
};

/// Deeper lines are indented no further, so that the text stays linear in the size of the program.
const MAX_INDENT: usize = 40;

/// The text of `unit`, one declaration after another.
pub fn print(program: &Program, unit: &Unit) -> String {
    let mut printer = Printer { program, text: String::new(), indent: 0 };
    for &(var, slot) in &unit.imports {
        printer.word("import ").var(var).word(&format!(" from {slot}")).line();
    }
    for decl in &unit.decls {
        printer.decl(decl).line();
    }
    for &(var, slot) in &unit.exports {
        printer.word("export ").var(var).word(&format!(" to {slot}")).line();
    }
    printer.text
}

struct Printer<'a> {
    program: &'a Program,
    text: String,
    indent: usize,
}

impl Printer<'_> {
    fn word(&mut self, word: &str) -> &mut Self {
        self.text.push_str(word);
        self
    }

    fn line(&mut self) -> &mut Self {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.indent.min(MAX_INDENT)));
        self
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.indent += 1;
        print(self).indent -= 1;
        self
    }

    fn commas<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        print: impl Fn(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            print(self.word(if index == 0 { "" } else { ", " }), item);
        }
        self
    }

    fn var(&mut self, var: VarId) -> &mut Self {
        self.word(&format!("{}.{}", self.program.vars[var].name, var.index()))
    }

    fn exception(&mut self, exception: Exception) -> &mut Self {
        match exception {
            Exception::Builtin(builtin) => self.word(builtin.name()),
            Exception::Declared(var) => self.var(var),
        }
    }

    fn decl(&mut self, decl: &Decl) -> &mut Self {
        match decl {
            Decl::Val(pat, expr) => self.word("val ").pat(*pat).word(" =").body(*expr),
            Decl::Rec(functions) => {
                for (index, &(var, function)) in functions.iter().enumerate() {
                    if index == 0 {
                        self.word("val rec ")
                    } else {
                        self.line().word("and ")
                    };
                    self.var(var).word(" =").body(function);
                }
                self
            }
            Decl::Exception(var, None) => self.word("exception ").var(*var),
            Decl::Exception(var, Some(_)) => self.word("exception ").var(*var).word(" of _"),
        }
    }

    /// An expression after `=` or `=>`: on a line of its own if it takes several.
    fn body(&mut self, id: ExprId) -> &mut Self {
        match self.program.exprs[id].kind {
            ExprKind::Let(..) | ExprKind::If(..) | ExprKind::Case(..) | ExprKind::Handle(..) => {
                self.indented(|printer| printer.line().expr(id))
            }
            _ => self.word(" ").expr(id),
        }
    }

    fn atom(&mut self, id: ExprId) -> &mut Self {
        use ExprKind::*;
        match self.program.exprs[id].kind {
            Const(_) | Var(_) | Prim(..) | Host(..) | Show(..) | Record(..) | List(_) => {
                self.expr(id)
            }
            Construct(_, None) | Packet(_, None) => self.expr(id),
            _ => self.word("(").expr(id).word(")"),
        }
    }

    fn argument(&mut self, argument: Option<ExprId>) -> &mut Self {
        match argument {
            Some(argument) => self.word(" ").atom(argument),
            None => self,
        }
    }

    fn exprs(&mut self, open: &str, exprs: &[ExprId], close: &str) -> &mut Self {
        self.word(open).commas(exprs.iter().copied(), Self::expr).word(close)
    }

    fn expr(&mut self, id: ExprId) -> &mut Self {
        with_stack(|| self.expr_kind(&self.program.exprs[id].kind))
    }

    fn expr_kind(&mut self, kind: &ExprKind) -> &mut Self {
        match kind {
            ExprKind::Const(constant) => self.word(&literal(constant)),
            ExprKind::Var(var) => self.var(*var),
            ExprKind::Fn(var, body) => self.word("fn ").var(*var).word(" =>").body(*body),
            ExprKind::App(function, argument) => self.atom(*function).argument(Some(*argument)),
            ExprKind::Prim(prim, operands) => {
                self.word(&prim_name(*prim)).exprs("(", operands, ")")
            }
            ExprKind::Host(name, operands) => self.word("$").word(name).exprs("(", operands, ")"),
            ExprKind::Show(_, operand) => self.exprs("%show(", &[*operand], ")"),
            ExprKind::Record(fields, None) => self.exprs("(", fields, ")"),
            ExprKind::Record(fields, Some(labels)) => self
                .word("{")
                .commas(labels.iter().zip(fields), |printer, (label, &field)| {
                    printer.word(label).word(" = ").expr(field)
                })
                .word("}"),
            ExprKind::Select { record, index, .. } => {
                self.word(&format!("#{} ", index + 1)).atom(*record)
            }
            ExprKind::List(items) => self.exprs("[", items, "]"),
            ExprKind::Construct(con, argument) => {
                self.word(&self.program.constructor(*con).name).argument(*argument)
            }
            ExprKind::Packet(exception, argument) => self.exception(*exception).argument(*argument),
            ExprKind::Let(decls, body) => self
                .word("let")
                .indented(|printer| {
                    decls.iter().fold(printer, |printer, decl| printer.line().decl(decl))
                })
                .line()
                .word("in")
                .body(*body)
                .word(" end"),
            ExprKind::If(test, yes, no) => {
                self.word("if ").expr(*test).line().word("then").body(*yes);
                self.line().word("else").body(*no)
            }
            ExprKind::While(test, body) => self.word("while ").expr(*test).word(" do").body(*body),
            ExprKind::Case(subjects, rules) => self.exprs("case ", subjects, " of").rules(rules),
            ExprKind::Raise(packet) => self.word("raise ").atom(*packet),
            ExprKind::Handle(body, rules) => self.atom(*body).word(" handle").rules(rules),
            ExprKind::Fix(var, body) => self.word("fix ").var(*var).word(" =>").body(*body),
            ExprKind::LetName(var, named, body) => {
                self.word("let name ").var(*var).word(" =").body(*named);
                self.line().word("in").body(*body).word(" end")
            }
            ExprKind::Min { var, from, test } => {
                self.word("min ").var(*var).word(" >= ").atom(*from).word(" =>").body(*test)
            }
        }
    }

    fn rules(&mut self, rules: &[Rule]) -> &mut Self {
        for Rule { pats, body } in rules {
            self.line().word("| ").commas(pats.iter().copied(), Self::pat).word(" =>").body(*body);
        }
        self
    }

    fn pat_argument(&mut self, argument: Option<PatId>) -> &mut Self {
        let Some(id) = argument else { return self };
        match self.program.pats[id].kind {
            PatKind::As(..)
            | PatKind::Construct(_, Some(_))
            | PatKind::Packet(_, Some(_))
            | PatKind::Ref(_) => self.word(" (").pat(id).word(")"),
            _ => self.word(" ").pat(id),
        }
    }

    fn pat(&mut self, id: PatId) -> &mut Self {
        with_stack(|| self.pat_kind(&self.program.pats[id].kind))
    }

    fn pat_kind(&mut self, kind: &PatKind) -> &mut Self {
        match kind {
            PatKind::Any => self.word("_"),
            PatKind::Var(var) => self.var(*var),
            PatKind::As(var, inner) => self.var(*var).word(" as ").pat(*inner),
            PatKind::Const(constant) => self.word(&literal(constant)),
            PatKind::Record { fields, width } if fields.len() == *width as usize => {
                self.word("(").commas(fields.iter().map(|field| field.1), Self::pat).word(")")
            }
            PatKind::Record { fields, .. } => {
                self.word("{");
                for &(position, field) in fields {
                    self.word(&format!("{} = ", position + 1)).pat(field).word(", ");
                }
                self.word("...}")
            }
            PatKind::Construct(con, argument) => {
                self.word(&self.program.constructor(*con).name).pat_argument(*argument)
            }
            PatKind::Packet(exception, argument) => {
                self.exception(*exception).pat_argument(*argument)
            }
            PatKind::Ref(contents) => self.word("ref").pat_argument(Some(*contents)),
            PatKind::Vector(elements) => self.word("#").pat(*elements),
            PatKind::Or(alternatives) => {
                for (index, &alternative) in alternatives.iter().enumerate() {
                    self.word(if index == 0 { "(" } else { " | " }).pat(alternative);
                }
                self.word(")")
            }
        }
    }
}

fn literal(constant: &Const) -> String {
    let (ty, scalar) = match constant {
        Const::Int(number) => (Type::Int, Datum::Int(*number)),
        Const::Word(bits) => (Type::Word, Datum::Int(*bits)),
        Const::Char(code) => (Type::Char, Datum::Int((*code).into())),
        Const::Big(number) => (Type::Int, Datum::Big(number.clone())),
        Const::Real(number) => (Type::Real, Datum::Real(*number)),
        Const::String(bytes) => (Type::String, Datum::Bytes(Cow::Borrowed(bytes))),
    };
    show::literal(&ty, &scalar).expect("each scalar above is of its type")
}

/// An overloaded operator is followed by its type, unless that is `int`.
fn prim_name(prim: Prim) -> String {
    let ty = match prim {
        Prim::Arith(_, numeric) | Prim::Compare(_, Ordered::Number(numeric)) => match numeric {
            Numeric::INT => String::new(),
            Numeric::Int(bits) => format!(".int{bits}"),
            Numeric::Word(bits) => format!(".word{bits}"),
            Numeric::Big => ".intinf".into(),
            Numeric::Real => ".real".into(),
        },
        Prim::Compare(_, Ordered::Char) => ".char".into(),
        Prim::Compare(_, Ordered::String) => ".string".into(),
        _ => String::new(),
    };
    format!("%{}{ty}", prim.name())
}
