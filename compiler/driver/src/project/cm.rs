//! Groups and libraries of SML/NJ's compilation manager.
//!
//! Members may be listed in any order. Each sees the modules of the others. It gets their
//! top-level values, types and fixities only if it does not compile without: the manual promises
//! none of those, but SML/NJ lets them through, and programs rely on it.

use miniml_syntax::Span;
use miniml_syntax::ast::Id;
use miniml_typing::Basis;

use super::cm_conditions::Stretches;
use super::cm_exports::{self, ExportList};
use super::cm_members::{Group, Member};
use super::cm_order::{self, Cycle, Need};
use super::cm_syntax;
use crate::error::{DriverError, DriverWarning, Result};
use crate::files::Request;
use crate::library::typing_namespace;
use crate::loader::Loader;
use crate::scope::{Exports, Scope};

impl<'a> Loader<'_, 'a> {
    pub fn load_cm(&mut self, request: &Request) -> Result<Exports<'a>> {
        let (text, base) = self.read_project(request)?;
        let group = self.read_members(request, text, base)?;
        let list = export_list(text, base, &group)?;
        let modules = self.elaborate_members(&group, list.as_ref())?;
        let Some(list) = list else {
            return Ok(Exports { bindings: modules, ..Exports::default() });
        };
        let mut exports = Exports::default();
        for (&(namespace, name), &span) in &list.symbols {
            self.export(&mut exports.bindings, &modules, namespace, Id { name, span }, name)?;
        }
        if list.names_members {
            exports.fallback = unlisted(modules, &list);
        }
        Ok(exports)
    }

    /// A condition among the members sees those before it. One among the exports sees them all,
    /// so those are passed over here.
    fn read_members(&mut self, request: &Request, text: &'a str, base: u32) -> Result<Group<'a>> {
        let (mut stretches, mut group) = (Stretches::new(text, base), Group::new());
        stretches.obeys_errors = false;
        while let Some((stretch, base)) = stretches.next(&|of, name| group.declares(of, name))? {
            let mut words = cm_syntax::words(stretch, base)?;
            stretches.obeys_errors = stretches.obeys_errors || words.skip_past("is");
            for member in cm_syntax::members(words)? {
                self.add_member(member, request.directory(), &mut group)?;
            }
        }
        self.finish_members(&mut group)?;
        Ok(group)
    }

    /// Gives every module that the group has.
    fn elaborate_members(
        &mut self,
        group: &Group<'a>,
        list: Option<&ExportList>,
    ) -> Result<Basis<'a>> {
        let (members, needs) = (&group.members, group.needs()?);
        let order = cm_order::order(needs.clone()).map_err(|Cycle { members: cycle, span }| {
            let names = cycle.iter().map(|&index| members[index].name.clone());
            DriverError::Cycle(names.collect()).at(span)
        })?;
        let is_needed = needed(members, &needs, list);
        let (mut modules, mut is_left_out) =
            (group.imported.bindings.clone(), vec![false; members.len()]);
        let mut declared = vec![Basis::default(); members.len()];
        for index in order {
            let member = &members[index];
            let named: Vec<_> = needs[index].iter().map(|need| &declared[need.member]).collect();
            let (span, cause) = match needs[index].iter().find(|need| is_left_out[need.member]) {
                Some(need) => (need.span, "this is from a member that is left out".to_owned()),
                None => match self.elaborate_member(member, group, &modules, &named) {
                    (own, ending) if ending.is_ok() || is_needed[index] => {
                        ending.or_else(|failure| self.missing.pass(failure))?;
                        for &(namespace, id) in &member.modules.declared {
                            modules.import(&own, typing_namespace(namespace), id.name, id.name);
                        }
                        declared[index] = own;
                        continue;
                    }
                    (_, ending) => excuse(member, ending),
                },
            };
            is_left_out[index] = true;
            self.warnings.push(DriverWarning::LeftOut(member.name.clone()).at(span, cause));
        }
        Ok(modules)
    }

    /// Elaborates a member in the scope of those of `modules` that it names, and gives what it
    /// declares. `named` is all that the members with those modules declare.
    fn elaborate_member(
        &mut self,
        member: &Member<'a>,
        group: &Group<'a>,
        modules: &Basis<'a>,
        named: &[&Basis<'a>],
    ) -> (Basis<'a>, Result<()>) {
        let mut imports = Basis::default();
        for free in &member.modules.free {
            imports.import(modules, typing_namespace(free.namespace), free.id.name, free.id.name);
        }
        let attempt = |this: &mut Self, items, others: &[&Basis<'a>]| {
            let mut outer = Scope::new();
            others.iter().for_each(|other| outer.bind(other));
            outer.bind(&imports);
            let mut scope = outer.inner();
            let ending = this.elaborate(items, member.dialect, &mut scope);
            (scope.exports().bindings, ending)
        };
        let mut outcome = attempt(self, member.items, &[]);
        if outcome.1.is_ok() {
            return outcome;
        }
        let reparsed = self.parse_with_fixities(member.base, group);
        if let Some(items) = reparsed {
            outcome = attempt(self, items, &[]);
        }
        if outcome.1.is_err() && named.iter().any(|other| other.has_values_or_types()) {
            outcome = attempt(self, reparsed.unwrap_or(member.items), named);
        }
        outcome
    }
}

/// Why a member is left out: the place and the message of its first error.
fn excuse(member: &Member, ending: Result<()>) -> (Span, String) {
    let diagnostics = ending.err().into_iter().flat_map(|failure| failure.diagnostics);
    let error = diagnostics.into_iter().find(|it| it.is_error());
    let (label, message) = error.map(|it| (it.primary, it.message)).unwrap_or_default();
    (label.map_or(member.span, |label| label.span), message)
}

fn export_list<'a>(text: &'a str, base: u32, group: &Group<'a>) -> Result<Option<ExportList<'a>>> {
    let (mut stretches, mut words) = (Stretches::new(text, base), cm_syntax::words("", base)?);
    while let Some((stretch, base)) = stretches.next(&|of, name| group.declares(of, name))? {
        words.append(cm_syntax::words(stretch, base)?);
        if cm_syntax::words(stretch, base)?.skip_past("is") {
            break;
        }
    }
    cm_exports::read(words, &|sources, file| group.symbols_of(sources, file))
}

/// For each member, whether an export leads to it. With no list, all are exported.
fn needed(members: &[Member], needs: &[Vec<Need>], list: Option<&ExportList>) -> Vec<bool> {
    let is_exported = |member: &Member| {
        let mut declared = member.modules.declared.iter();
        list.is_none_or(|list| declared.any(|&(of, id)| list.symbols.contains_key(&(of, id.name))))
    };
    let mut is_needed: Vec<_> = members.iter().map(is_exported).collect();
    let mut pending: Vec<_> = (0..members.len()).filter(|&index| is_needed[index]).collect();
    while let Some(index) = pending.pop() {
        let reached = needs[index].iter().map(|need| need.member);
        pending.extend(reached.filter(|&next| !std::mem::replace(&mut is_needed[next], true)));
    }
    is_needed
}

/// The modules that a `source(...)` or the like leaves out. A program may name them all the same,
/// where that hides nothing: not if they are withheld, nor if the library has their names.
fn unlisted<'a>(mut modules: Basis<'a>, list: &ExportList) -> Basis<'a> {
    let library = miniml_stdlib::modules().iter().filter(|module| module.is_public);
    let library = library.map(|module| (module.namespace, module.name));
    for (namespace, name) in library.chain(list.withheld.keys().copied()) {
        modules.remove(typing_namespace(namespace), name);
    }
    modules
}
