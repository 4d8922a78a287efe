//! The result of a run in Standard ML's notation, exactly as `miniml run` prints it.

use std::collections::BTreeMap;

use miniml_syntax::with_stack;

use super::Phrase;
use crate::calculus::{Con, Fault, Operand};

const MAX_BYTES: usize = 16 << 20;

/// `store` holds what the references in `value` refer to.
pub fn answer<V: Operand>(value: &V, store: &BTreeMap<usize, V>) -> Result<String, Fault> {
    let mut printer = Printer { store, inside: Vec::new(), text: String::new() };
    printer.value(value, false)?;
    Ok(printer.text)
}

struct Printer<'a, V> {
    store: &'a BTreeMap<usize, V>,
    /// The references whose contents are being printed.
    inside: Vec<usize>,
    text: String,
}

impl<V: Operand> Printer<'_, V> {
    fn value(&mut self, value: &V, is_argument: bool) -> Result<(), Fault> {
        if self.text.len() > MAX_BYTES {
            return Err(Fault::TooLarge);
        }
        match value.as_data() {
            None => self.text += if value.is_continuation() { "-" } else { "fn" },
            Some((Con::Tuple, parts)) => self.tuple(parts)?,
            Some((Con::Location(address), _)) if self.inside.contains(address) => {
                self.text += "<cycle>"
            }
            Some((&Con::Location(address), _)) => {
                self.inside.push(address);
                self.applied("ref", self.store.get(&address).ok_or(Fault::Stuck)?, is_argument)?;
                self.inside.pop();
            }
            Some((con, [part])) => {
                self.applied(con.identifier().unwrap_or_default(), part, is_argument)?
            }
            Some((con, _)) => self.text += &Phrase::data(con, Vec::new(), ["(", ")"]).text,
        }
        Ok(())
    }

    fn tuple(&mut self, parts: &[V]) -> Result<(), Fault> {
        self.text += "(";
        for (position, part) in parts.iter().enumerate() {
            self.text += if position > 0 { ", " } else { "" };
            with_stack(|| self.value(part, false))?;
        }
        self.text += ")";
        Ok(())
    }

    fn applied(&mut self, name: &str, argument: &V, is_argument: bool) -> Result<(), Fault> {
        let [open, close] = if is_argument { ["(", ")"] } else { ["", ""] };
        self.text.extend([open, name, " "]);
        with_stack(|| self.value(argument, true))?;
        self.text += close;
        Ok(())
    }
}
