//! Each `.sml` or `.mml` file under `tests/programs` and `examples` is one test.
//!
//! - With `NAME.out` beside it, it must print exactly that and exit with 0, on every [`Engine`].
//! - Without, it must be refused at the line that ends in `(* error *)`.
//! - A comment such as `(* skip: interp stress *)` names the engines that are too slow for it.
//! - If its name starts with `tail_`, it must run in a heap of 32 MiB.
//! - A folder named `support` holds files that tests use, and no tests.

mod common;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use common::{Finished, MINIML, Scratch, VM};
use libtest_mimic::{Arguments, Failed, Trial};

/// A way of running a program.
struct Engine {
    name: &'static str,
    binary: &'static str,
    args: &'static [&'static str],
}

/// Those that use the VM's binary run the `.mbc` file that `miniml compile` writes.
const ENGINES: [Engine; 7] = [
    Engine { name: "interp", binary: MINIML, args: &["interp"] },
    Engine { name: "O0", binary: MINIML, args: &["run", "-O0"] },
    Engine { name: "vm", binary: MINIML, args: &["run"] },
    Engine { name: "mbc", binary: VM, args: &["--jit", "off"] },
    Engine { name: "native", binary: VM, args: &["--jit", "always"] },
    Engine { name: "mixed", binary: VM, args: &["--jit", "erratic:1"] },
    Engine { name: "stress", binary: VM, args: &["--gc-stress"] },
];

const BYTECODE: &str = "program.mbc";
const REFUSED: i32 = 3;

fn main() -> io::Result<ExitCode> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut trials = Vec::new();
    let mut paths = files(&root.join("tests/programs"), &["sml", "mml"])?;
    paths.extend(files(&root.join("examples"), &["sml", "mml"])?);
    // A project file with no output beside it is a member of another.
    let projects = files(&root.join("tests/projects"), &["cm", "mlb"])?;
    paths.extend(projects.into_iter().filter(|path| path.with_extension("out").exists()));
    for path in paths {
        let name = path.strip_prefix(root).unwrap_or(&path).display().to_string();
        trials.push(Trial::test(name, move || check(&path)));
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn files(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with("support") {
            found.extend(files(&path, extensions)?);
        } else if path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it)) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn check(path: &Path) -> Result<(), Failed> {
    let source = String::from_utf8_lossy(&fs::read(path)?).into_owned();
    let expected = match fs::read(path.with_extension("out")) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return check_refused(path, &source);
        }
        expected => expected?,
    };
    let skipped = skipped_engines(&source)?;
    let failures: Vec<String> = ENGINES
        .iter()
        .filter(|engine| !skipped.contains(&engine.name))
        .filter_map(|engine| {
            Some(format!("{}: {}", engine.name, fault(&engine.run(path), &expected)?))
        })
        .collect();
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

impl Engine {
    fn run(&self, source: &Path) -> Finished {
        let scratch = Scratch::new();
        let mut args: Vec<&Path> = self.args.iter().map(Path::new).collect();
        if file_name(source).starts_with("tail_") {
            args.extend(["--max-heap", "32M"].map(Path::new));
        }
        if self.binary == VM {
            let compile = [Path::new("compile"), source, Path::new("-o"), Path::new(BYTECODE)];
            let compiled = scratch.run(MINIML, compile);
            if compiled.status != Some(0) {
                return compiled;
            }
        }
        args.push(if self.binary == VM { Path::new(BYTECODE) } else { source });
        scratch.run(self.binary, args)
    }
}

fn skipped_engines(source: &str) -> Result<Vec<&str>, Failed> {
    let mark = source.split_once("(* skip:").and_then(|(_, rest)| rest.split_once("*)"));
    let names: Vec<&str> = mark.map_or("", |(names, _)| names).split_whitespace().collect();
    match names.iter().find(|&&name| ENGINES.iter().all(|engine| engine.name != name)) {
        Some(unknown) => Err(format!("`{unknown}` is not an engine").into()),
        None => Ok(names),
    }
}

fn fault(finished: &Finished, expected: &[u8]) -> Option<String> {
    if finished.status != Some(0) {
        return Some(format!("ended with {:?}\n{}", finished.status, finished.stderr));
    }
    (finished.stdout != expected).then(|| first_difference(expected, &finished.stdout))
}

fn first_difference(expected: &[u8], printed: &[u8]) -> String {
    fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
        text.split_inclusive(|&byte| byte == b'\n')
    }
    let index = lines(expected).zip(lines(printed)).take_while(|(a, b)| a == b).count();
    let line = |text| lines(text).nth(index).map_or("the end".into(), String::from_utf8_lossy);
    format!("line {}\n  expected {:?}\n  printed  {:?}", index + 1, line(expected), line(printed))
}

fn check_refused(path: &Path, source: &str) -> Result<(), Failed> {
    let marked = source.lines().position(|line| line.trim_end().ends_with("(* error *)"));
    let line =
        marked.ok_or("there is neither a .out file nor a line that ends in (* error *)")? + 1;
    let place = format!("{}:{line}:", file_name(path));
    let Finished { status, stdout, stderr } = Scratch::new().run(MINIML, [Path::new("run"), path]);
    if status == Some(REFUSED) && stdout.is_empty() && stderr.contains(&place) {
        Ok(())
    } else {
        Err(format!("not refused at {place} but ended with {status:?}\n{stderr}").into())
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
