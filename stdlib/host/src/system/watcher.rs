//! Gets buffered output out while the program is busy, and before a signal ends the process.
//!
//! The program's thread may be anywhere: in a loop, in a read, in one long multiplication. So two
//! other threads do the work. One empties the buffers at intervals. The other waits for signals,
//! and never writes, so that a full pipe cannot keep it from ending the process.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::platform::HeldSignals;
use super::writer::Outlet;

/// The longest that output stays in a buffer.
const INTERVAL: Duration = Duration::from_millis(40);
/// How long a signal waits for a reader to make room for the last of the output.
const GRACE: Duration = Duration::from_secs(1);
const STACK_BYTES: usize = 128 << 10;

/// How many threads have been spawned and have yet to reach their work. Until then, each may hold
/// a lock of Rust's runtime.
static STARTING: AtomicUsize = AtomicUsize::new(0);

/// Asks for the buffers to be emptied now. Dropping it says that they have been.
type Request = Sender<()>;

/// Watches until it is dropped, on the thread that started it.
pub struct Watcher {
    signals: HeldSignals,
    /// Locked from when a signal is caught until it has had its effect, and while the second thread
    /// is spawned.
    delivery: Arc<Mutex<()>>,
}

impl Watcher {
    /// The process must have no other thread yet, or a signal might go straight to that.
    pub fn start(outlets: Vec<Arc<Outlet>>) -> io::Result<Self> {
        let watcher = Self { signals: HeldSignals::hold()?, delivery: Arc::default() };
        let (signals, delivery) = (watcher.signals, watcher.delivery.clone());
        spawn(move || {
            // Most programs end before this, and are spared the cost of the second thread.
            thread::sleep(INTERVAL);
            let (requests, inbox) = mpsc::channel();
            // Even without that thread, signals must be let through.
            let spawning = delivery.lock();
            _ = spawn(move || empty_buffers(&outlets, &inbox));
            drop(spawning);
            catch_signals(signals, &delivery, &requests);
        })?;
        Ok(watcher)
    }

    /// Runs `action` with signals acting at once, as they must in a process that it starts.
    pub fn aside<T>(&self, action: impl FnOnce() -> T) -> T {
        self.signals.release();
        let result = action();
        self.signals.hold_again();
        result
    }

    /// Runs `action` while the watcher's threads hold no lock that this thread may want, so that a
    /// copy of the process can do without them.
    #[cfg(target_os = "linux")]
    pub fn at_rest<T>(&self, outlets: &[Arc<Outlet>], action: impl FnOnce() -> T) -> T {
        let _delivery = self.delivery.lock();
        while STARTING.load(Ordering::Acquire) > 0 {
            thread::yield_now();
        }
        let _outlets: Vec<_> = outlets.iter().map(|outlet| outlet.hold()).collect();
        action()
    }
}

impl Drop for Watcher {
    /// A signal that came as the program was ending still decides how the process ends.
    fn drop(&mut self) {
        self.signals.release();
        drop(self.delivery.lock());
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let settle = || _ = STARTING.fetch_sub(1, Ordering::Release);
    STARTING.fetch_add(1, Ordering::Relaxed);
    let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        settle();
        work();
    });
    spawned.map(drop).inspect_err(|_| settle())
}

fn empty_buffers(outlets: &[Arc<Outlet>], inbox: &Receiver<Request>) {
    let mut request = None;
    loop {
        outlets.iter().for_each(|outlet| outlet.drain());
        drop(request);
        request = inbox.recv_timeout(INTERVAL).ok();
    }
}

/// A signal is only put off. It then does what it would have done: it ends the process, or runs
/// the REPL's handler, or is ignored.
fn catch_signals(signals: HeldSignals, delivery: &Mutex<()>, requests: &Sender<Request>) {
    loop {
        let signal = signals.wait();
        let _delivering = delivery.lock();
        let (request, done) = mpsc::channel();
        _ = requests.send(request);
        _ = done.recv_timeout(GRACE);
        signals.deliver(signal);
    }
}
