//! The terms and contexts of the calculus, in the notation of `.mml` or in de Bruijn's.

use super::{ELLIPSIS, FRAMES, Naming, Notation, Phrase, subscript};
use crate::calculus::{Con, Context, Form, Match, Name, Pattern, Term};

impl Notation {
    pub fn term(&mut self, term: &Term) -> Phrase {
        if let Form::Hole = term.form() {
            return self.hole.take().unwrap_or_else(|| Phrase::atom("[]"));
        }
        match term.title() {
            _ if !self.spend() && !term.parts().is_empty() => Phrase::atom(ELLIPSIS),
            Some(title) => {
                let (hole, naming) = (self.hole.take(), Naming::Title(title));
                let name =
                    self.abbreviate((term.identity(), term), naming, |this| this.spell(term).text);
                self.hole = hole;
                Phrase::atom(name)
            }
            None => self.spell(term),
        }
    }

    /// `context[filling]`, as far out from the hole as is worth reading.
    pub fn context(&mut self, context: &Context, filling: Phrase) -> String {
        let mut frames = context.iter();
        let inner = frames.by_ref().take(FRAMES).fold(filling, |inner, frame| {
            // Each frame has some room, so that the hole is always reached.
            self.spent = self.spent.min(super::SYMBOLS - 16);
            self.hole = Some(inner);
            let outer = self.spell(&frame.term);
            self.hole.take().map_or(outer, Phrase::within_elided)
        });
        if frames.next().is_some() { inner.within_elided().text } else { inner.text }
    }

    /// The term itself, even if it has a title.
    pub fn spell(&mut self, term: &Term) -> Phrase {
        let parts = self.each(term.parts(), Self::term);
        match term.form() {
            Form::Var(name) => Phrase::atom(&**name),
            Form::Index(index) => Phrase::atom(index.to_string()),
            Form::Slot(address) => Phrase::atom(format!("σ{}", subscript(*address))),
            Form::Data(con) => self.data(con, parts),
            Form::Op(op) => Phrase::operation(op.symbol(), parts),
            Form::Case(rules) | Form::Handle(rules) => self.matching(term, rules, parts),
            Form::Throw => parts.into_iter().fold(Phrase::atom("cc"), Phrase::apply),
            Form::App | Form::Hole => {
                parts.into_iter().reduce(Phrase::apply).unwrap_or(Phrase::atom("[]"))
            }
            Form::LetVal if &**term.binder() == "_" && !self.is_nameless => {
                Phrase::atom(format!("({}; {})", parts[0].text, parts[1].text))
            }
            _ => Phrase::open(self.keyword_form(term, parts)),
        }
    }

    fn data(&self, con: &Con, parts: Vec<Phrase>) -> Phrase {
        let phrase = Phrase::data(con, parts, ["⟨", "⟩"]);
        match con {
            Con::Int(_) if self.is_nameless => Phrase::bracket(["⌜", "⌝"], [phrase]),
            _ => phrase,
        }
    }

    fn keyword_form(&self, term: &Term, parts: Vec<Phrase>) -> String {
        let (first, last) = (&parts[0].text, &parts[parts.len() - 1].text);
        let x = || term.binder();
        match (term.form(), self.is_nameless) {
            (Form::If, _) => format!("if {first} then {} else {last}", parts[1].text),
            (Form::Lam, false) => format!("lam {}. {last}", x()),
            (Form::Lam, true) => format!("Λ {last}"),
            (Form::Fix, false) => format!("fix {}. {last}", x()),
            (Form::Fix, true) => format!("fix {last}"),
            (Form::LetVal, false) => format!("let val {} = {first} in {last}", x()),
            (Form::LetVal, true) => format!("let val {first} in {last}"),
            (Form::LetName, false) => format!("let name {} = {first} in {last}", x()),
            (Form::LetName, true) => format!("let name {first} in {last}"),
            (Form::Min, false) => format!("min {} >= {}. {last}", x(), parts[0].clone().closed()),
            (Form::Min, true) => format!("min >= {}. {last}", parts[0].clone().closed()),
            (Form::LetCc, false) => format!("letcc {} in {last}", x()),
            (Form::LetCc, true) => format!("letcc {last}"),
            _ => format!("raise {last}"),
        }
    }

    fn matching(&mut self, term: &Term, rules: &Match, mut parts: Vec<Phrase>) -> Phrase {
        let subject = parts.remove(0).closed();
        let rules = self.rules(term, rules, parts);
        Phrase::open(match term.form() {
            Form::Handle(_) => format!("{subject} handle {rules}"),
            _ => format!("case {subject} of {rules}"),
        })
    }

    /// `p1 ⇒ body1 | ...`, with the patterns of `term`.
    pub fn rules(&mut self, term: &Term, rules: &Match, bodies: Vec<Phrase>) -> String {
        let patterns = (1..).zip(&rules.patterns);
        let patterns =
            patterns.map(|(at, pattern)| self.pattern(pattern, &mut term.binders(at).iter()).text);
        Phrase::rules("⇒", patterns.zip(bodies).collect())
    }

    fn pattern(&self, pattern: &Pattern, names: &mut std::slice::Iter<Name>) -> Phrase {
        match pattern {
            Pattern::Any => Phrase::atom("_"),
            Pattern::Variable => {
                Phrase::atom(names.next().filter(|_| !self.is_nameless).map_or("•", |name| name))
            }
            Pattern::Data(con, parts) => {
                self.data(con, parts.iter().map(|part| self.pattern(part, names)).collect())
            }
        }
    }
}
