//! `--sandbox`, on each command that runs a program.

use std::fs::{self, File};

use crate::common::{Finished, MINIML, Scratch, VM, finish};

const WRITER: &str = r#"
val () = (TextIO.closeOut (TextIO.openOut "made"); print "wrote") handle IO.Io _ => print "denied"
"#;

#[test]
fn a_program_cannot_make_a_file() {
    let scratch = Scratch::new();
    fs::write(scratch.path("a.sml"), WRITER).unwrap();
    assert_eq!(scratch.run(MINIML, ["compile", "a.sml"]).status, Some(0));
    for command in ["run", "interp", "repl"] {
        assert_eq!(scratch.run(MINIML, [command, "--sandbox", "a.sml"]).stdout, b"denied");
    }
    assert_eq!(scratch.run(VM, ["--sandbox", "a.mbc"]).stdout, b"denied");
    assert_eq!(scratch.run(MINIML, ["bench", "--sandbox", "a.sml"]).status, Some(0));
    assert!(!scratch.path("made").exists());
    assert_eq!(scratch.run(VM, ["a.mbc"]).stdout, b"wrote");
}

#[test]
fn a_program_cannot_read_a_file_through_the_compiler() {
    let scratch = Scratch::new();
    fs::write(scratch.path("notes.txt"), "private words").unwrap();
    fs::write(scratch.path("a.sml"), "use \"notes.txt\";").unwrap();
    for command in ["run", "interp", "bench", "repl"] {
        let stderr = scratch.run(MINIML, [command, "--sandbox", "a.sml"]).stderr;
        assert!(stderr.contains("E0212") && !stderr.contains("private"), "{stderr}");
    }
}

#[test]
fn the_repl_loads_no_file_that_an_entry_names() {
    let scratch = Scratch::new();
    fs::write(scratch.path("notes.txt"), "private words").unwrap();
    fs::write(scratch.path("a.sml"), "val () = print \"loaded \"").unwrap();
    fs::write(scratch.path("input"), ":load notes.txt\n:reload\n").unwrap();
    let input = File::open(scratch.path("input")).unwrap();
    let Finished { stdout, stderr, .. } =
        finish(scratch.command(MINIML).args(["repl", "--sandbox", "a.sml"]).stdin(input));
    assert!(stderr.contains("denies `:load`") && !stderr.contains("private"), "{stderr}");
    assert_eq!(stdout, b"loaded loaded ");
}

#[test]
fn a_project_cannot_read_the_environment() {
    let scratch = Scratch::new();
    fs::write(scratch.path("a.mlb"), "$(SML_LIB)/basis/basis.mlb $(NOTE)/a.sml").unwrap();
    for command in ["run", "interp", "bench", "repl"] {
        let mut miniml = scratch.command(MINIML);
        let stderr =
            finish(miniml.args([command, "--sandbox", "a.mlb"]).env("NOTE", "private")).stderr;
        assert!(stderr.contains("E0212") && !stderr.contains("private"), "{stderr}");
    }
}
