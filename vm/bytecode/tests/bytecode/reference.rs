//! Keeps the table in `docs/internals/instructions.md` true. `MINIML_BLESS=1` rewrites it.

use std::fmt::Write;
use std::{env, fs};

use miniml_bytecode::{Description, Flow, INSTRUCTIONS};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/internals/instructions.md");
const HEAD: &str = "| Opcode | Instruction | Operands | Meaning | Marks |\n";

fn row(description: &Description) -> String {
    let Description { opcode, name, operands, flow, effects, meaning, .. } = *description;
    let operands: Vec<_> =
        operands.iter().map(|(name, kind)| format!("`{name}`: {kind}")).collect();
    let marks = [
        (flow == Flow::Leaves, "leaves"),
        (effects.raises, "raises"),
        (effects.allocates, "allocates"),
        (effects.stores, "stores"),
    ];
    let marks: Vec<_> =
        marks.into_iter().filter_map(|(holds, mark)| holds.then_some(mark)).collect();
    format!(
        "| {opcode:02X} | `{name}` | {} | {meaning} | {} |",
        operands.join(", "),
        marks.join(", ")
    )
}

#[test]
fn the_reference_page_lists_the_table() {
    let page = fs::read_to_string(PAGE).unwrap();
    let (introduction, _) = page.split_once(HEAD).unwrap();
    let mut expected = format!("{introduction}{HEAD}| --- | --- | --- | --- | --- |\n");
    INSTRUCTIONS.iter().for_each(|description| writeln!(expected, "{}", row(description)).unwrap());
    if env::var_os("MINIML_BLESS").is_some() {
        fs::write(PAGE, &expected).unwrap();
    } else {
        assert!(
            page == expected,
            "docs/internals/instructions.md is out of date: run with MINIML_BLESS=1"
        );
    }
}

#[test]
fn opcodes_are_distinct_and_in_order() {
    assert!(INSTRUCTIONS.is_sorted_by(|a, b| a.opcode < b.opcode));
}
