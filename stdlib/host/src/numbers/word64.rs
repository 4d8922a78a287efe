//! Functions on `Word64`, whose values the engines hold as unbounded integers. The bit operations
//! are called only by bytecode of format 1, which has no instructions for them.

use num_traits::ToPrimitive;

use super::shift_count;
use crate::adapter::host_functions;
use crate::{Argument, Datum, Outcome, Reply};

host_functions! {
    "word64_and" [Constant] => |a: Word64, b: Word64| Word64(a.0 & b.0),
    "word64_or" [Constant] => |a: Word64, b: Word64| Word64(a.0 | b.0),
    "word64_xor" [Constant] => |a: Word64, b: Word64| Word64(a.0 ^ b.0),
    "word64_shift_left" [Constant] =>
        |w: Word64, count: i64| Word64(w.0.unbounded_shl(clamp(count))),
    "word64_shift_right" [Constant] =>
        |w: Word64, count: i64| Word64(w.0.unbounded_shr(clamp(count))),
    "word64_shift_right_signed" [Constant] => shift_right_signed,
    "real_from_bits" [Constant] Pure => |w: Word64| f64::from_bits(w.0),
    "real_to_bits" [Constant] Pure => |number: f64| Word64(number.to_bits()),
}

#[derive(Debug, PartialEq, Eq)]
struct Word64(u64);

impl<'a> Argument<'a> for Word64 {
    #[inline]
    fn from_datum(datum: &'a Datum<'a>) -> Option<Self> {
        match datum {
            Datum::Int(small) => small.to_u64().map(Self),
            Datum::Big(big) => big.to_u64().map(Self),
            _ => None,
        }
    }
}

impl Outcome for Word64 {
    #[inline]
    fn into_reply(self) -> Reply {
        let fits = self.0 < 1 << 62;
        Ok(if fits { Datum::Int(self.0.cast_signed()) } else { Datum::Big(self.0.into()) })
    }
}

fn clamp(count: i64) -> u32 {
    shift_count(count).min(64) as u32
}

fn shift_right_signed(word: Word64, count: i64) -> Word64 {
    Word64(word.0.cast_signed().unbounded_shr(clamp(count)).cast_unsigned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_signed_shift_leaves_only_the_sign() {
        assert_eq!(shift_right_signed(Word64(1 << 63), -1), Word64(u64::MAX));
        assert_eq!(shift_right_signed(Word64(1 << 62), 1 << 32), Word64(0));
    }

    #[test]
    fn only_a_result_past_63_signed_bits_is_big() {
        assert_eq!(Word64((1 << 62) - 1).into_reply(), Ok(Datum::Int((1 << 62) - 1)));
        assert_eq!(Word64(1 << 62).into_reply(), Ok(Datum::Big((1u64 << 62).into())));
    }
}
