//! The two generations, the write barrier, and the memory that the limit allows them.
//!
//! Invariants:
//! - the old generation has room for all that may be allocated before the next minor collection;
//! - a slot outside the nursery that points into it is on the stack, or remembered.

use std::mem::offset_of;
use std::time::Instant;

use miniml_host::Work;

use super::buffer::Buffer;
use super::check::{self, Stress};
use super::major::Marks;
use super::remembered::Remembered;
use super::sizing::{self, LEAST_THRESHOLD, NurserySize};
use super::weak::WeakLists;
use super::{Frame, Items, Mutable, Place, Room, Roots, Slot, Stack, Value, WORD, minor};
use crate::Stats;
use crate::tier::layout::Nursery;

const REMEMBERED_SLOTS: usize = 32 << 10;
/// Work outside the heap may always take this much, however small or full the heap is.
const LEAST_ROOM_OUTSIDE: usize = 1 << 20;

/// What a collection costs to start, and for each word that it copies or traces.
const COLLECTION_WORK: Work = 500;
const WORD_WORK: Work = 6;

/// The heap limit has been reached, or the system has no more memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapFull;

/// The allocation pointer, `next` below, is kept by the running machine in a register.
pub struct Heap {
    /// Allocation in the nursery stops here.
    limit: Slot,
    nursery: Buffer,
    nursery_end: Slot,
    /// How much of the nursery is used.
    young: NurserySize,
    remembered: Remembered,
    /// Where allocation in the nursery began.
    first: Slot,
    old: Buffer,
    old_words: usize,
    /// A major collection is due when the old generation has more words than this.
    threshold: usize,
    /// The words of `old` that may have been written to, and so are resident.
    touched: usize,
    max_bytes: usize,
    /// The words that the host holds, which count toward that limit.
    held: usize,
    /// What has been done here that is not yet paid for.
    work: Work,
    stress: Option<Stress>,
    stats: Stats,
    pub weak: WeakLists,
}

impl Heap {
    pub const LIMIT_OFFSET: usize = offset_of!(Self, limit);
    pub const REMEMBERED_OFFSETS: [usize; 2] = {
        let [next, end] = Remembered::OFFSETS;
        [offset_of!(Self, remembered) + next, offset_of!(Self, remembered) + end]
    };

    pub fn new(max_bytes: usize, is_stressed: bool) -> Self {
        let max_words = max_bytes / WORD;
        let young = NurserySize::new(max_words, is_stressed);
        let nursery = Buffer::new(young.most());
        let threshold = LEAST_THRESHOLD.min(max_words / 2);
        Self {
            limit: nursery.slot(if is_stressed { 0 } else { young.now() }),
            remembered: Remembered::with_capacity(REMEMBERED_SLOTS.max(nursery.len() / 16)),
            first: nursery.start(),
            nursery_end: nursery.slot(nursery.len()),
            old: Buffer::new(threshold + nursery.len()),
            old_words: 0,
            nursery,
            young,
            threshold,
            touched: 0,
            max_bytes,
            held: 0,
            work: 0,
            stress: is_stressed.then(Stress::default),
            stats: Stats::default(),
            weak: WeakLists::EMPTY,
        }
    }

    /// The allocation pointer, when the nursery is empty.
    pub fn first(&self) -> Slot {
        self.first
    }

    pub fn nursery(&self) -> Nursery {
        Nursery { start: self.nursery.start().address(), bytes: (self.nursery.len() * WORD) as u64 }
    }

    pub fn max_bytes(&self) -> usize {
        self.max_bytes
    }

    pub fn old_bytes(&self) -> usize {
        self.old_words * WORD
    }

    /// The work done since the last call. Stress is a test of the machine, and costs nothing.
    pub fn take_work(&mut self) -> Work {
        let work = std::mem::take(&mut self.work);
        if self.stress.is_some() { 0 } else { work }
    }

