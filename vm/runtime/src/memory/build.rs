//! Making objects in memory that has been reserved for them.

use std::slice;

use num_bigint::{BigInt, Sign};

use super::{Continuation, Frame, Header, Items, Kind, Slot, Stamp, Value, WORD};
use crate::code::ReturnAddress;

/// The size of a string, an array of bytes, a real or a big integer with this many bytes.
#[inline(always)]
pub fn words_for_bytes(length: usize) -> usize {
    3 + length.saturating_sub(1) / WORD
}

/// Reserved memory, which is filled from its start.
///
/// Invariant: until the next collection, the words from `next` up to `end` belong to no object.
/// They are in the nursery, or the nursery is empty, or they are for constants.
///
/// Whoever reserves them has counted them, so filling them checks nothing and is unsafe.
pub struct Room {
    next: Slot,
    end: Slot,
}

impl Room {
    /// # Safety
    /// The words must meet the invariant.
    #[inline(always)]
    pub(super) unsafe fn new(next: Slot, words: usize) -> Self {
        // SAFETY: the caller's promise.
        Self { next, end: unsafe { next.add(words) } }
    }

    /// # Safety
    /// The words must meet the invariant.
    #[inline(always)]
    pub(super) unsafe fn between(next: Slot, end: Slot) -> Self {
        Self { next, end }
    }

    #[inline(always)]
    pub(super) fn end(&self) -> Slot {
        self.end
    }

    /// # Safety
    /// That many words must be left.
    #[inline(always)]
    unsafe fn take(&mut self, words: usize) -> Slot {
        debug_assert!(words <= self.end.words_from(self.next), "more is taken than was reserved");
        let start = self.next;
        // SAFETY: the caller's promise.
        self.next = unsafe { start.add(words) };
        start
    }

    /// Starts an object.
    ///
    /// # Safety
    /// There must be room for all of it. Before the result is used, the rest of it must be pushed,
    /// in the layout that the header stands for.
    #[inline(always)]
    pub unsafe fn open(&mut self, header: Header) -> Value {
        let start = self.next;
        // SAFETY: the caller's promise.
        unsafe {
            self.push_bits(header.bits());
            Value::from_bits(start.address())
        }
    }

    /// # Safety
    /// A word must be left. The field of a constant must be a constant.
    #[inline(always)]
    pub unsafe fn push(&mut self, field: Value) {
        // SAFETY: the caller's promise; and by the invariant no old object is given a young field.
        unsafe { self.take(1).set(field) }
    }

    /// # Safety
    /// A word must be left.
    #[inline(always)]
    unsafe fn push_bits(&mut self, bits: u64) {
        // SAFETY: the caller's promise.
        unsafe { self.take(1).set_bits(bits) }
    }

    /// Pushes the first `count` registers of a frame.
    ///
    /// # Safety
    /// The frame must have them, and that many words must be left, in the newest room of the heap.
    #[inline(always)]
    pub unsafe fn push_registers(&mut self, frame: Frame, count: usize) {
        // SAFETY: the caller's promise, by which the heap is free from the words taken on.
        unsafe { frame.start().copy_roughly(self.take(count), count) }
    }

    /// # Safety
    /// As for [`Self::open`], with these fields pushed.
    #[inline(always)]
    pub unsafe fn block<const N: usize>(&mut self, stamp: Stamp, fields: [Value; N]) -> Value {
        // SAFETY: the caller's promise.
        unsafe {
            let block = self.open(stamp.with_fields(N as u32));
            fields.into_iter().for_each(|field| self.push(field));
            block
        }
    }

