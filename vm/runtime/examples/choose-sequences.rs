//! Chooses the sequences of ops that the loader fuses, and prints `src/load/sequences.rs`.
//!
//! ```text
//! cargo run --release -p miniml-runtime --features count-ops --example choose-sequences -- \
//!     COUNT 'PROGRAM.mbc [ARGUMENT...]'... > sequences.rs
//! ```
//!
//! It runs each program, counting its ops, and ranks sequences by the dispatches that they would
//! save. Each program's saving counts by its cube root, so a sequence that helps many beats one that
//! helps a single program a lot; and a program that is named twice running counts twice.
//! A program after `--check` has no
//! say; its figures show how the choice does on code that it has not seen.

use std::collections::BTreeMap;
use std::error::Error;
use std::{env, fs};

use miniml_bytecode::Module;
use miniml_host::Host;
use miniml_runtime::{OpCount, Options, Vm};
use rustc_hash::{FxHashMap, FxHashSet};

const LONGEST: usize = 6;
/// The ops that never go on to a successor, though they may happen to jump to the same place.
const ENDINGS: [&str; 9] =
    ["Return", "Apply", "TailApply", "Switch", "Raise", "Reraise", "RaiseHere", "Throw", "Abandon"];

/// The types of some ops, as indices into a list of names.
type Sequence = Vec<usize>;

/// Dispatches saved, as a share of one program's ops.
type Savings<'a> = FxHashMap<&'a [usize], f64>;

/// A place where a sequence can start.
struct Site {
    /// The op there and its successors, each with its index and the chance of getting that far.
    path: Vec<(usize, f64)>,
    kinds: Sequence,
    /// The share of the program's ops that run here.
    runs: f64,
    /// The part of that which comes by a jump, and not as a successor.
    jumped_to: f64,
}

struct Program {
    name: String,
    weight: f64,
    /// By the index of the op, for those that have run.
    sites: BTreeMap<usize, Site>,
}

impl Program {
    fn profile(name: &str, weight: usize, names: &mut Vec<String>) -> Result<Self, Box<dyn Error>> {
        let mut words = name.split(' ');
        let module = Module::from_bytes(&fs::read(words.next().unwrap_or(name))?)?.verify()?;
        let args = words.map(Vec::from).collect();
        let host = Host::new(miniml_host::Options { args, ..miniml_host::Options::captured() });
        let mut vm = Vm::new(Options::default(), host);
        let unit = vm.load(&module)?;
        vm.run(unit);
        Ok(Self {
            name: name.to_owned(),
            weight: weight as f64,
            sites: sites(vm.op_counts(), names),
        })
    }

    /// The share of the program's ops that are dispatched to at each site, given the sequences, and
    /// the length of the sequence that runs there.
    fn dispatches(&self, chosen: &FxHashSet<Sequence>) -> FxHashMap<usize, (f64, usize)> {
        let fused =
            |site: &Site| (2..=site.kinds.len()).rfind(|&n| chosen.contains(&site.kinds[..n]));
        let mut flows: FxHashMap<_, _> =
            self.sites.iter().map(|(&at, site)| (at, (0.0, fused(site).unwrap_or(1)))).collect();
        // Each sequence hands its flow on to the next. Loops make that go round for a long time, so
        // a flow is followed only until it comes back to a site, and the series is then summed.
        for (&start, site) in self.sites.iter().filter(|(_, site)| site.jumped_to > 0.0) {
            let (mut at, mut flow) = (start, site.jumped_to);
            let mut visits: Vec<(usize, f64)> = Vec::new();
            while flow > 1e-12 && visits.len() < 200 {
                if let Some(first) = visits.iter().position(|&(other, _)| other == at) {
                    let turns = 1.0 / (1.0 - flow / visits[first].1).max(1e-12);
                    visits[first..].iter_mut().for_each(|(_, flow)| *flow *= turns);
                    break;
                }
                visits.push((at, flow));
                let Some(&(next, chance)) = self.sites[&at].path.get(flows[&at].1) else { break };
                (at, flow) = (next, flow * chance);
            }
            visits.into_iter().for_each(|(at, flow)| flows.entry(at).or_default().0 += flow);
        }
        flows
    }

    /// What each sequence would save if every op were dispatched to.
    fn frequencies(&self) -> Savings<'_> {
        let mut savings = Savings::default();
        for Site { path, kinds, runs, .. } in self.sites.values() {
            for length in 2..=kinds.len() {
                *savings.entry(&kinds[..length]).or_default() += runs * path[length - 1].1;
            }
        }
        savings
    }

    /// What each sequence would save beside those already chosen.
    fn savings(&self, chosen: &FxHashSet<Sequence>) -> Savings<'_> {
        let mut savings = Savings::default();
        for (at, (flow, fused)) in self.dispatches(chosen) {
            let Site { path, kinds, .. } = &self.sites[&at];
            for length in fused + 1..=kinds.len() {
                let saved: f64 = path[fused..length].iter().map(|&(_, chance)| chance).sum();
                *savings.entry(&kinds[..length]).or_default() += flow * saved;
            }
        }
        savings
    }
}