    pub fn stats(&self, next: Slot) -> Stats {
        let mut stats = self.stats;
        stats.allocated_bytes += (next.words_from(self.first) * WORD) as u64;
        stats.peak_old_bytes = stats.peak_old_bytes.max((self.old_words * WORD) as u64);
        stats
    }

    /// Whether this many words are born old, because copying them would cost too much.
    #[inline]
    pub fn is_large(&self, words: usize) -> bool {
        words > self.young.least() / 8
    }

    #[inline(always)]
    pub fn has_room(&self, next: Slot, words: usize) -> bool {
        next.address() + (words * WORD) as u64 <= self.limit.address()
    }

    /// Reserves words, which must not be large, in the nursery.
    ///
    /// # Safety
    /// `next` must be the allocation pointer.
    #[inline(always)]
    pub unsafe fn reserve(&self, next: &mut Slot, words: usize) -> Option<Room> {
        self.has_room(*next, words).then(|| {
            // SAFETY: the nursery is free from the allocation pointer up to the limit.
            let room = unsafe { Room::new(*next, words) };
            *next = room.end();
            room
        })
    }

    /// Lends `fill` the rest of the nursery, and keeps what it used if it succeeds.
    ///
    /// # Safety
    /// `next` must be the allocation pointer.
    #[inline(always)]
    pub unsafe fn try_fill<T>(
        &self,
        next: &mut Slot,
        fill: impl FnOnce(&mut Room) -> Option<T>,
    ) -> Option<T> {
        // SAFETY: the nursery is free from the allocation pointer up to the limit.
        let mut room = unsafe { Room::between(*next, self.limit) };
        let result = fill(&mut room)?;
        *next = room.next();
        Some(result)
    }

    /// Reserves the words in the old generation that [`Self::reopen`] has just set aside.
    ///
    /// # Safety
    /// The nursery must be empty until the room is filled.
    pub unsafe fn reserve_old(&mut self, words: usize) -> Room {
        let start = self.old.slot(self.old_words);
        self.old_words += words;
        assert!(self.old_words + self.limit.words_from(self.first) <= self.old.len());
        self.stats.allocated_bytes += (words * WORD) as u64;
        // SAFETY: just checked, and the caller's promise.
        unsafe { Room::new(start, words) }
    }

    #[inline(always)]
    fn is_young(&self, value: Value) -> bool {
        Buffer::index_of(self.nursery.start(), value) < self.nursery.len() as u64
    }

    #[inline(always)]
    fn is_in_nursery(&self, slot: Slot) -> bool {
        self.nursery.start() <= slot && slot < self.nursery_end
    }

    /// Writes through the barrier. Writes nothing, and fails, if a collection must come first.
    #[inline(always)]
    pub fn store(&mut self, place: Place, value: Value) -> Option<()> {
        // A slot that already points into the nursery is already remembered.
        if value.as_object().is_some_and(|object| self.is_in_nursery(object.start()))
            && !self.is_in_nursery(place.slot())
            && !self.is_young(place.get())
        {
            self.remembered.push(place.slot())?;
        }
        // SAFETY: the place is remembered if it needs to be.
        unsafe { place.set(value) };
        Some(())
    }

    /// As [`Self::store`], between runs, when no collection can make room to remember the slot.
    pub fn store_at_rest(&mut self, place: Place, value: Value) {
        while self.store(place, value).is_none() {
            self.remembered = self.remembered.enlarged();
        }
    }

    /// As [`Self::store`], for runs of equal length. It cannot fail just after a collection.
    pub fn copy(&mut self, source: Items<Value>, target: Items<Mutable>) -> Option<()> {
        assert_eq!(source.len(), target.len());
        if !self.is_in_nursery(target.start()) {
            for (from, to) in source.slots().zip(target.slots()) {
                // SAFETY: both are fields, which hold values.
                if unsafe { self.is_young(from.get()) && !self.is_young(to.get()) } {
                    self.remembered.push(to)?;
                }
            }
        }
        // SAFETY: the lengths are equal, and each place is remembered if it needs to be.
        unsafe { target.start().pointer().copy_from(source.start().pointer(), source.len()) };
        Some(())
    }