    /// A block or an array, and its fields.
    ///
    /// # Safety
    /// There must be room for it, and each field must be written before the object is used.
    #[inline]
    pub unsafe fn fields<'a>(&mut self, stamp: Stamp, count: u32) -> (Value, &'a mut [Value]) {
        // SAFETY: the caller's promise. Nothing else can see the words that are taken.
        unsafe {
            let (object, count) = (self.open(stamp.with_fields(count)), count as usize);
            (object, slice::from_raw_parts_mut(self.take(count).pointer(), count))
        }
    }

    /// A string or an array of bytes, as `kind` says, and its bytes.
    ///
    /// # Safety
    /// There must be room for it, and each byte must be written before the object is used.
    #[inline(always)]
    pub unsafe fn bytes<'a>(&mut self, kind: Kind, length: usize) -> (Value, &'a mut [u8]) {
        let words = words_for_bytes(length) - 2;
        // SAFETY: the caller's promise. Nothing else can see the words that are taken.
        unsafe {
            let object = self.open(Stamp::new(kind, 0).with_fields(0));
            let start = self.take(1 + words);
            start.add(words).set_bits(0);
            start.set_bits(length as u64);
            (object, slice::from_raw_parts_mut(start.add(1).pointer().cast(), length))
        }
    }

    /// An array of bare reals, and its elements.
    ///
    /// # Safety
    /// As for [`Self::bytes`], with a word of them for each element.
    pub unsafe fn reals<'a>(&mut self, length: usize) -> (Value, &'a mut [f64]) {
        debug_assert!(length > 0, "native code reads the first element with no check");
        // SAFETY: the caller's promise; and bytes start at a whole word.
        unsafe {
            let (array, bytes) = self.bytes(Kind::Reals, length * WORD);
            (array, slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), length))
        }
    }

    /// # Safety
    /// The [`words_for_bytes`] of the contents must be left.
    #[inline]
    pub unsafe fn string(&mut self, contents: &[u8]) -> Value {
        // SAFETY: the caller's promise; and the bytes are written next.
        let (string, bytes) = unsafe { self.bytes(Kind::String, contents.len()) };
        bytes.copy_from_slice(contents);
        string
    }

    /// # Safety
    /// The stamp must be of a real, a big integer or a weak reference, and there must be a digit,
    /// and room.
    #[inline(always)]
    pub(super) unsafe fn digits(
        &mut self,
        stamp: Stamp,
        digits: impl ExactSizeIterator<Item = u64>,
    ) -> Value {
        // SAFETY: the caller's promise; and this is the layout of those kinds.
        unsafe {
            let object = self.open(stamp.with_fields(0));
            self.push_bits((digits.len() * WORD) as u64);
            digits.for_each(|digit| self.push_bits(digit));
            object
        }
    }

    /// The most that [`Self::real`] takes.
    pub const REAL_WORDS: usize = 3;

    /// # Safety
    /// [`Self::REAL_WORDS`] must be left.
    #[inline(always)]
    pub unsafe fn real(&mut self, number: f64) -> Value {
        // SAFETY: the caller's promise; and a real is one digit.
        Value::small_real(number).unwrap_or_else(|| unsafe {
            self.digits(Stamp::new(Kind::Real, 0), [number.to_bits()].into_iter())
        })
    }

    /// The most that [`Self::wide`] takes.
    pub const WIDE_WORDS: usize = 4;

    /// An integer, in the one form that its size allows.
    ///
    /// # Safety
    /// [`Self::WIDE_WORDS`] must be left.
    #[inline]
    pub unsafe fn wide(&mut self, number: i128) -> Value {
        if let Some(small) = i64::try_from(number).ok().and_then(Value::checked_int) {
            return small;
        }
        let magnitude = number.unsigned_abs();
        let digits = [magnitude as u64, (magnitude >> 64) as u64];
        let count = if digits[1] == 0 { 1 } else { 2 };
        let stamp = Stamp::new(Kind::Big, u32::from(number < 0));
        // SAFETY: the caller's promise; and the count is not zero.
        unsafe { self.digits(stamp, digits.into_iter().take(count)) }
    }

    /// The size of an integer of one digit.
    pub const LONG_WORDS: usize = 3;

    /// # Safety
    /// [`Self::LONG_WORDS`] must be left, and the number must be outside 63 signed bits.
    #[inline(always)]
    pub unsafe fn long(&mut self, is_negative: bool, magnitude: u64) -> Value {
        // SAFETY: the caller's promise.
        unsafe { self.digits(Stamp::new(Kind::Big, is_negative.into()), [magnitude].into_iter()) }
    }

    /// An integer of at most `count` digits, which `write` puts in place. It says if the number is
    /// negative. The words of any leading zeros are left unused.
    ///
    /// # Safety
    /// Two words more than `count` must be left, and `write` must write each digit.
    #[inline(always)]
    pub unsafe fn computed(
        &mut self,
        count: usize,
        write: impl FnOnce(&mut [u64]) -> bool,
    ) -> Value {
        // SAFETY: the caller's promise; and this is the layout of a big integer.
        unsafe {
            let start = self.take(2 + count);
            let digits = slice::from_raw_parts_mut(start.add(2).pointer().cast::<u64>(), count);
            let is_negative = write(digits);
            let used = digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1);
            if used <= 1 {
                let magnitude = i128::from(digits.first().copied().unwrap_or(0));
                let number = i64::try_from(if is_negative { -magnitude } else { magnitude });
                if let Some(small) = number.ok().and_then(Value::checked_int) {
                    return small;
                }
            }
            start.set_bits(Stamp::new(Kind::Big, is_negative.into()).with_fields(0).bits());
            start.add(1).set_bits((used * WORD) as u64);
            Value::from_bits(start.address())
        }
    }

    /// The most that [`Self::big`] takes.
    pub fn big_words(number: &BigInt) -> usize {
        2 + number.iter_u64_digits().len()
    }

    /// As [`Self::wide`], at any size.
    ///
    /// # Safety
    /// Its [`Self::big_words`] must be left.
    pub unsafe fn big(&mut self, number: &BigInt) -> Value {
        if let Some(small) = i64::try_from(number).ok().and_then(Value::checked_int) {
            return small;
        }
        let stamp = Stamp::new(Kind::Big, u32::from(number.sign() == Sign::Minus));
        // SAFETY: the caller's promise; and only zero has no digit, and it is small.
        unsafe { self.digits(stamp, number.iter_u64_digits()) }
    }

    /// The size of [`Self::last_frame`].
    pub const LAST_FRAME_WORDS: usize = Continuation::OVERHEAD;

    /// A frame with no registers, and none below it.
    ///
    /// # Safety
    /// There must be room for it, and the return point must have no live register.
    pub unsafe fn last_frame(&mut self, return_address: ReturnAddress) -> Value {
        // SAFETY: the caller's promise; and this is the layout of a frame.
        unsafe {
            let frame = self.open(Stamp::new(Kind::Frame, 0).with_fields(0));
            self.push(Value::UNIT);
            self.push_bits(return_address.pc().to_bits());
            frame
        }
    }

    /// Copies the callers of `top`, down to the one at `bottom`, into a chain that ends in `rest`.
    /// Gives its first frame, or `None` if there is too little room or a return
    /// barrier is in the way.
    ///
    /// # Safety
    /// `top` must be the running frame, and this the newest room of the heap.
    #[inline(always)]
    pub(super) unsafe fn frames(
        &mut self,
        top: Frame,
        bottom: Frame,
        rest: Value,
    ) -> Option<Value> {
        let (first, mut frame) = (self.next, top);
        // SAFETY: each frame is the running one or below it, and is copied only if it fits. The
        // chain is given only when its last link is set.
        unsafe {
            loop {
                let return_address = frame.return_address();
                let count = return_address.point().frame.words().checked_sub(1)?;
                let words = Continuation::OVERHEAD + count;
                if self.next.address() + (words * WORD) as u64 > self.end.address() {
                    return None;
                }
                frame = frame.caller();
                self.open(Stamp::new(Kind::Frame, count as u32).with_fields(0));
                let link = self.take(1);
                self.push_bits(return_address.pc().to_bits());
                self.push_registers(frame, count);
                if frame == bottom {
                    link.set(rest);
                    return Some(Value::from_bits(first.address()));
                }
                link.set_bits(self.next.address());
            }
        }
    }

    #[inline(always)]
    pub(super) fn next(&self) -> Slot {
        self.next
    }
}

