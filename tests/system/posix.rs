//! What `Posix` does that a test program cannot see from inside.

use crate::common::{MINIML, Scratch, finish};

#[test]
fn an_inherited_descriptor_can_be_used() {
    let source = "val fd = Posix.FileSys.wordToFD 0w7
        val () = print (Byte.bytesToString (Posix.IO.readVec (fd, 10)))";
    let scratch = Scratch::with("a.sml", source).and("input", "seven");
    let line = ["-c", "exec \"$0\" run a.sml 7< input", MINIML];
    scratch.run("/bin/sh", line).exits(0).prints("seven");
}

#[test]
fn forks_neither_hang_nor_repeat_output() {
    let source = "fun fork _ = (print \"p\";
          case Posix.Process.fork () of
            NONE => (print \"c\"; Posix.Process.exit 0w0)
          | SOME _ => ignore (Posix.Process.wait ()))
        val _ = List.tabulate (100, fork)";
    let scratch = Scratch::with("a.sml", source);
    scratch.miniml("run --profile a.sml").exits(0).prints(&"pc".repeat(100));
    for mut runner in scratch.runners() {
        finish(&mut runner).exits(0).shows(&"pc".repeat(100));
    }
}

#[test]
fn a_program_keeps_nothing_of_the_structures_that_it_only_names() {
    let names = "Posix Unix Socket INetSock UnixSock GenericSock NetHostDB NetProtDB NetServDB";
    let scratch = Scratch::with("a.sml", &format!("val () = print \"a\" open {names}"));
    scratch.miniml("compile a.sml").exits(0);
    assert!(scratch.read("a.mbc").len() < 500);
}
