//! Native code is never writable, and goes with its machine. This reads the map of the whole process,
//! so it has a process to itself.

#![cfg(all(feature = "native", target_arch = "x86_64", target_os = "linux"))]

use miniml_bytecode::{Convention, Function, Instruction, Module, Operand};
use miniml_host::Host;
use miniml_launch::{Jit, Settings};
use miniml_runtime::{Options, Outcome};

/// The permissions of the executable memory that no file stands behind.
fn anonymous_code() -> Vec<String> {
    let map = std::fs::read_to_string("/proc/self/maps").unwrap();
    let rows = map.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.filter(|row| row.len() == 5 && row[1].contains('x')).map(|row| row[1].to_owned()).collect()
}

#[test]
fn code_is_only_executable_and_is_freed() {
    let mut module = Module::default();
    module.functions.push(Function {
        name: "main".to_owned(),
        parameters: 0,
        convention: Convention::Direct,
        captures: 0,
        code: vec![Instruction::Return { value: Operand::Int(0) }],
        handlers: Vec::new(),
        lines: Vec::new(),
    });
    let settings = Settings { jit: Jit::Always, ..Settings::default() };
    let mut vm = settings.machine(Options::default(), Host::new(miniml_host::Options::captured()));
    let unit = vm.load(&module.verify().unwrap()).unwrap();
    assert_eq!(anonymous_code(), [""; 0]);
    assert_eq!(vm.run(unit), Outcome::Done);
    assert_eq!(anonymous_code(), ["r-xp"]);
    drop(vm);
    assert_eq!(anonymous_code(), [""; 0]);
}
