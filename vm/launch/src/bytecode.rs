//! From the bytes of an `.mbc` file to the end of its run.

use std::borrow::Borrow;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use miniml_bytecode::{Module, Verified};
use miniml_host::Host;
use miniml_runtime::{Options, Outcome, trim_allocator};

use crate::{Ending, Failure, Jit, confine, flush, host_options, main_host, note, trace};

/// A module of more functions than this is worth freeing once it is loaded.
const MAX_FUNCTIONS_KEPT: usize = 200;

/// The run options of the command line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub max_heap: Option<usize>,
    pub fuel: Option<u64>,
    pub sandbox: bool,
    pub stats: bool,
    pub gc_stress: bool,
    pub profile: bool,
    pub jit: Jit,
    pub perf_map: bool,
}

/// Decodes and verifies the contents of the file `name`.
pub fn load(name: &Path, bytes: &[u8]) -> Result<Verified, Failure> {
    let refuse = |cause: &dyn std::error::Error| {
        Failure::Refused(format!("cannot load `{}`: {cause}", name.display()))
    };
    let module = Module::from_bytes(bytes).map_err(|error| refuse(&error))?;
    module.verify().map_err(|error| refuse(&error))
}

/// Verifies what the compiler has just made.
pub fn verify_compiled(module: Module) -> Result<Verified, Failure> {
    let fault = |error| Failure::fault(format_args!("its own bytecode does not verify: {error}"));
    module.verify().map_err(fault)
}

/// Runs `code` as the program `name`, on the process's streams.
pub fn run(code: Verified, name: &OsStr, args: &[OsString], settings: Settings) -> Ending {
    confine(settings.max_heap);
    let options = host_options(name, args, settings.max_heap);
    let host = main_host(miniml_host::Options { sandbox: settings.sandbox, ..options });
    run_on(host, code, settings).0
}

/// Runs `code`, and gives back the host, flushed. Code that is handed over may be freed first.
pub fn run_on(host: Host, code: impl Borrow<Verified>, settings: Settings) -> (Ending, Host) {
    let Settings { fuel, gc_stress, stats, profile, .. } = settings;
    let max_heap = Some(host.max_bytes());
    let mut vm =
        settings.machine(Options { max_heap, fuel, gc_stress, ..Options::default() }, host);
    if profile && let Err(error) = vm.start_profile() {
        return (Err(Failure::Usage(format!("cannot profile: {error}"))), vm.into_host());
    }
    let loaded = vm.load(code.borrow());
    if code.borrow().module().functions.len() > MAX_FUNCTIONS_KEPT {
        drop(code);
        trim_allocator();
    }
    let ending = match loaded {
        Ok(unit) => ending(vm.run(unit)),
        Err(error) => Err(Failure::Refused(format!("cannot load the bytecode: {error}"))),
    };
    let profile = vm.finish_profile();
    let ending = flush(vm.host_mut(), ending);
    if let Some(profile) = profile {
        note(profile);
    }
    if stats {
        note(vm.stats().to_string().trim_end());
    }
    (ending, vm.into_host())
}

pub fn ending(outcome: Outcome) -> Ending {
    match outcome {
        Outcome::Done => Ok(0),
        Outcome::Exit(status) => Ok(status),
        Outcome::Uncaught(uncaught) => {
            Err(Failure::Uncaught { trace: trace(&uncaught), exception: uncaught.message })
        }
        Outcome::HeapLimit { function } => Err(Failure::HeapLimit { function: Some(function) }),
        Outcome::OutOfFuel | Outcome::Interrupted => Err(Failure::OutOfFuel),
        Outcome::Fault(fault) => Err(Failure::Refused(format!("the bytecode is unsound: {fault}"))),
    }
}
