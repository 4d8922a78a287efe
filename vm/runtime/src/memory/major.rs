//! The major collection: marks the old generation, then slides what is live to its start. It
//! expects an empty nursery.
//!
//! A bitmap has a bit for each live word. An object's new place is the number of bits set before
//! its own, so one pass both moves objects and corrects pointers, with no second space.
//!
//! The mark stack is of a fixed size. An object that it has no room for waits in a second bitmap,
//! so marking takes the same memory whatever the shape of the data.

use super::buffer::Buffer;
use super::{HeapFull, Object, Roots, Slot, Value, WORD};
use crate::code::Masks;
use crate::hint::prefetch;

const BITS: usize = u64::BITS as usize;

/// The mark stack has an entry for each of this many words of the old generation.
const WORDS_PER_ENTRY: usize = 128;
/// It takes back at most this many from the overflow at once, and has room for as many again.
const BATCH: usize = 4 * BITS;

/// Which words of the old generation are live.
pub(super) struct Marks {
    /// Where the old generation was when it was marked, and how many words it had.
    start: Slot,
    words: usize,
    bits: Vec<u64>,
    /// For each word of `bits`, how many bits are set before it.
    before: Vec<u64>,
    live: usize,
}

/// The marked objects whose slots are yet to be read.
struct Pending {
    /// Its capacity never changes.
    stack: Vec<Object>,
    /// A bit for the first word of each object that the stack had no room for.
    overflow: Vec<u64>,
    /// No word of `overflow` before this one has a bit set.
    first_overflow: usize,
    start: Slot,
}

impl Pending {
    #[inline(always)]
    fn push(&mut self, object: Object) {
        if self.stack.len() < self.stack.capacity() {
            self.stack.push(object);
        } else {
            let index = object.start().words_from(self.start);
            self.overflow[index / BITS] |= 1 << (index % BITS);
            self.first_overflow = self.first_overflow.min(index / BITS);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Object> {
        if self.stack.is_empty() && self.first_overflow < self.overflow.len() {
            self.refill();
        }
        self.stack.pop()
    }

    /// Moves the lowest objects that have overflowed, if there are any, to the empty stack.
    #[cold]
    fn refill(&mut self) {
        while self.stack.len() + BITS <= BATCH
            && let Some(word) = self.overflow.get_mut(self.first_overflow)
        {
            let mut bits = std::mem::take(word);
            while bits != 0 {
                let index = self.first_overflow * BITS + bits.trailing_zeros() as usize;
                // SAFETY: `push` set this bit for an object.
                self.stack.push(unsafe { Object::at(self.start.add(index)) });
                bits &= bits - 1;
            }
            self.first_overflow += 1;
        }
    }
}

fn with_capacity<T>(count: usize) -> Result<Vec<T>, HeapFull> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| HeapFull)?;
    Ok(items)
}

fn zeros(count: usize) -> Result<Vec<u64>, HeapFull> {
    let mut items = with_capacity(count)?;
    items.resize(count, 0);
    Ok(items)
}

impl Marks {
    /// Marks the `words` words from `start`. Fails if the system has no memory to do it with.
    pub fn find(start: Slot, words: usize, roots: &mut Roots) -> Result<Self, HeapFull> {
        let (chunks, masks) = (words / BITS + 1, roots.masks);
        let mut marks = Self { start, words, bits: zeros(chunks)?, before: Vec::new(), live: 0 };
        let stack = with_capacity(2 * BATCH + words / WORDS_PER_ENTRY)?;
        let mut pending =
            Pending { stack, overflow: zeros(chunks)?, first_overflow: chunks, start };
        // SAFETY: a root holds a value.
        roots.for_each(|root| marks.reach(unsafe { root.get() }, &mut pending));
        marks.trace(masks, &mut pending);
        // That bitmap is done with, and of just the size that the counts need.
        marks.before = pending.overflow;
        for (bits, before) in marks.bits.iter().zip(&mut marks.before) {
            *before = marks.live as u64;
            marks.live += bits.count_ones() as usize;
        }
        Ok(marks)
    }

    /// Marks all that the pending objects reach.
    ///
    /// Reading an object misses the cache more often than not. So each waits in a short queue,
    /// while the processor fetches it and the others there. A longer queue would mix the walks of
    /// many subtrees, whose branches the processor then cannot guess.
    fn trace(&mut self, masks: &Masks, pending: &mut Pending) {
        const AHEAD: usize = 8;
        let (mut queue, mut taken, mut given) = ([None; AHEAD], 0, 0);
        loop {
            while given - taken < AHEAD
                && let Some(object) = pending.pop()
            {
                prefetch(object.start().pointer());
                queue[given % AHEAD] = Some(object);
                given += 1;
            }
            let Some(object) = queue[taken % AHEAD].take() else { return };
            taken += 1;
            self.mark_words(object);
            // SAFETY: only slots that hold values are visited.
            let reach = |slot: Slot| self.reach(unsafe { slot.get() }, pending);
            if object.header().is_plain() {
                // The last field waits longest, so a list's items do not pile up.
                object.fields().slots().rev().for_each(reach);
            } else {
                object.for_each_slot(masks, reach);
            }
        }
    }

