//! The shapes at sizes that are quick to run. `cargo bench --bench limits` has the full sizes.

use std::process::Command;

use super::shapes;
use crate::common::{MINIML, Scratch, finish};

/// Runs each shape of a group on each engine, at no more than `max_size` unless its size is fixed.
fn run_group(group: &str, max_size: usize) {
    let mut faults = Vec::new();
    for mut shape in shapes::group(group) {
        shape.fuel = shape.fuel.map(|fuel| fuel / 5);
        let size = if shape.is_fixed { shape.size } else { shape.size.min(max_size) };
        for command in shape.commands() {
            let (_, fault) = shape.run(size, Command::new(MINIML).args(&command)).unwrap();
            faults.extend(fault.map(|fault| format!("{}, {command:?}: {fault}", shape.name)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn long_and_deep_sources() {
    run_group("source", 700);
}

#[test]
fn deep_recursion_and_deep_data() {
    run_group("running", 100_000);
}

#[test]
fn past_the_limits() {
    run_group("excess", 0);
}

#[test]
fn dead_data_is_collected() {
    run_group("space", 0);
}

#[test]
fn fuel_pays_for_all_work() {
    run_group("fuel", 0);
}

#[test]
#[cfg(unix)]
fn the_heap_limit_counts_all_memory() {
    run_group("memory", 0);
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_heap_limit_follows_the_memory_of_the_process() {
    let scratch = Scratch::with("deep.sml", "fun descend n = 1 + descend n val _ = descend 0")
        .and("long.sml", "fun grow (x :: r) = grow (x :: x :: r) | grow r = r val _ = grow [0]")
        .and("huge.sml", "val a = Array.array (Array.maxLen, 0) val () = Array.update (a, 1, 1)");
    for runner in crate::RUNNERS {
        for file in ["deep.sml", "long.sml", "huge.sml"] {
            let script = format!("ulimit -v 200000 && exec \"$0\" {runner} {file}");
            scratch.run("sh", ["-c", &script, MINIML]).exits(4).says("heap limit");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn no_command_panics_on_a_full_disk() {
    let scratch =
        Scratch::with("a.sml", crate::HELLO).and("b.sml", "val x = 1").and("wrong.sml", "val =");
    let full = || std::fs::File::create("/dev/full").unwrap();
    for command in ["run", "interp", "check --types", "disasm", "dump --after core", "bench"] {
        let run = |files: &[&str]| {
            let mut miniml = scratch.command(MINIML);
            finish(miniml.args(command.split(' ')).args(files).stdout(full()).stderr(full()))
        };
        run(&["a.sml", "b.sml"]).exits(2);
        run(&["wrong.sml"]).exits(3);
    }
    scratch.miniml("compile a.sml -o /dev/full").exits(2).says("cannot write");
}
