//! Any bytecode with a correct checksum is refused, or runs to an ordinary outcome.

#![no_main]

mod mutate;
mod random;
mod run;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use miniml_bytecode::{FORMAT_VERSION, MAGIC, Module};

const HEADER_BYTES: usize = 20;

fuzz_target!(|bytes: &[u8]| {
    _ = Module::from_bytes(bytes);
    let Some(module) = read(bytes) else { return };
    // Drawing a module costs more than running it.
    if bytes.len().is_multiple_of(16) {
        module.disassembly().to_string();
    }
    match module.verify() {
        Ok(verified) => _ = run::run(&verified, crc32fast::hash(bytes).into()),
        Err(error) => drop(error.to_string()),
    }
});

/// Decodes a file as if its header were right.
fn read(bytes: &[u8]) -> Option<Module> {
    let body = bytes.get(HEADER_BYTES..)?;
    let (length, checksum) = (body.len() as u64, crc32fast::hash(body));
    let (version, length) = (FORMAT_VERSION.to_le_bytes(), length.to_le_bytes());
    Module::from_bytes(&[&MAGIC[..], &version, &length, &checksum.to_le_bytes(), body].concat())
        .ok()
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let module = read(&data[..size]).filter(|_| !seed.is_multiple_of(4));
    match module.map(|module| mutate::mutate(module, seed).to_bytes()) {
        Some(bytes) if bytes.len() <= max_size => {
            data[..bytes.len()].copy_from_slice(&bytes);
            bytes.len()
        }
        _ => fuzzer_mutate(data, size, max_size),
    }
});
