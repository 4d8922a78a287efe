//! The terms of the reference interpreter in the notation of the user's program.
//!
//! The library's code is never shown: a function of it appears by its name, and the context that it
//! makes for a function of the user's as `map{…}`.

mod data;

use miniml_core::{Prim, Rounded, VarId};
use miniml_reference::{Context, Form, Term};

use super::names::Names;
use crate::notation::{ELLIPSIS, FRAMES, ITEMS, Phrase, SYMBOLS};
use crate::trace::{Definition, Need, Part, View};

pub struct Printer<'p, 'a> {
    names: &'p mut Names<'a>,
    /// How many more symbols may be shown.
    room: usize,
    hole: Option<Phrase>,
    /// The references and continuations that the state shows by name.
    named: Vec<Term>,
}

impl<'p, 'a> Printer<'p, 'a> {
    pub fn new(names: &'p mut Names<'a>) -> Self {
        Self { names, room: SYMBOLS, hole: None, named: Vec::new() }
    }

    /// `focus` is the redex, or a top-level declaration that has come to its value.
    pub fn state(mut self, context: &Context, focus: &Term) -> View {
        let frames: Vec<_> = context.frames().take(FRAMES + 3).collect();
        let text = if frames.len() > FRAMES + 2 {
            self.context(&frames[..FRAMES], focus).within_elided().text
        } else if let [inner @ .., decl, _] = &frames[..] {
            self.hole = Some(self.context(inner, focus));
            self.declaration(decl)
        } else if let Form::Val = focus.form() {
            self.declaration(focus)
        } else {
            self.context(&frames, focus).text
        };
        View { parts: vec![Part::new("term", text)], legend: self.legend() }
    }

    /// A short phrase to stand for what `term` evaluates to.
    pub fn label(mut self, term: &Term) -> Phrase {
        self.room = SYMBOLS / 4;
        let label = self.term(term);
        let is_short = label.text.len() <= 2 * SYMBOLS;
        if is_short { label } else { self.library_closure(&term.parts()[0]) }
    }

    fn declaration(&mut self, decl: &Term) -> String {
        self.room = self.room.max(ITEMS);
        let shown = if self.names.is_result(decl) { &decl.parts()[0] } else { decl };
        self.term(shown).text
    }

    fn context(&mut self, frames: &[&Term], redex: &Term) -> Phrase {
        let redex = self.term(redex).marked();
        self.around(frames, redex)
    }

    /// `inner` within `frames`, each of which has some room, so that its hole is reached.
    fn around(&mut self, mut frames: &[&Term], mut inner: Phrase) -> Phrase {
        while let [frame, outer @ ..] = frames {
            frames = outer;
            if !self.names.is_users(frame) {
                if outer.first().is_none_or(|next| self.names.is_users(next)) {
                    inner = Phrase::atom(format!(
                        "{}{{{}}}",
                        self.names.library_function(frame),
                        inner.text
                    ));
                }
                continue;
            }
            (self.hole, self.room) = (Some(inner), self.room.max(ITEMS));
            // The operands of an infix operator, and the steps of a sequence, are shown together
            // with the term around them.
            let shown = match (frame.form(), outer) {
                (Form::Record(None), [call, rest @ ..])
                    if self.names.is_users(call) && awaits_argument(call) =>
                {
                    frames = rest;
                    self.spell(&call.with(call.parts().len() - 1, frame))
                }
                (Form::Val, [around, rest @ ..]) => {
                    frames = rest;
                    self.spell(&around.with(0, frame))
                }
                _ => self.spell(frame),
            };
            inner = self.hole.take().map_or(shown, Phrase::within_elided);
        }
        inner
    }

    fn legend(&mut self) -> Vec<Definition> {
        let mut legend = Vec::new();
        while let Some(named) =
            self.named.get(legend.len()).filter(|_| legend.len() < ITEMS).cloned()
        {
            self.room = SYMBOLS / 2;
            let name = self.by_name(&named).text;
            legend.push(match named.form() {
                Form::Ref(contents) => Definition {
                    text: format!("{name} ↦ {}", self.term(&contents.borrow()).text),
                    need: Need::Always,
                },
                _ => Definition {
                    text: format!("{name} = {}", self.captured(&named)),
                    need: Need::Once,
                },
            });
        }
        legend
    }

