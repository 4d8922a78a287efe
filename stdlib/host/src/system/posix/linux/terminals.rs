//! Terminals. A speed is a number of bauds.

use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStringExt;

use nix::libc;
use nix::unistd::{self, Pid};
use num_bigint::BigInt;
use rustix::termios::{self, Action, OptionalActions, QueueSelector, SpecialCodeIndex as Index};
use rustix::termios::{ControlModes, InputModes, LocalModes, OutputModes};

use super::waiting::aside;
use super::{Result, choose, stream};
use crate::{Failure, Host};

/// The special characters, in the order of the library's indices.
const CHARACTERS: [Index; 17] = [
    Index::VINTR,
    Index::VQUIT,
    Index::VERASE,
    Index::VKILL,
    Index::VEOF,
    Index::VTIME,
    Index::VMIN,
    Index::VSWTC,
    Index::VSTART,
    Index::VSTOP,
    Index::VSUSP,
    Index::VEOL,
    Index::VREPRINT,
    Index::VDISCARD,
    Index::VWERASE,
    Index::VLNEXT,
    Index::VEOL2,
];

/// Where the system keeps the two speeds among the control modes.
const SPEED_BITS: u32 = libc::CBAUD | libc::CBAUD << 16;

/// The input, output, control and local modes; the special characters; the two speeds.
type Attributes = ((BigInt, BigInt, BigInt, BigInt), Vec<u8>, i64, i64);

pub fn is_terminal(host: &mut Host, number: i64) -> Result<bool> {
    Ok(stream(host, number).is_ok_and(termios::isatty))
}

pub fn name(host: &mut Host, number: i64) -> Result<Vec<u8>> {
    Ok(unistd::ttyname(stream(host, number)?)?.into_os_string().into_vec())
}

pub fn attributes(host: &mut Host, number: i64) -> Result<Attributes> {
    let terminal = termios::tcgetattr(stream(host, number)?)?;
    let modes = (
        terminal.input_modes.bits().into(),
        terminal.output_modes.bits().into(),
        (terminal.control_modes.bits() & !SPEED_BITS).into(),
        terminal.local_modes.bits().into(),
    );
    let characters = CHARACTERS.map(|index| terminal.special_codes[index]).into();
    Ok((modes, characters, terminal.input_speed().into(), terminal.output_speed().into()))
}

/// `modes` has four bytes for each of the four, the highest first.
pub fn set_attributes(
    host: &mut Host,
    number: i64,
    when: usize,
    modes: &[u8],
    characters: &[u8],
    input_speed: u32,
    output_speed: u32,
) -> Result<()> {
    use OptionalActions::{Drain, Flush, Now};
    let when = choose(&[Now, Drain, Flush], when)?;
    let &[input, output, control, local] = modes.as_chunks().0 else {
        return Err(Failure::BadArgument.into());
    };
    if when != Now {
        drain(host, number)?;
    }
    let stream = stream(host, number)?;
    let mut terminal = termios::tcgetattr(stream)?;
    terminal.input_modes = InputModes::from_bits_retain(u32::from_be_bytes(input));
    terminal.output_modes = OutputModes::from_bits_retain(u32::from_be_bytes(output));
    terminal.control_modes = ControlModes::from_bits_retain(u32::from_be_bytes(control));
    terminal.local_modes = LocalModes::from_bits_retain(u32::from_be_bytes(local));
    for (index, &character) in CHARACTERS.into_iter().zip(characters) {
        terminal.special_codes[index] = character;
    }
    terminal.set_output_speed(output_speed)?;
    // An input speed of 0 follows the output's, which is how a terminal has them as a rule.
    terminal.set_input_speed(if input_speed == output_speed { 0 } else { input_speed })?;
    Ok(termios::tcsetattr(stream, when, &terminal)?)
}

/// A copy of a terminal's descriptor, for a call that may outlive the original. No other is copied:
/// closing the copy of a file's would give up the locks on that file.
fn copy(host: &mut Host, number: i64) -> Result<OwnedFd> {
    let stream = stream(host, number)?;
    termios::tcgetattr(stream)?;
    Ok(stream.descriptor.try_clone_to_owned()?)
}

pub fn send_break(host: &mut Host, number: i64, duration: i32) -> Result<()> {
    let terminal = copy(host, number)?;
    Ok(aside(&host.meter, move || nix::sys::termios::tcsendbreak(terminal, duration))??)
}

pub fn drain(host: &mut Host, number: i64) -> Result<()> {
    let terminal = copy(host, number)?;
    Ok(aside(&host.meter, move || termios::tcdrain(terminal))??)
}

pub fn flush(host: &mut Host, number: i64, queue: usize) -> Result<()> {
    use QueueSelector::{IFlush, IOFlush, OFlush};
    Ok(termios::tcflush(stream(host, number)?, choose(&[IFlush, OFlush, IOFlush], queue)?)?)
}

pub fn flow(host: &mut Host, number: i64, action: usize) -> Result<()> {
    use Action::{IOff, IOn, OOff, OOn};
    Ok(termios::tcflow(stream(host, number)?, choose(&[OOff, OOn, IOff, IOn], action)?)?)
}

pub fn group(host: &mut Host, number: i64) -> Result<i64> {
    Ok(unistd::tcgetpgrp(stream(host, number)?)?.as_raw().into())
}

pub fn set_group(host: &mut Host, number: i64, group: i32) -> Result<()> {
    Ok(unistd::tcsetpgrp(stream(host, number)?, Pid::from_raw(group))?)
}
