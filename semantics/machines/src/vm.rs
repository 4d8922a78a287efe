//! The real VM, watched: verified bytecode, an instruction at a time.

use std::ops::ControlFlow;

use miniml_bytecode::{FunctionId, Instruction, Label, Module, Verified};
use miniml_host::Host;
use miniml_launch::{self as launch, Ending, Failure};
use miniml_runtime::{Activation, Options, Paused, Vm};

use crate::trace::{Observer, Part, View};

/// How many callers, and how many registers of a frame, are shown.
const FRAMES: usize = 8;
const REGISTERS: usize = 16;

/// The observer gets the program's output at the end, after the last instruction.
pub fn watch(code: &Verified, host: Host, fuel: u64, observer: &mut dyn Observer) -> Ending {
    let module = code.module();
    let mut vm = Vm::new(Options { max_heap: Some(host.max_bytes()), ..Options::default() }, host);
    let (mut steps, mut rule, mut shown) = (0, None, Ok(()));
    let outcome = vm.run_stepwise(code, |paused| {
        if steps > fuel {
            return ControlFlow::Break(());
        }
        shown = observer.state(rule, paused.words() as u64, &mut || view(paused, module));
        rule = paused.position().map(|(id, at)| instruction(module, id, at).description().name);
        steps += 1;
        if shown.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let outcome =
        outcome.map_err(|error| Failure::Refused(format!("cannot load the bytecode: {error}")))?;
    shown.and_then(|()| observer.output(&vm.host_mut().take_stdout())).map_err(Failure::Output)?;
    launch::flush(vm.host_mut(), launch::ending(outcome))
}

fn instruction(module: &Module, function: FunctionId, Label(index): Label) -> &Instruction {
    &module.functions[function].code[index as usize]
}

/// The parts are named as on the CEK machine, of which the VM is one.
fn view(paused: &mut Paused, module: &Module) -> View {
    let activations = paused.activations(FRAMES + 2);
    let Some((running, callers)) = activations.split_first() else { return View::default() };
    let place = |it: &Activation| format!("{}{}", module.functions[it.function].name, it.at);
    let next = module.disassembly().instruction(instruction(module, running.function, running.at));
    let caller = |it| format!("{} {{{}}}", place(it), registers(it).join(", "));
    let mut frames: Vec<_> = callers.iter().take(FRAMES).map(caller).collect();
    frames.extend((callers.len() > FRAMES).then(|| "…".to_owned()));
    let parts = vec![
        Part::new("C", format!("{}  {next}", place(running))),
        Part::list("E", registers(running), ", ", "∅"),
        Part::list("K", frames, "; ", "mt"),
    ];
    View { parts, legend: Vec::new() }
}

fn registers(Activation { registers, .. }: &Activation) -> Vec<String> {
    let shown =
        registers.iter().take(REGISTERS).map(|(number, text)| format!("r{number} = {text}"));
    shown.chain((registers.len() > REGISTERS).then(|| "…".to_owned())).collect()
}
