//! What a host function costs. Each row of a table states it, and it is paid before the call.

use crate::adapter::Code;
use crate::{Cutoff, Datum, Host, Meter, Reply, Work};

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
    /// Calls a function that has this cost. With nothing to pay, that takes one test at most.
    #[inline(always)]
    pub(crate) fn call(self, code: Code, host: &mut Host, arguments: &[Datum]) -> Reply {
        let is_due = match self {
            Self::Constant | Self::Own => false,
            Self::Fixed(_) | Self::PerByte(_) => host.meter.is_counting(),
            Self::System(_) => true,
        };
        if is_due { self.pay_and_call(code, host, arguments) } else { code(host, arguments) }
    }

    #[inline(never)]
    fn pay_and_call(self, code: Code, host: &mut Host, arguments: &[Datum]) -> Reply {
        self.pay(arguments, &mut host.meter)?;
        code(host, arguments)
    }

    pub(crate) fn pay(self, arguments: &[Datum], meter: &mut Meter) -> Result<(), Cutoff> {
        match self {
            Self::Constant | Self::Own => Ok(()),
            Self::Fixed(work) => meter.work(work),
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

fn bytes(arguments: &[Datum]) -> usize {
    arguments.iter().map(|it| if let Datum::Bytes(bytes) = it { bytes.len() } else { 0 }).sum()
}
