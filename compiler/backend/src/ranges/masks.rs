//! Drops a mask whose cleared bits nothing reads.
//!
//! Each operation on a short word ends in a mask. The low bits of a sum, a product or a left shift
//! depend only on the low bits of the operands, so a chain of them needs one mask, at its end.

use cranelift_entity::SecondaryMap;

use crate::ir::*;

const ALL: u64 = u64::MAX;

/// `demands` has a bit for each bit of a variable that may be read.
pub fn drop_unread(
    program: &mut Program,
    function: FuncId,
    demands: &mut SecondaryMap<Var, u64>,
    renaming: &mut Renaming,
) {
    let is_mask = |binding: &Let| binding.op == Op::And;
    if !program.blocks_of(function).flat_map(Block::lets).any(is_mask) {
        return;
    }
    for block in program.blocks_of(function).rev() {
        vars(&block.exit.args).for_each(|var| demands[var] = ALL);
        for Let { var, op, args, .. } in block.lets().rev() {
            let wanted = demands[*var];
            let needed = match (op, &args[..]) {
                (Op::And, &[number, Atom::Int(mask)]) => {
                    if wanted & !mask.cast_unsigned() == 0 {
                        renaming[*var] = Some(number);
                    }
                    wanted & mask.cast_unsigned()
                }
                (Op::BytesUpdate, &[bytes, index, byte]) => {
                    vars(&[bytes, index]).for_each(|var| demands[var] = ALL);
                    vars(&[byte]).for_each(|var| demands[var] |= u64::from(u8::MAX));
                    continue;
                }
                (Op::And | Op::Or | Op::Xor, _) => wanted,
                (Op::WordAdd | Op::WordSub | Op::WordMul, _)
                | (Op::ShiftLeft, [_, Atom::Int(_)]) => ALL.unbounded_shr(wanted.leading_zeros()),
                _ => ALL,
            };
            vars(args).for_each(|var| demands[var] |= needed);
        }
    }
    for &block in &program.functions[function].blocks {
        program.blocks[block].rename(renaming);
    }
}
