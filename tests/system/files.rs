//! Files that are replaced, or that cannot be written.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::HELLO;
use crate::common::Scratch;

#[test]
fn recompiling_keeps_the_mode() {
    let scratch = Scratch::with("a.sml", HELLO).and("a.mbc", "");
    for mode in [0o600, 0o755, 0o444] {
        fs::set_permissions(scratch.path("a.mbc"), Permissions::from_mode(mode)).unwrap();
        scratch.miniml("compile a.sml").exits(0);
        assert_eq!(scratch.path("a.mbc").metadata().unwrap().permissions().mode() & 0o777, mode);
        scratch.vm("a.mbc").exits(0).prints("hello\n");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_cannot_be_written_at_the_end_is_named() {
    let opened = "TextIO.openOut \"/dev/full\"";
    let rebuilt = format!(
        "let open TextIO.StreamIO \
         in TextIO.mkOutstream (mkOutstream (getWriter (TextIO.getOutstream ({opened})))) end"
    );
    for stream in [opened, &rebuilt] {
        let source = format!("val () = TextIO.output ({stream}, \"lost\") {HELLO}");
        let scratch = Scratch::with("a.sml", &source);
        for runner in crate::RUNNERS {
            let finished = scratch.miniml(&format!("{runner} a.sml"));
            finished.exits(2).prints("hello\n").says("cannot write `/dev/full`: No space");
        }
    }
}
