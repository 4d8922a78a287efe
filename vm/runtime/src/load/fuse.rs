//! Fusion: one handler that runs a sequence of ops, with no dispatch between them.
//!
//! Only the handler of the first op is replaced. The others stay as they were, so a jump into the
//! middle of a sequence is right, and so is running one of its ops again after a collection. A
//! sequence follows each op's successor: past a branch that is not taken, and through a jump or a
//! direct call.

use std::any::TypeId;
use std::marker::PhantomData;

use rustc_hash::{FxHashMap, FxHashSet};

use super::assembler::{Assembler, Placed};
use super::sequences::SEQUENCES;
use crate::machine::{Control, Handler, Machine, Op, Step};

/// An `A` whose successor is a `B`.
pub struct Then<A, B>(PhantomData<(A, B)>);

// SAFETY: it does what the two ops do.
unsafe impl<A: Op, B: Op> Op for Then<A, B> {
    fn run(&self, _: &mut Machine) -> Step {
        unreachable!("a sequence has no operands of its own")
    }

    #[inline(always)]
    unsafe fn step(m: &mut Machine) -> Step {
        // SAFETY: the caller promises an `A` here, and a `B` at its successor.
        unsafe {
            match A::step(m)? {
                Control::Next => B::step(m),
                elsewhere => Ok(elsewhere),
            }
        }
    }
}

/// The types of some ops, and the handler that runs them in turn.
pub struct Sequence {
    pub ops: &'static [TypeId],
    pub handler: Handler,
}

/// Defines `SEQUENCES` from rows of op types. A build that dispatches by a loop is one that should
/// compile quickly, and has none.
macro_rules! sequences {
    ($($($op:ty),+;)*) => {
        pub static SEQUENCES: &[$crate::load::fuse::Sequence] = if cfg!(threaded) {
            &[$($crate::load::fuse::Sequence {
                ops: &[$(std::any::TypeId::of::<$op>()),+],
                handler: $crate::machine::handler::<sequences!(@chain $($op),+)>,
            }),*]
        } else {
            &[]
        };
    };
    (@chain $last:ty) => { $last };
    (@chain $first:ty, $($rest:ty),+) => {
        $crate::load::fuse::Then<$first, sequences!(@chain $($rest),+)>
    };
}
pub(super) use sequences;

/// The sequences as a trie, whose root is node 0.
struct Trie {
    edges: FxHashMap<(u32, TypeId), u32>,
    handlers: Vec<Option<Handler>>,
}

impl Trie {
    /// Has only the sequences that could match, so that a short program starts quickly.
    fn for_ops(placed: &[Placed]) -> Self {
        let present: FxHashSet<TypeId> = placed.iter().map(|op| op.kind.id).collect();
        let mut trie = Trie { edges: FxHashMap::default(), handlers: vec![None] };
        for sequence in SEQUENCES.iter().filter(|it| it.ops.iter().all(|op| present.contains(op))) {
            let end = sequence.ops.iter().fold(0, |node, &op| {
                *trie.edges.entry((node, op)).or_insert_with(|| {
                    trie.handlers.push(None);
                    trie.handlers.len() as u32 - 1
                })
            });
            trie.handlers[end as usize] = Some(sequence.handler);
        }
        trie
    }
}

/// The index of the successor of the op at `index`.
fn successor(placed: &[Placed], index: usize) -> usize {
    match placed[index].successor {
        Some(target) => placed.partition_point(|op| op.at < target),
        None => index + 1,
    }
}

/// Gives each op the handler of the longest sequence that starts with it.
pub fn fuse(assembler: &mut Assembler) {
    let placed = assembler.placed();
    let trie = Trie::for_ops(placed);
    let successors: Vec<usize> = (0..placed.len()).map(|index| successor(placed, index)).collect();
    for first in 0..successors.len() {
        let (mut node, mut index, mut longest) = (0, first, None);
        while let Some(op) = assembler.placed().get(index)
            && let Some(&next) = trie.edges.get(&(node, op.kind.id))
        {
            longest = trie.handlers[next as usize].or(longest);
            (node, index) = (next, successors[index]);
        }
        if let Some(handler) = longest {
            // SAFETY: the op and its successors have just been matched with the handler's types.
            unsafe { assembler.replace_handler(first, handler) };
        }
    }
}

/// The address, the type and the successor of each op.
#[cfg(feature = "count-ops")]
pub fn outline(
    assembler: &Assembler,
) -> impl Iterator<Item = (crate::code::Pc, &'static str, usize)> {
    let placed = assembler.placed();
    placed.iter().enumerate().map(|(index, op)| (op.at, (op.kind.name)(), successor(placed, index)))
}
