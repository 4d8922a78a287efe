//! Finds which opcodes a module executes. The machine keeps no such count, so a copy of the module
//! is made to call the host before each instruction.

use std::sync::mpsc;

use miniml_bytecode::{
    Def, Function, Handler, HostId, Instruction, Label, MAX_RESULTS, Mention, Operand, Verified,
};
use miniml_runtime::{Options, Vm};

use crate::engines::new_host;

const PROBE: &str = "opcode_reached";

/// Runs a module that is known to end, and gives the opcode of each instruction that it executes.
pub(crate) fn executed_opcodes(module: &Verified) -> Vec<u8> {
    let mut module = module.module().clone();
    let probe = module.hosts.push(PROBE.into());
    module.functions.values_mut().for_each(|function| instrument(function, probe));
    let (sender, receiver) = mpsc::channel();
    let mut host = new_host();
    host.register(PROBE, move |opcode: i64| sender.send(opcode as u8).is_ok());
    let mut vm = Vm::new(Options { max_heap: Some(8 << 20), ..Options::default() }, host);
    let module = module.verify().expect("probes keep a module valid");
    let unit = vm.load(&module).expect("the module has been loaded before");
    vm.run(unit);
    receiver.try_iter().collect()
}

fn instrument(function: &mut Function, probe: HostId) {
    let moved = |label: Label| Label(2 * label.0);
    let dst = Def(unused_register(function));
    for mut instruction in std::mem::take(&mut function.code) {
        let arguments = vec![Operand::Int(instruction.description().opcode.into())];
        instruction.map_labels(moved);
        function.code.extend([Instruction::Host { dst, function: probe, arguments }, instruction]);
    }
    // A probe may raise, as far as the verifier knows. Under a handler it would need that handler's
    // registers to be ready at instructions where they need not be.
    let without_probes = |&handler: &Handler| {
        (handler.start.0..handler.end.0).map(move |at| Handler {
            start: Label(2 * at + 1),
            end: Label(2 * at + 2),
            target: moved(handler.target),
            ..handler
        })
    };
    function.handlers = function.handlers.iter().flat_map(without_probes).collect();
    function.lines.clear();
}

fn unused_register(function: &Function) -> u32 {
    let packets = function.handlers.iter().map(|handler| handler.packet);
    let mut highest = packets.fold(function.parameters, u32::max);
    for instruction in &function.code {
        instruction.for_each_mention(|mention| match mention {
            Mention::Writes(register, _) => highest = highest.max(register),
            Mention::Window(window) => highest = highest.max(window.base + MAX_RESULTS),
            _ => {}
        });
    }
    highest + 1
}
