//! Merges a record into the block that holds it, so that a list of pairs has one object for each
//! item, and not two.
//!
//! It applies to a field of a class of blocks if all that is stored there is seen to be built, or
//! was read from there, and all that is read from there is only taken apart, or stored there again.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Class, Part, Sole};
use super::survey::Flows;
use crate::ir::*;

/// The most fields of a block after merging.
const MAX_FIELDS: usize = 8;

/// A field of all the blocks of a class.
type Slot = (Class, usize);

/// The field at `index` is replaced by `width` fields.
#[derive(Clone, Copy)]
struct Merge {
    index: usize,
    width: usize,
}

pub fn merge_records(program: &mut Program, blocks: &[BlockId], flows: &mut Flows) {
    let reads = reads(program, blocks, flows);
    let records = Records::of(program, blocks);
    let merges = choose(widths(program, blocks, flows, &reads, &records), flows);
    if merges.is_empty() {
        return;
    }
    let mut parts = FxHashMap::default();
    for (&var, (class, index)) in &reads {
        if let Some(merge) = merges.get(class).filter(|merge| merge.index == *index) {
            let lasting = program.vars[var].lasting;
            let part = |_| program.vars.push(VarData { lasting, ..VarData::default() });
            parts.insert(var, (0..merge.width).map(part).collect());
        }
    }
    let mut merger = Merger { program, flows, records, merges, parts, renaming: Renaming::new() };
    blocks.iter().for_each(|&block| merger.block(block));
    blocks.iter().for_each(|&block| merger.program.blocks[block].rename(&merger.renaming));
}

/// The class of `atom`, if its blocks are all alike and their layout is ours to choose.
fn free_class(atom: Atom, flows: &mut Flows) -> Option<Class> {
    let facts = flows.facts(atom.var()?)?;
    let is_free = matches!(facts.layout, Sole::One((_, ..MAX_FIELDS))) && !facts.is_exposed;
    flows.class(atom.var().filter(|_| is_free)?)
}

/// The slot of such a class that each variable is read from.
fn reads(program: &Program, blocks: &[BlockId], flows: &mut Flows) -> BTreeMap<Var, Slot> {
    let mut reads = BTreeMap::new();
    for block in blocks.iter().map(|&block| &program.blocks[block]) {
        for Let { var, op, args, .. } in block.lets() {
            if let Op::Field { index, .. } = *op {
                reads.extend(
                    free_class(args[0], flows).map(|class| (*var, (class, index as usize))),
                );
            }
        }
        if let ExitKind::Case(_) = block.exit.kind
            && let Some(class) = free_class(block.exit.args[0], flows)
        {
            let arms = block.exit.targets.iter().map(|&arm| &program.blocks[arm].params);
            let fields = arms.flat_map(|params| params.iter().enumerate());
            reads.extend(fields.map(|(index, &var)| (var, (class, index))));
        }
    }
    reads
}

/// The fields of each variable that is bound to a new record.
struct Records(FxHashMap<Var, Atoms>);

impl Records {
    fn of(program: &Program, blocks: &[BlockId]) -> Self {
        let lets = blocks.iter().flat_map(|&block| program.blocks[block].lets());
        let records = lets.filter(|it| it.op == Op::Block(0) && it.args.len() <= MAX_FIELDS);
        Self(records.map(|record| (record.var, record.args.clone())).collect())
    }

    /// The fields of `atom`, if it is one of these or a constant record.
    fn fields<'a>(&'a self, atom: Atom, constants: &'a Constants) -> Option<&'a [Atom]> {
        match constants.get(atom) {
            Some(Constant::Block(0, fields)) => Some(fields),
            _ => self.0.get(&atom.var()?).map(Atoms::as_slice),
        }
    }
}

