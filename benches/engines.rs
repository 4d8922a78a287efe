//! Times the VM and the reference interpreter on the benchmark programs, and prints the VM's lead.
//!
//! Each time covers loading and running the program, and not compiling it.

use std::path::Path;
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};
use miniml_bytecode::Verified;
use miniml_driver::{Checked, Input};
use miniml_host::{Host, Options};
use miniml_launch::{self as launch, Settings};
use miniml_reference::{Limits, Machine, Stop};
use miniml_syntax::Dialect;

/// Each program, with a `size` small enough for the interpreter.
const PROGRAMS: [(&str, u32); 21] = [
    ("binary_trees", 10),
    ("church", 4),
    ("deep", 1),
    ("exceptions", 10),
    ("fib", 25),
    ("interp", 3),
    ("mandelbrot", 30),
    ("msort", 1),
    ("nbody", 800),
    ("nqueens", 8),
    ("rbtree", 4000),
    ("sieve", 1),
    ("strings", 3),
    ("tak", 4),
    ("cont/amb", 2),
    ("cont/ctak", 2),
    ("cont/generator", 1),
    ("ordinary/dijkstra", 12),
    ("ordinary/matrices", 25),
    ("ordinary/parser", 1),
    ("ordinary/streams", 200),
];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let ratios: Vec<_> = PROGRAMS
        .into_iter()
        .filter_map(|(name, size)| Some((name, compare(&mut criterion, name, size)?)))
        .collect();
    if !ratios.is_empty() {
        println!("The interpreter's best time over the VM's:");
        for (name, ratio) in &ratios {
            println!("  {name:<16}{ratio:8.0}");
        }
        let mean = ratios.iter().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("  {:<16}{:8.0}", "geometric mean", mean.exp());
    }
}

/// The ratio of the times, unless a filter left out one of the engines.
fn compare(criterion: &mut Criterion, name: &str, size: u32) -> Option<f64> {
    let checked = check(name, size);
    let module = checked.compile(&miniml_driver::Options::default());
    let code = module.expect("it compiles").verify().expect("it verifies");
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    let vm = measure(&mut group, "vm", || execute(&code));
    let interpreter = measure(&mut group, "interpreter", || interpret(&checked));
    let ((fast, output), (slow, expected)) = vm.zip(interpreter)?;
    assert_eq!(output, expected, "the engines disagree on {name}");
    Some(slow.div_duration_f64(fast))
}

/// The best time of all the runs, and what they printed.
fn measure(
    group: &mut BenchmarkGroup<WallTime>,
    engine: &str,
    run: impl Fn() -> Vec<u8>,
) -> Option<(Duration, Vec<u8>)> {
    let mut best = None;
    group.bench_function(engine, |bencher| {
        bencher.iter(|| {
            let start = Instant::now();
            let output = run();
            let time = start.elapsed();
            if best.as_ref().is_none_or(|&(least, _)| time < least) {
                best = Some((time, output));
            }
        });
    });
    best
}

fn check(name: &str, size: u32) -> Checked {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/programs/{name}.sml"));
    let source = std::fs::read_to_string(path).expect("the program can be read");
    let full_size = source.lines().find(|line| line.starts_with("val size ="));
    let text = source.replacen(full_size.expect("it has a size"), &format!("val size = {size}"), 1);
    let input = Input::Text { name: name.to_owned(), text, dialect: Dialect::Standard };
    miniml_driver::check(&[input]).unwrap_or_else(|refusal| panic!("{refusal}"))
}

fn execute(code: &Verified) -> Vec<u8> {
    let (ending, mut host) =
        launch::run_on(Host::new(Options::captured()), code, Settings::default());
    assert_eq!(ending.expect("it runs"), 0);
    host.take_stdout()
}

fn interpret(checked: &Checked) -> Vec<u8> {
    let mut host = Host::new(Options::captured());
    let machine = Machine::new(&checked.program, &checked.unit, &mut host, Limits::default());
    assert_eq!(machine.expect("it loads").run(), Stop::Exit(0));
    host.flush().expect("captured output is written");
    host.take_stdout()
}
