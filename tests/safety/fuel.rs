//! Ordinary programs pay for their steps and for nothing else, since those cover all their work.

use std::fs;
use std::path::Path;

use crate::common::Scratch;

/// Benchmark programs, each with a small `size`.
const PROGRAMS: [(&str, u32); 21] = [
    ("binary_trees", 12),
    ("church", 4),
    ("deep", 1),
    ("exceptions", 10),
    ("fib", 20),
    ("interp", 3),
    ("mandelbrot", 30),
    ("msort", 1),
    ("nbody", 800),
    ("nqueens", 7),
    ("rbtree", 20000),
    ("sieve", 1),
    ("strings", 3),
    ("tak", 1),
    ("cont/amb", 2),
    ("cont/ctak", 2),
    ("cont/generator", 1),
    ("ordinary/dijkstra", 12),
    ("ordinary/matrices", 25),
    ("ordinary/parser", 1),
    ("ordinary/streams", 200),
];

fn benchmark(name: &str, size: u32) -> Scratch {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let source = fs::read_to_string(folder.join(name).with_extension("sml")).unwrap();
    let line = source.lines().nth(1).unwrap();
    Scratch::with("a.sml", &source.replacen(line, &format!("val size = {size}"), 1))
}

/// The number after `label` in what `--stats` printed.
fn figure(stats: &str, label: &str) -> u64 {
    stats.lines().find_map(|line| line.strip_prefix(label)).unwrap().trim().parse().unwrap()
}

/// With a tenth to spare, no fuel can have been spent on work past the head start. And a longer run
/// would spend none either.
#[test]
fn steps_cover_the_work_of_the_benchmarks() {
    for (name, size) in PROGRAMS {
        let stats = benchmark(name, size).miniml("run --stats --fuel 1000000000 a.sml").stderr;
        let (fuel, work) = (figure(&stats, "fuel used"), figure(&stats, "work, in fuel"));
        assert!(work <= fuel - fuel / 10, "{name}: {stats}");
    }
}

#[test]
fn the_interpreter_spends_a_unit_on_each_reduction() {
    for (name, size) in [("deep", 1), ("fib", 22), ("rbtree", 1000), ("strings", 1)] {
        let scratch = benchmark(name, size);
        let steps = figure(&scratch.miniml("interp --stats a.sml").stderr, "reduction steps:");
        scratch.miniml(&format!("interp --fuel {steps} a.sml")).exits(0);
        scratch.miniml(&format!("interp --fuel {} a.sml", steps - 1)).exits(4);
    }
}

/// A second is 2,500,000 units, of which a run has 50,000 for nothing.
#[test]
fn a_sleep_costs_its_length() {
    let scratch = Scratch::with("a.sml", "val () = OS.Process.sleep (Time.fromMilliseconds 100)");
    for runner in crate::RUNNERS {
        scratch.miniml(&format!("{runner} --fuel 200000 a.sml")).exits(4);
        scratch.miniml(&format!("{runner} --fuel 210000 a.sml")).exits(0);
    }
}
