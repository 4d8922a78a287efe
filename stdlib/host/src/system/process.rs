//! Host functions for the command line, the environment, other programs and exit.

use std::env;
use std::io;
use std::process::Stdio;

use super::descriptors::{Descriptors, STDERR, STDIN, STDOUT};
use super::platform;
use crate::adapter::host_functions;
use crate::{Cutoff, Failure, Host, Work};

host_functions! {
    "process_name" [Fixed(40)] => |host: &mut Host| host.program_name.clone(),
    "process_arguments" [Own] => arguments,
    "process_variable" [System(1)] => variable,
    "process_system" [System(500)] =>
        |host: &mut Host, line: &[u8]| host.privileged(|open| system(open, line)),
    "platform_system" [Fixed(40)] => || env::consts::OS.as_bytes().to_vec(),
    "platform_processor" [Fixed(40)] => || env::consts::ARCH.as_bytes().to_vec(),
    "process_exit" [Constant] => |status: i64| Err::<(), _>(Failure::Exit(status as u8)),
}

fn arguments(host: &mut Host) -> Result<Vec<Vec<u8>>, Cutoff> {
    const ARGUMENT_WORK: Work = 100;
    host.meter.work(ARGUMENT_WORK * host.args.len() as Work)?;
    Ok(host.args.clone())
}

/// The value of an environment variable, as a list of none or one.
fn variable(host: &mut Host, name: &[u8]) -> Result<Vec<Vec<u8>>, Failure> {
    host.privileged(|_| {
        Ok(env::var_os(platform::decode(name)).into_iter().map(platform::encode).collect())
    })
}

/// Runs a shell command, with its output going where the program's does, and gives its status.
fn system(open: &mut Descriptors, line: &[u8]) -> io::Result<i64> {
    open.flush_all_in_passing();
    let stream = |number, otherwise: fn() -> Stdio| {
        if open.is_inherited(number) { Stdio::inherit() } else { otherwise() }
    };
    let mut shell = platform::shell();
    shell
        .arg(platform::decode(line))
        .stdin(stream(STDIN, Stdio::null))
        .stdout(stream(STDOUT, Stdio::piped))
        .stderr(stream(STDERR, Stdio::piped));
    let output = open.unwatched(|| shell.output())?;
    open.writer(STDOUT)?.write_in_passing(&output.stdout);
    open.writer(STDERR)?.write_in_passing(&output.stderr);
    // A command that a signal ended has no code, but did not succeed.
    Ok(output.status.code().unwrap_or(1).into())
}
