//! The members of a `.cm` file: its sources, parsed, and what its nested descriptions export.

use std::path::{Path, PathBuf};

use miniml_stdlib::Namespace;
use miniml_syntax::ast::{Id, Item};
use miniml_syntax::{Dialect, Fixities, Fixity, Span, SyntaxError, parse};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cm_order::Need;
use super::words::unquote;
use crate::error::{DriverError, Result};
use crate::files::{Format, Request};
use crate::free_modules::{self, Modules};
use crate::library::typing_namespace;
use crate::loader::Loader;
use crate::scope::Scope;

type Symbol<'a> = (Namespace, &'a str);

/// Descriptions from before there were anchors name the standard libraries so.
const OLD_LIBRARY_NAMES: [&str; 4] = ["basis.cm", "ml-yacc-lib.cm", "pp-lib.cm", "smlnj-lib.cm"];

/// A source file that has been read.
struct Source {
    listed_as: String,
    request: Request,
    base: u32,
}

/// A source file of a group.
pub(super) struct Member<'a> {
    pub name: String,
    /// Where the description lists it.
    pub span: Span,
    /// Where its text is among the sources.
    pub base: u32,
    pub dialect: Dialect,
    pub items: &'a [Item<'a>],
    pub modules: Modules<'a>,
}

pub(super) struct Group<'a> {
    pub members: Vec<Member<'a>>,
    /// What the nested descriptions export.
    pub imported: Scope<'a>,
    /// For each file that is listed, whether it is a source, and the modules that it gives.
    listed: Vec<(PathBuf, bool, Vec<Symbol<'a>>)>,
    symbols: FxHashSet<Symbol<'a>>,
    /// The top-level directives of all the sources.
    fixities: Vec<(&'a str, Fixity)>,
    unparsed: Vec<(Source, SyntaxError)>,
}

impl<'a> Group<'a> {
    pub fn new() -> Self {
        let (members, listed, symbols, fixities, unparsed) = Default::default();
        Self { members, imported: Scope::new(), listed, symbols, fixities, unparsed }
    }

    pub fn declares(&self, namespace: Namespace, name: &str) -> bool {
        self.symbols.contains(&(namespace, name))
    }

    /// The modules of the sources or else of the nested descriptions: all, or the one `file`.
    pub fn symbols_of(&self, sources: bool, file: Option<&str>) -> Vec<Symbol<'a>> {
        let is_meant = |path: &Path| {
            file.is_none_or(|file| Path::new(".").join(file) == Path::new(".").join(path))
        };
        let meant = self.listed.iter().filter(|(path, kind, _)| *kind == sources && is_meant(path));
        meant.flat_map(|(.., symbols)| symbols).copied().collect()
    }

    /// For each source, those whose modules it names.
    pub fn needs(&self) -> Result<Vec<Vec<Need>>> {
        let declarers = declarers(&self.members)?;
        let needs_of = |(index, member): (usize, &Member)| {
            let needs = member.modules.free.iter().filter_map(|free| {
                let &(member, _) = declarers.get(&(free.namespace, free.id.name))?;
                let need = Need { member, span: free.id.span, certain: free.certain };
                // A member that extends a module names the one from outside the group.
                (member != index).then_some(need)
            });
            needs.collect()
        };
        Ok(self.members.iter().enumerate().map(needs_of).collect())
    }

    fn add_source(&mut self, source: Source, dialect: Dialect, items: &'a [Item<'a>]) {
        let Source { listed_as, request, base } = source;
        let modules = free_modules::analyse(items);
        let declared = modules.declared.iter().map(|&(namespace, id)| (namespace, id.name));
        self.list(&listed_as, true, declared.collect());
        let (name, span) = (request.name(), request.span);
        self.members.push(Member { name, span, base, dialect, items, modules });
    }

    fn list(&mut self, name: &str, is_source: bool, symbols: Vec<Symbol<'a>>) {
        self.symbols.extend(&symbols);
        self.listed.push((name.into(), is_source, symbols));
    }
}

impl<'a> Loader<'_, 'a> {
    /// Parses a source, or loads a description, that a file in `directory` lists as `member`.
    pub(super) fn add_member(
        &mut self,
        member: Id,
        directory: &Path,
        group: &mut Group<'a>,
    ) -> Result<()> {
        let name = unquote(member.name);
        let request = Request { path: directory.join(&name), span: member.span };
        if name.starts_with('$') {
            self.accept_anchored(&name, member.span);
            return Ok(());
        }
        if OLD_LIBRARY_NAMES.contains(&name.as_str()) && !request.path.exists() {
            return Ok(());
        }
        for request in self.expand(&request)? {
            if let Format::Source(dialect) = Format::of(&request.path) {
                let source = Source {
                    listed_as: name.clone(),
                    base: self.read_source(&request, dialect)?,
                    request,
                };
                let mut fixities = Fixities::standard();
                let start = fixities.mark();
                match parse(self.arena, self.source(source.base), &mut fixities) {
                    Ok(file) => group.add_source(source, dialect, file.items),
                    Err(error) => group.unparsed.push((source, error)),
                }
                group.fixities.extend(fixities.since(start));
            } else {
                self.load_file(&request, &mut group.imported)?;
                let exported = &self.projects[&request.identity()].bindings;
                let of = |it| {
                    exported.names(typing_namespace(it)).into_iter().map(move |name| (it, name))
                };
                group.list(&name, false, super::NAMESPACES.into_iter().flat_map(of).collect());
            }
        }
        Ok(())
    }

    /// Gives the sources that did not parse alone their second chance.
    pub(super) fn finish_members(&mut self, group: &mut Group<'a>) -> Result<()> {
        for (source, error) in std::mem::take(&mut group.unparsed) {
            let items = self.parse_with_fixities(source.base, group).ok_or(error)?;
            let dialect = self.source(source.base).dialect;
            group.add_source(source, dialect, items);
        }
        Ok(())
    }

    /// Parses a member under the top-level fixity directives of the others, if there are any.
    /// SML/NJ lets those reach other members, and some programs rely on it.
    pub(super) fn parse_with_fixities(
        &self,
        base: u32,
        group: &Group<'a>,
    ) -> Option<&'a [Item<'a>]> {
        if group.fixities.is_empty() {
            return None;
        }
        let mut fixities = Fixities::standard();
        fixities.extend(group.fixities.iter().copied());
        Some(parse(self.arena, self.source(base), &mut fixities).ok()?.items)
    }
}

/// For each module, the member that declares it and the place.
type Declarers<'a> = FxHashMap<(Namespace, &'a str), (usize, Id<'a>)>;

fn declarers<'a>(members: &[Member<'a>]) -> Result<Declarers<'a>> {
    let mut declarers = Declarers::default();
    for (index, member) in members.iter().enumerate() {
        for &(namespace, id) in &member.modules.declared {
            if let Some((other, first)) = declarers.insert((namespace, id.name), (index, id))
                && other != index
            {
                let error = DriverError::Ambiguous { name: id.name.into(), first: first.span };
                return Err(error.at(id.span));
            }
        }
    }
    Ok(declarers)
}