/// The width of the records in each slot. It is `Many` if anything rules out merging them.
fn widths(
    program: &Program,
    blocks: &[BlockId],
    flows: &mut Flows,
    reads: &BTreeMap<Var, Slot>,
    records: &Records,
) -> BTreeMap<Slot, Sole<usize>> {
    let mut widths = BTreeMap::<Slot, Sole<usize>>::new();
    let mut note = |slot: Option<Slot>, width| {
        slot.into_iter().for_each(|it| widths.entry(it).or_default().add(width))
    };
    let source = |atom: Atom| reads.get(&atom.var()?).copied();
    for block in blocks.iter().map(|&block| &program.blocks[block]) {
        for Let { var, op, args, .. } in block.lets() {
            if let Op::Field { width: width @ 1.., .. } = *op {
                note(source(args[0]), Sole::One(width as usize));
                continue;
            }
            let class = free_class(Atom::Var(*var), flows).filter(|_| matches!(op, Op::Block(_)));
            for (index, &arg) in args.iter().enumerate() {
                let slot = class.map(|class| (class, index));
                if source(arg) != slot {
                    let fields = slot.and_then(|_| records.fields(arg, &program.constants));
                    note(slot, fields.map_or(Sole::Many, |it| Sole::One(it.len())));
                    note(source(arg), Sole::Many);
                }
            }
        }
        block.exit.args.iter().for_each(|&arg| note(source(arg), Sole::Many));
    }
    widths
}

/// A class has at most one field merged, and then is not itself merged into another.
fn choose(widths: BTreeMap<Slot, Sole<usize>>, flows: &mut Flows) -> FxHashMap<Class, Merge> {
    let (mut merges, mut merged) = (FxHashMap::default(), FxHashSet::default());
    for ((outer, index), width) in widths {
        let (Sole::One(width), Sole::One((_, fields))) = (width, flows.classes.facts(outer).layout)
        else {
            continue;
        };
        let inner = flows.classes.part(outer, Part::Field(index as u32));
        let inner = flows.classes.representative(inner);
        let is_taken =
            merges.contains_key(&outer) || merges.contains_key(&inner) || merged.contains(&outer);
        if fields - 1 + width <= MAX_FIELDS && inner != outer && !is_taken {
            merges.insert(outer, Merge { index, width });
            merged.insert(inner);
        }
    }
    merges
}

struct Merger<'a> {
    program: &'a mut Program,
    flows: &'a mut Flows,
    records: Records,
    merges: FxHashMap<Class, Merge>,
    /// What is read in place of each merged record.
    parts: FxHashMap<Var, Params>,
    /// The part that each field of such a record now is.
    renaming: Renaming,
}

impl Merger<'_> {
    fn merge_of(&mut self, block: Atom) -> Option<Merge> {
        self.merges.get(&self.flows.class(block.var()?)?).copied()
    }

    fn block(&mut self, block: BlockId) {
        for stmt in std::mem::take(&mut self.program.blocks[block].stmts) {
            let new = match stmt {
                Stmt::Let(binding) => self.binding(binding),
                Stmt::Functions(_) => vec![stmt],
            };
            self.program.blocks[block].stmts.extend(new);
        }
        let params = &mut self.program.blocks[block].params;
        let parts =
            |param: &Var| self.parts.get(param).cloned().unwrap_or(Params::from_slice(&[*param]));
        *params = params.iter().flat_map(parts).collect();
    }

    /// What replaces a binding.
    fn binding(&mut self, mut binding: Let) -> Vec<Stmt> {
        let parts_of = |this: &Self, atom: Atom| this.parts.get(&atom.var()?).cloned();
        match binding.op {
            Op::Field { index, .. } if let Some(parts) = parts_of(self, binding.args[0]) => {
                let part = parts[index as usize];
                let known = self.program.vars[binding.var].closure_of;
                self.program.vars[part].closure_of = self.program.vars[part].closure_of.or(known);
                self.renaming[binding.var] = Some(Atom::Var(part));
                return Vec::new();
            }
            Op::Field { index, width } if let Some(merge) = self.merge_of(binding.args[0]) => {
                let added = merge.width as u32 - 1;
                let first = if index as usize > merge.index { index + added } else { index };
                let read = |(index, var)| {
                    let op = Op::Field { index, width: width + added };
                    Stmt::Let(Let { var, op, ..binding.clone() })
                };
                let vars = parts_of(self, Atom::Var(binding.var));
                return (first..)
                    .zip(vars.unwrap_or(Params::from_slice(&[binding.var])))
                    .map(read)
                    .collect();
            }
            Op::Block(_) if let Some(merge) = self.merge_of(Atom::Var(binding.var)) => {
                let record = binding.args.remove(merge.index);
                let read = parts_of(self, record).map(|parts| atoms(&parts));
                let fields =
                    read.as_deref().or(self.records.fields(record, &self.program.constants));
                binding
                    .args
                    .insert_from_slice(merge.index, fields.expect("it was chosen for this"));
            }
            _ => {}
        }
        vec![Stmt::Let(binding)]
    }
}
