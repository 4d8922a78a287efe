//! The export list of a `.cm` file, worked out as it is read.
//!
//! ```text
//! list ::= difference*                  difference ::= product (- product)*
//! product ::= atom (* atom)*            atom ::= structure NAME | source(FILE) | ( list ) | ...
//! ```

use std::collections::BTreeMap;

use miniml_stdlib::Namespace;
use miniml_syntax::Span;

use super::cm_syntax::{eat_keyword, opening};
use super::namespace_of;
use super::words::{Words, unquote};
use crate::error::Result;

const MAX_DEPTH: u32 = 100;

/// Modules, each with the place that asks for it.
pub(super) type Symbols<'a> = BTreeMap<(Namespace, &'a str), Span>;

/// Gives what the sources declare, if its first argument is true, and otherwise what the nested
/// descriptions export: all of them, or the one that is listed under this name.
pub(super) type Members<'m, 'a> = &'m dyn Fn(bool, Option<&str>) -> Vec<(Namespace, &'a str)>;

pub(super) struct ExportList<'a> {
    pub symbols: Symbols<'a>,
    /// Whether it has a `source(...)`, a `group(...)` or a `library(...)`.
    pub names_members: bool,
    /// What a `-` takes away.
    pub withheld: Symbols<'a>,
}

/// Reads all up to `is`. There is no list if nothing stands before that.
pub(super) fn read<'a>(
    mut words: Words<'a>,
    members: Members<'_, 'a>,
) -> Result<Option<ExportList<'a>>> {
    opening(&mut words)?;
    if eat_keyword(&mut words, "is") {
        return Ok(None);
    }
    let mut reader = Reader { words, members, names_members: false, withheld: Symbols::new() };
    let symbols = reader.list("is", 0)?;
    Ok(Some(ExportList { symbols, names_members: reader.names_members, withheld: reader.withheld }))
}

struct Reader<'m, 'a> {
    words: Words<'a>,
    members: Members<'m, 'a>,
    names_members: bool,
    withheld: Symbols<'a>,
}

impl<'a> Reader<'_, 'a> {
    fn list(&mut self, end: &str, depth: u32) -> Result<Symbols<'a>> {
        let mut all = Symbols::new();
        while !eat_keyword(&mut self.words, end) {
            let mut symbols = self.product(depth)?;
            while self.words.eat("-") {
                let removed = self.product(depth)?;
                removed.keys().for_each(|symbol| _ = symbols.remove(symbol));
                self.withheld.extend(removed);
            }
            all.extend(symbols);
        }
        Ok(all)
    }

    fn product(&mut self, depth: u32) -> Result<Symbols<'a>> {
        let mut symbols = self.atom(depth)?;
        while self.words.eat("*") {
            let others = self.atom(depth)?;
            symbols.retain(|symbol, _| others.contains_key(symbol));
        }
        Ok(symbols)
    }

    fn atom(&mut self, depth: u32) -> Result<Symbols<'a>> {
        let word = self.words.peek();
        if let Some(namespace) = namespace_of(word.name) {
            self.words.advance();
            let id = self.words.name()?;
            Ok([((namespace, id.name), id.span)].into())
        } else if ["source", "group", "library"].iter().any(|keyword| self.words.eat(keyword)) {
            self.names_members = true;
            self.words.expect("(", "`(`")?;
            let file = unquote(self.words.advance().name);
            self.words.expect(")", "`)`")?;
            let symbols =
                (self.members)(word.name == "source", Some(&*file).filter(|&it| it != "-"));
            Ok(symbols.into_iter().map(|symbol| (symbol, word.span)).collect())
        } else if depth < MAX_DEPTH && self.words.eat("(") {
            self.list(")", depth + 1)
        } else {
            Err(self.words.expected("an export or `is`"))
        }
    }
}