/// An unbounded integer as the heap holds it.
#[derive(Clone, Copy)]
pub enum Integer {
    Small(i64),
    /// Outside 63 signed bits. The digits are the magnitude's, least significant first.
    Big {
        is_negative: bool,
        digits: Items<u64>,
    },
}

impl Integer {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        if value.is_int() {
            return Some(Self::Small(value.as_int()));
        }
        let big = value.of_kind(Kind::Big)?;
        // SAFETY: a big integer has bytes.
        let digits = unsafe { big.digits() };
        Some(Self::Big { is_negative: big.header().stamp().tag() == 1, digits })
    }

    /// The low 64 bits, in two's complement.
    #[inline(always)]
    pub fn to_long(self) -> i64 {
        match self {
            Self::Small(number) => number,
            Self::Big { is_negative, digits } => {
                // SAFETY: a big integer has a digit.
                let low = unsafe { digits.get_unchecked(0) } as i64;
                if is_negative { low.wrapping_neg() } else { low }
            }
        }
    }

    pub fn words(self) -> usize {
        match self {
            Self::Small(_) => 1,
            Self::Big { digits, .. } => digits.len(),
        }
    }

    /// The number, if its magnitude is below 2^64.
    #[inline]
    pub fn to_wide(self) -> Option<i128> {
        match self {
            Self::Small(number) => Some(number.into()),
            Self::Big { is_negative, digits } => {
                let digit = i128::from(digits.get(0).filter(|_| digits.len() == 1)?);
                Some(if is_negative { -digit } else { digit })
            }
        }
    }

    pub fn to_big(self) -> BigInt {
        match self {
            Self::Small(number) => number.into(),
            Self::Big { is_negative, digits } => {
                let sign = if is_negative { Sign::Minus } else { Sign::Plus };
                // SAFETY: the slice is only read, and here.
                let digits = unsafe { digits.as_slice() };
                if let [digit] = *digits {
                    return BigInt::from_biguint(sign, digit.into());
                }
                let mut halves = vec![[0; 2]; digits.len()];
                for (pair, &digit) in halves.iter_mut().zip(digits) {
                    *pair = [digit as u32, (digit >> 32) as u32];
                }
                BigInt::from_slice(sign, halves.as_flattened())
            }
        }
    }
}
