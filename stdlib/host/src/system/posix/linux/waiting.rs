//! Waits that an interrupt can end.
//!
//! An interrupt is a flag and not a signal, so a run that may have one waits in naps. Any other
//! run simply blocks in the system.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use num_bigint::{BigInt, Sign};

use super::{Error, Result, Stream, choose};
use crate::{Host, Meter, Work};

const NAP: Duration = Duration::from_millis(20);

/// Waits until something happens to one of these, and says whether that was within the time.
fn poll_for(meter: &Meter, streams: &mut [PollFd], time: Duration) -> Result<bool> {
    let started = Instant::now();
    loop {
        let left = time.saturating_sub(started.elapsed());
        let turn = if meter.is_interruptible() { left.min(NAP) } else { left };
        let milliseconds = turn.as_nanos().div_ceil(1_000_000);
        match poll(streams, PollTimeout::try_from(milliseconds).unwrap_or(PollTimeout::MAX)) {
            Ok(0) if left.is_zero() => return Ok(false),
            Ok(0) | Err(Errno::EINTR) => meter.poll()?,
            result => return Ok(result? > 0),
        }
    }
}

impl Stream<'_> {
    /// Waits for an event if it may, and otherwise fails with `EAGAIN` unless the event holds.
    pub(super) fn expect(self, event: PollFlags, may_wait: bool) -> Result<()> {
        let time = if may_wait { Duration::MAX } else { Duration::ZERO };
        let holds = poll_for(self.meter, &mut [PollFd::new(self.descriptor, event)], time)?;
        if holds { Ok(()) } else { Err(Errno::EAGAIN.into()) }
    }

    /// Tries an operation until it no longer has to wait for the event, or once if it may not wait.
    pub(super) fn retry<T>(
        self,
        event: PollFlags,
        may_wait: bool,
        mut attempt: impl FnMut() -> Result<T>,
    ) -> Result<T> {
        loop {
            match attempt() {
                Err(Error::System(Errno::EINTR)) => {}
                Err(Error::System(Errno::EAGAIN)) if may_wait => self.expect(event, true)?,
                result => return result,
            }
            self.meter.poll()?;
        }
    }
}

/// Tries something until it gives a result, with ever longer naps between.
pub fn persist<T>(meter: &Meter, mut attempt: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    let mut nap = Duration::from_micros(100);
    loop {
        match attempt() {
            Ok(Some(result)) => return Ok(result),
            Ok(None) | Err(Error::System(Errno::EINTR)) => meter.poll()?,
            Err(error) => return Err(error),
        }
        thread::sleep(nap);
        nap = NAP.min(nap * 2);
    }
}

/// Makes a call that has no form that does not wait. If the run can be interrupted, the call is
/// made on a thread, which an interrupt leaves to finish alone.
pub fn aside<T: Send + 'static>(
    meter: &Meter,
    call: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    if !meter.is_interruptible() {
        return Ok(call());
    }
    let (running, ended) = mpsc::channel::<()>();
    let thread = thread::Builder::new().spawn(move || {
        let _running = running;
        call()
    })?;
    while ended.recv_timeout(NAP) == Err(RecvTimeoutError::Timeout) {
        meter.poll()?;
    }
    Ok(thread.join().map_err(|_| Errno::EIO)?)
}

/// Answers each question: four bytes of a descriptor, the highest first, and one that asks for
/// input, room for output, or urgent input. It waits until some answer is yes, or the time is up.
/// A negative time never is.
pub fn select(host: &mut Host, questions: &[u8], timeout: BigInt) -> Result<Vec<bool>> {
    const EVENTS: [PollFlags; 3] = [PollFlags::POLLIN, PollFlags::POLLOUT, PollFlags::POLLPRI];
    const QUESTION_BYTES: usize = 100;
    let questions = questions.as_chunks::<5>().0;
    host.meter.admit(questions.len() * QUESTION_BYTES)?;
    host.meter.work((questions.len() * QUESTION_BYTES) as Work)?;
    host.descriptors.show_output();
    let mut asked = Vec::new();
    for &[number @ .., event] in questions {
        let number = i32::from_be_bytes(number).into();
        host.descriptors.borrow(number)?;
        asked.push((number, choose(&EVENTS, event.into())?));
    }
    let time = match timeout.sign() {
        Sign::Minus => Duration::MAX,
        _ => timeout.try_into().map_or(Duration::MAX, Duration::from_nanos),
    };
    let started = Instant::now();
    let mut answers = vec![false; asked.len()];
    let mut watched: Vec<_> = (0..asked.len()).collect();
    loop {
        let watch = |&at: &usize| Ok(PollFd::new(host.descriptors.peek(asked[at].0)?, asked[at].1));
        let mut streams = watched.iter().map(watch).collect::<Result<Vec<_>>>()?;
        if !poll_for(&host.meter, &mut streams, time.saturating_sub(started.elapsed()))? {
            return Ok(answers);
        }
        // A hang-up lets a read or a write return at once. No urgent input can follow it.
        let mut events = streams.iter().map(|it| it.revents().unwrap_or(PollFlags::POLLERR));
        watched.retain(|&at| {
            let (wanted, found) = (asked[at].1, events.next().unwrap_or(PollFlags::empty()));
            answers[at] =
                found.contains(wanted) || wanted != PollFlags::POLLPRI && !found.is_empty();
            found.is_empty()
        });
        if answers.contains(&true) {
            return Ok(answers);
        }
    }
}
