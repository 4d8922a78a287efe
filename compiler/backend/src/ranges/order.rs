//! Proves that one integer is at most another, from definitions and from the tests on the way.
//!
//! Each variable has an interval, and a few bounds by other variables. A proof is a short chain of
//! bounds, as in Bodík, Gupta and Sarkar's ABCD. Blocks must be entered in reverse postorder.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ir::*;

pub const LEAST: i64 = i64::MIN >> 1;
pub const GREATEST: i64 = i64::MAX >> 1;

/// The longest chain, and how many of a variable's latest bounds are tried.
const MAX_CHAIN: u32 = 3;
const BOUNDS_TRIED: usize = 3;

/// The least and the greatest value.
type Interval = (i64, i64);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Upper,
    Lower,
}

/// `by + offset` bounds a variable, in the blocks that `from` dominates, or else everywhere.
#[derive(Clone, Copy)]
struct Bound {
    by: Atom,
    offset: i64,
    from: Option<BlockId>,
}

#[derive(Default)]
pub struct Order {
    pub dominators: Dominators,
    block: BlockId,
    /// A variable without one may be anything, and no integer of 63 bits at all.
    intervals: SecondaryMap<Var, Option<Interval>>,
    bounds: FxHashMap<(Var, Side), SmallVec<[Bound; 2]>>,
}

