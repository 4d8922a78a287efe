//! In a release build each handler must jump to the next. Rust does not promise that, and one that
//! called it would overflow the host's stack in a long run. So this reads the machine code.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use std::collections::{HashMap, HashSet};
use std::process::Command;

/// The functions that take the machine's registers.
const HANDLERS: [&str; 7] = [
    "dispatch::handler>:",
    "dispatch::service>:",
    "dispatch::trap>:",
    "bridge::go_elsewhere>:",
    "bridge::finish_return>:",
    "bridge::notice_return>:",
    "bridge::report_mishap>:",
];
/// There is a handler for each fused sequence, and some hundreds more.
const FEWEST_HANDLERS: usize = 1000;

struct Handler<'a> {
    address: u64,
    instructions: Vec<&'a str>,
}

fn hexadecimal(digits: &str) -> Option<u64> {
    u64::from_str_radix(digits.trim_start_matches("*ABS*+0x"), 16).ok()
}

fn handlers(disassembly: &str) -> Vec<Handler<'_>> {
    let functions = disassembly.split("\n\n").filter_map(|function| function.split_once('\n'));
    functions
        .filter(|(heading, _)| HANDLERS.iter().any(|name| heading.ends_with(name)))
        .map(|(heading, body)| Handler {
            address: heading.split(' ').next().and_then(hexadecimal).unwrap(),
            instructions: body.lines().filter_map(|line| line.split('\t').nth(1)).collect(),
        })
        .collect()
}

/// The function of this binary that each slot of its table of addresses holds.
fn slots(relocations: &str) -> HashMap<u64, u64> {
    let rows = relocations.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.filter_map(|row| Some((hexadecimal(row.first()?)?, hexadecimal(row.get(2)?)?))).collect()
}

/// The calls of a handler, and of any address that is only known when the program runs.
fn nested_calls<'a>(handlers: &[Handler<'a>], slots: &HashMap<u64, u64>) -> Vec<&'a str> {
    let addresses: HashSet<u64> = handlers.iter().map(|handler| handler.address).collect();
    let is_handler = |address: Option<u64>| address.is_some_and(|it| addresses.contains(&it));
    let is_nested = |instruction: &&str| match instruction.split_whitespace().collect::<Vec<_>>()[..]
    {
        ["call", operand, "#", slot, ..] if operand.ends_with("(%rip)") => {
            is_handler(hexadecimal(slot).and_then(|slot| slots.get(&slot).copied()))
        }
        ["call", target, ..] => target.starts_with('*') || is_handler(hexadecimal(target)),
        _ => false,
    };
    handlers.iter().flat_map(|handler| handler.instructions.clone()).filter(is_nested).collect()
}

fn objdump(options: &[&str], binary: &str) -> String {
    let finished = Command::new("objdump").args(options).arg(binary).output().unwrap();
    assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));
    String::from_utf8(finished.stdout).unwrap()
}

#[test]
#[ignore = "needs a release build, and objdump"]
fn no_handler_calls_the_next() {
    for binary in [env!("CARGO_BIN_EXE_miniml"), env!("CARGO_BIN_EXE_miniml-vm")] {
        let disassembly = objdump(&["--disassemble", "--demangle", "--no-show-raw-insn"], binary);
        let handlers = handlers(&disassembly);
        let slots = slots(&objdump(&["--dynamic-reloc"], binary));
        assert_eq!(nested_calls(&handlers, &slots), [""; 0]);

        let jumps_on =
            |line: &&str| line.starts_with("jmp") && line.contains('*') && !line.contains("%rip");
        let threaded = handlers.iter().filter(|it| it.instructions.iter().any(jumps_on)).count();
        assert!(threaded >= FEWEST_HANDLERS, "only {threaded} handlers are threaded");
    }
}

#[test]
fn a_nested_call_is_found_however_it_is_made() {
    let disassembly = "\
0000000000001000 <miniml_runtime::machine::dispatch::handler>:
    1000:\tcall   *(%rdi)
    1002:\tcall   2000 <miniml_runtime::machine::dispatch::trap>
    1007:\tcall   *0x7ff3(%rip)        # 9000 <_DYNAMIC+0x10>
    100d:\tcall   *0x7ff5(%rip)        # 9008 <_DYNAMIC+0x18>
    1013:\tjmp    *%rax

0000000000002000 <miniml_runtime::machine::dispatch::trap>:
    2000:\tcall   3000 <recover>

0000000000003000 <recover>:
    3000:\tcall   *%rax
";
    let slots = slots("9000 R_X86_64_RELATIVE *ABS*+0x2000\n9008 R_X86_64_RELATIVE *ABS*+0x3000");
    let found = nested_calls(&handlers(disassembly), &slots);
    let operands: Vec<_> = found.iter().filter_map(|call| call.split_whitespace().nth(1)).collect();
    assert_eq!(operands, ["*(%rdi)", "2000", "*0x7ff3(%rip)"]);
}
