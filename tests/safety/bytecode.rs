//! How `.mbc` files are written, and what happens to those that are not as they were written.

use std::fs;
use std::path::Path;

use crate::HELLO;
use crate::common::{MINIML, Scratch};

fn compiled() -> (Scratch, Vec<u8>) {
    let scratch = Scratch::with("a.sml", HELLO);
    scratch.miniml("compile a.sml").exits(0);
    let bytes = scratch.read("a.mbc");
    (scratch, bytes)
}

#[test]
fn a_refusal_gives_its_cause() {
    let (scratch, good) = compiled();
    let with = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    let last = good.len() - 1;
    for (bytes, cause) in [
        (good[..2].to_vec(), "cut short"),
        (good[..12].to_vec(), "cut short"),
        (good[..last].to_vec(), "cut short"),
        ([&good[..], b"\n"].concat(), "past its stated length"),
        (with(last, !good[last]), "checksum"),
        (with(4, 3), "version 3"),
        (Vec::new(), "not a miniml bytecode file"),
        (HELLO.into(), "not a miniml bytecode file"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0".into(), "not a miniml bytecode file"),
    ] {
        fs::write(scratch.path("b.mbc"), bytes).unwrap();
        scratch.vm("b.mbc").exits(3).prints("").says("b.mbc").says(cause);
        for command in ["run b.mbc", "b.mbc", "disasm b.mbc"] {
            scratch.miniml(command).exits(3).prints("").says("b.mbc").says(cause);
        }
    }
}

#[test]
fn the_same_source_gives_the_same_bytes_in_any_folder() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/type_checker.sml");
    let source = fs::read_to_string(source).unwrap();
    for command in ["compile a.sml", "compile -O0 a.sml"] {
        let [first, second] = [(); 2].map(|()| {
            let scratch = Scratch::with("a.sml", &source);
            scratch.miniml(command).exits(0);
            scratch.read("a.mbc")
        });
        assert!(first == second, "{command}");
    }
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_leaves_the_old_file_and_no_other() {
    let (scratch, before) = compiled();
    let scratch = scratch.and("a.sml", &format!("val () = print \"{}\"", "a".repeat(5000)));
    let script = "trap '' XFSZ && ulimit -f 1 && exec \"$0\" compile a.sml";
    scratch.run("sh", ["-c", script, MINIML]).exits(2).says("cannot write");
    assert_eq!(scratch.read("a.mbc"), before);
    assert_eq!(fs::read_dir(scratch.path(".")).unwrap().count(), 2);
}

#[test]
#[cfg(unix)]
fn a_link_does_not_lead_over_a_source() {
    let scratch = Scratch::with("a.sml", HELLO).and("other.SML", HELLO);
    std::os::unix::fs::symlink("a.sml", scratch.path("a.mbc")).unwrap();
    scratch.miniml("compile a.sml").exits(2).says("source");
    scratch.miniml("compile a.sml -o other.SML").exits(2).says("source");
    fs::hard_link(scratch.path("a.sml"), scratch.path("twin.mbc")).unwrap();
    scratch.miniml("compile a.sml -o twin.mbc").exits(0);
    for source in ["a.sml", "other.SML"] {
        assert_eq!(scratch.read(source), HELLO.as_bytes());
    }
}
