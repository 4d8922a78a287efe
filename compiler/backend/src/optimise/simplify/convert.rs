//! Cancels the conversions between values and bare numbers.
//!
//! Every conversion between types of numbers is lowered by way of a long. So a chain of them, such
//! as `Word32.fromLarge o Word8.toLarge`, shrinks to what its two ends need.

use miniml_core::BigInt;

use super::Simplifier;
use super::value::Known;
use crate::ir::*;

pub(super) fn is_conversion(op: Op) -> bool {
    use Op::*;
    matches!(op, Box | BoxWord64 | BoxInt64 | LongToWord)
        || matches!(op, Unbox | UnboxWord64 | UnboxInt64 | LongFromBig | LongFromInt)
}

impl Simplifier<'_> {
    /// The result of a conversion, if it is a constant or has been computed before.
    pub(super) fn fold_conversion(&mut self, op: Op, operand: Atom) -> Option<Atom> {
        use Op::*;
        if operand.var().is_none() {
            return self.convert_constant(op, operand);
        }
        let Known::Converted(earlier, source) = *self.local(operand) else { return None };
        let is_undone = match (op, earlier) {
            (UnboxWord64 | UnboxInt64 | LongFromBig, BoxWord64 | BoxInt64) => true,
            (LongToWord, LongFromInt) => true,
            (BoxInt64, LongFromInt) => self.allowance.is_last,
            (Unbox, Box) => true,
            _ => Bare::boxed_by(op).is_some_and(|bare| bare.unboxing() == earlier),
        };
        is_undone.then_some(source)
    }

    fn convert_constant(&mut self, op: Op, constant: Atom) -> Option<Atom> {
        let constants = &mut self.program.constants;
        Some(match (op, constant) {
            (Op::Box, Atom::Real(bits)) => constants.add(Constant::Real(bits)),
            (Op::BoxWord64, Atom::Long(long)) => constants.integer(&long.cast_unsigned().into()),
            (Op::BoxInt64, Atom::Long(long)) => constants.integer(&long.into()),
            (Op::LongToWord, Atom::Long(long)) => Atom::Int(long << 1 >> 1),
            (Op::Unbox, _) => match constants.get(constant)? {
                Constant::Real(bits) => Atom::Real(*bits),
                _ => return None,
            },
            _ => {
                let low = constants.as_integer(constant)? & BigInt::from(u64::MAX);
                Atom::Long(u64::try_from(low).ok()?.cast_signed())
            }
        })
    }

    /// Whether `atom` was an `int` before it was converted.
    pub(super) fn is_widened(&self, atom: Atom) -> bool {
        matches!(*self.local(atom), Known::Converted(Op::BoxInt64, long)
            if matches!(self.local(long), Known::Converted(Op::LongFromInt, _)))
    }

    /// The longs to compare, if one operand of an equality has just been boxed, and the other is a
    /// constant that could have been.
    pub(super) fn as_longs(&self, [boxed, constant]: [Atom; 2]) -> Option<[Atom; 2]> {
        let Known::Converted(op, long) = *self.local(boxed) else { return None };
        let number = self.program.constants.as_integer(constant)?;
        let other = match op {
            Op::BoxWord64 => u64::try_from(number).ok()?.cast_signed(),
            Op::BoxInt64 => i64::try_from(number).ok()?,
            _ => return None,
        };
        Some([long, Atom::Long(other)])
    }
}
