//! Executables that carry their program.

use std::fs;

use crate::common::Scratch;
use crate::{ARGUMENTS, HELLO};

#[test]
fn every_argument_goes_to_the_program() {
    let scratch = Scratch::with("a.sml", &format!("{ARGUMENTS} val () = OS.Process.exit 7"));
    scratch.miniml("compile --standalone a.sml -o app").exits(0);
    fs::remove_file(scratch.path("a.sml")).unwrap();
    let app = scratch.path("app");
    let finished = scratch.run(app.to_str().unwrap(), ["--help", "run", "--", "-V"]);
    finished.exits(7).prints("--help,run,--,-V");
}

#[test]
fn it_is_named_after_its_source_and_never_replaces_one() {
    let scratch = Scratch::with("a.sml", HELLO).and("script", HELLO);
    scratch.miniml("compile --standalone a.sml").exits(0);
    scratch.run(scratch.path("a").to_str().unwrap(), [""; 0]).exits(0).prints("hello\n");
    scratch.miniml("compile --standalone script").exits(2).says("names a source file");
    assert_eq!(scratch.read("script"), HELLO.as_bytes());
}

#[test]
fn damaged_code_is_refused() {
    let scratch = Scratch::with("a.sml", HELLO);
    scratch.miniml("compile --standalone a.sml").exits(0);
    let mut bytes = scratch.read("a");
    let in_the_code = bytes.len() - 30;
    bytes[in_the_code] ^= 1;
    // Written by another process, lest a fork of this one hold it open while it is to run.
    fs::write(scratch.path("damaged"), bytes).unwrap();
    scratch.run("cp", ["damaged", "a"]).exits(0);
    scratch.run(scratch.path("a").to_str().unwrap(), [""; 0]).exits(3).says("cannot load");
}