    fn term(&mut self, term: &Term) -> Phrase {
        if let Form::Hole = term.form() {
            return self.hole.take().unwrap_or_else(|| Phrase::atom("[]"));
        }
        let is_leaf = term.parts().is_empty() && !matches!(term.form(), Form::Array(_));
        if self.room == 0 && !is_leaf {
            return Phrase::atom(ELLIPSIS);
        }
        self.room = self.room.saturating_sub(1);
        self.names.label(term).unwrap_or_else(|| self.spell(term))
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<Phrase> {
        let mut phrases = Vec::new();
        for term in terms {
            if self.room == 0 && phrases.len() >= 3 {
                phrases.push(Phrase::atom(ELLIPSIS));
                break;
            }
            phrases.push(self.term(term));
        }
        phrases
    }

    fn spell(&mut self, term: &Term) -> Phrase {
        let mut text = |position: usize| self.term(&term.parts()[position]).text;
        Phrase::open(match term.form() {
            Form::If => format!("if {} then {} else {}", text(0), text(1), text(2)),
            Form::While => format!("while {} do {}", text(0), text(1)),
            Form::Raise => format!("raise {}", text(0)),
            &Form::Fix(x) => format!("fix {1}. {0}", text(0), self.name(x)),
            &Form::LetName(x) => {
                format!("let name {2} = {0} in {1}", text(0), text(1), self.name(x))
            }
            &Form::Min(x) => format!("min {2} >= {0}. {1}", text(0), text(1), self.name(x)),
            Form::Val => format!("val {1} = {0}", text(0), text(1)),
            Form::Sequence => format!("{} {}", text(0), text(1)),
            &Form::Exception(x, _) => format!("exception {}", self.name(x)),
            Form::Rec(vars) => self.recursive_group(vars, term.parts()),
            &Form::Case(count) => {
                let subjects = self.terms(&term.parts()[..count]);
                format!(
                    "case {} of {}",
                    self.tuple(subjects).closed(),
                    self.rules(&term.parts()[count..])
                )
            }
            Form::Handle => {
                format!(
                    "{} handle {}",
                    self.term(&term.parts()[0]).closed(),
                    self.rules(&term.parts()[1..])
                )
            }
            Form::Let => return self.let_in(term),
            &Form::Fn(x) => return self.function(term, x),
            Form::App | Form::Prim(_) | Form::Host(_) | Form::Show(_) | Form::Select(_) => {
                return self.application(term);
            }
            _ => return self.data(term),
        })
    }

    fn name(&self, var: VarId) -> &'a str {
        self.names.variable(var)
    }

    /// Several items as a tuple, and one as itself.
    fn tuple(&self, mut items: Vec<Phrase>) -> Phrase {
        let brackets = if self.names.is_textbook { ["⟨", "⟩"] } else { ["(", ")"] };
        if items.len() == 1 { items.remove(0) } else { Phrase::bracket(brackets, items) }
    }

    fn rules(&mut self, rules: &[Term]) -> String {
        let mut shown = Vec::new();
        for (body, patterns) in rules.iter().filter_map(|rule| rule.parts().split_last()) {
            if self.room == 0 {
                shown.push((ELLIPSIS.to_owned(), Phrase::atom(ELLIPSIS)));
                break;
            }
            let patterns = self.terms(patterns);
            shown.push((self.tuple(patterns).text, self.term(body)));
        }
        Phrase::rules(if self.names.is_textbook { "⇒" } else { "=>" }, shown)
    }

    fn recursive_group(&mut self, vars: &[VarId], functions: &[Term]) -> String {
        let functions = self.terms(functions).into_iter().zip(vars);
        let bindings: Vec<_> =
            functions.map(|(it, &f)| format!("{} = {}", self.name(f), it.text)).collect();
        format!("val rec {}", bindings.join(" and "))
    }

    /// Nested `let`s are shown as one. Only Standard ML needs the `end`.
    fn let_in(&mut self, term: &Term) -> Phrase {
        let (mut decls, mut pending) = (Vec::new(), vec![term]);
        while let Some(next) = pending.pop() {
            match (next.form(), next.parts()) {
                (Form::Let | Form::Sequence, [first, rest]) if decls.len() < ITEMS => {
                    pending.extend([rest, first])
                }
                _ => decls.push(next),
            }
        }
        let Some((body, decls)) = decls.split_last() else { return Phrase::atom(ELLIPSIS) };
        let texts = |phrases: Vec<Phrase>| Vec::from_iter(phrases.into_iter().map(|it| it.text));
        if decls.iter().all(|decl| is_discarded(decl)) {
            let steps = self.terms(decls.iter().map(|decl| &decl.parts()[0]).chain([*body]));
            return Phrase::atom(format!("({})", texts(steps).join("; ")));
        }
        let decls = texts(self.terms(decls.iter().copied())).join(" ");
        let text = format!("let {decls} in {}", self.term(body).text);
        Phrase::open(if self.names.is_textbook { text } else { text + " end" })
    }

