//! A value is one word, and its low bits say what it is.
//!
//! | Bits | Value |
//! | --- | --- |
//! | `..1` | An integer of 63 bits |
//! | `000` | A pointer to the header of an object |
//! | `010` | A real of ordinary magnitude, rotated so that part of its exponent is the tag |

use std::cmp::Ordering;
use std::hint::cold_path;

use super::{Header, Items, Kind, Object, Slot, Stamp, WORD};
use crate::hint::keep_branch;

/// Invariant: a pointer points at an object, until the next collection; unless this only
/// [carries](Self::carrying) a bare word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(u64);

pub const TAG_MASK: u64 = 0b111;
pub const REAL_TAG: u64 = 0b010;
/// With the rotation, this gives the real tag to zeros, infinities, NaNs, and all magnitudes from
/// 1.1e-19 to 3.6e19.
pub const REAL_BIAS: u64 = 5 << 58;
pub const REAL_ROTATION: u32 = 5;

impl Value {
    /// Also `false` and `nil`.
    pub const UNIT: Self = Self::int(0);
    /// What the stressed collector leaves in freed memory: no value has this tag.
    pub(super) const POISON: u64 = 0xDEAD_BEE6;

    /// Drops the top bit.
    #[inline(always)]
    pub const fn int(number: i64) -> Self {
        Self::tagged(number << 1)
    }

    #[inline(always)]
    pub fn checked_int(number: i64) -> Option<Self> {
        number.checked_add(number).map(Self::tagged)
    }

    /// The integer with these bits above the tag. Arithmetic ends here, so it forges no pointer.
    #[inline(always)]
    pub const fn tagged(bits: i64) -> Self {
        Self(bits as u64 | 1)
    }

    /// A real, if it needs no object.
    #[inline(always)]
    pub fn small_real(number: f64) -> Option<Self> {
        let bits = number.to_bits().wrapping_add(REAL_BIAS).rotate_left(REAL_ROTATION);
        (bits & TAG_MASK == REAL_TAG).then_some(Self(bits))
    }

    /// # Safety
    /// The bits must be those of a value, by the time that the result is used.
    #[inline(always)]
    pub(super) const unsafe fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// Carries a long through the ops that copy and compare whole words.
    ///
    /// # Safety
    /// The result must go only where the verifier has proved that a long is expected.
    #[inline(always)]
    pub const unsafe fn carrying(long: i64) -> Self {
        Self(long as u64)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The whole word, in which integers have their own order.
    #[inline(always)]
    pub const fn signed(self) -> i64 {
        self.0 as i64
    }

    #[inline(always)]
    pub fn is_int(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub fn is_small_real(self) -> bool {
        self.0 & TAG_MASK == REAL_TAG
    }

    /// Unchecked: anything else gives some number, which is harmless.
    #[inline(always)]
    pub fn as_int(self) -> i64 {
        self.signed() >> 1
    }

    /// As [`Self::as_int`], without a sign. A negative index is then a huge one.
    #[inline(always)]
    pub fn as_word(self) -> u64 {
        self.0 >> 1
    }

    #[inline(always)]
    pub fn as_real(self) -> Option<f64> {
        if self.is_small_real() {
            return Some(f64::from_bits(
                self.0.rotate_right(REAL_ROTATION).wrapping_sub(REAL_BIAS),
            ));
        }
        cold_path();
        // SAFETY: a real has bytes.
        unsafe { self.of_kind(Kind::Real)?.digits() }.get(0).map(f64::from_bits)
    }

    #[inline(always)]
    pub fn as_object(self) -> Option<Object> {
        // SAFETY: by the invariant, a pointer points at an object.
        (self.0 & TAG_MASK == 0).then(|| unsafe { Object::at(Slot::from_address(self.0)) })
    }

    /// The object that this points at, if its header passes the test.
    #[inline(always)]
    pub fn object_if(self, test: impl FnOnce(Header) -> bool) -> Option<Object> {
        let object = self.as_object()?;
        if !test(object.header()) {
            keep_branch();
            return None;
        }
        Some(object)
    }

    #[inline(always)]
    pub fn of_kind(self, kind: Kind) -> Option<Object> {
        self.object_if(|header| header.is(kind))
    }

    #[inline(always)]
    pub fn with_stamp(self, stamp: Stamp) -> Option<Object> {
        self.object_if(|header| header.stamp() == stamp)
    }

    #[inline(always)]
    pub fn field(self, index: u32) -> Option<Self> {
        self.as_object()?.fields().get(u64::from(index))
    }

    /// The first `count` fields.
    #[inline(always)]
    pub fn leading_fields(self, count: usize) -> Option<Items<Self>> {
        self.object_if(|header| header.field_count() >= count)?.fields().part(0, count as u64)
    }

    /// The contents of a string or an array of bytes.
    #[inline(always)]
    pub fn as_bytes(self) -> Option<Items<u8>> {
        // SAFETY: the kind is one that has bytes.
        Some(unsafe { self.object_if(Header::holds_bytes)?.bytes() })
    }

    /// The elements of an array of bare reals.
    #[inline(always)]
    pub fn as_reals(self) -> Option<Items<f64>> {
        // SAFETY: that kind has bytes, and they are whole words.
        let bytes = unsafe { self.of_kind(Kind::Reals)?.bytes() };
        // SAFETY: as above.
        Some(unsafe { Items::new(bytes.start(), bytes.len() / WORD) })
    }

    #[inline(always)]
    fn as_string(self) -> Option<Object> {
        self.of_kind(Kind::String).or_else(|| {
            cold_path();
            None
        })
    }

    /// Whether two strings are equal, if both are strings.
    #[inline(always)]
    pub fn equals_string(self, other: Self) -> Option<bool> {
        // SAFETY: strings have bytes.
        Some(unsafe { self.as_string()?.has_same_bytes(other.as_string()?) })
    }

    /// The order of two strings, if both are strings.
    #[inline(always)]
    pub fn compare_string(self, other: Self) -> Option<Ordering> {
        // SAFETY: strings have bytes.
        Some(unsafe { self.as_string()?.compare_bytes(other.as_string()?) })
    }

    /// The head and tail of a list, or `Some(None)` if it is empty. Blocks are immutable, so no
    /// list is a cycle.
    #[inline]
    pub fn uncons(self) -> Option<Option<(Self, Self)>> {
        if self == Self::UNIT {
            return Some(None);
        }
        let fields = self.of_kind(Kind::Block)?.fields();
        Some(Some((fields.get(0)?, fields.get(1)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_of_any_exponent_is_kept_exactly_or_refused() {
        for top in 0..4096_u64 {
            let bits = top << 52 | 0x000A_BCDE_F012_3457;
            if let Some(value) = Value::small_real(f64::from_bits(bits)) {
                assert_eq!(value.as_real().map(f64::to_bits), Some(bits));
            }
        }
    }

    #[test]
    fn ordinary_reals_need_no_object() {
        for number in [0.0, -0.0, 1.0, -1.2e-19, 3.6e19, f64::INFINITY, f64::NAN] {
            assert!(Value::small_real(number).is_some(), "{number}");
        }
        assert_eq!([1e-20, 1e20].map(Value::small_real), [None, None]);
    }
}
