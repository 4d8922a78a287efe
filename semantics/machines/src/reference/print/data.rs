//! The values and patterns of the reference interpreter, in the notation of the user's program.

use miniml_core::Con;
use miniml_core::shape::Type;
use miniml_host::Datum;
use miniml_reference::{ExceptionName, Form, IntStyle, Term};

use super::Printer;
use crate::notation::{ELLIPSIS, FRAMES, Phrase, SYMBOLS, subscript};

/// How many bytes of a string are shown.
const STRING_BYTES: usize = 120;

impl Printer<'_, '_> {
    /// A value or a pattern.
    pub(super) fn data(&mut self, term: &Term) -> Phrase {
        match (term.form(), term.parts()) {
            (&Form::Var(x) | &Form::Bind(x) | &Form::Name(ExceptionName::Declared(x, _)), []) => {
                Phrase::atom(self.name(x))
            }
            (&Form::Bind(x), [inner]) => {
                Phrase::open(format!("{} as {}", self.name(x), self.term(inner).text))
            }
            (Form::Name(ExceptionName::Builtin(exception)), _) => Phrase::atom(exception.name()),
            (Form::Any, _) => Phrase::atom("_"),
            (Form::Record(None), fields) => {
                let fields = self.terms(fields);
                self.tuple(fields)
            }
            (Form::Record(Some(labels)), fields) => {
                let fields = labels.iter().zip(self.terms(fields));
                Phrase::bracket(
                    ["{", "}"],
                    fields.map(|(label, it)| Phrase::atom(format!("{label} = {}", it.text))),
                )
            }
            (Form::Fields(_), fields) => self.record_pattern(term, fields),
            (&Form::Construct(Con::NIL | Con::CONS), _) => self.list(term),
            (&Form::Construct(con), argument) => {
                let name = Phrase::atom(&*self.names.core.program.constructor(con).name);
                argument.iter().fold(name, |name, argument| self.applied(name, argument))
            }
            (Form::Packet, parts) => {
                self.terms(parts).into_iter().reduce(Phrase::apply).unwrap_or(Phrase::atom(""))
            }
            (Form::Contents, [inner]) => Phrase::atom("ref").apply(self.term(inner)),
            (Form::Or(_), alternatives) => {
                let texts: Vec<_> =
                    self.terms(alternatives).into_iter().map(|it| it.text).collect();
                Phrase::atom(format!("({})", texts.join(" | ")))
            }
            (Form::Vector, elements) => Phrase::bracket(["#[", "]"], self.terms(elements)),
            (Form::Array(elements), _) => {
                Phrase::bracket(["[|", "|]"], self.terms(elements.borrow().iter()))
            }
            (Form::Bytes(bytes), _) => Phrase::atom(format!("[|{} bytes|]", bytes.borrow().len())),
            (Form::Ref(_) | Form::Continuation, _) => self.by_name(term),
            (form, _) => literal(form),
        }
    }

    /// Core keeps no labels in patterns, so one with labels is shown as it was written.
    fn record_pattern(&mut self, pattern: &Term, fields: &[Term]) -> Phrase {
        let source = self.names.text(pattern.span()).unwrap_or_default();
        if source.trim_matches(['(', ')', ' ']).starts_with('{')
            && source.trim_end_matches([')', ' ']).ends_with('}')
            && source.len() < SYMBOLS
        {
            return Phrase::atom(source.split_whitespace().collect::<Vec<_>>().join(" "));
        }
        let fields = self.terms(fields);
        self.tuple(fields)
    }

    /// `[a, b]` if the list is there to its end, and otherwise `a :: b :: rest`.
    fn list(&mut self, mut list: &Term) -> Phrase {
        let mut items = Vec::new();
        while let (Form::Construct(Con::CONS), [pair]) = (list.form(), list.parts()) {
            let (Form::Record(_) | Form::Fields(_), [head, tail]) = (pair.form(), pair.parts())
            else {
                break;
            };
            if self.room == 0 && self.hole.is_none() || items.len() == SYMBOLS {
                return Phrase::bracket(
                    ["[", "]"],
                    items.into_iter().chain([Phrase::atom(ELLIPSIS)]),
                );
            }
            items.push(self.term(head));
            list = tail;
        }
        let tail = match (list.form(), list.parts()) {
            (Form::Construct(Con::NIL), _) => return Phrase::bracket(["[", "]"], items),
            (Form::Construct(Con::CONS), [pair]) => Phrase::atom("op ::").apply(self.term(pair)),
            _ => self.term(list),
        };
        items.into_iter().rfold(tail, |tail, head| Phrase::operation("::", vec![head, tail]))
    }

    /// `ℓ₁` for a reference and `κ₁` for a continuation. The legend says more.
    pub(super) fn by_name(&mut self, term: &Term) -> Phrase {
        if self.named.iter().all(|known| known.identity() != term.identity()) {
            self.named.push(term.clone());
        }
        let letter = if let Form::Ref(_) = term.form() { 'ℓ' } else { 'κ' };
        Phrase::atom(format!("{letter}{}", subscript(self.names.number(letter, term))))
    }

    /// A continuation's context, less the two frames that say which declaration it is in.
    pub(super) fn captured(&mut self, continuation: &Term) -> String {
        let contexts = std::iter::successors(continuation.parts().first(), |it| it.parts().get(1));
        let frames: Vec<_> = contexts.filter_map(|it| it.parts().first()).take(FRAMES).collect();
        let inner = self.around(&frames[..frames.len().saturating_sub(2)], Phrase::atom("[]"));
        if frames.len() < FRAMES { inner.text } else { inner.within_elided().text }
    }
}

fn literal(form: &Form) -> Phrase {
    match form {
        &Form::Int(number, IntStyle::Int) => Phrase::literal(&Type::Int, &Datum::Int(number)),
        &Form::Int(bits, IntStyle::Word) => Phrase::literal(&Type::Word, &Datum::Int(bits)),
        &Form::Int(code, IntStyle::Char) => Phrase::literal(&Type::Char, &Datum::Int(code)),
        Form::Big(number) if number.bits() < 1000 => {
            Phrase::literal(&Type::Int, &Datum::Big(number.as_ref().clone()))
        }
        &Form::Real(number) => Phrase::literal(&Type::Real, &Datum::Real(number)),
        Form::String(bytes) => {
            let start = &bytes[..bytes.len().min(STRING_BYTES)];
            let text = Phrase::literal(&Type::String, &Datum::Bytes(start.into())).text;
            Phrase::atom(if start.len() < bytes.len() { text + ELLIPSIS } else { text })
        }
        _ => Phrase::atom(ELLIPSIS),
    }
}
