//! The ops for runs of moves and of reads, and for making objects.

use std::array;

use miniml_bytecode::{Def, FunctionId, Instruction, Instruction as I, LongOperand, Operand};

use super::{long_reg, reg};
use crate::load::link::closure_stamp;
use crate::load::translate::{Form, Translator};
use crate::memory::{Header, Stamp};
use crate::ops::*;

/// The source, the destination and the index of an instruction that reads a field.
fn field_read(instruction: &Instruction) -> Option<(Operand, Def, u32)> {
    match *instruction {
        I::Field { dst, block, index } => Some((block, dst, index)),
        I::Capture { dst, closure, index } => Some((closure, dst, index.saturating_add(1))),
        I::RefGet { dst, cell } => Some((cell, dst, 0)),
        _ => None,
    }
}

/// The register that an instruction tests or reads a field of.
fn subject(instruction: &Instruction) -> Option<u32> {
    let operand = match *instruction {
        I::Switch { value, .. } | I::JumpTag { value, .. } | I::JumpNotTag { value, .. } => value,
        I::JumpSame { a, .. } | I::JumpNotSame { a, .. } => a,
        _ => field_read(instruction)?.0,
    };
    if let Operand::Register(register) = operand { Some(register) } else { None }
}

fn register_move(instruction: &Instruction) -> Option<(Reg, Reg)> {
    match *instruction {
        I::Move { dst, src: Operand::Register(src) } => Some((reg(dst), Reg::new(src))),
        I::LongMove { dst, src: LongOperand::Register(src) } => {
            Some((long_reg(dst), Reg::new(src)))
        }
        _ => None,
    }
}

impl Translator<'_> {
    pub(super) fn select_closure(&mut self, dst: Def, function: FunctionId, captures: &[Operand]) {
        let stamp = closure_stamp(&self.module.functions[function]);
        let entry = Imm(self.entry(function).to_value());
        self.select_make(reg(dst), stamp, Some(entry), captures);
    }

    /// Selects one op for a run of moves, if one starts here, and gives the run's length.
    pub(super) fn select_moves(&mut self, instruction: &Instruction) -> Option<usize> {
        let mut moves = [register_move(instruction)?; 4];
        let run = moves.iter_mut().zip(self.straight_line().map_while(register_move));
        let count = run.map(|(slot, found)| *slot = found).count();
        with_count!(count, N in [2 3 4] => self.emit(Moves::<N>(array::from_fn(|i| moves[i]))),
            _ => return None);
        Some(count)
    }

    /// Selects one op for the reads of `source` that start here, and gives their number.
    pub(super) fn select_reads(&mut self, source: Operand) -> usize {
        let (mut reads, mut count) = ([(Reg::FIRST, 0); 5], 0);
        let run = self.straight_line().map_while(field_read).take(reads.len());
        for (_, dst, index) in run.take_while(|&(block, ..)| block == source) {
            reads[count] = (reg(dst), index);
            count += 1;
            if source == Operand::Register(dst.0) {
                break;
            }
        }
        // The accumulator is to keep the field that the next instruction looks into.
        let subject = self.following(count).and_then(subject);
        let kept = reads[..count].iter().rposition(|read| Some(read.0) == subject.map(Reg::new));
        let is_prefix =
            |reads: &[(Reg, u32)]| (0..).zip(reads).all(|(position, read)| read.1 == position);
        let keeps_first = kept == Some(0) && is_prefix(&reads[..count]);
        if let Some(kept) = kept.filter(|_| !keeps_first) {
            reads[kept..count].rotate_left(1);
        }
        let (block, (dst, index)) = (self.form(source), reads[0]);
        with_count!(count, N in [2 3 4 5] => {
            let dsts: [Reg; N] = array::from_fn(|i| reads[i].0);
            match (is_prefix(&reads[..N]), keeps_first) {
                (true, true) => specialise!(self, [block] => Unpack::<_, N, true> { block, dsts }),
                (true, false) => specialise!(self, [block] => Unpack::<_, N, false> { block, dsts }),
                _ => {
                    let reads = array::from_fn(|i| reads[i]);
                    specialise!(self, [block] => Fields::<_, N>::new(block, reads))
                }
            }
        }, _ => specialise!(self.emit_result, [block] => Field { dst, block, index }));
        self.kept = kept.and(subject);
        count
    }

    /// Makes an object of the closure's `entry`, if there is one, and then the operands.
    pub(super) fn select_make(
        &mut self,
        dst: Reg,
        stamp: Stamp,
        entry: Option<Imm>,
        operands: &[Operand],
    ) {
        let header = stamp.with_fields(u32::from(entry.is_some()) + operands.len() as u32);
        let mut forms =
            entry.map(Form::Imm).into_iter().chain(operands.iter().map(|&it| self.form(it)));
        match [forms.next(), forms.next(), forms.next()] {
            [Some(a), None, _] => {
                specialise!(self.emit_result, [a] => Make { dst, header, fields: a })
            }
            [Some(a), Some(b), None] => {
                specialise!(self.emit_result, [a b] => Make { dst, header, fields: (a, b) });
            }
            _ => {
                let entry = entry.map(|Imm(entry)| Any::Imm(entry));
                let all = entry.into_iter().chain(operands.iter().map(|&it| self.any(it)));
                self.select_make_many(dst, header, &all.collect::<Vec<_>>());
            }
        }
    }

    /// Objects of more fields have too many forms to specialise, but for the commonest.
    fn select_make_many(&mut self, dst: Reg, header: Header, all: &[Any]) {
        let registers = |fields: &[Any]| -> Option<Vec<Reg>> {
            fields.iter().map(|&it| if let Any::Reg(it) = it { Some(it) } else { None }).collect()
        };
        if let Some(fields) = registers(all) {
            with_count!(fields.len(), N in [3 4 5 6 7 8] => {
                let fields: [Reg; N] = array::from_fn(|i| fields[i]);
                return self.emit(Make { dst, header, fields });
            }, _ => ());
        } else if let (Any::Imm(first), Some(rest)) = (all[0], registers(&all[1..])) {
            with_count!(rest.len(), N in [2 3 4 5 6 7] => {
                let rest: [Reg; N] = array::from_fn(|i| rest[i]);
                return self.emit(Make { dst, header, fields: (Imm(first), rest) });
            }, _ => ());
        }
        with_count!(all.len(), N in [3 4 5 6 7 8] => {
            let fields: [Any; N] = array::from_fn(|i| all[i]);
            self.emit(Make { dst, header, fields });
        }, _ => {
            let fields = self.assembler.table(all);
            self.emit(MakeLarge { dst, header, fields });
        });
    }
}
