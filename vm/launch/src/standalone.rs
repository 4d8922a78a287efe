//! Executables that carry their program: a copy of the running one, then an `.mbc` file, then the
//! length of that and a mark.

use std::env;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::file::replace;
use crate::{Ending, Failure, Settings, load, run};

const MARK: [u8; 8] = *b"\0mbc-end";
const TRAILER_BYTES: i64 = 16;

/// On Linux this is the running file even if it has since been replaced or removed.
fn own_path() -> io::Result<PathBuf> {
    let link = Path::new("/proc/self/exe");
    if cfg!(target_os = "linux") && link.exists() { Ok(link.into()) } else { env::current_exe() }
}

/// Writes an executable that runs `bytecode`. It appears whole or not at all.
pub fn write_standalone(path: &Path, bytecode: &[u8]) -> io::Result<()> {
    let length = (bytecode.len() as u64).to_le_bytes();
    replace(path, &[&fs::read(own_path()?)?, bytecode, &length, &MARK].concat(), true)
}

/// Runs the program that this executable carries, with all the arguments, if it carries one.
pub fn run_if_standalone() -> Option<Ending> {
    let mut file = File::open(own_path().ok()?).ok()?;
    let end = file.seek(SeekFrom::End(-TRAILER_BYTES)).ok()?;
    let mut trailer = [[0; 8]; 2];
    file.read_exact(trailer.as_flattened_mut()).ok()?;
    let [length, MARK] = trailer else { return None };
    Some(run_carried(file, end.saturating_sub(u64::from_le_bytes(length)), end))
}

fn run_carried(mut file: File, start: u64, end: u64) -> Ending {
    let mut args = env::args_os();
    let (name, mut bytes) = (args.next().unwrap_or_default(), Vec::new());
    file.seek(SeekFrom::Start(start))
        .and_then(|_| file.take(end - start).read_to_end(&mut bytes))
        .map_err(|error| Failure::Read { path: name.clone().into(), error })?;
    let code = load(Path::new(&name), &bytes)?;
    run(code, &name, &args.collect::<Vec<_>>(), Settings::default())
}
