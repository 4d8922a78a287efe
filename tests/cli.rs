//! The commands as users see them: their forms, exit codes and messages.

mod common;
mod generators;
mod messages;
mod safety;
#[cfg(unix)]
mod system;

use std::fs::{self, File};
use std::process::Stdio;

use common::{Finished, MINIML, Scratch, VM, finish};

const HELLO: &str = "val () = print \"hello\\n\"\n";
const ARGUMENTS: &str = "val () = print (String.concatWith \",\" (CommandLine.arguments ()))\n";

/// The commands that run a source, which must all end alike.
const RUNNERS: [&str; 3] = ["run", "run -O0", "interp"];

impl Scratch {
    fn with(name: &str, text: &str) -> Self {
        Self::new().and(name, text)
    }

    fn and(self, name: &str, text: &str) -> Self {
        fs::write(self.path(name), text).unwrap();
        self
    }

    fn miniml(&self, args: &str) -> Finished {
        self.run(MINIML, args.split_whitespace())
    }

    fn vm(&self, args: &str) -> Finished {
        self.run(VM, args.split_whitespace())
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }
}

impl Finished {
    #[track_caller]
    fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    fn prints(&self, expected: &str) -> &Self {
        assert_eq!(String::from_utf8_lossy(&self.stdout), expected, "{}", self.stderr);
        self
    }

    #[track_caller]
    fn shows(&self, part: &str) -> &Self {
        let stdout = String::from_utf8_lossy(&self.stdout);
        assert!(stdout.contains(part), "{part:?} is not in:\n{stdout}{}", self.stderr);
        self
    }

    #[track_caller]
    fn says(&self, part: &str) -> &Self {
        assert!(self.stderr.contains(part), "{part:?} is not in:\n{}", self.stderr);
        self
    }
}

#[test]
fn help_and_version() {
    let scratch = Scratch::new();
    let version = env!("CARGO_PKG_VERSION");
    scratch.miniml("--version").exits(0).prints(&format!("miniml {version}\n"));
    scratch.vm("--version").exits(0).prints(&format!("miniml-vm {version}\n"));
    scratch.miniml("--help").exits(0).shows("Examples:");
    scratch.vm("--help").exits(0).shows("--max-heap");
}

#[test]
fn wrong_usage_and_missing_files_exit_with_2() {
    let scratch = Scratch::with("a.sml", HELLO);
    scratch.miniml("run").exits(2);
    scratch.miniml("run --frobnicate a.sml").exits(2).says("--frobnicate");
    scratch.miniml("run --max-heap lots a.sml").exits(2).says("32M");
    scratch.miniml("run absent.sml").exits(2).says("absent.sml");
    scratch.miniml("compile a.sml -o absent/a.mbc").exits(2).says("absent/a.mbc");
    scratch.miniml("compile -e 1").exits(2).says("-o");
    scratch.miniml("dump --after absent a.sml").exits(2).says("core");
    scratch.vm("").exits(2);
    scratch.vm("--fuel").exits(2).says("--fuel");
    scratch.vm("--fuel=many a.mbc").exits(2).says("many");
    scratch.vm("absent.mbc").exits(2).says("absent.mbc");
}

#[test]
fn compiled_bytecode_stands_alone() {
    let scratch =
        Scratch::with("a.sml", "val word = \"linked\"").and("b.sml", "val () = print word");
    scratch.miniml("compile a.sml b.sml").exits(0).prints("");
    scratch.miniml("compile a.sml b.sml -o again.mbc").exits(0);
    assert_eq!(scratch.read("b.mbc"), scratch.read("again.mbc"));
    fs::remove_file(scratch.path("a.sml")).unwrap();
    scratch.vm("b.mbc").exits(0).prints("linked");
    scratch.miniml("run b.mbc").exits(0).prints("linked");
    scratch.miniml("b.mbc").exits(0).prints("linked");
    scratch.miniml("interp b.mbc").exits(2).says("bytecode");
}

