//! Reads `shapes/*.txt`: programs that can be written out at any size.
//!
//! A shape starts with a line `== NAME, SIZE`, which may go on with marks:
//!
//! - `exit STATUS TEXT`: it ends with that status, and `TEXT` is on standard error. Otherwise it
//!   ends with 0, having printed `ok`.
//! - `heap SIZE`: it runs under that `--max-heap`, and its resident memory keeps to the bound.
//! - `or limit`: it may end at the heap limit instead.
//! - `fuel`: it runs under `--sandbox --fuel`, at its own size, and ends out of fuel.
//! - `fixed`: it makes sense only at its own size.
//! - `compiled`: it is not for the reference interpreter.
//!
//! In its text `$n` is the size, and `«ITEM»` or `«ITEM||SEPARATOR»` is that many items. In an
//! item `$i` counts up from 1, `$p` is one less, and `$r` counts down to 1.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use miniml_launch::parse_size;
use wait4::{ResUse, ResourceUsage, Wait4};

/// `id` is an identity function that the optimiser cannot see through.
const PRELUDE: &str = "val id = ref (fn x : int => x)
val () = if null (CommandLine.arguments ()) then () else id := (fn _ => 0)
fun check holds = print (if holds then \"ok\" else \"wrong\")
fun triangle n = n * (n + 1) div 2
";

/// For the shapes that run under a limit. `keep` uses a result, `text n` has 2^n characters, and
/// `huge n` has n bits.
const TOOLS: &str = "fun keep truth = ignore (!id (if truth then 1 else 0))
fun repeat (0, _) = () | repeat (n, action) = (action () : unit; repeat (n - 1, action))
fun often action = (repeat (4000, action); check true)
fun doubled (0, text) = text | doubled (n, text) = doubled (n - 1, text ^ text)
fun text n = doubled (!id n, \"a\")
fun huge bits = IntInf.<< (1, Word.fromInt (!id bits)) - 1
";

/// The status of a program that never reaches an engine.
const REFUSED: i32 = 3;
const AT_A_LIMIT: i32 = 4;

#[derive(Default)]
pub struct Shape {
    pub name: String,
    pub size: usize,
    pub is_fixed: bool,
    /// What it runs with, if it is marked so.
    pub fuel: Option<u64>,
    is_compiled_only: bool,
    may_reach_limit: bool,
    max_heap: Option<String>,
    failure: Option<(i32, String)>,
    template: String,
}

/// The shapes in `shapes/GROUP.txt`.
pub fn group(name: &str) -> Vec<Shape> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/safety/shapes");
    let text = fs::read_to_string(folder.join(name).with_extension("txt")).unwrap();
    text.split("\n== ").skip(1).map(Shape::parse).collect()
}

impl Shape {
    fn parse(text: &str) -> Self {
        let (heading, template) = text.split_once('\n').unwrap();
        let mut parts = heading.split(", ");
        let name = parts.next().unwrap().to_owned();
        let size = parts.next().unwrap().replace('_', "").parse().unwrap();
        let mut shape = Self { name, size, template: template.to_owned(), ..Self::default() };
        for mark in parts {
            match *mark.splitn(3, ' ').collect::<Vec<_>>() {
                ["exit", code, text] => shape.failure = Some((code.parse().unwrap(), text.into())),
                ["heap", size] => shape.max_heap = Some(size.to_owned()),
                ["or", "limit"] => shape.may_reach_limit = true,
                ["fuel"] => {
                    (shape.fuel, shape.is_fixed) = (Some(1_000_000), true);
                    shape.failure = Some((AT_A_LIMIT, "out of fuel".to_owned()));
                }
                ["fixed"] => shape.is_fixed = true,
                ["compiled"] => shape.is_compiled_only = true,
                _ => panic!("`{mark}` is not a mark"),
            }
        }
        shape
    }

    fn program(&self, size: usize) -> String {
        let template = self.template.replace("$n", &size.to_string());
        let mut pieces = template.split('«');
        let tools = if self.fuel.is_some() || self.max_heap.is_some() { TOOLS } else { "" };
        let mut program = [PRELUDE, tools, pieces.next().unwrap()].concat();
        for piece in pieces {
            let (repeated, rest) = piece.split_once('»').unwrap();
            let (item, separator) = repeated.split_once("||").unwrap_or((repeated, ""));
            let numbered = |i: usize| {
                let numbers = [("$i", i), ("$p", i - 1), ("$r", size + 1 - i)];
                numbers.iter().fold(item.to_owned(), |item, (name, number)| {
                    item.replace(name, &number.to_string())
                })
            };
            program += &(1..=size).map(numbered).collect::<Vec<_>>().join(separator);
            program += rest;
        }
        program
    }

    /// The arguments of `miniml` that go before the file, for each engine that must run it.
    pub fn commands(&self) -> impl Iterator<Item = Vec<String>> {
        let engines: [&[&str]; 3] = [&["run"], &["run", "-O0"], &["interp"]];
        let count = match self.failure {
            Some((REFUSED, _)) => 1,
            _ if self.is_compiled_only => 2,
            _ => 3,
        };
        engines.into_iter().take(count).map(|engine| {
            let heap = self.max_heap.iter().flat_map(|size| ["--max-heap", size]);
            let mut words: Vec<_> = engine.iter().copied().chain(heap).map(String::from).collect();
            if let Some(fuel) = self.fuel {
                words.extend(["--sandbox".to_owned(), format!("--fuel={fuel}")]);
            }
            words
        })
    }

    /// Gives `miniml` the program at this size. Says what the run took, and what was wrong with it
    /// if anything.
    pub fn run(
        &self,
        size: usize,
        miniml: &mut Command,
    ) -> io::Result<(ResourceUsage, Option<String>)> {
        let folder = tempfile::tempdir()?;
        let [source, stdout, stderr] = ["a.sml", "out", "err"].map(|name| folder.path().join(name));
        fs::write(&source, self.program(size))?;
        // One that runs out of fuel may have written a great deal, none of which matters.
        let file = File::create(&stdout)?;
        miniml.stdout(if self.fuel.is_some() { Stdio::null() } else { file.into() });
        miniml.arg(source).stdin(Stdio::null()).stderr(File::create(&stderr)?);
        let ResUse { status, rusage } = miniml.spawn()?.wait4()?;
        let fault =
            self.wrong_ending(status.code(), &fs::read(stdout)?, &fs::read_to_string(stderr)?);
        let excess = self.excess_memory(rusage.maxrss);
        Ok((rusage, fault.or(excess)))
    }

    fn wrong_ending(&self, status: Option<i32>, stdout: &[u8], stderr: &str) -> Option<String> {
        let is_right = match &self.failure {
            Some((code, text)) => status == Some(*code) && stderr.contains(text),
            None if self.may_reach_limit && status == Some(AT_A_LIMIT) => {
                stderr.contains("heap limit")
            }
            None => status == Some(0) && stdout == b"ok",
        };
        let printed = String::from_utf8_lossy(stdout);
        (!is_right).then(|| format!("status {status:?}, output {printed:.100}\n{stderr:.400}"))
    }

    /// The bound is that of docs/guide/limits.md, which promises it on Linux with the GNU C library.
    fn excess_memory(&self, resident: u64) -> Option<String> {
        let is_promised = cfg!(all(target_os = "linux", target_env = "gnu"));
        let limit = parse_size(self.max_heap.as_ref().filter(|_| is_promised)?).unwrap() as u64;
        let bound = limit + limit / 10 + (16 << 20);
        (resident > bound.max(own_peak()))
            .then(|| format!("{} KiB were resident, past {} KiB", resident >> 10, bound >> 10))
    }
}

/// The peak memory of this process, which Linux reports for a child that stays below it.
fn own_peak() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim().trim_end_matches(" kB").parse::<u64>().unwrap() << 10
}
