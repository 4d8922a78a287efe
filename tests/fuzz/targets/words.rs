//! Mutates source text a word or a phrase at a time, which the parser survives more often than it
//! does a changed byte.

use fastrand::Rng;
use libfuzzer_sys::fuzzer_mutate;

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Space,
    Word,
    Symbol,
    Punctuation,
}

fn class(byte: u8) -> Class {
    match byte {
        b' ' | b'\n' => Class::Space,
        b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';' | b'"' => Class::Punctuation,
        b'_' | b'\'' | b'.' | 0x80.. => Class::Word,
        _ if byte.is_ascii_alphanumeric() => Class::Word,
        _ => Class::Symbol,
    }
}

/// As [`fuzzer_mutate`], to which it leaves half of the work.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut rng = Rng::with_seed(seed.into());
    let joined = |&a: &u8, &b: &u8| class(a) == class(b) && class(a) != Class::Punctuation;
    let words: Vec<_> = data[..size].chunk_by(joined).collect();
    if words.is_empty() || rng.bool() {
        return fuzzer_mutate(data, size, max_size);
    }
    let (old, new) = (phrase(&words, &mut rng), phrase(&words, &mut rng));
    let (kept, copied) = (&words[old.clone()].concat()[..], &words[new].concat()[..]);
    let replacement = match rng.u8(..8) {
        0 => Vec::new(),
        1 => [kept, b" ", copied].concat(),
        2 => [b"(", copied, b"; ", kept, b")"].concat(),
        _ => copied.to_vec(),
    };
    let text = [words[..old.start].concat(), replacement, words[old.end..].concat()].concat();
    let size = text.len().min(max_size);
    data[..size].copy_from_slice(&text[..size]);
    size
}

/// A word, or an opening bracket with all that it encloses.
fn phrase(words: &[&[u8]], rng: &mut Rng) -> std::ops::Range<usize> {
    let from = rng.usize(..words.len());
    let opens = |word: &[u8]| matches!(word, b"(" | b"[" | b"{" | b"let" | b"struct" | b"sig");
    let starts = |&at: &usize| opens(words[at]) || class(words[at][0]) == Class::Word;
    let start = (from..words.len()).find(starts).unwrap_or(from);
    let mut depth = 0;
    let length = words[start..].iter().position(|&word| {
        depth += i32::from(opens(word)) - i32::from(matches!(word, b")" | b"]" | b"}" | b"end"));
        depth <= 0
    });
    start..start + length.unwrap_or(0) + 1
}