#[test]
fn compile_destroys_nothing() {
    let scratch =
        Scratch::with("a.sml", "use \"library\";").and("library", HELLO).and("b.sml", HELLO);
    for source in ["a.sml", "./library", "b.sml"] {
        let before = scratch.read(source);
        scratch.miniml(&format!("compile a.sml -o {source}")).exits(2).says("source");
        assert_eq!(scratch.read(source), before);
    }
    scratch.miniml("compile b.sml").exits(0);
    let scratch = scratch.and("b.sml", "val =");
    scratch.miniml("compile b.sml").exits(3);
    scratch.vm("b.mbc").exits(0).prints("hello\n");
    assert_eq!(fs::read_dir(scratch.path(".")).unwrap().count(), 4);
}

#[test]
fn arguments_reach_the_program() {
    let scratch = Scratch::with("script", &format!("#!/usr/bin/env miniml\n{ARGUMENTS}"));
    scratch.miniml("script run --help -e").exits(0).prints("run,--help,-e");
    scratch.miniml("run script -- a --fuel").exits(0).prints("a,--fuel");
    scratch.miniml("interp script -- a b").exits(0).prints("a,b");
    scratch.miniml("compile script").exits(0);
    scratch.vm("--fuel 1000000 script.mbc --stats b").exits(0).prints("--stats,b");
}

#[test]
fn programs_come_from_text_and_standard_input() {
    let scratch = Scratch::with("standard", HELLO).and("textbook", "s z");
    scratch.run(MINIML, ["-e", "(lam x. x + 1) 2"]).exits(0).prints("3 : int\n");
    let piped = |args: &[&str], file| {
        finish(scratch.command(MINIML).args(args).stdin(File::open(scratch.path(file)).unwrap()))
    };
    for command in ["run", "interp"] {
        scratch.run(MINIML, [command, "-e", "[s z]"]).exits(0).prints("[s z] : nat list\n");
        piped(&[command, "-"], "standard").exits(0).prints("hello\n");
        piped(&[command, "--mml", "-"], "textbook").exits(0).prints("s z : nat\n");
    }
}

#[test]
fn a_refused_program_runs_nothing() {
    let scratch = Scratch::with("a.sml", &format!("{HELLO};\nval x = 1 + \"2\""));
    for command in ["run", "interp", "check", "compile", "bench", "disasm"] {
        scratch.miniml(&format!("{command} a.sml")).exits(3).prints("").says("a.sml:3:");
    }
}

#[test]
fn damaged_bytecode_is_refused() {
    let scratch = Scratch::with("a.sml", HELLO);
    scratch.miniml("compile a.sml").exits(0);
    let mut bytes = scratch.read("a.mbc");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    fs::write(scratch.path("a.mbc"), bytes).unwrap();
    scratch.vm("a.mbc").exits(3).prints("").says("a.mbc");
    scratch.miniml("run a.mbc").exits(3).prints("");
    scratch.vm("a.sml").exits(3).prints("");
}

#[test]
fn warnings_go_to_standard_error() {
    let scratch = Scratch::with("a.sml", &format!("fun first (x :: _) = x\n{HELLO}"));
    scratch.miniml("run a.sml").exits(0).prints("hello\n").says("warning").says("a.sml:1:");
}

#[test]
fn an_uncaught_exception_says_what_and_where() {
    let source = format!("{HELLO}exception Bad of int list\nval () = raise Bad [~1]\n");
    let scratch = Scratch::with("a.sml", &source);
    scratch.miniml("compile a.sml").exits(0);
    let runs = RUNNERS.map(|runner| scratch.miniml(&format!("{runner} a.sml")));
    for finished in runs.iter().chain([&scratch.vm("a.mbc")]) {
        finished.exits(1).prints("hello\n").says("uncaught exception Bad [~1]").says("a.sml:3:10");
    }
}

