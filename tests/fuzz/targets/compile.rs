//! Any text is refused with a message, or passes the check after every phase and verifies.

#![no_main]

mod words;

use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use miniml_bytecode::Module;
use miniml_driver::{Checked, Input, LoadOptions, Options};
use miniml_syntax::{Colour, Dialect};

/// A text that starts with this is in the textbook dialect.
const TEXTBOOK: &str = "(*mml*)";

fuzz_target!(|text: &str| -> Corpus {
    // These would read files, which is the `project` target's job.
    if text.contains("use") || text.contains("CM") {
        return Corpus::Reject;
    }
    let dialect = if text.starts_with(TEXTBOOK) { Dialect::Textbook } else { Dialect::Standard };
    match LoadOptions::default().check_and_describe(&[Input::Text {
        name: "input".into(),
        text: text.into(),
        dialect,
    }]) {
        Ok((checked, _)) => compile(&checked),
        Err(refusal) => assert!(refusal.to_string().contains("input:"), "no place: {refusal}"),
    }
    Corpus::Keep
});

fn compile(checked: &Checked) {
    checked.render_warnings(Colour::Never);
    miniml_core::check(&checked.program, &checked.unit).unwrap();
    for optimise in [false, true] {
        let module = checked.compile(&Options { optimise, check: true }).unwrap();
        Module::from_bytes(&module.to_bytes()).unwrap().verify().unwrap();
    }
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    words::mutate(data, size, max_size, seed)
});
