//! From an address in loaded code to what the slow paths need: live registers, the handler, the
//! function and the place in the source.

use std::iter;
use std::mem::MaybeUninit;

use cranelift_entity::PrimaryMap;
use cranelift_entity::packed_option::PackedOption;
use miniml_bytecode::{NameId, Site, SiteId};

use super::{Mask, Masks, Pc, Reg};
use crate::{Location, TraceEntry};

/// A word of code. Operands leave gaps, so it need not be initialised.
pub type Word = MaybeUninit<u64>;

/// What is known about an op that may raise or collect.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub at: Pc,
    /// As the op starts. Only an op that may collect has them.
    pub live: Option<Mask>,
    /// The register of which an accumulator holds a copy as the op starts.
    pub accumulated: Option<Reg>,
    /// Where an exception goes within the function, and the register for its packet.
    pub catch: Option<(Pc, Reg)>,
    pub site: PackedOption<SiteId>,
}

/// A module's line table.
#[derive(Default)]
pub struct LineTable {
    pub sites: PrimaryMap<SiteId, Site>,
    pub names: PrimaryMap<NameId, String>,
}

/// The code of one module, or the stubs.
#[derive(Default)]
pub struct Segment {
    pub words: Vec<Word>,
    /// The lists that ops point at.
    pub tables: Vec<Word>,
    /// In order of address.
    pub points: Vec<Point>,
    /// The entry and the name of each function, in order of address.
    pub functions: Vec<(Pc, String)>,
    pub lines: LineTable,
}

impl Segment {
    fn start(&self) -> u64 {
        self.words.as_ptr().addr() as u64
    }

    fn function_at(&self, address: u64) -> Option<&str> {
        let count = self.functions.partition_point(|(entry, _)| entry.to_bits() <= address);
        Some(&self.functions[..count].last()?.1)
    }

    /// The last point at or before `address`.
    fn point_at(&self, address: u64) -> Option<&Point> {
        self.points[..self.points.partition_point(|point| point.at.to_bits() <= address)].last()
    }
}

/// All the code that a machine has loaded. None is ever dropped, since any value may point at it.
#[derive(Default)]
pub struct CodeMap {
    /// In order of address.
    segments: Vec<Segment>,
    pub masks: Masks,
}

impl CodeMap {
    pub fn add(&mut self, segment: Segment) {
        let index = self.segments.partition_point(|other| other.start() < segment.start());
        self.segments.insert(index, segment);
    }

    fn segment_at(&self, address: u64) -> &Segment {
        &self.segments[self.segments.partition_point(|segment| segment.start() <= address) - 1]
    }

    /// The registers that are live as the op at `pc` starts.
    ///
    /// # Panics
    /// If that op has no safepoint: a collection there would free what the frame holds.
    pub fn live(&self, pc: Pc) -> Mask {
        self.point(pc).live.expect("an op that collects has a safepoint")
    }

    /// # Panics
    /// Unless the op at `pc` is one that may raise or collect.
    pub fn point(&self, pc: Pc) -> Point {
        let point = self.segment_at(pc.to_bits()).point_at(pc.to_bits());
        *point.filter(|point| point.at == pc).expect("the loader records such ops")
    }

    /// The name of the function that `pc` is in, unless it is in a stub.
    pub fn function(&self, pc: Pc) -> Option<&str> {
        self.segment_at(pc.to_bits()).function_at(pc.to_bits())
    }

    /// Adds to `trace` the place of the raising op that ends at `end`, then the calls at which it
    /// was inlined. A stub adds nothing.
    pub fn describe(&self, end: Pc, trace: &mut Vec<TraceEntry>) {
        /// Only an altered line table nests deeper.
        const MOST_INLINED: usize = 256;
        let address = end.to_bits() - 1;
        let segment = self.segment_at(address);
        let Some(function) = segment.function_at(address) else { return };
        let Some(site) = segment.point_at(address).and_then(|point| point.site.expand()) else {
            return trace.push(TraceEntry { function: function.to_owned(), location: None });
        };
        let LineTable { sites, names } = &segment.lines;
        let nest = iter::successors(Some(sites[site]), |site| Some(sites[site.inlined_at?]));
        let name = |id| format!("{:.4096}", names[id]);
        trace.extend(nest.take(MOST_INLINED).map(|site| {
            let Site { line, column, in_library, .. } = site;
            let location = Location { file: name(site.file), line, column, in_library };
            TraceEntry { function: name(site.function), location: Some(location) }
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "an op that collects has a safepoint")]
    fn an_op_without_a_safepoint_has_no_mask() {
        let words = vec![Word::uninit()];
        // SAFETY: the address is never run.
        let at = unsafe { Pc::from_bits(words.as_ptr().addr() as u64) };
        let point = Point { at, live: None, accumulated: None, catch: None, site: None.into() };
        let mut code = CodeMap::default();
        code.add(Segment { words, points: vec![point], ..Segment::default() });
        code.live(at);
    }
}
