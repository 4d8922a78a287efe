//! Writes the function that turns a value of a type into text. miniml has one for every type; a
//! program in Standard ML alone puts its own together.

use super::datatypes::Constructor;
use super::types::{Head, Type, label};
use super::{Generator, Style};

impl Generator<'_> {
    pub(super) fn printer(&mut self, ty: &Type) {
        if self.grammar.style != Style::Standard {
            return self.text("Debug.show");
        }
        match (ty.head, &ty.parts[..]) {
            (Head::Tuple | Head::Record, parts) => self.product_printer(ty.head, parts),
            (Head::Data(index), []) => self.write(format_args!("showData{index}")),
            (Head::Data(index), [argument]) => self.applied(&format!("showData{index}"), argument),
            (Head::Named(name), [argument]) => self.applied(&format!("show_{name}"), argument),
            (Head::Named("string"), _) => self.text("String.toString"),
            (Head::Named("real"), _) => self.text("show_real"),
            (Head::Named("exn"), _) => self.text("exnName"),
            (Head::Named(_), _) => self.write(format_args!("{}.toString", ty.structure())),
            (Head::Unknown(_), _) => self.text("showParameter"),
            _ => self.text("(fn _ => \"-\")"),
        }
    }

    fn applied(&mut self, printer: &str, argument: &Type) {
        self.write(format_args!("({printer} "));
        self.printer(argument);
        self.text(")");
    }

    fn product_printer(&mut self, head: Head, parts: &[Type]) {
        let field = |at: usize| match head {
            Head::Record => format!("{} = x{at}", label(at)),
            _ => format!("x{at}"),
        };
        let fields: Vec<String> = (0..parts.len()).map(field).collect();
        let [open, close] = if head == Head::Record { ['{', '}'] } else { ['(', ')'] };
        self.write(format_args!("(fn {open}{}{close} => show_all [", fields.join(", ")));
        for (at, part) in parts.iter().enumerate() {
            self.text(if at == 0 { "" } else { ", " });
            self.printer(part);
            self.write(format_args!(" x{at}"));
        }
        self.text("])");
    }

    /// Follows the declaration of a datatype, if the program needs it.
    pub(super) fn declare_printer(&mut self, index: usize, own: &Type) {
        if self.grammar.style != Style::Standard {
            return;
        }
        let parameter = if own.parts.is_empty() { "" } else { " showParameter" };
        self.write(format_args!("\nfun showData{index}{parameter} value = case value of"));
        for (tag, Constructor { name, argument }) in self.constructors(own).iter().enumerate() {
            self.write(format_args!("\n  {} {name}", if tag == 0 { ' ' } else { '|' }));
            match argument {
                None => self.write(format_args!(" => \"{name}\"")),
                Some(argument) => {
                    self.write(format_args!(" x => \"{name} \" ^ "));
                    self.printer(argument);
                    self.text(" x");
                }
            }
        }
    }
}
