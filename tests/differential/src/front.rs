//! Takes many programs to Core, elaborating the library once for them all.
//!
//! Each unit holds only the library's declarations that its program reaches. Otherwise the engines
//! would spend most of their time on the library.

use bumpalo::Bump;
use miniml_core::{Decl, Mention, Program, Unit, VarId, binders, mentions};
use miniml_driver::{Checkpoint, Input, Session};
use miniml_syntax::{Colour, Dialect, Severity, SourceMap, Span};
use rustc_hash::FxHashMap;

use crate::generate::Style;

/// Names the structures that the forms use. Any other is elaborated anew for each program.
const PRELOAD: &str = "local open Array Bool Char CharArray Cont Debug Int Int8 Int16 Int32 Int64
    IntInf Math OS Real String StringCvt Vector Word Word8 Word16 Word32 Word64 in end";

/// Its tables grow with each program, so it should be replaced now and then.
pub struct Front<'a> {
    session: Session<'a>,
    start: Checkpoint<'a>,
    dialect: Dialect,
    /// Each declaration, and the variables that it uses.
    library: Vec<(Decl, Vec<VarId>)>,
    /// The position in `library` of each variable's declaration.
    declared_at: FxHashMap<VarId, usize>,
}

/// Lends `work` a new front end for programs of this style.
pub fn with_front<T>(style: Style, work: impl FnOnce(&mut Front) -> T) -> T {
    let dialect = if style == Style::Standard { Dialect::Standard } else { Dialect::Textbook };
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    let Ok(entry) = session.enter(&[input(PRELOAD, dialect)]) else {
        panic!("the library is refused")
    };
    let (mut library, mut declared_at) = (Vec::new(), FxHashMap::default());
    for decl in entry.decls {
        let bound = binders(session.program(), &decl);
        declared_at.extend(bound.into_iter().map(|var| (var, library.len())));
        let used = used_by(session.program(), std::slice::from_ref(&decl));
        library.push((decl, used));
    }
    work(&mut Front { start: session.checkpoint(), session, dialect, library, declared_at })
}

fn input(source: &str, dialect: Dialect) -> Input {
    Input::Text { name: "program".into(), text: source.into(), dialect }
}

impl Front<'_> {
    /// The program as a unit, or the diagnostics that refuse it.
    pub fn elaborate(&mut self, source: &str) -> Result<Unit, String> {
        self.session.restore(self.start.clone());
        let entry = self.session.enter(&[input(source, self.dialect)]).map_err(|failure| {
            let errors = failure.diagnostics.iter().filter(|d| d.code.severity == Severity::Error);
            errors.map(|d| d.render(self.sources(), Colour::Never)).collect::<String>()
        })?;
        let mut is_reached = vec![false; self.library.len()];
        let mut pending = used_by(self.program(), &entry.decls);
        while let Some(var) = pending.pop() {
            if let Some(&at) = self.declared_at.get(&var)
                && !std::mem::replace(&mut is_reached[at], true)
            {
                pending.extend(&self.library[at].1);
            }
        }
        let reached = self.library.iter().zip(is_reached).filter(|entry| entry.1);
        let decls = reached.map(|((decl, _), _)| decl.clone()).chain(entry.decls).collect();
        Ok(Unit { decls, ..Unit::default() })
    }

    /// Where the spans of the program last elaborated begin.
    pub fn start_of_last(&self) -> usize {
        let end = Span { start: u32::MAX, end: u32::MAX };
        self.sources().file(end).map_or(0, |file| file.base as usize)
    }

    pub fn program(&self) -> &Program {
        self.session.program()
    }

    pub fn sources(&self) -> &SourceMap {
        self.session.sources()
    }
}

/// The variables that `decls` use, at any depth.
fn used_by(program: &Program, decls: &[Decl]) -> Vec<VarId> {
    let mut used = Vec::new();
    for decl in decls {
        mentions(program, decl, |mention| {
            if let Mention::Var { var, .. } = mention {
                used.push(var);
            }
        });
    }
    used
}