    fn function(&mut self, term: &Term, x: VarId) -> Phrase {
        let Some(source) = self.names.text(term.span()) else { return self.library_closure(term) };
        let body = &term.parts()[0];
        // The type checker makes up a parameter for a match, and for a constructor or an operator
        // that is used as a value.
        let is_made_up = self.names.core.program.vars[x].span == term.span();
        let is_parameter = |subject: &Term| matches!(subject.form(), &Form::Var(var) if var == x);
        Phrase::open(match (body.form(), body.parts()) {
            (Form::Case(1), [subject, rules @ ..]) if is_made_up && is_parameter(subject) => {
                format!("fn {}", self.rules(rules))
            }
            _ if is_made_up && !self.name(x).starts_with("arg") => {
                let needs_brackets = source.contains(' ') && !source.starts_with('(');
                return if needs_brackets {
                    Phrase::open(source.to_owned())
                } else {
                    Phrase::atom(source)
                };
            }
            _ if self.names.is_textbook => {
                format!("lam {}. {}", self.name(x), self.term(body).text)
            }
            _ => format!("fn {} => {}", self.name(x), self.term(body).text),
        })
    }

    fn library_closure(&self, function: &Term) -> Phrase {
        Phrase::atom(format!("{}{{fn}}", self.names.library_function(function)))
    }

    fn application(&mut self, term: &Term) -> Phrase {
        let operator = match (term.form(), term.parts()) {
            (Form::App, [function, argument]) => {
                let function = self.term(function);
                return self.applied(function, argument);
            }
            (Form::Prim(Prim::Callcc), [receiver])
                if let (&Form::Fn(k), true) = (receiver.form(), self.names.is_textbook) =>
            {
                return Phrase::open(format!(
                    "letcc {} in {}",
                    self.name(k),
                    self.term(&receiver.parts()[0]).text
                ));
            }
            (&Form::Select(position), _) => {
                let source = self
                    .names
                    .text(term.span())
                    .unwrap_or_default()
                    .trim_start_matches(['(', '#', ' ']);
                let label =
                    source.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).next();
                &format!(
                    "#{}",
                    label
                        .filter(|it| !it.is_empty())
                        .map_or((position + 1).to_string(), str::to_owned)
                )
            }
            (
                Form::Prim(
                    prim @ (Prim::Arith(..)
                    | Prim::Compare(..)
                    | Prim::Equal(_)
                    | Prim::NotEqual(_)),
                ),
                _,
            ) => prim.name(),
            (Form::Host(foreign), _) if let Some(symbol) = Rounded::symbol(&foreign.name) => symbol,
            (Form::Prim(Prim::StringAppend), _) => "^",
            (Form::Prim(Prim::RefSet), _) => ":=",
            (Form::Prim(Prim::RefGet), _) => "!",
            _ if let Some(name) = self.names.primitive(term) => name,
            (Form::Prim(prim), _) => prim.name(),
            (Form::Host(foreign), _) => &foreign.name,
            _ => "show",
        };
        Phrase::operation(operator, self.terms(term.parts()))
    }

    /// `function argument`, or `left function right` if the function is an infix operator.
    fn applied(&mut self, function: Phrase, argument: &Term) -> Phrase {
        let (Form::Record(None), [left, right]) = (argument.form(), argument.parts()) else {
            return function.apply(self.term(argument));
        };
        Phrase::infix(&function.text, [self.term(left), self.term(right)])
            .unwrap_or_else(|pair| function.apply(self.tuple(pair.into())))
    }
}

/// Whether `decl` is the `val _ = e` that a step of a sequence `(e; ...)` stands for.
fn is_discarded(decl: &Term) -> bool {
    matches!((decl.form(), decl.parts()), (Form::Val, [_, pattern])
        if matches!(pattern.form(), Form::Any) && pattern.span() == decl.span())
}

/// Whether `frame` is an application or a constructor whose argument is the hole.
fn awaits_argument(frame: &Term) -> bool {
    matches!(frame.form(), Form::App | Form::Construct(_))
        && frame.parts().last().is_some_and(|last| matches!(last.form(), Form::Hole))
}
