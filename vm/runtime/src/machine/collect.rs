//! The slow paths that find memory: for an object, for the stack, and for work outside the heap.
//!
//! Each ends by telling the meter what it has cost, and how much memory the limit now leaves.

use super::{State, Stop};
use crate::FaultKind;
use crate::memory::{Heap, Room, Roots, WORD};

impl State {
    /// Collects at the running op, and leaves room for `young` and for `old` words.
    ///
    /// # Safety
    /// The registers must be the machine's, as that op found them. No value, view of an object or
    /// [`Room`] that was got before may be used afterwards.
    pub unsafe fn collect(&mut self, young: usize, old: usize) -> Result<(), Stop> {
        // SAFETY: the caller's promise.
        unsafe {
            self.collect_minor();
            if self.heap.is_major_due(old) {
                self.trim_stack();
                self.collect_major(old)?;
            }
        }
        self.heap.reopen(young, old)?;
        self.settle()
    }

    /// # Safety
    /// As for [`Self::collect`].
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn collect_and_reserve(&mut self, words: usize) -> Result<Room, Stop> {
        // SAFETY: the caller's promise. A collection leaves the nursery empty.
        unsafe {
            if self.heap.is_large(words) {
                self.collect(0, words)?;
                return Ok(self.heap.reserve_old(words));
            }
            self.collect(words, 0)?;
            self.heap.reserve(&mut self.regs.hp, words).ok_or(Stop::HeapFull)
        }
    }

    /// Doubles the stack, or near the heap limit takes most of what is left.
    ///
    /// # Safety
    /// As for [`Self::collect`].
    pub(super) unsafe fn grow_stack(&mut self) -> Result<(), Stop> {
        self.heap.share_with_host(self.host.held_bytes(), &self.stack);
        let words = self.stack.words();
        if self.heap.spare_words(&self.stack) < 2 * words {
            // SAFETY: the caller's promise.
            unsafe { self.collect_all()? };
        }
        let mut extra = words.min(self.heap.spare_words(&self.stack) / 8 * 7);
        self.regs.fp = loop {
            if extra < words / 16 {
                return Err(Stop::HeapFull);
            }
            match self.heap.resize_stack(&mut self.stack, self.regs.fp, words + extra) {
                Some(top) => break top,
                None => extra /= 2,
            }
        };
        if self.heap.is_oversized(&self.stack) {
            // SAFETY: the caller's promise.
            unsafe { self.collect_all()? };
        }
        self.settle()
    }

    /// Gives the system all that the heap can spare. Fails if that is no more than it had.
    ///
    /// # Safety
    /// As for [`Self::collect`].
    pub(super) unsafe fn make_room(&mut self) -> Result<(), Stop> {
        let before = self.host.meter.room();
        self.trim_stack();
        // SAFETY: the caller's promise.
        unsafe { self.collect_all()? };
        self.heap.release_free_pages();
        self.settle()?;
        if self.host.meter.room() > before { Ok(()) } else { Err(Stop::HeapFull) }
    }

    /// Frees all that is unreachable, as the program has asked.
    ///
    /// # Safety
    /// As for [`Self::collect`].
    pub unsafe fn collect_on_request(&mut self) -> Result<(), Stop> {
        // SAFETY: the caller's promise.
        unsafe { self.collect_all()? };
        self.settle()
    }

    /// Gives back the memory of a deep recursion that is over, if the heap could miss it.
    pub fn trim_stack(&mut self) {
        let (words, needed) = (self.stack.words(), self.stack.words_needed(self.regs.fp));
        if words > 2 * needed && words * WORD > self.heap.max_bytes() / 16 {
            let top = self.heap.resize_stack(&mut self.stack, self.regs.fp, needed + needed / 4);
            self.regs.fp = top.unwrap_or(self.regs.fp);
        }
    }

    /// Tells the meter how much memory may be used outside the heap.
    pub fn measure_room(&mut self) {
        self.heap.share_with_host(self.host.held_bytes(), &self.stack);
        self.host.meter.set_room(self.heap.room_outside(&self.stack));
    }

    fn settle(&mut self) -> Result<(), Stop> {
        self.measure_room();
        Ok(self.host.meter.work(self.heap.take_work())?)
    }

    /// # Safety
    /// As for [`Self::collect`].
    unsafe fn collect_all(&mut self) -> Result<(), Stop> {
        // SAFETY: the caller's promise.
        unsafe {
            self.collect_minor();
            self.collect_major(0)?;
        }
        Ok(self.heap.reopen(0, 0)?)
    }

    /// # Safety
    /// As for [`Self::collect`].
    unsafe fn collect_minor(&mut self) {
        self.heap.share_with_host(self.host.held_bytes(), &self.stack);
        let next = self.regs.hp;
        // SAFETY: the caller's promise.
        unsafe {
            let (heap, mut roots) = self.heap_and_roots();
            heap.collect_minor(next, &mut roots);
        }
        self.regs.hp = self.heap.first();
    }

    /// # Safety
    /// As for [`Self::collect_minor`], which must have just run.
    unsafe fn collect_major(&mut self, extra: usize) -> Result<(), Stop> {
        // SAFETY: the caller's promise.
        unsafe {
            let (heap, mut roots) = self.heap_and_roots();
            heap.collect_major(&mut roots, extra)?;
            heap.is_sound(&mut roots).then_some(()).ok_or(FaultKind::HeapCheck)?;
        }
        if self.reports_collections {
            let report = format!("GC: {} bytes live\n", self.heap.old_bytes());
            // A report that cannot be written must not disturb the program.
            _ = self.host.write_stderr(report.as_bytes());
        }
        Ok(())
    }

    /// # Safety
    /// The registers must be the machine's, as the running op found them.
    unsafe fn heap_and_roots(&mut self) -> (&mut Heap, Roots<'_>) {
        let Self { heap, stack, regs, code, immortal, .. } = self;
        // SAFETY: the caller's promise.
        (heap, unsafe { Roots::new(stack, regs.fp, code.live(regs.pc), &code.masks, immortal) })
    }
}
