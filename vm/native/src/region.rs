//! Chooses the part of a function to compile, and estimates what that would save.
//!
//! A region is what the warm doors lead to before any cold head. Compiling is slow enough that leaving
//! out a loop or a handler that never runs, or the top level round a loop, matters.

use miniml_bytecode::{Flow, Instruction, Label};
use miniml_runtime::tier::{Door, Listing};

/// Invariant: control leaves it only to an instruction that has a site.
pub struct Region {
    contains: Vec<bool>,
    is_resumed: Vec<bool>,
    /// Its size, in simple instructions.
    pub weight: usize,
}

impl Region {
    /// Grows from each of the `doors` in turn, up to `most_weight`.
    ///
    /// Code that leads to none of them runs once for each call, unless the function `is_thrown_to`.
    pub fn new(listing: &Listing, doors: &[Door], is_thrown_to: bool, most_weight: usize) -> Self {
        let code = &listing.function.code;
        let none = vec![false; code.len()];
        let (mut is_warm, mut is_resumed) = (none.clone(), none.clone());
        for &door in doors {
            let index = door.index();
            is_warm[index] = true;
            is_resumed[index] |= matches!(door, Door::Return(_));
        }
        let is_useful = if is_warm[0] || is_thrown_to {
            vec![true; code.len()]
        } else {
            reached(listing, doors, true)
        };

        let mut region = Self { contains: none, is_resumed, weight: 0 };
        let mut unvisited: Vec<usize> = doors.iter().rev().map(|door| door.index()).collect();
        while let Some(index) = unvisited.pop() {
            let is_left_out = listing.sites[index].is_some_and(|site| {
                site.is_head() && !is_warm[index]
                    || !is_useful[index]
                    || region.weight + weight(&code[index]) > most_weight
            });
            if !is_left_out && !std::mem::replace(&mut region.contains[index], true) {
                region.weight += weight(&code[index]);
                for_each_successor(listing, index, |next| unvisited.push(next));
            }
        }
        region
    }

    pub fn contains(&self, index: usize) -> bool {
        self.contains[index]
    }

    /// Whether it must have a way in at the return to an instruction, even without the call.
    pub fn is_resumed(&self, index: usize) -> bool {
        self.is_resumed[index]
    }

    pub fn indices(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.contains.len()).filter(|&index| self.contains[index])
    }

    /// For each instruction, how many are expected to run from it before a head or the region's edge,
    /// if every branch is as likely to go one way as another.
    pub fn run_lengths(&self, listing: &Listing) -> Vec<f32> {
        let mut lengths = vec![0.0; self.contains.len()];
        for index in self.indices().rev() {
            let (mut sum, mut count) = (0.0, 0);
            for_each_successor(listing, index, |next| {
                let is_head = listing.sites[next].is_some_and(|site| site.is_head());
                sum += if is_head { 0.0 } else { lengths[next] };
                // The way out of a loop is seldom taken.
                count += u32::from(self.contains[next]);
            });
            lengths[index] = 1.0 + sum / count.max(1) as f32;
        }
        lengths
    }
}

/// Roughly in proportion to the code that an instruction takes.
fn weight(instruction: &Instruction) -> usize {
    let mut operands = 0;
    instruction.for_each_mention(|_| operands += 1);
    1 + operands / 4
}

/// Visits where native code may go from an instruction, the next one last.
pub fn for_each_successor(listing: &Listing, index: usize, mut visit: impl FnMut(usize)) {
    let instruction = &listing.function.code[index];
    instruction.for_each_label(|Label(to)| visit(to as usize));
    if matches!(instruction, Instruction::Raise { .. } | Instruction::Reraise { .. })
        && let Some(handler) = listing.function.handler_at(Label(index as u32))
    {
        visit(handler.target.0 as usize);
    }
    if instruction.flow() != Flow::Leaves {
        visit(index + 1);
    }
}

/// Those of the `candidates` that lead to one of the `doors`, and those that any of these lead to. New
/// code takes the place of the old at its doors, so it must not end where the old went on.
pub fn connected(listing: &Listing, mut candidates: Vec<Door>, doors: &[Door]) -> Vec<Door> {
    if !candidates.is_empty() {
        let is_before = reached(listing, doors, true);
        let before = candidates.iter().filter(|door| is_before[door.index()]);
        let starts: Vec<Door> = before.chain(doors).copied().collect();
        let is_after = reached(listing, &starts, false);
        candidates.retain(|door| is_after[door.index()]);
    }
    candidates
}

/// Which instructions the `doors` lead to, or else which lead to them.
fn reached(listing: &Listing, doors: &[Door], is_backward: bool) -> Vec<bool> {
    let mut is_reached = vec![false; listing.function.code.len()];
    let mut edges = Vec::new();
    for (index, instruction) in listing.function.code.iter().enumerate() {
        let edge = |next| if is_backward { (next, index) } else { (index, next) };
        for_each_successor(listing, index, |next| edges.push(edge(next)));
        // A loop may go round by way of a call that raises.
        if instruction.effects().raises
            && let Some(handler) = listing.function.handler_at(Label(index as u32))
        {
            edges.push(edge(handler.target.0 as usize));
        }
    }
    edges.sort_unstable();
    let mut unvisited: Vec<usize> = doors.iter().map(|door| door.index()).collect();
    while let Some(index) = unvisited.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            let first = edges.partition_point(|edge| edge.0 < index);
            unvisited.extend(
                edges[first..].iter().take_while(|edge| edge.0 == index).map(|edge| edge.1),
            );
        }
    }
    is_reached
}
