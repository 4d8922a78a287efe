//! Makes units of a session's entries, for one machine to run one after another.
//!
//! A variable that an earlier entry bound is imported from its slot. The library's functions have
//! no slots: a unit gets its own copy of those that it uses, so the optimiser sees them as it does
//! in a whole program, and the rest are never compiled.

use std::collections::BTreeSet;

use miniml_core::{Decl, ExprKind, Mention, PatKind, Prim, Program, Unit, VarId};
use miniml_core::{binders, mentions};
use miniml_typing::{Basis, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Entry, rounding};

/// Looking for values to release takes time for every binding, so it is done once in as many
/// entries as there are multiples of this number of them.
const BINDINGS_PER_ENTRY: usize = 256;

/// The slot of a top-level variable. It is even: the odd ones are free for other uses.
pub fn slot_of(var: VarId) -> u32 {
    2 * var.as_u32()
}

/// Knows the top-level declarations that have run, and which of their slots are still needed.
#[derive(Default)]
pub struct Linker {
    history: Vec<Declared>,
    /// Where in `history` each variable is bound.
    binders: FxHashMap<VarId, usize>,
    /// The variables in slots that no loaded code will read again.
    releasable: FxHashSet<VarId>,
    entries_since_release: usize,
    /// Whether some code can capture a continuation, by which a unit may run again.
    reentrant: bool,
}

struct Declared {
    decl: Decl,
    from_library: bool,
    /// It only names a function or a constant, so a copy of it means the same.
    is_definition: bool,
}

/// What some declarations need of those before them.
#[derive(Default)]
struct Needs {
    /// Places in the history.
    copies: BTreeSet<usize>,
    imports: BTreeSet<VarId>,
    /// The imports that may be read after the unit has run.
    lasting: Vec<VarId>,
    captures: bool,
    sets_rounding: bool,
}

impl Linker {
    /// Takes the library's declarations out of `entry`, and gives the unit that runs those of them
    /// that have an effect, if any has.
    pub fn library_unit(&mut self, program: &Program, entry: &mut Entry) -> Option<Unit> {
        let first = self.history.len();
        self.record(program, entry.decls.drain(..entry.from_library), true);
        entry.from_library = 0;
        let places = (first..self.history.len()).filter(|&at| !self.history[at].is_definition);
        let mut needs = Needs { copies: places.collect(), ..Needs::default() };
        let own: Vec<_> = needs.copies.iter().map(|&at| self.history[at].decl.clone()).collect();
        self.add_needs(&mut needs, program, &own, |it| it.is_definition);
        self.reentrant |= needs.captures;
        let bound = own.iter().flat_map(|decl| binders(program, decl));
        let exports = bound.map(|var| (var, slot_of(var))).collect();
        (!own.is_empty()).then(|| Unit { exports, ..self.assemble(needs, &[]) })
    }

    /// The unit that runs `decls`, as yet with no exports. It is `repeated` if it may be run again
    /// after later entries.
    pub fn unit(&mut self, program: &Program, decls: &[Decl], repeated: bool) -> Unit {
        let mut needs = Needs::default();
        self.add_needs(&mut needs, program, decls, |it| it.from_library && it.is_definition);
        self.reentrant |= needs.captures;
        if repeated || self.reentrant {
            needs.lasting.extend(&needs.imports);
        }
        needs.lasting.iter().for_each(|var| _ = self.releasable.remove(var));
        self.assemble(needs, decls)
    }

    /// Whether `decls`, or the library functions that they use, can set the rounding mode.
    pub fn sets_rounding(&self, program: &Program, decls: &[Decl]) -> bool {
        let mut needs = Needs::default();
        self.add_needs(&mut needs, program, decls, |it| it.from_library && it.is_definition);
        needs.sets_rounding
    }

    /// A unit to read, not to run: `entry` with the definitions that it names, all exported.
    pub fn exhibit(&self, program: &Program, entry: &Entry) -> Unit {
        let mut named = Needs::default();
        self.add_needs(&mut named, program, &entry.decls, |_| false);
        named.imports.extend(entry.bindings.variables());
        let places = named.imports.iter().filter_map(|var| self.binders.get(var).copied());
        let copies = places.filter(|&at| self.history[at].is_definition).collect();
        let mut needs = Needs { copies, ..Needs::default() };
        let copied = needs.copies.iter().map(|&at| &self.history[at].decl);
        let shown: Vec<_> = copied.chain(&entry.decls).cloned().collect();
        self.add_needs(&mut needs, program, &shown, |it| it.from_library && it.is_definition);
        let bound = shown.iter().flat_map(|decl| binders(program, decl));
        let exports = bound.map(|var| (var, slot_of(var))).collect();
        Unit { exports, ..self.assemble(needs, &entry.decls) }
    }

