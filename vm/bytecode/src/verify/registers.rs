//! Sets of live registers.
//!
//! A set is a persistent tree of 64-register chunks, the first of them at the root. An ordinary
//! frame fits the root and allocates nothing. The sets of a huge frame share all that they have in
//! common, so that keeping one for each call takes space in proportion to the code.

use std::sync::Arc;

use crate::Representation;

/// The registers that are live, in each representation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RegisterSet {
    /// Chunk 0: a bit for each register, by representation.
    bits: [u64; 3],
    /// Chunk `n` of child `side` is chunk `2n + 1 + side` of this set. Neither child is empty.
    children: [Child; 2],
    limit: u32,
}

type Child = Option<Arc<RegisterSet>>;

const CHUNK: u32 = u64::BITS;

/// The child that holds a register outside chunk 0, and its number there.
fn descend(register: u32) -> (usize, u32) {
    let chunk = register / CHUNK - 1;
    ((chunk % 2) as usize, chunk / 2 * CHUNK + register % CHUNK)
}

/// The inverse of [`descend`].
fn ascend(side: usize, register: u32) -> u32 {
    (register / CHUNK * 2 + 1 + side as u32) * CHUNK + register % CHUNK
}

impl RegisterSet {
    /// One more than the highest live register of any kind, or 0 if there is none.
    pub fn limit(&self) -> u32 {
        self.limit
    }

    /// A bit for each of the first 64 registers, set if it is live as a value.
    pub fn low_values(&self) -> u64 {
        self.bits[Representation::Value as usize]
    }

    /// Visits the registers that are live in this representation, in no particular order.
    pub fn for_each(&self, held: Representation, mut visit: impl FnMut(u32)) {
        self.visit_tree(held, 0, CHUNK, &mut visit);
    }

    /// Visits a subtree whose chunk `n` starts at register `first + n * stride`.
    fn visit_tree(
        &self,
        held: Representation,
        first: u32,
        stride: u32,
        visit: &mut impl FnMut(u32),
    ) {
        let mut bits = self.bits[held as usize];
        while bits != 0 {
            visit(first + bits.trailing_zeros());
            bits &= bits - 1;
        }
        for (chunk, child) in (1..).zip(&self.children) {
            if let Some(child) = child {
                child.visit_tree(held, first + chunk * stride, stride * 2, visit);
            }
        }
    }

    #[inline]
    pub fn contains(&self, mut register: u32, held: Representation) -> bool {
        let mut set = self;
        while register >= CHUNK {
            let (side, inner) = descend(register);
            let Some(child) = &set.children[side] else { return false };
            (set, register) = (child, inner);
        }
        set.bits[held as usize] >> register & 1 == 1
    }

    #[inline]
    pub(super) fn set(&mut self, register: u32, held: Representation, is_live: bool) {
        if self.contains(register, held) != is_live {
            self.flip(register, held);
        }
    }

    fn flip(&mut self, register: u32, held: Representation) {
        if register < CHUNK {
            self.bits[held as usize] ^= 1 << register;
        } else {
            let (side, inner) = descend(register);
            let slot = &mut self.children[side];
            Arc::make_mut(slot.get_or_insert_default()).flip(inner, held);
            slot.take_if(|child| child.limit == 0);
        }
        self.update_limit();
    }

    #[inline]
    fn update_limit(&mut self) {
        self.limit = CHUNK - (self.bits[0] | self.bits[1] | self.bits[2]).leading_zeros();
        for (side, child) in self.children.iter().enumerate() {
            if let Some(child) = child {
                self.limit = self.limit.max(ascend(side, child.limit - 1) + 1);
            }
        }
    }

    /// Adds the registers of `other`, counting in `work` the chunks that it looks at.
    pub(super) fn include(&mut self, other: &Self, work: &mut u64) {
        *work += 1;
        self.bits = std::array::from_fn(|index| self.bits[index] | other.bits[index]);
        self.limit = self.limit.max(other.limit);
        for (ours, theirs) in self.children.iter_mut().zip(&other.children) {
            match (ours.as_mut(), theirs) {
                (_, None) => {}
                (None, Some(_)) => ours.clone_from(theirs),
                (Some(ours), Some(theirs)) => include_child(ours, theirs, work),
            }
        }
    }

    /// Equality that looks no deeper than the root, and so may miss.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let addresses = |set: &Self| set.children.each_ref().map(|it| it.as_ref().map(Arc::as_ptr));
        self.bits == other.bits && addresses(self) == addresses(other)
    }
}

/// Keeps `ours` if the union adds nothing to it, or else takes `theirs` if that is the union.
fn include_child(ours: &mut Arc<RegisterSet>, theirs: &Arc<RegisterSet>, work: &mut u64) {
    if Arc::ptr_eq(ours, theirs) {
        return;
    }
    let mut union = RegisterSet::clone(ours);
    union.include(theirs, work);
    if !union.is_same(ours) {
        *ours = if union.is_same(theirs) { Arc::clone(theirs) } else { Arc::new(union) };
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    fn build(edits: &[(u32, bool)]) -> (RegisterSet, BTreeSet<u32>) {
        let (mut set, mut model) = (RegisterSet::default(), BTreeSet::new());
        for &(register, is_live) in edits {
            set.set(register, Representation::Value, is_live);
            _ = if is_live { model.insert(register) } else { model.remove(&register) };
        }
        (set, model)
    }

    fn edits() -> impl Strategy<Value = Vec<(u32, bool)>> {
        let register = prop_oneof![0..200_u32, (0..40_u32).prop_map(|n| n * 26_001)];
        prop::collection::vec((register, any::<bool>()), 0..100)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn union_agrees_with_ordinary_sets(a in edits(), b in edits()) {
            let ((before, mut model), (other, other_model)) = (build(&a), build(&b));
            let mut set = before.clone();
            set.include(&other, &mut 0);
            prop_assert_eq!(set.is_same(&before), model.is_superset(&other_model));
            model.extend(other_model);
            let mut members = BTreeSet::new();
            set.for_each(Representation::Value, |register| _ = members.insert(register));
            prop_assert_eq!(set.limit(), model.last().map_or(0, |last| last + 1));
            prop_assert_eq!(members, model);
        }
    }
}
