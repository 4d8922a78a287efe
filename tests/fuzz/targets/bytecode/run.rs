//! Runs a module, whatever it does, and checks that the machine stays sound.

use miniml_bytecode::Verified;
use miniml_host::Host;
use miniml_launch::{Jit, Settings};
use miniml_runtime::{Fault, FaultKind, Options, Outcome};

const MAX_HEAP: usize = 256 << 10;

/// `choice` decides how it is run. Gives the outcome, if the module loads.
pub fn run(verified: &Verified, choice: u64) -> Option<Outcome> {
    let gc_stress = choice % 2 == 1;
    let fuel = Some(if gc_stress { 300 } else { 5000 });
    let run_with = |jit, fuel| {
        let captured = miniml_host::Options::captured();
        let host =
            Host::new(miniml_host::Options { sandbox: true, max_bytes: MAX_HEAP, ..captured });
        let options = Options { max_heap: Some(MAX_HEAP), fuel, gc_stress, ..Options::default() };
        let mut vm = Settings { jit, ..Settings::default() }.machine(options, host);
        let outcome = vm.load(verified).map(|unit| vm.run(unit)).ok()?;
        assert!(!matches!(outcome, Outcome::Fault(Fault { kind: FaultKind::HeapCheck, .. })));
        Some(outcome)
    };
    let interpreted = run_with(Jit::Off, fuel)?;
    let jit = if choice % 8 < 6 { Jit::Always } else { Jit::Erratic(choice) };
    // Code that counts no fuel is other code, so it is tried too where the run is known to end.
    let is_free = choice / 8 % 2 == 1 && interpreted == Outcome::Done;
    run_with(jit, fuel.filter(|_| !is_free))
}