fn sites(ops: &[OpCount], names: &mut Vec<String>) -> BTreeMap<usize, Site> {
    let total = ops.iter().map(|op| op.runs).sum::<u64>() as f64;
    let ran = || ops.iter().enumerate().filter(|(_, op)| op.runs > 0);
    let (mut kinds, mut continued) = (vec![0; ops.len()], vec![0; ops.len()]);
    let mut jumped_to: Vec<u64> = ops.iter().map(|op| op.runs).collect();
    for (index, op) in ran() {
        let name = short_name(op.name);
        if op.continued > 0 && !ENDINGS.contains(&name.split('<').next().unwrap_or_default()) {
            continued[index] = op.continued;
            jumped_to[op.successor] -= op.continued;
        }
        kinds[index] = names.iter().position(|known| *known == name).unwrap_or_else(|| {
            names.push(name);
            names.len() - 1
        });
    }
    let site = |start: usize| {
        let next = |&(at, chance): &(usize, f64)| {
            let onward = continued[at] as f64 / ops[at].runs as f64;
            (onward > 0.0).then(|| (ops[at].successor, chance * onward))
        };
        let path: Vec<_> =
            std::iter::successors(Some((start, 1.0)), next).take(LONGEST + 1).collect();
        let kinds = path.iter().take(LONGEST).map(|&(at, _)| kinds[at]).collect();
        Site {
            path,
            kinds,
            runs: ops[start].runs as f64 / total,
            jumped_to: jumped_to[start] as f64 / total,
        }
    };
    ran().map(|(index, _)| (index, site(index))).collect()
}

/// A type's name without its paths.
fn short_name(name: &str) -> String {
    let words = name.split_inclusive(['<', ' ', '(', '[']);
    words.map(|word| word.rsplit("::").next().unwrap_or(word)).collect()
}

/// The best first. A long sequence takes more code and is less likely to turn up elsewhere.
fn ranked<'a>(
    programs: &'a [Program],
    savings: impl Fn(&'a Program) -> Savings<'a>,
) -> Vec<&'a [usize]> {
    let mut scores = Savings::default();
    for program in programs {
        for (sequence, saving) in savings(program) {
            *scores.entry(sequence).or_default() +=
                program.weight * saving.cbrt() / sequence.len() as f64;
        }
    }
    let mut ranked: Vec<_> = scores.into_iter().collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(b.0)));
    ranked.into_iter().map(|(sequence, _)| sequence).collect()
}

/// Other programs will cut their code into sequences at other places, so half are simply the
/// commonest. The rest are added a few at a time, each round seeing what the last has left.
fn choose(programs: &[Program], count: usize) -> FxHashSet<Sequence> {
    const PER_ROUND: usize = 8;
    let commonest = ranked(programs, Program::frequencies);
    let mut chosen: FxHashSet<_> = commonest.iter().take(count / 2).map(|it| it.to_vec()).collect();
    for _ in 0..(count - chosen.len()) / PER_ROUND {
        let mut pairs = FxHashSet::default();
        // Sequences that overlap would claim the same savings.
        let is_apart = |sequence: &&[usize]| {
            let is_apart = sequence.windows(2).all(|pair| !pairs.contains(pair));
            pairs.extend(sequence.windows(2).filter(|_| is_apart).map(<[usize]>::to_vec));
            is_apart
        };
        let best = ranked(programs, |program| program.savings(&chosen));
        chosen.extend(best.into_iter().filter(is_apart).take(PER_ROUND).map(<[usize]>::to_vec));
    }
    chosen
}

fn report(title: &str, programs: &[Program], chosen: &FxHashSet<Sequence>) {
    let mut sum = 0.0;
    for program in programs {
        let share: f64 = program.dispatches(chosen).values().map(|&(flow, _)| flow).sum();
        eprintln!("{share:.3} {}", program.name);
        sum += share;
    }
    eprintln!("{:.3} dispatches for each op, on average, {title}", sum / programs.len() as f64);
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (count, files) = arguments.split_first().ok_or("usage: COUNT FILE... [--check FILE...]")?;
    let (mut names, mut groups) = (Vec::new(), Vec::new());
    for files in files.split(|file| file == "--check") {
        let programs = files
            .chunk_by(String::eq)
            .map(|same| Program::profile(&same[0], same.len(), &mut names));
        groups.push(programs.collect::<Result<Vec<_>, _>>()?);
    }
    let chosen = choose(&groups[0], count.parse()?);
    for (programs, title) in groups.iter().zip(["in the programs that chose", "in the others"]) {
        report(title, programs, &chosen);
    }

    let row = |sequence: &Sequence| sequence.iter().map(|&kind| &*names[kind]).collect::<Vec<_>>();
    let mut rows: Vec<String> = chosen.iter().map(|sequence| row(sequence).join(", ")).collect();
    rows.sort();
    println!(
        "//! The sequences of ops that are fused. `examples/choose-sequences.rs` writes this file."
    );
    println!("\nuse super::fuse::sequences;\nuse crate::ops::*;\n\nsequences! {{");
    rows.iter().for_each(|row| println!("    {row};"));
    println!("}}");
    Ok(())
}
