//! The store Σ of the CS and CEKS machines: a function from addresses to values.

use std::collections::{BTreeMap, BTreeSet};

use super::{Step, Transition};
use crate::calculus::{Con, Fault, Measure, Op, Operand, total};
use crate::notation::{self, ELLIPSIS, ITEMS, Notation, Phrase, subscript};
use crate::trace::Part;

pub struct Store<V> {
    slots: BTreeMap<usize, V>,
    /// The addresses that `ref` made, which are written `ℓ`. Those of variables are written `σ`.
    references: BTreeSet<usize>,
    /// No address is used twice.
    last: usize,
    size: u128,
}

impl<V: Operand + Measure> Store<V> {
    pub fn new() -> Self {
        Self { slots: BTreeMap::new(), references: BTreeSet::new(), last: 0, size: 0 }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn allocate(&mut self, value: V) -> usize {
        self.last += 1;
        self.set(self.last, value);
        self.last
    }

    pub fn get(&self, address: usize) -> Result<&V, Fault> {
        self.slots.get(&address).ok_or(Fault::Stuck)
    }

    fn set(&mut self, address: usize, value: V) {
        self.size += u128::from(value.size());
        self.size -= self.slots.insert(address, value).map_or(0, |old| old.size().into());
    }

    /// Forgets every slot that is not `live`.
    pub fn retain(&mut self, live: &BTreeSet<usize>) {
        self.slots.retain(|address, _| live.contains(address));
        self.references.retain(|address| live.contains(address));
        self.size = self.slots.values().map(|value| u128::from(value.size())).sum();
    }

    /// `ref v`, `!ℓ` or `ℓ := v`.
    pub fn operate(&mut self, op: Op, operands: &[V]) -> Result<V, Fault> {
        match (op, operands) {
            (Op::Ref, [value]) => {
                let address = self.allocate(value.clone());
                self.references.insert(address);
                Ok(V::leaf(Con::Location(address)))
            }
            (Op::Get, [reference]) => self.get(reference.as_location()?).cloned(),
            (Op::Set, [reference, value]) => {
                self.set(reference.as_location()?, value.clone());
                Ok(V::leaf(Con::Tuple))
            }
            _ => Err(Fault::Stuck),
        }
    }

    pub(super) fn answer<S>(&self, value: &V) -> Step<S> {
        Ok(Transition::Answer(notation::answer(value, &self.slots)?))
    }

    /// Shows the latest slots. References come before variables when there is no room for all.
    pub fn show(&self, notation: &mut Notation, show: fn(&mut Notation, &V) -> Phrase) -> Part {
        let mut shown: BTreeSet<_> = self.references.iter().rev().take(ITEMS / 2).collect();
        for address in self.slots.keys().rev().take(ITEMS) {
            if shown.len() < ITEMS {
                shown.insert(address);
            }
        }
        let hidden = self.len() - shown.len();
        let slots = shown.into_iter().map(|address| {
            let letter = if self.references.contains(address) { 'ℓ' } else { 'σ' };
            let value = show(notation.afresh(), &self.slots[address]).text;
            format!("{letter}{} ↦ {value}", subscript(*address))
        });
        let others = (hidden > 0).then(|| format!("{ELLIPSIS} {hidden} more"));
        Part::list("Σ", others.into_iter().chain(slots).collect(), ", ", "∅")
    }

    pub fn size(&self) -> u64 {
        total([self.len() as u64, self.size.try_into().unwrap_or(u64::MAX)])
    }
}
