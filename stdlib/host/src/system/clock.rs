//! Host functions for clocks and the local time zone.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use super::{Zone, platform};
use crate::Host;
use crate::adapter::host_functions;

host_functions! {
    "clock_now" => || since_epoch(SystemTime::now()),
    "clock_elapsed" => |host: &mut Host| nanoseconds(host.started.elapsed()),
    "clock_cpu" => cpu_times,
    "clock_sleep" => sleep,
    "clock_zone" => zone,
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

fn sleep(host: &mut Host, time: BigInt) {
    if time.sign() == Sign::Plus {
        host.descriptors.show_output();
        std::thread::sleep(Duration::from_nanos(time.try_into().unwrap_or(u64::MAX)));
    }
}

/// At this second since the epoch: the seconds east of UTC, whether daylight saving time is in
/// force, and the zone's abbreviation. A sandbox is on UTC.
fn zone(host: &mut Host, second: i64) -> (i64, bool, String) {
    if host.sandbox {
        return (0, false, "UTC".to_owned());
    }
    host.zone.get_or_insert_with(Zone::local).at(second)
}
