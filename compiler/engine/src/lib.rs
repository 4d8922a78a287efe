//! A program that is compiled and run an entry at a time: what the REPL and the embedding API
//! share. [`Toplevel`] holds its scope and its machine.
//!
//! An entry declares all that it binds or nothing, and a binding never changes. A unit ends by
//! writing its number and its results to *staging* slots, which all units share. Only if the number
//! is that of the unit that was started are the results copied to slots of their own. So when a
//! throw makes an earlier unit end again, that is noticed, and overwrites nothing.

mod bridge;
mod glue;
mod value;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bumpalo::Bump;
use miniml_bytecode::Verified;
use miniml_core::{Decl, Unit, VarId};
use miniml_driver::{
    Checkpoint, Echo, Entry, Input, Linker, LoadOptions, Session, TypeTable, slot_of,
};
use miniml_host::shape::Shape;
use miniml_host::show::{self, ShowError};
use miniml_host::{Cutoff, Host};
use miniml_launch::Settings;
use miniml_runtime::{Outcome, Vm};

use crate::bridge::Bridge;
pub use crate::bridge::Function;
pub use crate::value::Value;

/// The staging slot for the number of the unit that has ended. Units count from 1.
const ENDED: u32 = 1;
const UNLIMITED: u64 = u64::MAX;

fn staging(index: usize) -> u32 {
    ENDED + 2 + 2 * index as u32
}

/// Why an entry or a call came to nothing.
#[derive(Debug)]
pub enum Halt {
    Refused(miniml_driver::Failure),
    /// The machine stopped, and not with [`Outcome::Done`].
    Stopped(Outcome),
    /// It threw to a continuation from outside itself, and that ran to its end.
    Escaped,
    /// An expression lacks the type that Rust asks of it. `None` if it is no expression.
    Mismatch {
        expected: String,
        found: Option<String>,
    },
    /// A string that Rust wants as a `String` is not UTF-8.
    NotUtf8,
    /// A fault in miniml.
    Internal(String),
}

/// An entry that has been checked. Dropping it leaves the scope as it was.
pub struct Pending<'a> {
    pub entry: Entry<'a>,
    after: Checkpoint<'a>,
    echoes: Vec<Echo>,
}

/// A unit in the machine.
#[derive(Clone, Copy, Debug)]
struct Installed {
    unit: miniml_runtime::Unit,
    number: usize,
}

/// What a unit leaves in the staging slots: its exports, then one for each echo.
struct Staged {
    exports: usize,
    echoes: Vec<Echo>,
}

/// The bindings of an entry that has just ended, ready to be shown.
pub struct Results {
    pub echoes: Vec<Echo>,
    first: usize,
}

pub struct Toplevel<'a> {
    session: Session<'a>,
    linker: Linker,
    vm: Vm,
    options: miniml_driver::Options,
    /// For each entry and each call.
    fuel: u64,
    interrupt: Arc<AtomicBool>,
    units: Vec<Staged>,
    /// The place in `units` of the last to end, until its results are taken.
    ended: Option<usize>,
    bridge: Bridge,
    /// Whether some entry so far can set the rounding mode.
    sets_rounding: bool,
}

impl<'a> Toplevel<'a> {
    /// Setting `interrupt` stops the entry or the call that is running.
    pub fn new(
        arena: &'a Bump,
        mut host: Host,
        settings: &Settings,
        loading: LoadOptions,
        options: miniml_driver::Options,
        interrupt: Arc<AtomicBool>,
    ) -> Self {
        let mut session = Session::new(arena);
        session.set_options(loading);
        let bridge = Bridge::new(&mut host);
        let machine = miniml_runtime::Options {
            max_heap: Some(host.max_bytes()),
            gc_stress: settings.gc_stress,
            interrupt: Some(interrupt.clone()),
            ..Default::default()
        };
        Self {
            session,
            linker: Linker::default(),
            vm: settings.machine(machine, host),
            options,
            fuel: settings.fuel.unwrap_or(UNLIMITED),
            interrupt,
            units: Vec::new(),
            ended: None,
            bridge,
            sets_rounding: false,
        }
    }

