//! The local time zone, found as the C library finds it.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use jiff::tz::TimeZone;

const SYSTEM_ZONE: &str = "/etc/localtime";
/// Where zones are kept by name, unless `TZDIR` says.
const FOLDERS: [&str; 3] = ["/usr/share/zoneinfo", "/share/zoneinfo", "/etc/zoneinfo"];
/// POSIX leaves open when a zone such as `CET-1CEST` changes its clocks. C libraries take the dates
/// of the United States.
const DEFAULT_DATES: &str = ",M3.2.0,M11.1.0";
/// The seconds in 400 years, after which the calendar repeats, days of the week included.
const CYCLE: i64 = 146_097 * 86_400;

pub struct Zone(TimeZone);

impl Zone {
    /// The zone that `TZ` names or describes, or the system's if it is not set. Failing that, UTC.
    pub fn local() -> Self {
        let setting = env::var_os("TZ").unwrap_or_else(|| OsString::from(SYSTEM_ZONE));
        let setting = setting.to_string_lossy();
        let setting = setting.strip_prefix(':').unwrap_or(&setting).trim();
        Self(from_name(setting).or_else(|| from_rule(setting)).unwrap_or(TimeZone::UTC))
    }

    /// Seconds east of UTC, daylight saving and abbreviation, at this second since the epoch.
    pub fn at(&self, second: i64) -> (i64, bool, String) {
        // Jiff knows ten thousand years each way. Further out, an equivalent year stands in.
        let equivalent = || Timestamp::from_second(second % CYCLE + second.signum() * 10 * CYCLE);
        let moment = Timestamp::from_second(second).or_else(|_| equivalent());
        let rule = self.0.to_offset_info(moment.expect("4,400 years are within the range"));
        (rule.offset().seconds().into(), rule.dst().is_dst(), rule.abbreviation().to_owned())
    }
}

fn from_name(name: &str) -> Option<TimeZone> {
    let folders = match env::var_os("TZDIR") {
        Some(folder) if !folder.is_empty() => vec![PathBuf::from(folder)],
        _ => FOLDERS.map(PathBuf::from).to_vec(),
    };
    let name = if name == "localtime" { SYSTEM_ZONE } else { name };
    folders.iter().find_map(|folder| from_file(&folder.join(name)))
}

fn from_file(path: &Path) -> Option<TimeZone> {
    let data = path.is_file().then(|| fs::read(path))?.ok()?;
    TimeZone::tzif("local", &data).ok()
}

fn from_rule(rule: &str) -> Option<TimeZone> {
    TimeZone::posix(rule).or_else(|_| TimeZone::posix(&format!("{rule}{DEFAULT_DATES}"))).ok()
}
