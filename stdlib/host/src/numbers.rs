//! Host functions on numbers. Arithmetic and comparison are primitives, not host functions, but
//! both engines take the long ones from [`big`].

pub mod big;
pub(crate) mod decimal;
pub(crate) mod int_inf;
pub(crate) mod int_text;
pub(crate) mod real;
pub(crate) mod real32;
pub(crate) mod real_text;
pub(crate) mod rounding;
pub(crate) mod word64;

/// A shift count, which arrives as the signed reading of a word's bits.
fn shift_count(word: i64) -> u64 {
    word.cast_unsigned() & (u64::MAX >> 1)
}
