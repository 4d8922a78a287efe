//! Standard streams that are closed, non-blocking or read ahead.

use std::io::{self, Read, Write};
use std::process::Stdio;

use super::{MARK, fill, set_blocking};
use crate::common::{MINIML, Scratch, finish};

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_closed_pipe_ends_a_program_without_a_word() {
    let writers = [
        "print \"y\\n\"",
        "TextIO.output (TextIO.stdOut, \"y\\n\")",
        // This one never fills its buffer.
        "(print \"y\\n\"; OS.Process.sleep (Time.fromMilliseconds 1))",
    ];
    for writer in writers {
        let scratch = Scratch::with("a.sml", &format!("val () = while true do {writer}"));
        for mut runner in scratch.runners() {
            assert_eq!(finish(runner.stdout(closed_pipe())).exits(1).stderr, "", "{runner:?}");
        }
    }
}

#[test]
fn a_closed_pipe_hides_no_other_exception() {
    for (action, exception) in [("raise Div", "Div"), ("ignore (TextIO.openIn \"no\")", "openIn")] {
        let source = format!("val () = (while true do print \"y\") handle IO.Io _ => {action}");
        let scratch = Scratch::with("a.sml", &source);
        finish(scratch.prepare(MINIML, "a.sml").stdout(closed_pipe())).exits(1).says(exception);
    }
}

#[test]
fn a_failed_write_to_standard_output_is_reported_once() {
    let source = r#"
        fun attempt action =
          TextIO.output (TextIO.stdErr, (action (); "done ") handle IO.Io {name, ...} => name ^ " ")
        val () = attempt (fn () => (print "lost"; ignore (OS.Process.system "true")))
        val () = attempt (fn () => TextIO.flushOut TextIO.stdOut)
        val () = attempt (fn () => TextIO.flushOut TextIO.stdOut)"#;
    let scratch = Scratch::with("a.sml", source);
    let finished = finish(scratch.prepare(MINIML, "a.sml").stdout(closed_pipe()));
    assert_eq!(finished.exits(0).stderr, "done <stdOut> done ");
}

#[test]
fn non_blocking_input_is_waited_for() {
    let source = format!("{MARK} val () = print (valOf (TextIO.inputLine TextIO.stdIn))");
    let scratch = Scratch::with("a.sml", &source);
    for mut runner in scratch.runners() {
        let (reader, mut writer) = io::pipe().unwrap();
        set_blocking(&reader, false);
        let child = runner.stdin(reader).stdout(Stdio::piped()).spawn().unwrap();
        scratch.await_mark();
        writer.write_all(b"late\n").unwrap();
        drop(writer);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"late\n"[..]));
    }
}

#[test]
fn non_blocking_output_is_waited_for() {
    let source = format!("{MARK} val () = print (CharVector.tabulate (200000, fn _ => #\"x\"))");
    let scratch = Scratch::with("a.sml", &source);
    for mut runner in scratch.runners() {
        let (mut reader, writer) = io::pipe().unwrap();
        let filling = fill(&writer);
        let mut child = runner.stdout(writer).spawn().unwrap();
        drop(runner);
        scratch.await_mark();
        assert_eq!(reader.read_to_end(&mut Vec::new()).unwrap(), filling + 200_000);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn can_input_sees_what_has_been_read_ahead() {
    let source = r#"
        val () =
          case TextIO.StreamIO.getReader (TextIO.getInstream TextIO.stdIn) of
            (TextPrimIO.RD {readVec = SOME read, canInput = SOME canInput, ...}, _) =>
              app (fn count => print (read count ^ " " ^ Bool.toString (canInput ()) ^ " ")) [1, 2]
          | _ => ()
        val () = OS.Process.exit OS.Process.success"#;
    let scratch = Scratch::with("a.sml", source);
    for mut runner in scratch.runners() {
        let (reader, mut writer) = io::pipe().unwrap();
        writer.write_all(b"abc").unwrap();
        finish(runner.stdin(reader)).exits(0).prints("a true bc false ");
    }
}