impl Order {
    /// Starts on a block, and bounds its parameters by what is passed to them.
    pub fn enter(&mut self, program: &Program, cfg: &Cfg, position: usize) {
        self.block = cfg.blocks[position];
        let exit = |from: usize| &program.blocks[cfg.blocks[from]].exit;
        let is_join =
            cfg.predecessors(position).all(|from| exit(from).jump_target() == Some(self.block));
        for (index, &param) in
            program.blocks[self.block].params.iter().enumerate().filter(|_| is_join)
        {
            let steps = cfg.back_edges(position).map(|from| {
                step_from(
                    param,
                    exit(from).args[index],
                    program,
                    &self.dominators,
                    cfg.blocks[from],
                )
            });
            let (rises, falls) = steps.fold((false, false), |(rises, falls), step| {
                (rises || step.is_none_or(|it| it > 0), falls || step.is_none_or(|it| it < 0))
            });
            let entries: Atoms =
                cfg.forward_edges(position).map(|from| exit(from).args[index]).collect();
            if (rises && falls) || entries.is_empty() {
                continue;
            }
            let known = |&entry: &Atom| self.known(entry);
            let hull = entries
                .iter()
                .map(known)
                .reduce(|a, b| a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))));
            self.intervals[param] = hull.flatten().map(|(low, high)| {
                (if falls { LEAST } else { low }, if rises { GREATEST } else { high })
            });
            if let [by] = entries[..]
                && rises != falls
            {
                let side = if rises { Side::Lower } else { Side::Upper };
                self.add(Atom::Var(param), side, Bound { by, offset: 0, from: None });
            }
        }
    }

    /// A definition bounds only its own variable: a handler may be reached without it.
    pub fn define(&mut self, Let { var, op, args, .. }: &Let) {
        self.intervals[*var] = self.interval_of(*op, args);
        if let Some((by, offset)) = as_step(*op, args) {
            for side in [Side::Upper, Side::Lower] {
                self.add(Atom::Var(*var), side, Bound { by, offset, from: None });
            }
        }
    }

    /// Notes what holds in each arm of a comparison.
    pub fn leave(&mut self, exit: &Exit) {
        if let (ExitKind::If(Test::Less), &[a, b], &[yes, no]) =
            (&exit.kind, &exit.args[..], &exit.targets[..])
        {
            for (low, high, gap, arm) in [(a, b, 1, yes), (b, a, 0, no)] {
                self.add(low, Side::Upper, Bound { by: high, offset: -gap, from: Some(arm) });
                self.add(high, Side::Lower, Bound { by: low, offset: gap, from: Some(arm) });
            }
        }
    }

    /// The arm that a comparison is sure to take.
    pub fn decide(&self, exit: &Exit) -> Option<BlockId> {
        let (ExitKind::If(Test::Less), &[a, b]) = (&exit.kind, &exit.args[..]) else { return None };
        [(a, b, 1), (b, a, 0)]
            .into_iter()
            .zip(&exit.targets)
            .find_map(|((low, high, gap), &arm)| self.exceeds(high, low, gap).then_some(arm))
    }

    /// `number` must be an integer of 63 bits.
    pub fn is_within(&self, number: Atom, least: i64, greatest: i64) -> bool {
        self.exceeds(number, Atom::Int(least), 0) && self.exceeds(Atom::Int(greatest), number, 0)
    }

    /// Whether `high >= low + gap` is proved here.
    fn exceeds(&self, high: Atom, low: Atom, gap: i128) -> bool {
        self.follow(Side::Upper, low, high, gap, MAX_CHAIN)
            || self.follow(Side::Lower, high, low, gap, MAX_CHAIN)
    }

    /// Whether `goal` is at least `gap` beyond `start`, on this side of it.
    fn follow(&self, side: Side, start: Atom, goal: Atom, gap: i128, steps: u32) -> bool {
        let (low, high) = if side == Side::Upper { (start, goal) } else { (goal, start) };
        let distance = if low == high {
            0
        } else {
            i128::from(self.interval(high).0) - i128::from(self.interval(low).1)
        };
        if distance >= gap {
            return true;
        }
        let bounds =
            start.var().filter(|_| steps > 0).and_then(|var| self.bounds.get(&(var, side)));
        let holds = |bound: &&Bound| {
            bound.from.is_none_or(|from| self.dominators.dominates(from, self.block))
        };
        bounds.into_iter().flatten().rev().take(BOUNDS_TRIED).filter(holds).any(|bound| {
            let outward = if side == Side::Upper { bound.offset } else { -bound.offset };
            self.follow(side, bound.by, goal, gap + i128::from(outward), steps - 1)
        })
    }

    fn add(&mut self, bounded: Atom, side: Side, bound: Bound) {
        if let Atom::Var(var) = bounded {
            self.bounds.entry((var, side)).or_default().push(bound);
        }
    }

    fn known(&self, atom: Atom) -> Option<Interval> {
        match atom {
            Atom::Int(number) => Some((number, number)),
            _ => self.intervals[atom.var()?],
        }
    }

    fn interval(&self, atom: Atom) -> Interval {
        self.known(atom).unwrap_or((LEAST, GREATEST))
    }

    fn interval_of(&self, op: Op, args: &[Atom]) -> Option<Interval> {
        use Op::*;
        let operand = |index: usize| self.interval(args[index]);
        let natural = |index| Some(operand(index)).filter(|it| it.0 >= 0).map(|it| it.1);
        let constant = || if let Atom::Int(number @ 1..) = args[1] { Some(number) } else { None };
        // An operation on integers raises instead of leaving their range; one on words would wrap.
        let clamped =
            |(low, high): Interval| Some((low.clamp(LEAST, GREATEST), high.clamp(LEAST, GREATEST)));
        let unwrapped = |high: Option<i64>| Some((0, high.filter(|&high| high <= GREATEST)?));
        match op {
            BytesSub => Some((0, u8::MAX.into())),
            ArrayLength | BytesLength => Some((0, u32::MAX.into())),
            StringCompare | BytesCompare | BigCompare => Some((-1, 1)),
            Add => clamped((operand(0).0 + operand(1).0, operand(0).1 + operand(1).1)),
            Sub => clamped((operand(0).0 - operand(1).1, operand(0).1 - operand(1).0)),
            Mul => clamped((0, natural(0)?.saturating_mul(natural(1)?))),
            Div | Quot => Some((0, natural(0)? / constant()?)),
            Mod => Some((0, constant()? - 1)),
            WordAdd => unwrapped(natural(0)?.checked_add(natural(1)?)),
            WordMul => unwrapped(natural(0)?.checked_mul(natural(1)?)),
            And => Some((0, natural(0).into_iter().chain(natural(1)).min()?)),
            Or | Xor => Some((
                0,
                ((natural(0)? | natural(1)? | 1).cast_unsigned() + 1).next_power_of_two() as i64
                    - 1,
            )),
            ShiftLeft => unwrapped(natural(0)?.checked_mul(1 << constant().filter(|&it| it < 62)?)),
            ShiftRight | ShiftRightSigned => {
                Some((0, natural(0)? >> constant().unwrap_or(0).min(62)))
            }
            _ => None,
        }
    }
}

/// The operand and the constant, if this adds one to the other and raises where that overflows.
fn as_step(op: Op, args: &[Atom]) -> Option<(Atom, i64)> {
    match (op, args) {
        (Op::Add, &[base, Atom::Int(step)]) => Some((base, step)),
        (Op::Sub, &[base, Atom::Int(step)]) => Some((base, -step)),
        _ => None,
    }
}

/// How much more than `param` the argument `passed` is, if it is computed shortly before `latch`.
fn step_from(
    param: Var,
    passed: Atom,
    program: &Program,
    dominators: &Dominators,
    latch: BlockId,
) -> Option<i64> {
    const BLOCKS_SEARCHED: usize = 8;
    const BINDINGS_SEARCHED: usize = 64;
    if passed == Atom::Var(param) {
        return Some(0);
    }
    let blocks = std::iter::successors(Some(latch), |&block| Some(dominators.parent(block)));
    let lets = blocks.take(BLOCKS_SEARCHED).flat_map(|block| program.blocks[block].lets().rev());
    let binding = lets.take(BINDINGS_SEARCHED).find(|binding| Atom::Var(binding.var) == passed)?;
    as_step(binding.op, &binding.args).filter(|step| step.0 == Atom::Var(param)).map(|step| step.1)
}
