//! Any bytes are decoded, and in each dialect either parse or give an error that can be drawn.

#![no_main]

// The driver keeps its decoder private.
#[path = "../../../compiler/driver/src/decode.rs"]
mod decode;
mod words;

use bumpalo::Bump;
use libfuzzer_sys::{fuzz_mutator, fuzz_target};
use miniml_syntax::{Colour, Dialect, Fixities, Origin, SourceMap, parse};

fuzz_target!(|bytes: &[u8]| {
    let text = decode::decode(bytes);
    for dialect in [Dialect::Standard, Dialect::Textbook] {
        let (arena, mut sources) = (Bump::new(), SourceMap::default());
        let file = sources.add("input".into(), text.clone(), dialect, Origin::User).unwrap();
        if let Err(error) = parse(&arena, file, &mut Fixities::standard()) {
            let message = error.diagnostic().render(&sources, Colour::Never);
            assert!(message.contains("input:"), "the error has no place: {message}");
        }
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    words::mutate(data, size, max_size, seed)
});
