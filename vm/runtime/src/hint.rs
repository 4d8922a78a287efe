//! Hints that keep the optimiser from making a handler worse, or that help the processor.
//! They have no effect on meaning.

/// Keeps the branch that leads here a branch.
///
/// As a conditional move, a choice of the next op would make all that follows wait for the
/// comparison, instead of running ahead on a prediction; and a failed check would be tested twice.
#[inline(always)]
pub fn keep_branch() {
    #[cfg(threaded)]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
}

/// Hides a loop's counter, so that the loop stays as it is written. For a few turns, unrolling it
/// or calling `memmove` costs more than it saves.
#[inline(always)]
pub fn opaque(counter: usize) -> usize {
    #[cfg(threaded)]
    let mut counter = counter;
    #[cfg(threaded)]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {} */", inout(reg) counter, options(nomem, nostack, preserves_flags));
    }
    counter
}

/// Starts to bring an address into the cache, on a processor that can be asked to.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it reads nothing, and faults on no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly));
    }
    let _ = address;
}

/// As [`prefetch`], for the address that a word holds. The word may never have been written.
///
/// # Safety
/// The word must be in memory that can be read.
#[inline(always)]
pub unsafe fn prefetch_target<T>(word: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the caller's promise.
    unsafe {
        std::arch::asm!(
            "mov {0}, [{0}]", "prefetcht0 [{0}]",
            inout(reg) word => _, options(nostack, readonly, preserves_flags),
        );
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: the caller's promise.
    unsafe {
        std::arch::asm!(
            "ldr {0}, [{0}]", "prfm pldl1keep, [{0}]",
            inout(reg) word => _, options(nostack, readonly, preserves_flags),
        );
    }
    let _ = word;
}