    /// Empties the nursery, and closes it until [`Self::reopen`].
    ///
    /// # Safety
    /// `next` must be the allocation pointer. No value, view of an object or [`Room`] that was got
    /// before may be used afterwards, but for those in the roots.
    pub unsafe fn collect_minor(&mut self, next: Slot, roots: &mut Roots) {
        let (started, old_end) = (Instant::now(), self.old.slot(self.old_words));
        self.stats = self.stats(next);
        // SAFETY: these are the heap's invariants.
        let new_end =
            unsafe { minor::collect(&self.nursery, self.remembered.slots(), roots, old_end) };
        // SAFETY: that collection has just run.
        unsafe { self.weak.after_minor(&self.nursery) };
        self.remembered.clear();
        let promoted = new_end.words_from(old_end);
        self.old_words += promoted;
        self.touched = self.touched.max(self.old_words);
        self.young.after_minor(next.words_from(self.first), promoted);
        let passed = next.words_from(self.first) / 2 + roots.stack.largest_frame();
        self.work += COLLECTION_WORK + passed as Work + WORD_WORK * promoted as Work;
        if self.stress.is_some() {
            // Going on from here leaves the poison in place for a stale pointer to meet.
            let index = |slot: Slot| slot.words_from(self.nursery.start());
            // SAFETY: all that was live there has been copied.
            unsafe { check::poison(&self.nursery, index(self.first)..index(next)) };
            self.first =
                if index(next) < self.nursery.len() / 2 { next } else { self.nursery.start() };
        }
        self.limit = self.first;
        self.stats.promoted_bytes += (promoted * WORD) as u64;
        self.stats.minor_collections += 1;
        self.stats.minor_time += started.elapsed();
    }

    /// Whether a major collection should come before `extra` more words are born old.
    pub fn is_major_due(&self, extra: usize) -> bool {
        self.old_words.saturating_add(extra) > self.threshold
            || self.stress.as_ref().is_some_and(Stress::wants_major)
    }

    /// Collects the old generation, and sizes it for what is live and `extra` more words. The
    /// heap stays usable if this fails.
    ///
    /// # Safety
    /// As for [`Self::collect_minor`], which must have just run.
    pub unsafe fn collect_major(
        &mut self,
        roots: &mut Roots,
        extra: usize,
    ) -> Result<(), HeapFull> {
        let started = Instant::now();
        self.stats = self.stats(self.first);
        let marks = Marks::find(self.old.start(), self.old_words, roots)?;
        let live = marks.live_words();
        let traced = live + roots.stack.depth(roots.top);
        let fits = self.plan(live, extra, traced, roots.stack);
        // SAFETY: planning has at most moved the marked words, all together.
        unsafe {
            self.weak.before_compaction(&marks, self.old.start());
            marks.compact(self.old.start(), roots);
        }
        if let Some(stress) = &mut self.stress {
            // SAFETY: all that is live has slid below those words.
            unsafe { check::poison(&self.old, live..self.old_words) };
            stress.note_major(traced);
        }
        let swept = self.old_words / 16 + roots.immortal.globals().len();
        self.work += COLLECTION_WORK + swept as Work + WORD_WORK * traced as Work;
        self.old_words = live;
        self.stats.major_collections += 1;
        self.stats.major_time += started.elapsed();
        fits
    }

    /// Sets the threshold for the next major collection, and gets the memory for it.
    fn plan(
        &mut self,
        live: usize,
        extra: usize,
        traced: usize,
        stack: &Stack,
    ) -> Result<(), HeapFull> {
        // With less free than this, the program would do little but collect.
        let least = live.saturating_add(extra).saturating_add(live / 16);
        self.young.after_major(live);
        let resident = self.touched.saturating_sub(self.young.now());
        let wanted = sizing::threshold(least, traced, resident);
        let mut threshold = wanted.min(self.budget(stack));
        self.threshold = 0;
        while threshold >= least {
            if self.old.resize(self.old_words.max(threshold + self.nursery.len())) {
                (self.threshold, self.touched) = (threshold, self.touched.min(self.old.len()));
                return Ok(());
            }
            threshold = threshold.checked_sub(threshold / 8 + 1).ok_or(HeapFull)?;
        }
        Err(HeapFull)
    }

