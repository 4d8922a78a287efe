//! Terms, values and environments as the textbooks write them.
//!
//! A [`Notation`] lasts for a whole run. It shows a top-level definition or an environment by a
//! name, and keeps a legend of those names. What is too large to read is cut short with `…`, so
//! showing a state takes bounded time however large it is.

mod answer;
mod phrase;
mod terms;

use std::any::Any;

use miniml_syntax::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::answer::answer;
pub use self::phrase::{ELLIPSIS, Phrase, subscript};
use crate::calculus::{Closure, Env, List, Operand, Value};
use crate::trace::{Definition, Need, Part};

/// How many symbols of one term or value are shown.
pub const SYMBOLS: usize = 160;
/// How many frames of a context are shown.
pub const FRAMES: usize = 40;
/// How many items of a stack, an environment or a legend are shown.
pub const ITEMS: usize = 12;

#[derive(Default)]
pub struct Notation {
    is_nameless: bool,
    is_unabridged: bool,
    /// How many symbols of the current term have been shown.
    spent: usize,
    /// What the hole of the frame in hand holds.
    hole: Option<Phrase>,
    abbreviations: Vec<Abbreviation>,
    /// The abbreviation for each thing, which is kept alive so that its identity stays its own.
    by_identity: FxHashMap<usize, (usize, Box<dyn Any>)>,
    /// Things that look alike have one name, so a state that comes again is seen to.
    by_text: FxHashMap<(Option<String>, String), usize>,
    numbered: FxHashMap<&'static str, usize>,
    /// The abbreviations used since the last legend, and whether each was written out in place.
    mentioned: Vec<(usize, bool)>,
}

struct Abbreviation {
    name: String,
    text: String,
    mentions: Vec<(usize, bool)>,
}

