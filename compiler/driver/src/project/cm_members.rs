//! The members of a `.cm` file: its sources, parsed, and what its nested descriptions export.

use std::path::{Path, PathBuf};

use miniml_stdlib::Namespace;
use miniml_syntax::ast::{Id, Item};
use miniml_syntax::{Dialect, Fixities, Origin, Span, parse};
use rustc_hash::{FxHashMap, FxHashSet};

use super::check_anchored;
use super::cm_order::Need;
use super::words::unquote;
use crate::error::{DriverError, Result};
use crate::files::{Format, Request, extension};
use crate::free_modules::{self, Modules};
use crate::library::typing_namespace;
use crate::loader::Loader;
use crate::scope::Scope;

type Symbol<'a> = (Namespace, &'a str);

/// A source file of a group.
pub(super) struct Member<'a> {
    pub name: String,
    /// Where the description lists it.
    pub span: Span,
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
}

impl<'a> Group<'a> {
    pub fn new() -> Self {
        let (members, listed, symbols) = Default::default();
        Self { members, imported: Scope::new(), listed, symbols }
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
        for path in member_files(member, directory)? {
            let request = Request { path, span: member.span };
            if let Format::Source(dialect) = Format::of(&request.path) {
                let member = self.parse_member(&request, dialect)?;
                let declared = member.modules.declared.iter();
                group.list(
                    &name,
                    true,
                    declared.map(|&(namespace, id)| (namespace, id.name)).collect(),
                );
                group.members.push(member);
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

    fn parse_member(&mut self, request: &Request, dialect: Dialect) -> Result<Member<'a>> {
        let (arena, text) = (self.arena, self.files.read(request)?);
        let file = self.add_source(request.name(), text, dialect, Origin::User)?;
        let items = parse(arena, file, &mut Fixities::standard())?.items;
        let modules = free_modules::analyse(items);
        Ok(Member { name: request.name(), span: request.span, dialect, items, modules })
    }
}

/// The files that a member stands for: none for a standard library, and a tool's output.
fn member_files(Id { name, span }: Id<'_>, directory: &Path) -> Result<Vec<PathBuf>> {
    let name = unquote(name);
    let path = directory.join(&name);
    if name.starts_with('$') {
        return check_anchored(&name, span).map(|()| Vec::new());
    }
    if matches!(name.as_str(), "basis.cm" | "smlnj-lib.cm") && !path.exists() {
        return Ok(Vec::new());
    }
    let (tool, outputs): (_, &[_]) = match extension(&path).as_str() {
        "lex" | "l" => ("ml-lex", &["sml"]),
        "grm" | "y" => ("ml-yacc", &["sig", "sml"]),
        _ => return Ok(vec![path]),
    };
    let outputs: Vec<_> = outputs.iter().map(|output| path.with_added_extension(output)).collect();
    if outputs.iter().all(|output| output.exists()) {
        Ok(outputs)
    } else {
        Err(DriverError::NeedsTool { path: name, tool }.at(span))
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
