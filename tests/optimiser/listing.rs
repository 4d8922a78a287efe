//! Cuts some functions out of a dump, in a form that does not change when the library does.

use std::collections::HashMap;

/// The functions with these names, with each kind of id numbered in the order of appearance.
pub fn of_functions(dump: &str, names: &[&str]) -> String {
    let functions = dump.split_inclusive("\n\n").filter(|function| {
        let name = function.split([':', ',', ')']).nth(1).unwrap_or_default();
        names.contains(&name.trim())
    });
    renumber(&functions.collect::<String>().replace("\n\n", "\n"))
}

fn renumber(text: &str) -> String {
    let mut seen: HashMap<&str, Vec<&str>> = HashMap::new();
    let mut out = String::new();
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        let kind = word.trim_end_matches(|c: char| c.is_ascii_digit());
        if kind == word || !matches!(kind, "x" | "b" | "f" | "c" | "g") {
            out += piece;
            continue;
        }
        let ids = seen.entry(kind).or_default();
        let number = ids.iter().position(|&id| id == word).unwrap_or_else(|| {
            ids.push(word);
            ids.len() - 1
        });
        out += &format!("{kind}{number}{}", &piece[word.len()..]);
    }
    out
}
