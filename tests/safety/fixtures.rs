//! Files of format 1, which every later version must run. Never compile them again.
//!
//! Each `NAME.mbc` in `tests/fixtures/format1` came from `NAME.sml`. Its `NAME.out` is what Poly/ML
//! prints for that source, or SML/NJ where it has continuations.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, mem};

use miniml_bytecode::{INSTRUCTIONS, Module};
use miniml_host::{Host, Options};

use crate::common::{Scratch, VM};

const PROGRAMS: [&str; 4] = ["control", "data", "numbers", "system"];

fn fixture(name: &str, extension: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format1");
    folder.join(name).with_extension(extension)
}

#[test]
#[cfg(unix)]
fn released_bytecode_runs() {
    for name in PROGRAMS {
        let expected = fs::read_to_string(fixture(name, "out")).unwrap();
        let bytecode = fixture(name, "mbc");
        Scratch::new().run(VM, [&bytecode]).exits(0).prints(&expected);
        Scratch::new().run(VM, [Path::new("--gc-stress"), &bytecode]).exits(0).prints(&expected);
    }
}

/// The figures are those of the release that made the files.
#[test]
#[cfg(unix)]
fn released_bytecode_uses_the_fuel_that_it_did() {
    for (name, fuel) in PROGRAMS.into_iter().zip([22, 262, 389, 302]) {
        let bytecode = fixture(name, "mbc");
        let run = |fuel: u64| {
            let fuel = format!("--fuel={fuel}");
            Scratch::new().run(VM, [Path::new(&fuel), &bytecode])
        };
        run(fuel).exits(0);
        run(fuel - 1).exits(4).says("out of fuel");
    }
}

#[test]
fn the_fixtures_hold_every_released_opcode_and_kind_of_constant() {
    let (mut opcodes, mut constant_kinds) = (HashSet::new(), HashSet::new());
    for name in PROGRAMS {
        let module = Module::from_bytes(&fs::read(fixture(name, "mbc")).unwrap()).unwrap();
        let code = module.functions.values().flat_map(|function| &function.code);
        opcodes.extend(code.map(|instruction| instruction.description().opcode));
        constant_kinds.extend(module.constants.values().map(mem::discriminant));
    }
    let is_newer = |opcode| matches!(opcode, 0x2E | 0x2F | 0x6C | 0x8B | 0x8C | 0x9C | 0xA0..);
    let unused =
        INSTRUCTIONS.iter().filter(|row| !is_newer(row.opcode) && !opcodes.contains(&row.opcode));
    let unused: Vec<_> = unused.map(|row| row.name).collect();
    assert!(unused.is_empty(), "add a fixture that uses {unused:?}");
    assert_eq!(constant_kinds.len(), 6);
}

#[test]
fn released_host_functions_keep_their_names_and_arities() {
    let host = Host::new(Options::captured());
    for line in fs::read_to_string(fixture("hosts", "txt")).unwrap().lines() {
        let (name, arity) = line.split_once(' ').unwrap();
        assert_eq!(host.link(name).map(|function| function.arity()), arity.parse().ok(), "{name}");
    }
}
