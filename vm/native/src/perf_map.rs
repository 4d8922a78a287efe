//! Names native code to Linux's `perf`, which looks for this file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::process;

use crate::link::Code;

pub struct PerfMap(File);

impl PerfMap {
    pub fn create() -> io::Result<Self> {
        let path = format!("/tmp/perf-{}.map", process::id());
        // Anyone can put a link in that folder, so nothing that is there is written through.
        _ = fs::remove_file(&path);
        File::create_new(&path).map(Self)
    }

    /// A line that cannot be written must not disturb the program.
    pub fn add(&mut self, code: &Code, name: &str) {
        let line = format!("{:x} {:x} ML {}\n", code.start(), code.length(), name.escape_debug());
        _ = self.0.write_all(line.as_bytes());
    }
}
