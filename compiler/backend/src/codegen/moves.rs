//! Orders moves that are meant to happen at once, so that none overwrites what another still reads.

use miniml_bytecode::{
    Def, Instruction, LongDef, LongOperand, Operand, RealDef, RealOperand, Representation,
};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Value(Operand),
    Real(RealOperand),
    Long(LongOperand),
}

impl Source {
    pub fn of(register: u32, held: Representation) -> Self {
        match held {
            Representation::Value => Self::Value(Operand::Register(register)),
            Representation::Real => Self::Real(RealOperand::Register(register)),
            Representation::Long => Self::Long(LongOperand::Register(register)),
        }
    }

    fn register(&mut self) -> Option<&mut u32> {
        match self {
            Self::Value(Operand::Register(register))
            | Self::Real(RealOperand::Register(register))
            | Self::Long(LongOperand::Register(register)) => Some(register),
            _ => None,
        }
    }

    fn move_to(self, register: u32) -> Instruction {
        match self {
            Self::Value(src) => Instruction::Move { dst: Def(register), src },
            Self::Real(src) => Instruction::RealMove { dst: RealDef(register), src },
            Self::Long(src) => Instruction::LongMove { dst: LongDef(register), src },
        }
    }
}

/// Takes each destination register with its source. Registers from `spare` up hold nothing else.
pub fn sequence(moves: Vec<(u32, Source)>, spare: u32) -> Vec<Instruction> {
    let highest =
        |&(to, mut source): &(u32, Source)| source.register().map_or(to, |from| to.max(*from));
    let spare = moves.iter().map(|it| highest(it) + 1).fold(spare, u32::max);
    let mut sources = FxHashMap::default();
    let mut readers: FxHashMap<u32, u32> = FxHashMap::default();
    let (mut destinations, mut constants) = (Vec::new(), Vec::new());
    for (destination, mut source) in moves {
        match source.register() {
            Some(&mut from) if from == destination => {}
            Some(&mut from) => {
                *readers.entry(from).or_default() += 1;
                sources.insert(destination, source);
                destinations.push(destination);
            }
            None => constants.push(source.move_to(destination)),
        }
    }
    let mut code = Vec::new();
    // A register that no one reads can be written, and that may free the one it is written from.
    for &start in &destinations {
        let mut next = start;
        while readers.get(&next).is_none_or(|&count| count == 0)
            && let Some(mut source) = sources.remove(&next)
        {
            code.push(source.move_to(next));
            next = source.register().map_or(next, |from| *from);
            readers.entry(next).and_modify(|count| *count -= 1);
        }
    }
    // Only cycles are left. Each is opened by saving one of its registers.
    for &start in &destinations {
        let Some(mut saved) = sources.remove(&start) else { continue };
        code.push(saved.move_to(spare));
        let mut next = saved.register().map_or(start, |from| std::mem::replace(from, spare));
        while let Some(mut source) = sources.remove(&next) {
            code.push(source.move_to(next));
            next = source.register().map_or(start, |from| *from);
        }
        code.push(saved.move_to(start));
    }
    code.extend(constants);
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every way to fill four registers from five.
    #[test]
    fn the_sequence_acts_as_all_moves_at_once() {
        for choice in 0..5_u32.pow(4) {
            let wanted: Vec<u32> = (0..4).map(|digit| choice / 5_u32.pow(digit) % 5).collect();
            let moves =
                (0..).zip(wanted.iter().map(|&from| Source::Value(Operand::Register(from))));
            let mut registers: Vec<u32> = (0..6).collect();
            for instruction in sequence(moves.collect(), 5) {
                let Instruction::Move { dst, src: Operand::Register(src) } = instruction else {
                    panic!("not a move between registers: {instruction:?}");
                };
                registers[dst.0 as usize] = registers[src as usize];
            }
            assert_eq!(registers[..4], wanted);
            assert_eq!(registers[4], 4);
        }
    }
}
