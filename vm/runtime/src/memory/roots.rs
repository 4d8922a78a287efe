//! The slots outside the heap through which a program can reach it.

use super::{Frame, Immortal, Slot, Stack};
use crate::code::{Mask, Masks, ReturnAddress};

/// Invariant: `top` is the running frame of `stack`, and `live` is its live registers. So each slot
/// that is visited holds a value.
pub struct Roots<'a> {
    pub(super) stack: &'a mut Stack,
    pub(super) top: Frame,
    live: Mask,
    pub(super) masks: &'a Masks,
    pub(super) immortal: &'a Immortal,
}

impl<'a> Roots<'a> {
    /// # Safety
    /// The arguments must meet the invariant.
    pub unsafe fn new(
        stack: &'a mut Stack,
        top: Frame,
        live: Mask,
        masks: &'a Masks,
        immortal: &'a Immortal,
    ) -> Self {
        Self { stack, top, live, masks, immortal }
    }

    /// Visits each root that may point into the nursery, leaving globals to the write barrier.
    ///
    /// # Safety
    /// `visit` must make it point elsewhere.
    pub(super) unsafe fn for_each_new(&mut self, mut visit: impl FnMut(Slot)) {
        let masks = self.masks;
        visit(self.stack.rest_slot());
        masks.for_each(self.live, |register| visit(self.top.slot(register)));
        let scan = |frame: Frame, waiting: ReturnAddress| {
            masks.for_each(waiting.point().live, |register| visit(frame.slot(register)));
        };
        // SAFETY: by the invariant, and the caller's promise.
        unsafe { self.stack.scan_new_frames(self.top, scan) };
    }

    /// Visits every root once.
    pub(super) fn for_each(&mut self, mut visit: impl FnMut(Slot)) {
        self.stack.lift_barriers();
        self.immortal.globals().iter().for_each(|global| visit(global.slot()));
        visit(self.stack.rest_slot());
        self.masks.for_each(self.live, |register| visit(self.top.slot(register)));
        // SAFETY: by the invariant.
        for (frame, waiting) in unsafe { self.stack.callers(self.top) } {
            self.masks.for_each(waiting.point().live, |register| visit(frame.slot(register)));
        }
    }
}