    /// A whole program: `decls`, after every earlier declaration on which they depend. Also gives
    /// the user's variables that it computes afresh, and that may therefore have other values.
    pub fn replay(&self, program: &Program, decls: &[Decl]) -> (Unit, Vec<VarId>) {
        let mut needs = Needs::default();
        self.add_needs(&mut needs, program, decls, |_| true);
        let copied = needs.copies.iter().map(|&at| &self.history[at]);
        let computed = copied
            .filter(|it| matches!(it.decl, Decl::Val(..)) && !it.from_library && !it.is_definition);
        let afresh = computed.flat_map(|it| binders(program, &it.decl)).collect();
        (self.assemble(needs, decls), afresh)
    }

    /// The variables of `entry` that later entries can name, and that therefore need slots.
    pub fn exports(program: &Program, entry: &Entry) -> Vec<VarId> {
        let (visible, keeps_all) = (entry.bindings.variables(), declares_functor(entry));
        let bound = entry.decls.iter().flat_map(|decl| binders(program, decl));
        bound.filter(|var| keeps_all || visible.binary_search(var).is_ok()).collect()
    }

    /// Notes that `entry` has run, and that its `exports` are in their slots.
    pub fn declare(&mut self, program: &Program, entry: Entry, exports: &[VarId]) {
        if declares_functor(&entry) {
            self.releasable.clear();
        } else {
            self.releasable.extend(exports);
        }
        self.record(program, entry.decls, false);
    }

    /// Some of the variables that nothing can read any more, if `scope` is all that has a name.
    pub fn release(&mut self, scope: &Basis) -> Vec<VarId> {
        self.entries_since_release += 1;
        if self.entries_since_release < scope.size() / BINDINGS_PER_ENTRY {
            return Vec::new();
        }
        self.entries_since_release = 0;
        let visible = scope.variables();
        self.releasable.extract_if(|var| visible.binary_search(var).is_err()).collect()
    }

    fn record(
        &mut self,
        program: &Program,
        decls: impl IntoIterator<Item = Decl>,
        from_library: bool,
    ) {
        for decl in decls {
            let place = self.history.len();
            self.binders.extend(binders(program, &decl).into_iter().map(|var| (var, place)));
            let is_definition = is_definition(program, &decl);
            self.history.push(Declared { decl, from_library, is_definition });
        }
    }

    /// Adds what `decls` need, and what is needed in turn by whatever `is_copied` picks.
    fn add_needs<'d>(
        &'d self,
        needs: &mut Needs,
        program: &Program,
        decls: &'d [Decl],
        is_copied: impl Fn(&Declared) -> bool,
    ) {
        let mut pending: Vec<_> = decls.iter().collect();
        while let Some(decl) = pending.pop() {
            mentions(program, decl, |mention| match mention {
                Mention::Prim(prim) => needs.captures |= prim == Prim::Callcc,
                Mention::Host(name) => needs.sets_rounding |= name == rounding::SET,
                Mention::Var { var, delayed } => match self.binders.get(&var) {
                    Some(place) if needs.copies.contains(place) => {}
                    Some(&place) if is_copied(&self.history[place]) => {
                        needs.copies.insert(place);
                        pending.push(&self.history[place].decl);
                    }
                    Some(_) => {
                        needs.imports.insert(var);
                        needs.lasting.extend(delayed.then_some(var));
                    }
                    None => {}
                },
            });
        }
    }

    fn assemble(&self, needs: Needs, decls: &[Decl]) -> Unit {
        let copies = needs.copies.iter().map(|&at| &self.history[at].decl);
        Unit {
            decls: copies.chain(decls).cloned().collect(),
            imports: needs.imports.into_iter().map(|var| (var, slot_of(var))).collect(),
            exports: Vec::new(),
        }
    }
}

/// A functor's body is compiled at each application, and may use any variable that it could see.
fn declares_functor(entry: &Entry) -> bool {
    !entry.bindings.names(Namespace::Functor).is_empty()
}

fn is_definition(program: &Program, decl: &Decl) -> bool {
    match decl {
        Decl::Rec(_) => true,
        Decl::Val(pat, expr) => matches!(
            (&program.pats[*pat].kind, &program.exprs[*expr].kind),
            (PatKind::Var(_), ExprKind::Fn(..) | ExprKind::Var(_) | ExprKind::Const(_))
        ),
        Decl::Exception(..) => false,
    }
}
