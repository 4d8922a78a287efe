//! `explain`: the part of the manual that is about one code of a diagnostic.

use miniml_launch::{self as launch, Ending, Failure};

/// Each has a section `## CODE: title` for each of its codes.
const CHAPTERS: [&str; 5] = [
    include_str!("../../../docs/guide/errors/syntax.md"),
    include_str!("../../../docs/guide/errors/projects.md"),
    include_str!("../../../docs/guide/errors/types.md"),
    include_str!("../../../docs/guide/errors/modules.md"),
    include_str!("../../../docs/guide/errors/limits.md"),
];

/// Without a code, lists them all.
pub fn run(code: Option<&str>) -> Ending {
    let mut pages = CHAPTERS.iter().flat_map(|chapter| chapter.split("\n## ").skip(1));
    let Some(code) = code else {
        let mut titles: Vec<_> = pages.filter_map(|page| page.lines().next()).collect();
        titles.sort_unstable();
        return launch::print(titles.join("\n") + "\n");
    };
    let heading = normalise(code).map(|code| code + ":");
    match heading.and_then(|heading| pages.find(|page| page.starts_with(&heading))) {
        Some(page) => launch::print(plain(page)),
        None => {
            Err(Failure::Usage(format!("there is no code `{code}`; `miniml explain` lists them")))
        }
    }
}

/// `E0305`, from that or from `e305` or `305`.
fn normalise(code: &str) -> Option<String> {
    let code = code.to_ascii_uppercase();
    let letter = if code.starts_with('W') { 'W' } else { 'E' };
    let number: u16 = code.strip_prefix(letter).unwrap_or(&code).parse().ok()?;
    Some(format!("{letter}{number:04}"))
}

/// A page with its examples indented instead of fenced, and under their file's name if they have one.
fn plain(page: &str) -> String {
    let (mut text, mut indent) = (String::new(), "");
    for line in page.trim_end().lines() {
        let Some(tags) = line.strip_prefix("```") else {
            text.extend([if line.is_empty() { "" } else { indent }, line, "\n"]);
            continue;
        };
        indent = if indent.is_empty() { "    " } else { "" };
        if let Some(file) = tags.split(' ').find_map(|tag| tag.strip_prefix("file=")) {
            text.extend(["  ", file, ":\n"]);
        }
    }
    text
}
