//! Runs a program on one machine and shows each state, or compares all machines.

mod summary;

use std::ffi::OsStr;
use std::slice;

use miniml_driver::{Checked, MessageFormat};
use miniml_host::{Host, Output};
use miniml_launch::{self as launch, Ending, Failure};
use miniml_syntax::{Diagnostic, Origin};

use crate::reference::{self, CoreProgram};
use crate::textbook::{Strategy, TextbookMachine};
use crate::trace::{Observer, Page};
use crate::{Subject, vm};

/// What a program can be stepped on.
#[derive(Clone, Copy, PartialEq)]
pub enum AnyMachine {
    Textbook(TextbookMachine),
    Vm,
}

impl AnyMachine {
    /// On a typed program, this is the reference interpreter.
    pub const SUBST: Self = Self::Textbook(TextbookMachine::Subst(Strategy::Value));

    pub fn all() -> impl Iterator<Item = Self> {
        TextbookMachine::ALL.into_iter().map(Self::Textbook).chain([Self::Vm])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Textbook(machine) => machine.name(),
            Self::Vm => "vm",
        }
    }
}

pub struct Stepper<'a> {
    pub subject: &'a Subject,
    /// What the program sees as `CommandLine.name ()`.
    pub program_name: &'a OsStr,
    /// How `subst` passes an argument.
    pub strategy: Strategy,
    /// How many steps each machine may take.
    pub fuel: u64,
    /// How the program is compiled for the VM.
    pub compiler: miniml_driver::Options,
    pub format: MessageFormat,
}

impl Stepper<'_> {
    pub fn watch(&self, machine: AnyMachine, observer: &mut dyn Observer) -> Ending {
        let ending = match (self.with_strategy(machine), self.subject) {
            (AnyMachine::SUBST, Subject::Typed(checked, types)) => {
                let Checked { program, unit, sources, .. } = &**checked;
                let core = CoreProgram { program, unit, sources, types };
                reference::watch(core, &mut self.host(), self.fuel, observer)
            }
            (AnyMachine::Vm, Subject::Typed(checked, _)) => {
                let module = checked.compile(&self.compiler).map_err(|it| self.refuse(&it))?;
                vm::watch(&launch::verify_compiled(module)?, self.host(), self.fuel, observer)
            }
            (AnyMachine::Vm, _) => {
                Err(Failure::Usage("the VM takes only typed programs".to_owned()))
            }
            (AnyMachine::Textbook(machine), _) => self.watch_textbook(machine, observer),
        };
        match ending {
            Err(Failure::OutOfFuel) => Err(Failure::OutOfSteps(self.fuel)),
            other => other,
        }
    }

    /// The run as one self-contained page of HTML. `page` has watched it, and `ending` is its end.
    pub fn html(&self, machine: AnyMachine, page: &Page, ending: &Ending) -> String {
        let files = self.subject.sources().files().filter(|file| file.origin == Origin::User);
        let source: Vec<_> = files.map(|file| file.text.trim_end()).collect();
        let title = format!("miniml step --machine {}", machine.name());
        let failure = ending.as_ref().err().map(Failure::to_string);
        page.html(&title, &source.join("\n\n"), failure.as_deref())
    }

    fn with_strategy(&self, machine: AnyMachine) -> AnyMachine {
        match machine {
            AnyMachine::SUBST => AnyMachine::Textbook(TextbookMachine::Subst(self.strategy)),
            _ => machine,
        }
    }

    fn watch_textbook(&self, machine: TextbookMachine, observer: &mut dyn Observer) -> Ending {
        let name = match machine {
            TextbookMachine::Subst(Strategy::Value) => "untyped substitution".to_owned(),
            TextbookMachine::Subst(Strategy::Name) => "call by name".to_owned(),
            _ => format!("the machine `{}`", machine.name()),
        };
        let program =
            self.subject.read_for(&name, machine.features()).map_err(|it| self.refuse(&it))?;
        machine.run(&program, self.fuel, observer).map_err(|it| it.into_failure(self.fuel))?;
        Ok(0)
    }

    /// The program's output is captured, so that it never lands in the middle of a state.
    fn host(&self) -> Host {
        let options = launch::host_options(self.program_name, &[], None);
        Host::new(miniml_host::Options { stdout: Output::Capture, ..options })
    }

    fn refuse(&self, error: &Diagnostic) -> Failure {
        Failure::diagnosed(self.format.render(slice::from_ref(error), self.subject.sources()))
    }
}
