//! Runs the examples and commands of the README and of docs/, as docs/internals/testing.md describes.

#[expect(dead_code, reason = "the VM is started through the shell")]
mod common;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, iter};

use common::{Finished, MINIML, Scratch, finish};
use libtest_mimic::{Arguments, Failed, Trial};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// In what a command is shown to print, this line stands for any lines.
const ANY_LINES: &str = "⋮";
/// And this for any part of one line.
const ANY_TEXT: char = '…';
/// No source that a test could hold leads to these codes.
const WITHOUT_EXAMPLE: [&str; 3] = ["E0329", "E0501", "E0502"];

fn main() -> ExitCode {
    let pages = iter::once(Path::new(ROOT).join("README.md")).chain(files_under("docs", "md"));
    let mut trials: Vec<_> = pages
        .map(|page| {
            let name = page.strip_prefix(ROOT).unwrap().display().to_string();
            Trial::test(name, move || run_page(&page)).with_ignored_flag(!cfg!(unix))
        })
        .collect();
    trials.push(Trial::test("every code is explained", every_code_is_explained));
    trials.push(Trial::test("the guide quotes its example", the_guide_quotes_its_example));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn files_under(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path());
    let files = entries.flat_map(|path| match path.is_dir() {
        true => files_under(path, extension),
        false => vec![path],
    });
    files.filter(|file| file.extension().is_some_and(|own| own == extension)).collect()
}

/// The words after the opening fence, and the lines up to the closing one.
struct Block<'a> {
    line: usize,
    tags: Vec<&'a str>,
    text: String,
}

fn blocks(page: &str) -> impl Iterator<Item = Block<'_>> {
    let mut lines = page.lines().enumerate();
    iter::from_fn(move || {
        let (index, fence) = lines.find(|(_, line)| line.trim_start().starts_with("```"))?;
        let (indent, tags) = fence.split_once("```")?;
        let body = lines.by_ref().map(|(_, line)| line.strip_prefix(indent).unwrap_or(line));
        let text = body.take_while(|&line| line != "```").flat_map(|line| [line, "\n"]).collect();
        Some(Block { line: index + 1, tags: tags.split_whitespace().collect(), text })
    })
}

fn run_page(path: &Path) -> Result<(), Failed> {
    let page = fs::read_to_string(path)?;
    let mut reader = Reader { scratch: Scratch::new(), printed: String::new() };
    fs::create_dir(reader.scratch.path("examples"))?;
    for example in ["sml", "mml"].into_iter().flat_map(|kind| files_under("examples", kind)) {
        fs::copy(&example, reader.scratch.path(example.strip_prefix(ROOT)?))?;
    }
    let follow =
        |block: Block| Some(format!("line {}: {}", block.line, reader.follow(&block).err()?));
    let mut faults: Vec<_> = blocks(&page).filter_map(follow).collect();
    faults.extend(broken_links(path, &page));
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

fn broken_links(path: &Path, page: &str) -> Vec<String> {
    let prose = page.split('`').step_by(2);
    let targets = prose.flat_map(|text| text.split("](").skip(1));
    let files = targets.filter_map(|rest| rest.split([')', '#']).next());
    let broken = files.filter(|file| !file.contains("://") && !path.with_file_name(file).exists());
    broken.map(|file| format!("there is no {file} to link to")).collect()
}

/// Tries the blocks of a page in turn, in one folder.
struct Reader {
    scratch: Scratch,
    /// The output of the last program.
    printed: String,
}

impl Reader {
    fn follow(&mut self, Block { tags, text, .. }: &Block) -> Result<(), String> {
        let file = tags.iter().find_map(|tag| tag.strip_prefix("file="));
        let code = tags.iter().find(|tag| is_code(tag));
        match (&tags[..], file) {
            (["sh", "manual"] | ["text" | "toml" | "rust" | "repl"], _) => Ok(()),
            (["sh"], _) => succeeds(self.shell(text)).map(drop),
            (["console"], _) => self.converse(text),
            (["output"], _) => compare(text, &self.printed),
            (_, Some(file)) => {
                self.write(file, text);
                match code {
                    Some(code) => self.reports(file, code),
                    None if file.ends_with(".mlb") || file.ends_with(".cm") => self.run(file),
                    None => Ok(()),
                }
            }
            ([extension @ ("sml" | "mml"), rest @ ..], _) if rest.len() == code.iter().len() => {
                let file = format!("example.{extension}");
                self.write(&file, text);
                match code {
                    Some(code) => self.reports(&file, code),
                    None => self.run(&file),
                }
            }
            _ => Err(format!("docs/internals/testing.md has no block of the kind {tags:?}")),
        }
    }

    fn write(&self, file: &str, text: &str) {
        let path = self.scratch.path(file);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(&path, text)).unwrap();
    }

    fn run(&mut self, file: &str) -> Result<(), String> {
        let run = succeeds(self.scratch.run(MINIML, ["run", file]))?;
        self.printed = String::from_utf8_lossy(&run.stdout).into_owned();
        if run.stderr.is_empty() { Ok(()) } else { Err(run.stderr) }
    }

    fn reports(&self, file: &str, code: &str) -> Result<(), String> {
        let stderr = self.scratch.run(MINIML, ["check", file]).stderr;
        let codes: BTreeSet<_> = stderr.split(['[', ']']).filter(|word| is_code(word)).collect();
        if codes == [code].into() { Ok(()) } else { Err(format!("not just {code}:\n{stderr}")) }
    }

    fn converse(&self, session: &str) -> Result<(), String> {
        let session = session.strip_prefix("$ ").ok_or("a session starts with `$ `")?;
        session.split("\n$ ").try_for_each(|exchange| {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let printed = self.shell(&format!("exec 2>&1; {command}")).stdout;
            compare(shown, &String::from_utf8_lossy(&printed))
        })
    }

    fn shell(&self, script: &str) -> Finished {
        let binaries = Path::new(MINIML).parent().unwrap().to_owned();
        let others = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths(iter::once(binaries).chain(env::split_paths(&others))).unwrap();
        let mut shell = self.scratch.command("sh");
        finish(shell.args(["-ec", script]).env("PATH", path).env("HOME", self.scratch.path(".")))
    }
}

