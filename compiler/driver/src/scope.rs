//! What a user's file can see, apart from the library.

use std::rc::Rc;

use miniml_syntax::{Dialect, Fixities, Fixity, FixityMark};
use miniml_typing::{Basis, Namespace};
use rustc_hash::FxHashMap;

/// What a project, or a part of one, declares.
#[derive(Clone, Default)]
pub(crate) struct Exports<'a> {
    pub bindings: Basis<'a>,
    pub fixities: Vec<(&'a str, Fixity)>,
    /// What `basis` declarations name, each as its index among the loader's named bases.
    pub bases: FxHashMap<&'a str, usize>,
    /// Modules that are exported only to a scope that has none of their names.
    pub fallback: Basis<'a>,
    /// The names of the Basis Library, if they are exported too. They come before `bindings`.
    pub basis_library: Option<Names<'a>>,
}

pub(crate) type Names<'a> = Rc<[(Namespace, &'a str)]>;

#[derive(Clone)]
pub(crate) struct Scope<'a> {
    /// Every binding in scope that a user wrote.
    pub bindings: Basis<'a>,
    pub fixities: Fixities<'a>,
    pub bases: FxHashMap<&'a str, usize>,
    /// `bindings` over the predefined names of the last dialect used, and the library's modules.
    view: Option<(Dialect, Basis<'a>)>,
    /// What `view` has yet to be given. After the last file, it never is.
    unviewed: Vec<Basis<'a>>,
    /// What has been declared since this scope began, apart from fixities.
    declared: Exports<'a>,
    beginning: FixityMark,
}

impl<'a> Scope<'a> {
    pub fn new() -> Self {
        let fixities = Fixities::standard();
        Scope {
            bindings: Basis::default(),
            beginning: fixities.mark(),
            fixities,
            bases: FxHashMap::default(),
            view: None,
            unviewed: Vec::new(),
            declared: Exports::default(),
        }
    }

    /// A scope that sees all that this one does, and has declared nothing yet.
    pub fn inner(&self) -> Self {
        Scope {
            bindings: self.bindings.clone(),
            fixities: self.fixities.clone(),
            bases: self.bases.clone(),
            view: self.view.clone(),
            unviewed: self.unviewed.clone(),
            declared: Exports::default(),
            beginning: self.fixities.mark(),
        }
    }

    /// The basis in which to elaborate a file of `dialect`, which starts from `predefined`.
    pub fn view(&mut self, dialect: Dialect, predefined: &Basis<'a>) -> &mut Basis<'a> {
        self.view.take_if(|(viewed, _)| *viewed != dialect);
        let (_, view) = self.view.get_or_insert_with(|| {
            self.unviewed = vec![self.bindings.clone()];
            (dialect, predefined.clone())
        });
        self.unviewed.drain(..).for_each(|bindings| view.extend(&bindings));
        view
    }

    pub fn bind(&mut self, bindings: &Basis<'a>) {
        self.bindings.extend(bindings);
        self.declared.bindings.extend(bindings);
        self.unviewed.push(bindings.clone());
    }

    pub fn name_basis(&mut self, name: &'a str, index: usize) {
        self.bases.insert(name, index);
        self.declared.bases.insert(name, index);
    }

    pub fn open(&mut self, exports: &Exports<'a>) {
        exports.basis_library.iter().for_each(|names| self.restore(names));
        if !exports.fallback.is_empty() {
            self.bind(&exports.fallback.without(&self.bindings));
        }
        self.bind(&exports.bindings);
        self.fixities.extend(exports.fixities.iter().copied());
        exports.bases.iter().for_each(|(name, &index)| self.name_basis(name, index));
    }

    /// Has these names of the library mean what they do there again.
    pub fn restore(&mut self, names: &Names<'a>) {
        for &(namespace, name) in names.iter() {
            if self.bindings.contains(namespace, name) {
                self.bindings.remove(namespace, name);
                self.declared.bindings.remove(namespace, name);
                self.view = None;
            }
        }
        self.declared.basis_library = Some(names.clone());
    }

    /// What has been declared since this scope began.
    pub fn exports(&self) -> Exports<'a> {
        Exports { fixities: self.fixities.since(self.beginning), ..self.declared.clone() }
    }
}