    /// The most words that the limit leaves for the old generation.
    fn budget(&self, stack: &Stack) -> usize {
        self.budget_with_host(stack).saturating_sub(self.held)
    }

    /// The same, for the old generation and what the host holds together.
    fn budget_with_host(&self, stack: &Stack) -> usize {
        let words = self.max_bytes / WORD;
        let bitmaps = words / 32;
        words.saturating_sub(bitmaps + 2 * self.nursery.len() + stack.words())
    }

    /// Notes how much memory the host holds now, at the expense of the old generation.
    pub fn share_with_host(&mut self, bytes: usize, stack: &Stack) {
        if std::mem::replace(&mut self.held, bytes / WORD) < self.held {
            self.threshold = self.threshold.min(self.budget(stack));
        }
    }

    /// The words that the limit leaves unused.
    pub fn spare_words(&self, stack: &Stack) -> usize {
        self.budget(stack).saturating_sub(self.old_words)
    }

    /// The bytes that an op may use outside the heap, until the next collection: what is not yet
    /// resident, and a sixteenth of the limit more, so that a full heap leaves some too.
    pub fn room_outside(&self, stack: &Stack) -> usize {
        let allowed = self.budget_with_host(stack) + self.max_bytes / WORD / 16;
        let unused = allowed.saturating_sub(self.touched).saturating_mul(WORD);
        unused.saturating_add(LEAST_ROOM_OUTSIDE).saturating_sub(self.held * WORD)
    }

    /// Gives the system the memory of the old generation that holds no object.
    pub fn release_free_pages(&mut self) {
        // SAFETY: no object lies past the end of the old generation.
        unsafe { self.old.release(self.old_words..self.touched) };
        self.touched = self.old_words;
    }

    /// Resizes the stack at the expense of the old generation. Says where `top` now is.
    pub fn resize_stack(&mut self, stack: &mut Stack, top: Frame, words: usize) -> Option<Frame> {
        let top = stack.resize(top, words)?;
        self.work += words as Work;
        self.threshold = self.threshold.min(self.budget(stack));
        self.stats.peak_stack_bytes =
            self.stats.peak_stack_bytes.max((stack.words() * WORD) as u64);
        Some(top)
    }

    /// Whether the old generation holds memory that the limit no longer allows it.
    pub fn is_oversized(&self, stack: &Stack) -> bool {
        self.old.len() > self.budget(stack) + self.nursery.len()
    }

    /// Opens the nursery after a collection, with room for `young` words in it and `old` words in
    /// the old generation.
    pub fn reopen(&mut self, young: usize, old: usize) -> Result<(), HeapFull> {
        let first = self.first.words_from(self.nursery.start());
        let promotable = (self.old.len() - self.old_words).checked_sub(old).ok_or(HeapFull)?;
        self.touched = self.touched.max(self.old_words + old);
        let mut words = promotable.min(self.young.now() - first);
        if let Some(stress) = &mut self.stress {
            words = words.min(young + stress.allowance());
        }
        self.limit = self.nursery.slot(first + words);
        if young <= words { Ok(()) } else { Err(HeapFull) }
    }

    /// Whether the heap passes its check. Only stress asks for one.
    ///
    /// # Safety
    /// A major collection must have just run.
    pub unsafe fn is_sound(&self, roots: &mut Roots) -> bool {
        // SAFETY: the caller's promise.
        self.stress.is_none() || unsafe { check::is_sound(&self.old, self.old_words, roots) }
    }
}