/// How an abbreviation is called.
pub enum Naming<'a> {
    Title(&'a str),
    /// This letter, and the next number.
    Letter(&'static str),
}

impl Notation {
    /// A notation that cuts nothing short.
    pub fn unabridged() -> Self {
        Self { is_unabridged: true, ..Self::default() }
    }

    /// For de Bruijn terms: binders show no names, and an integer `5` is `⌜5⌝`.
    pub fn nameless(self) -> Self {
        Self { is_nameless: true, ..self }
    }

    /// Starts on a new item, which may have as many symbols as any other.
    pub fn afresh(&mut self) -> &mut Self {
        self.spent = 0;
        self
    }

    /// Counts a symbol, and says whether there is room for it.
    pub fn spend(&mut self) -> bool {
        self.spent += 1;
        self.is_unabridged || self.spent <= SYMBOLS
    }

    /// Shows each of `items` while there is room.
    pub fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut show: impl FnMut(&mut Self, T) -> Phrase,
    ) -> Vec<Phrase> {
        let mut phrases = Vec::new();
        for (count, item) in items.into_iter().enumerate() {
            if count >= 3 && self.spent > SYMBOLS && !self.is_unabridged {
                phrases.push(Phrase::atom(ELLIPSIS));
                break;
            }
            phrases.push(with_stack(|| show(self, item)));
        }
        phrases
    }

    /// The name for `thing`, which `define` writes out the first time that it is met.
    pub fn abbreviate<T: Clone + 'static>(
        &mut self,
        (identity, thing): (usize, &T),
        naming: Naming,
        define: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let index = match self.by_identity.get(&identity) {
            Some(&(index, _)) => index,
            None => self.introduce(naming, define),
        };
        self.by_identity.entry(identity).or_insert_with(|| (index, Box::new(thing.clone())));
        self.mentioned.push((index, false));
        self.abbreviations[index].name.clone()
    }

    fn introduce(&mut self, naming: Naming, define: impl FnOnce(&mut Self) -> String) -> usize {
        let (spent, outer) = (self.spent, std::mem::take(&mut self.mentioned));
        let text = with_stack(|| define(self.afresh()));
        let mentions = std::mem::replace(&mut self.mentioned, outer);
        self.spent = spent;
        let title = if let Naming::Title(title) = naming { Some(title.to_owned()) } else { None };
        let is_faithful = title.is_some() || !text.contains(ELLIPSIS);
        let key = (title, text.clone());
        if let Some(&known) = self.by_text.get(&key).filter(|_| is_faithful) {
            return known;
        }
        let name = match naming {
            Naming::Title(title) => title.to_owned(),
            Naming::Letter(letter) => {
                let count = self.numbered.entry(letter).or_default();
                *count += 1;
                format!("{letter}{}", subscript(*count))
            }
        };
        self.by_text.insert(key, self.abbreviations.len());
        self.abbreviations.push(Abbreviation { name, text, mentions });
        self.abbreviations.len() - 1
    }

    /// What `show` gives, and if that is an abbreviation then what it stands for too.
    pub fn in_full(&mut self, show: impl FnOnce(&mut Self) -> String) -> String {
        let name = show(self.afresh());
        match self.mentioned.last_mut() {
            Some((index, in_place)) if self.abbreviations[*index].name == name => {
                *in_place = true;
                format!("{name} = {}", self.abbreviations[*index].text)
            }
            _ => name,
        }
    }

    /// The abbreviations that were used since the last call, and then those that they use.
    pub fn legend(&mut self) -> Vec<Definition> {
        let mut queue = std::mem::take(&mut self.mentioned);
        queue.sort_by_key(|&(_, in_place)| !in_place);
        let (direct, mut next) = (queue.len(), 0);
        let (mut seen, mut legend) = (FxHashSet::default(), Vec::new());
        while let Some(&(index, in_place)) = queue.get(next) {
            next += 1;
            if (self.is_unabridged || next <= direct || legend.len() < ITEMS) && seen.insert(index)
            {
                let Abbreviation { name, text, mentions } = &self.abbreviations[index];
                let need = if in_place { Need::Never } else { Need::Once };
                legend.push(Definition { text: format!("{name} = {text}"), need });
                queue.extend(mentions);
            }
        }
        legend
    }

    pub fn value<C: Closure>(&mut self, value: &Value<C>) -> Phrase {
        if !self.spend() {
            return Phrase::atom(ELLIPSIS);
        }
        match value.as_data() {
            Some((con, parts)) => Phrase::data(con, self.each(parts, Self::value), ["⟨", "⟩"]),
            None => Phrase::atom(value.as_closure().map(|it| it.show(self)).unwrap_or_default()),
        }
    }

    /// `∅`, or the name of `{x ↦ ..., y ↦ ...}`.
    pub fn env<T: 'static>(
        &mut self,
        env: &Env<T>,
        show: impl Fn(&mut Self, &T) -> String,
    ) -> String {
        if env.is_empty() {
            return "∅".to_owned();
        }
        self.abbreviate((env.identity(), env), Naming::Letter("E"), |this| {
            let mut bindings =
                this.items(env, |this, (name, it)| format!("{name} ↦ {}", show(this, it)));
            bindings.reverse();
            format!("{{{}}}", bindings.join(", "))
        })
    }

    /// The top items of a stack, and then the number of the others.
    pub fn items<T>(
        &mut self,
        stack: &List<T>,
        mut show: impl FnMut(&mut Self, &T) -> String,
    ) -> Vec<String> {
        let mut items: Vec<_> =
            stack.iter().take(ITEMS).map(|it| show(self.afresh(), it)).collect();
        if stack.len() > ITEMS {
            items.push(format!("{ELLIPSIS} {} more", stack.len() - ITEMS));
        }
        items
    }

    /// A stack in which each item holds the rest: `⟨a, ⟨b, bottom⟩⟩`.
    pub fn nest<T>(
        &mut self,
        name: &'static str,
        (stack, bottom): (&List<T>, &str),
        mut show: impl FnMut(&mut Self, &T) -> String,
    ) -> Part {
        let mut pieces = self.items(stack, |this, item| format!("⟨{}, ", show(this, item)));
        let innermost = if stack.len() > ITEMS { pieces.pop() } else { None };
        pieces.push(innermost.unwrap_or_else(|| bottom.to_owned()) + &"⟩".repeat(pieces.len()));
        Part { name, pieces }
    }
}