    pub fn live_words(&self) -> usize {
        self.live
    }

    /// If `value` points at an old object that is not marked, marks its first word, and has it wait.
    #[inline(always)]
    fn reach(&mut self, value: Value, pending: &mut Pending) {
        let Some(index) = self.index_of(value) else { return };
        let (chunk, bit) = (&mut self.bits[index / BITS], 1 << (index % BITS));
        if *chunk & bit == 0 {
            *chunk |= bit;
            // SAFETY: a pointer points at an object.
            pending.push(unsafe { Object::at(self.start.add(index)) });
        }
    }

    #[inline(always)]
    fn mark_words(&mut self, object: Object) {
        let index = object.start().words_from(self.start);
        let (mut chunk, mut bit, mut words) = (index / BITS, index % BITS, object.words());
        while bit + words >= BITS {
            self.bits[chunk] |= u64::MAX << bit;
            (chunk, bit, words) = (chunk + 1, 0, words - (BITS - bit));
        }
        self.bits[chunk] |= ((1 << words) - 1) << bit;
    }

    /// The first live word from `index` on, or the end.
    #[inline(always)]
    fn next_live(&self, index: usize) -> usize {
        let (mut chunk, rest) = (index / BITS, self.bits[index / BITS] >> (index % BITS));
        if rest != 0 {
            return index + rest.trailing_zeros() as usize;
        }
        loop {
            chunk += 1;
            match self.bits.get(chunk) {
                Some(0) => {}
                Some(bits) => return chunk * BITS + bits.trailing_zeros() as usize,
                None => return self.words,
            }
        }
    }

    /// How many words at the start are all live, and so keep their places.
    fn dense_prefix(&self) -> usize {
        let full = self.bits.iter().take_while(|&&bits| bits == u64::MAX).count();
        full * BITS + self.bits[full].trailing_ones() as usize
    }

    /// Slides the live objects to `start`, and corrects every pointer to them.
    ///
    /// # Safety
    /// The words that were marked must now be at `start`, and otherwise unchanged.
    pub unsafe fn compact(&self, start: Slot, roots: &mut Roots) {
        // Each pointer takes a count of bits, for which the oldest x86-64 has no instruction.
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "popcnt")]
            unsafe fn counting_quickly(marks: &Marks, start: Slot, roots: &mut Roots) {
                // SAFETY: the promise of the caller of `compact`.
                unsafe { marks.slide(start, roots) }
            }
            // SAFETY: the processor has just been found to have it; and the caller's promise.
            return unsafe { counting_quickly(self, start, roots) };
        }
        // SAFETY: the caller's promise.
        unsafe { self.slide(start, roots) }
    }

    /// # Safety
    /// As for [`Self::compact`].
    #[inline(always)]
    unsafe fn slide(&self, start: Slot, roots: &mut Roots) {
        let dense = self.dense_prefix();
        // SAFETY: only slots that hold values are visited, and all that is live is moved below.
        let correct = |slot| unsafe { self.correct(slot, start, dense) };
        roots.for_each(correct);
        let (mut from, mut to) = (self.next_live(0), 0);
        while from < self.words {
            // SAFETY: a run of live words starts with an object, and its new place is no higher.
            unsafe {
                let object = Object::at(start.add(from));
                let words = object.words();
                if object.header().is_plain() {
                    for slot in object.fields().slots() {
                        self.correct(slot, start, dense);
                    }
                } else {
                    object.for_each_slot(roots.masks, correct);
                }
                if from != to {
                    object.start().copy_to(start.add(to), words);
                }
                (from, to) = (self.next_live(from + words), to + words);
            }
        }
    }

    /// Makes a slot point at where its object will be, from `start`.
    ///
    /// # Safety
    /// The slot must hold a value, and the object must be moved there.
    #[inline(always)]
    unsafe fn correct(&self, slot: Slot, start: Slot, dense: usize) {
        // SAFETY: the caller's promise.
        unsafe {
            if let Some(index) = self.index_of(slot.get()) {
                slot.set_bits(start.address() + (self.new_place(index, dense) * WORD) as u64);
            }
        }
    }

    /// Which of the marked words `value` points at, if any.
    #[inline(always)]
    pub fn index_of(&self, value: Value) -> Option<usize> {
        let index = Buffer::index_of(self.start, value);
        (index < self.words as u64).then_some(index as usize)
    }

    /// Where the object at `index` will be after compaction, if it is live.
    pub fn destination(&self, index: usize) -> Option<usize> {
        (self.bits[index / BITS] >> (index % BITS) & 1 == 1).then(|| self.new_place(index, 0))
    }

    #[inline(always)]
    fn new_place(&self, index: usize, dense: usize) -> usize {
        if index < dense {
            return index;
        }
        let earlier = self.bits[index / BITS] & ((1 << (index % BITS)) - 1);
        self.before[index / BITS] as usize + earlier.count_ones() as usize
    }
}