fn is_code(word: &str) -> bool {
    word.len() == 5 && word.starts_with(['E', 'W']) && word[1..].parse::<u16>().is_ok()
}

fn succeeds(run: Finished) -> Result<Finished, String> {
    if run.status == Some(0) { Ok(run) } else { Err(format!("{:?}\n{}", run.status, run.stderr)) }
}

fn compare(shown: &str, printed: &str) -> Result<(), String> {
    let [wanted, got] = [shown, printed].map(|text| text.lines().collect::<Vec<_>>());
    if lines_fit(&wanted, &got) { Ok(()) } else { Err(format!("this is printed:\n{printed}")) }
}

fn lines_fit(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([gap, rest @ ..], _) if gap.trim() == ANY_LINES => {
            (0..=printed.len()).any(|skipped| lines_fit(rest, &printed[skipped..]))
        }
        ([line, shown @ ..], [first, printed @ ..]) => {
            line_fits(line, first) && lines_fit(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn line_fits(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once(ANY_TEXT) else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|tail| {
        (0..=tail.len()).filter_map(|skipped| tail.get(skipped..)).any(|end| line_fits(rest, end))
    })
}

/// The codes in the compiler: the numbers of three digits that an `impl` which makes diagnostics
/// gives as the result of a match arm, or as the first argument of `error`.
fn codes_in_use() -> BTreeSet<String> {
    let mut codes = BTreeSet::new();
    for file in ["compiler", "semantics"].into_iter().flat_map(|folder| files_under(folder, "rs")) {
        for item in fs::read_to_string(file).unwrap().split("\nimpl ") {
            let letter = match item {
                _ if item.contains("Diagnostic::warning(") => 'W',
                _ if item.contains("Diagnostic::error(") => 'E',
                _ => continue,
            };
            let places = item.split("=> ").chain(item.split("error("));
            let numbers = places.filter_map(|rest| rest.get(..3)?.parse::<u16>().ok());
            codes.extend(numbers.map(|number| format!("{letter}{number:04}")));
        }
    }
    codes
}

fn every_code_is_explained() -> Result<(), Failed> {
    let explain = |args: &[&str]| {
        let run = succeeds(Scratch::new().run(MINIML, iter::once(&"explain").chain(args)))?;
        String::from_utf8(run.stdout).map_err(Failed::from)
    };
    let listed: Vec<_> = explain(&[])?.lines().map(|title| title[..5].to_owned()).collect();
    assert_eq!(listed, Vec::from_iter(codes_in_use()));
    let chapters = files_under("docs/guide/errors", "md").into_iter().map(fs::read_to_string);
    let chapters = chapters.collect::<Result<String, _>>()?;
    for code in listed {
        assert!(explain(&[&code])?.starts_with(&code));
        let shows_it = |block: Block| {
            block.tags.contains(&&*code) || block.text.contains(&format!("\nerror[{code}]"))
        };
        assert_ne!(blocks(&chapters).any(shows_it), WITHOUT_EXAMPLE.contains(&&*code), "{code}");
    }
    Ok(())
}

fn the_guide_quotes_its_example() -> Result<(), Failed> {
    let (_comment, program) = include_str!("../examples/double.mml").split_once('\n').unwrap();
    assert!(include_str!("../docs/guide/semantics.md").contains(program));
    Ok(())
}
