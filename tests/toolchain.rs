//! The fault of rustc that `docs/internals/architecture.md` warns of. This test fails once the
//! oldest rustc that the project supports is free of it, and the warning can go.

use std::path::Path;
use std::process::Command;

/// Prints how far `eat` moves on a semicolon, and on another byte.
const REPRODUCER: &str = r#"
use std::hint::black_box;

#[inline]
fn eat(byte: u8, position: &mut usize) -> bool {
    let found = byte == b';';
    *position += usize::from(found);
    found
}

#[inline(never)]
fn distance(byte: u8) -> usize {
    let mut position = 0;
    if eat(byte, &mut position) {
        black_box(());
    }
    position
}

fn main() {
    print!("{} {}", distance(black_box(b';')), distance(black_box(b'x')));
}
"#;
const RIGHT: &str = "1 0";

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn rustc() -> Command {
    Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
}

fn build_and_run(source: &Path, level: &str) -> String {
    let binary = source.with_extension(std::env::consts::EXE_EXTENSION);
    output_of(rustc().arg(format!("-Copt-level={level}")).arg(source).arg("-o").arg(&binary));
    output_of(&mut Command::new(binary))
}

#[test]
fn the_oldest_rustc_still_drops_a_comparison() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("eat.rs");
    std::fs::write(&source, REPRODUCER).unwrap();
    assert_eq!(build_and_run(&source, "0"), RIGHT);

    // A newer rustc may well be right, while the oldest still needs the workaround.
    let oldest = concat!("rustc ", env!("CARGO_PKG_RUST_VERSION"));
    if output_of(rustc().arg("--version")).starts_with(oldest) {
        let advice = "delete this test, the warning, and the comment in `Parser::eat`";
        assert_ne!(build_and_run(&source, "3"), RIGHT, "{oldest} is mended: {advice}");
    }
}