    pub fn session(&self) -> &Session<'a> {
        &self.session
    }

    pub fn vm(&mut self) -> &mut Vm {
        &mut self.vm
    }

    /// Forgets an interrupt that came while nothing ran.
    pub fn clear_interrupt(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
    }

    /// See [`Session::start_recording`].
    pub fn start_recording(&mut self) {
        self.session.start_recording();
    }

    pub fn finish_recording(&mut self) -> TypeTable {
        self.session.finish_recording()
    }

    /// Checks `inputs` as one entry, and initialises the library files that it is first to name.
    pub fn check(&mut self, inputs: &[Input]) -> Result<Pending<'a>, Halt> {
        self.admit(|session| session.enter(inputs))
    }

    /// Asks that [`Self::results`] tell of the entry's bindings.
    pub fn echo(&mut self, pending: &mut Pending<'a>) {
        pending.echoes = self.session.echo(&mut pending.entry);
    }

    /// Runs an entry and, if it reaches its end, brings its bindings into scope.
    pub fn declare(&mut self, pending: Pending<'a>) -> Result<(), Halt> {
        self.establish(pending.entry, pending.echoes)?;
        self.session.restore_scope(pending.after);
        for var in self.linker.release(self.session.bindings()) {
            self.vm.clear_shared(slot_of(var));
        }
        Ok(())
    }

    /// What the last run gave, if it reached the end of an entry: its own or, after
    /// [`Halt::Escaped`], an earlier one.
    pub fn results(&mut self) -> Option<Results> {
        let Staged { exports, echoes } = &self.units[self.ended.take()?];
        Some(Results { echoes: echoes.clone(), first: *exports })
    }

    /// The value of echo `index`. It can be asked for once, and only before the next entry runs.
    pub fn show(
        &mut self,
        results: &Results,
        index: usize,
        shape: &Shape,
        options: &show::Options,
    ) -> Result<String, ShowError> {
        let slot = staging(results.first + index);
        let text = self.vm.show_shared(slot, shape, options);
        self.vm.clear_shared(slot);
        if let Err(ShowError::Cutoff(Cutoff::Interrupted, _)) = text {
            // The meter has lowered the flag, which whoever is echoing must see.
            self.interrupt.store(true, Ordering::Relaxed);
        }
        text
    }

    /// The bytecode of an entry, and of the functions that it names.
    pub fn exhibit(&self, entry: &Entry) -> Result<Verified, Halt> {
        self.compile(&self.linker.exhibit(self.session.program(), entry))
    }

    /// An entry as a whole program, which also prints its result if `print_it`. See
    /// [`Linker::replay`].
    pub fn replay(&mut self, mut entry: Entry<'a>, print_it: bool) -> (Unit, Vec<VarId>) {
        if print_it {
            self.session.echo_it(&mut entry);
        }
        self.linker.replay(self.session.program(), &entry.decls)
    }

    /// Does what the program has asked to be done at its end.
    pub fn finish(&mut self) -> Result<(), Halt> {
        self.execute(self.fuel, Vm::finish)
    }

    fn admit(
        &mut self,
        enter: impl FnOnce(&mut Session<'a>) -> Result<Entry<'a>, miniml_driver::Failure>,
    ) -> Result<Pending<'a>, Halt> {
        let before = self.session.checkpoint();
        let mut entry = enter(&mut self.session).map_err(Halt::Refused)?;
        if let Err(halt) = self.initialise_library(&mut entry) {
            self.session.restore(before);
            return Err(halt);
        }
        self.sets_rounding |= self.linker.sets_rounding(self.session.program(), &entry.decls);
        if self.sets_rounding {
            self.session.obey_rounding_mode();
        }
        let after = self.session.checkpoint();
        self.session.restore_scope(before);
        Ok(Pending { entry, after, echoes: Vec::new() })
    }

    fn initialise_library(&mut self, entry: &mut Entry) -> Result<(), Halt> {
        let Some(unit) = self.linker.library_unit(self.session.program(), entry) else {
            return Ok(());
        };
        let unit = self.install(&unit)?;
        self.execute(UNLIMITED, |vm| vm.run_entry(unit))
    }

    /// Runs an entry, and gives slots to its variables.
    fn establish(&mut self, entry: Entry<'a>, echoes: Vec<Echo>) -> Result<(), Halt> {
        let exports = Linker::exports(self.session.program(), &entry);
        let installed = self.load(entry.decls.clone(), &exports, echoes, false)?;
        self.run(installed, self.fuel)?;
        for (index, &var) in exports.iter().enumerate() {
            self.vm.copy_shared(staging(index), slot_of(var));
            self.vm.clear_shared(staging(index));
        }
        self.linker.declare(self.session.program(), entry, &exports);
        Ok(())
    }

    fn load(
        &mut self,
        mut decls: Vec<Decl>,
        exports: &[VarId],
        echoes: Vec<Echo>,
        repeated: bool,
    ) -> Result<Installed, Halt> {
        let number = self.units.len() + 1;
        let (decl, mark) = self.session.constant(number as i64);
        decls.push(decl);
        let shown = echoes.iter().map(|echo| match echo {
            Echo::Value { var, .. } => Some(*var),
            Echo::Text(_) => None,
        });
        let staged = exports.iter().copied().map(Some).chain(shown).enumerate();
        let staged = staged.filter_map(|(index, var)| Some((var?, staging(index))));
        let unit = Unit {
            exports: staged.chain([(mark, ENDED)]).collect(),
            ..self.linker.unit(self.session.program(), &decls, repeated)
        };
        let unit = self.install(&unit)?;
        self.units.push(Staged { exports: exports.len(), echoes });
        Ok(Installed { unit, number })
    }

    fn compile(&self, unit: &Unit) -> Result<Verified, Halt> {
        let module = self.session.compile(unit, &self.options).map_err(Halt::Refused)?;
        module.verify().map_err(|error| Halt::Internal(error.to_string()))
    }

    fn install(&mut self, unit: &Unit) -> Result<miniml_runtime::Unit, Halt> {
        let code = self.compile(unit)?;
        self.vm.load(&code).map_err(|error| Halt::Internal(error.to_string()))
    }

    fn run(&mut self, installed: Installed, fuel: u64) -> Result<(), Halt> {
        self.ended = None;
        self.vm.clear_shared(ENDED);
        self.execute(fuel, |vm| vm.run_entry(installed.unit))?;
        let number = self.vm.shared_int(ENDED).unwrap_or(0) as usize;
        self.ended = number.checked_sub(1);
        if number == installed.number {
            return Ok(());
        }
        self.bridge.recover();
        Err(Halt::Escaped)
    }

    fn execute(&mut self, fuel: u64, run: impl FnOnce(&mut Vm) -> Outcome) -> Result<(), Halt> {
        self.vm.set_fuel(fuel);
        let outcome = run(&mut self.vm);
        if outcome == Outcome::Done {
            return Ok(());
        }
        self.bridge.recover();
        Err(Halt::Stopped(outcome))
    }
}
