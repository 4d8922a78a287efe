//! The process's arguments and standard streams. Nothing here panics when a stream is closed.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::io::{BufWriter, Write};

use miniml_host::standard::{Stderr, Stdout};
use miniml_host::{Host, Options, UnwrittenFile};

use crate::{Ending, Failure};

/// Writes a command's result to standard output.
pub fn print(text: impl Display) -> Ending {
    let mut stdout = BufWriter::new(Stdout);
    write!(stdout, "{text}").and_then(|()| stdout.flush()).map_err(Failure::Output)?;
    Ok(0)
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn note(line: impl Display) {
    _ = Stderr.write_all(format!("{line}\n").as_bytes());
}

/// Connects a program to the process's streams.
pub fn host_options(name: &OsStr, args: &[OsString], max_heap: Option<usize>) -> Options {
    Options {
        program_name: name.as_encoded_bytes().to_vec(),
        args: args.iter().map(|arg| arg.as_encoded_bytes().to_vec()).collect(),
        max_bytes: max_heap.unwrap_or_else(miniml_runtime::default_max_heap),
        ..Options::default()
    }
}

/// The host of the program that this process is for. Its output survives a signal.
pub fn main_host(options: Options) -> Host {
    let mut host = Host::new(options);
    miniml_runtime::share_one_arena();
    host.watch_output();
    #[cfg(target_os = "linux")]
    miniml_runtime::own_process(&mut host);
    host
}

/// Readies the process for a run under `--max-heap`, which bounds its resident memory. Call it
/// after compiling, so that the compiler's memory goes back to the system too.
pub fn confine(max_heap: Option<usize>) {
    if max_heap.is_some() {
        miniml_runtime::return_freed_memory();
    }
}

/// Writes out what a program left in its buffers. Its own failure comes before one in writing.
pub fn flush(host: &mut Host, ending: Ending) -> Ending {
    let ending = ending.map_err(|failure| excuse_closed_pipe(host, failure));
    let flushed = host.flush().map_err(|error| match error.downcast() {
        Ok(UnwrittenFile { path, cause }) => Failure::Write { path, error: cause },
        Err(error) => Failure::Output(error),
    });
    ending.and_then(|status| flushed.map(|()| status))
}

/// An uncaught `Io` is no fault of the program if it only says that nobody reads the output.
pub fn excuse_closed_pipe(host: &Host, failure: Failure) -> Failure {
    match &failure {
        Failure::Uncaught { exception, .. }
            if exception.starts_with("Io ") && host.has_lost_its_reader() =>
        {
            Failure::ReaderGone
        }
        _ => failure,
    }
}

/// A number of bytes, perhaps with a binary prefix: `65536`, `512K`, `32M`, `2GiB`.
pub fn parse_size(text: &str) -> Result<usize, String> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    let bytes = || digits.parse::<u64>().ok()?.checked_mul(1 << shift?)?.try_into().ok();
    bytes().ok_or_else(|| "expected a size such as 32M or 2G".to_owned())
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes() {
        assert_eq!(parse_size("1000"), Ok(1000));
        assert_eq!(parse_size("32M"), Ok(32 * 1024 * 1024));
        assert_eq!(parse_size("2gib"), Ok(2 * 1024 * 1024 * 1024));
        for wrong in ["", "M", "-1", "1.5G", "3X", "99999999999T"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}
