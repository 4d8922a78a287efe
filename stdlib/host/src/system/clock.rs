//! Host functions for clocks and the local time zone.

use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use super::{Zone, platform};
use crate::adapter::host_functions;
use crate::{Cutoff, Host};

host_functions! {
    "clock_now" [Fixed(200)] => || since_epoch(SystemTime::now()),
    "clock_elapsed" [Fixed(200)] => |host: &mut Host| nanoseconds(host.started.elapsed()),
    "clock_cpu" [System(1)] => cpu_times,
    "clock_sleep" [Own] => sleep,
    "clock_zone" [Fixed(200)] => zone,
}

fn nanoseconds(duration: Duration) -> BigInt {
    duration.as_nanos().into()
}

pub fn since_epoch(time: SystemTime) -> BigInt {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => nanoseconds(after),
        Err(before) => -nanoseconds(before.duration()),
    }
}

/// `None` if the system cannot represent that time.
pub fn system_time(since_epoch: &BigInt) -> Option<SystemTime> {
    let (seconds, rest) = since_epoch.magnitude().div_rem(&1_000_000_000_u32.into());
    let distance = Duration::new(seconds.try_into().ok()?, rest.try_into().ok()?);
    match since_epoch.sign() {
        Sign::Minus => UNIX_EPOCH.checked_sub(distance),
        _ => UNIX_EPOCH.checked_add(distance),
    }
}

/// The time that the process has spent in its own code, and in the system's.
fn cpu_times(host: &mut Host) -> (BigInt, BigInt) {
    let (user, system) = platform::cpu_times().unwrap_or((host.started.elapsed(), Duration::ZERO));
    (nanoseconds(user), nanoseconds(system))
}

/// Time asleep is paid for as work is. It is taken in naps, between which an interrupt is seen.
fn sleep(host: &mut Host, time: BigInt) -> Result<(), Cutoff> {
    const NAP: Duration = Duration::from_millis(20);
    /// The system may wake a sleeper this many nanoseconds late.
    const LATENESS: u64 = 200_000;
    if time.sign() != Sign::Plus {
        return Ok(());
    }
    let nanoseconds = time.try_into().unwrap_or(u64::MAX);
    host.meter.work(nanoseconds.saturating_add(LATENESS))?;
    host.descriptors.show_output();
    let (started, time) = (Instant::now(), Duration::from_nanos(nanoseconds));
    while let Some(left) = time.checked_sub(started.elapsed()) {
        host.meter.poll()?;
        std::thread::sleep(if host.meter.is_counting() { left.min(NAP) } else { left });
    }
    Ok(())
}

/// At this second since the epoch: the seconds east of UTC, whether daylight saving time is in
/// force, and the zone's abbreviation. A sandbox is on UTC.
fn zone(host: &mut Host, second: i64) -> (i64, bool, String) {
    if host.sandbox {
        return (0, false, "UTC".to_owned());
    }
    host.zone.get_or_insert_with(Zone::local).at(second)
}
