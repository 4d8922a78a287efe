//! Finds the types that several structures have under the same long name.

use miniml_syntax::with_stack;
use rustc_hash::FxHashSet;

use crate::env::{Env, Table, TypeStr};

/// Takes a long name, and the types of that name with the keys of their structures. It says whether
/// to go on.
type Visit<'v, 'a, K> = dyn FnMut(&[&'a str], &[(K, &TypeStr<'a>)]) -> bool + 'v;

/// Visits each name that two or more of the structures have. Substructures that meet under several
/// names are visited only under the first.
pub fn for_each_common_type<'a, K: Copy>(
    structures: &[(K, &Env<'a>)],
    visit: &mut Visit<'_, 'a, K>,
) {
    Walk { path: Vec::new(), met: FxHashSet::default(), visit }.structures(structures);
}

struct Walk<'w, 'v, 'a, K> {
    path: Vec<&'a str>,
    met: FxHashSet<Vec<*const Env<'a>>>,
    visit: &'w mut Visit<'v, 'a, K>,
}

impl<'a, K: Copy> Walk<'_, '_, 'a, K> {
    fn structures(&mut self, group: &[(K, &Env<'a>)]) -> Option<()> {
        if !self.met.insert(group.iter().map(|&(_, env)| std::ptr::from_ref(env)).collect()) {
            return Some(());
        }
        for (name, types) in common(group, |env| &env.types) {
            self.path.push(name);
            (self.visit)(&self.path, &types).then_some(())?;
            self.path.pop();
        }
        for (name, inner) in common(group, |env| &env.structures) {
            let inner: Vec<_> = inner.iter().map(|&(key, each)| (key, &*each.env)).collect();
            self.path.push(name);
            with_stack(|| self.structures(&inner))?;
            self.path.pop();
        }
        Some(())
    }
}

/// What two or more of the tables have under one name.
fn common<'e, 'a, K: Copy, T>(
    group: &[(K, &'e Env<'a>)],
    table: fn(&'e Env<'a>) -> &'e Table<'a, T>,
) -> Table<'a, Vec<(K, &'e T)>> {
    let mut common = Table::<Vec<_>>::default();
    for &(key, env) in group {
        table(env)
            .iter()
            .for_each(|(name, item)| common.entry(name).or_default().push((key, item)));
    }
    common.retain(|_, items| items.len() > 1);
    common
}
