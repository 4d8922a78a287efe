//! What a host function costs. Each row of a table states it, and it is paid before the call.

use crate::{Cutoff, Datum, Meter, Work};

/// A call of the operating system that does not wait.
pub(crate) const SYSTEM_CALL: Work = 2_000;

#[derive(Clone, Copy)]
pub(crate) enum Cost {
    /// No more than the call itself, for which the engine pays. It also pays to copy a big integer
    /// in, and any result out.
    Constant,
    Fixed(Work),
    /// This much for each byte of the strings among the arguments.
    PerByte(Work),
    /// This many calls of the system, which is given copies of the strings among the arguments.
    System(Work),
    /// The function pays through the [`Meter`], and has it admit any memory that it needs.
    Own,
}

impl Cost {
    #[inline(always)]
    pub(crate) fn pay(self, arguments: &[Datum], meter: &mut Meter) -> Result<(), Cutoff> {
        match self {
            Self::Constant | Self::Own => Ok(()),
            Self::Fixed(work) => meter.work(work),
            Self::PerByte(_) if !meter.is_counting() => Ok(()),
            Self::PerByte(work) => meter.work(work * bytes(arguments) as Work),
            Self::System(calls) => {
                const COPIES: usize = 4;
                let copied = bytes(arguments).saturating_mul(COPIES);
                meter.admit(copied)?;
                meter.work(calls * SYSTEM_CALL + copied as Work)
            }
        }
    }
}

#[inline]
fn bytes(arguments: &[Datum]) -> usize {
    arguments.iter().map(|it| if let Datum::Bytes(bytes) = it { bytes.len() } else { 0 }).sum()
}