#[test]
fn exit_actions_run_however_the_program_ends() {
    let action = "val () = OS.Process.atExit (fn () => print \"last\")\n";
    let scratch = Scratch::with("end.sml", action)
        .and("raise.sml", "val () = raise Div")
        .and("exit.sml", "val () = OS.Process.exit OS.Process.failure val () = print \"no\"");
    for runner in RUNNERS {
        scratch.miniml(&format!("{runner} end.sml")).exits(0).prints("last");
        scratch.miniml(&format!("{runner} end.sml raise.sml")).exits(1).prints("last").says("Div");
        scratch.miniml(&format!("{runner} end.sml exit.sml")).exits(1).prints("last");
    }
}

#[test]
fn limits_exit_with_4() {
    let scratch = Scratch::with("hello.sml", HELLO)
        .and("spin.mml", "fix x. x")
        .and("deep.sml", "fun descend n = 1 + descend n val _ = descend 0")
        .and("huge.sml", "val a = Array.array (1000000000, 0) val () = Array.update (a, 1, 1)");
    for runner in RUNNERS {
        let limited = |args| scratch.miniml(&format!("{runner} --max-heap 16M hello.sml {args}"));
        limited("spin.mml --fuel 300000").exits(4).prints("hello\n").says("fuel");
        limited("deep.sml").exits(4).prints("hello\n").says("descend");
        limited("huge.sml").exits(4).prints("hello\n").says("heap");
    }
}

#[test]
fn substrings_cost_nothing_for_the_size_of_their_base() {
    let source = r##"
        val text = StringCvt.padLeft #" " 1000000 ""
        val parts = List.tabulate (1000, fn i => Substring.substring (text, i, 3))
        fun visit (part, sum) =
          if Substring.isSubstring text part then raise Match else Substring.span (sum, part)
        val () = print (Int.toString (Substring.size (foldl visit (hd parts) parts)))"##;
    let scratch = Scratch::with("a.sml", source);
    for runner in RUNNERS {
        scratch.miniml(&format!("{runner} --fuel 3000000 a.sml")).exits(0).prints("1002");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let scratch = Scratch::with("a.sml", "val () = while true do print \"y\\n\"");
    for (command, status) in [("run", 1), ("interp", 1), ("disasm", 2)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut miniml = scratch.command(MINIML);
        finish(miniml.args([command, "a.sml"]).stdout(writer).stderr(Stdio::piped())).exits(status);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let scratch = Scratch::with("a.sml", HELLO);
    let full = File::create("/dev/full").unwrap();
    finish(scratch.command(MINIML).arg("a.sml").stdout(full)).exits(2).says("cannot write");
}

#[test]
fn check_runs_nothing_and_prints_types() {
    let scratch = Scratch::with("a.sml", &format!("fun swap (x, y) = (y, x)\n{HELLO}"));
    scratch.miniml("check a.sml").exits(0).prints("");
    scratch.miniml("check --types a.sml").exits(0).prints("val swap : 'a * 'b -> 'b * 'a\n");
}

#[test]
fn bench_compares_the_engines() {
    let scratch = Scratch::with("a.sml", HELLO)
        .and("b.sml", "val () = print (Bool.toString (OS.FileSys.access (\"mark\", [])))")
        .and("c.sml", "val () = TextIO.closeOut (TextIO.openOut \"mark\")");
    scratch.miniml("bench a.sml").exits(0).shows("interpreter").shows("ratio");
    scratch.miniml("bench b.sml c.sml").exits(1).says("disagree");
}

#[test]
fn stats_go_to_standard_error() {
    let scratch = Scratch::with("a.sml", HELLO);
    scratch.miniml("run --stats a.sml").exits(0).prints("hello\n").says("collections");
    scratch.miniml("interp --stats a.sml").exits(0).prints("hello\n").says("steps");
}

#[test]
fn intermediate_forms_can_be_read() {
    let scratch =
        Scratch::with("a.sml", "fun double n = n + n\nval () = print (Int.toString (double 2))");
    scratch.miniml("dump --after core a.sml").exits(0).shows("double.").shows("%+(n.");
    scratch.miniml("disasm -O0 a.sml").exits(0).shows("double").shows("fun double n = n + n");
    scratch.miniml("compile -O0 a.sml").exits(0);
    scratch.miniml("disasm a.mbc").exits(0).shows("double").shows("a.sml:1");
}
