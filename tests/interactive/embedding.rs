//! The Rust API, beyond what its documentation shows.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use miniml::{Engine, Error, Jit, Options, Program, Value};

use crate::common::Scratch;

fn engine() -> Engine {
    Engine::new(&Options::new().capture_output(true))
}

/// Checks that `value` is what ML writes as `text`, into ML, out of it, and through a callback.
#[track_caller]
fn crosses<T: Value + Clone + PartialEq + Debug>(value: T, text: &str) {
    let mut engine = engine();
    assert_eq!(engine.eval::<T>(text).unwrap(), value);
    engine.register("back", |value: T| Ok(value)).unwrap();
    let same = format!("fn x => Debug.show (if true then back x else {text})");
    let show = engine.function::<T, String>(&same).unwrap();
    assert_eq!(engine.call(&show, value).unwrap(), text);
}

#[test]
fn every_type_crosses_both_ways() {
    crosses((), "()");
    crosses((true, -(1_i64 << 62), 0.25), "(true, ~4611686018427387904, 0.25)");
    crosses((vec![255_u8, 0], "é".to_owned()), r#"("\255\^@", "\195\169")"#);
    crosses(vec![vec![], vec![Some(()), None]], "[[], [SOME (), NONE]]");
    crosses(Some((vec![(1_i64, false)], Some(2_i64))), "SOME ([(1, false)], SOME 2)");
}

#[test]
fn a_long_list_crosses() {
    let mut engine = engine();
    let reverse = engine.function::<Vec<i64>, Vec<i64>>("rev").unwrap();
    let reversed = engine.call(&reverse, (0..200_000).collect()).unwrap();
    assert!(reversed.into_iter().eq((0..200_000).rev()));
}

#[test]
fn a_value_that_cannot_cross_spoils_no_later_call() {
    let mut engine = engine();
    let pair = engine.function::<(i64, Vec<u8>), (String, i64)>("fn (a, b) => (b, a)").unwrap();
    let wide = engine.call(&pair, (1 << 62, vec![]));
    assert!(matches!(wide, Err(Error::Exception { name, .. }) if name == "Overflow"));
    assert!(matches!(engine.call(&pair, (1, vec![255])), Err(Error::NotUtf8)));
    assert_eq!(engine.call(&pair, (2, vec![b'a'])).unwrap(), ("a".to_owned(), 2));
    engine.register("wide", |(): ()| Ok((i64::MAX, 7_i64))).unwrap();
    assert_eq!(engine.eval::<i64>("#2 (wide ()) handle Overflow => 3").unwrap(), 3);
}

#[test]
fn types_are_checked_before_anything_runs() {
    let mut engine = engine();
    engine.load("type int = string datatype 'a option = SOME of 'a | NONE").unwrap();
    for wrong in ["(print \"ran\"; \"\" : int)", "val x = 1"] {
        assert!(matches!(engine.eval::<i64>(wrong), Err(Error::Type { .. })), "{wrong}");
    }
    assert!(matches!(engine.eval::<Option<i64>>("SOME 1"), Err(Error::Type { .. })));
    engine.register("half", |n: i64| Ok(n / 2)).unwrap();
    assert!(matches!(engine.load("half 1.0"), Err(Error::Compile(text)) if text.contains("real")));
    assert!(matches!(engine.eval::<i64>("_host \"print\" : int"), Err(Error::Compile(_))));
    assert_eq!(engine.take_output().stdout, b"");
}

#[test]
fn only_an_identifier_can_be_registered() {
    for name in ["", "two words", "val", "A.b", "x = 1 val y", "nil"] {
        assert!(
            matches!(engine().register(name, |(): ()| Ok(())), Err(Error::Compile(_))),
            "{name}"
        );
    }
}

#[test]
fn a_function_outlives_its_name_and_keeps_its_state() {
    let mut engine = engine();
    engine.load("local val n = ref 0 in fun next () = (n := !n + 1; !n) end").unwrap();
    let next = engine.function::<(), i64>("next").unwrap();
    assert_eq!(engine.call(&next, ()).unwrap(), 1);
    engine.load("val next = 0").unwrap();
    assert_eq!(engine.call(&next, ()).unwrap(), 2);
}

#[test]
#[should_panic = "another engine"]
fn a_function_belongs_to_its_engine() {
    let not = engine().function::<bool, bool>("not").unwrap();
    _ = engine().call(&not, true);
}

#[test]
fn an_engine_survives_every_ending() {
    let options = Options::new().max_heap(8 << 20).fuel(5_000_000).capture_output(true);
    let mut engine = Engine::new(&options);
    engine.register("boom", |(): ()| -> Result<(), _> { panic!("in the host") }).unwrap();
    engine.load("val k : unit Cont.cont option ref = ref NONE fun deep n = 1 + deep n").unwrap();
    engine.load("Cont.callcc (fn c => k := SOME c); print \"once \"").unwrap();

    assert!(matches!(engine.eval::<i64>("deep 0"), Err(Error::HeapLimit)));
    assert!(matches!(engine.load("while true do ()"), Err(Error::OutOfFuel)));
    assert!(matches!(engine.load("OS.Process.exit OS.Process.failure"), Err(Error::Exit(1))));
    assert!(matches!(engine.eval::<i64>("Cont.throw (valOf (!k)) () + 1"), Err(Error::Escaped)));
    let Err(Error::Exception { message, backtrace, .. }) = engine.load("\nraise Fail \"x\"") else {
        panic!("no exception")
    };
    assert!(message == "Fail \"x\"" && backtrace[0].contains("<source>:2:1"), "{backtrace:?}");
    let panic = catch_unwind(AssertUnwindSafe(|| engine.load("boom () handle _ => ()")));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"in the host"));

    assert!(engine.eval::<bool>("isSome (!k)").unwrap());
    assert_eq!(engine.take_output().stdout, b"once once ");
}

#[test]
fn another_thread_can_interrupt() {
    let mut engine = engine();
    let (interrupter, (started, has_started)) = (engine.interrupter(), mpsc::channel());
    engine
        .register("started", move |(): ()| started.send(()).map_err(|it| it.to_string()))
        .unwrap();
    interrupter.interrupt();
    assert_eq!(engine.eval::<i64>("length (List.tabulate (50000, ~))").unwrap(), 50_000);
    let watchdog = thread::spawn(move || has_started.recv().map(|()| interrupter.interrupt()));
    let endless = engine.load("(started (); while true do ()) handle _ => ()");
    assert!(matches!(endless, Err(Error::Interrupted)));
    watchdog.join().unwrap().unwrap();
}

/// Each would take from minutes to years. The interrupt comes a moment after it has started.
#[test]
fn an_interrupt_stops_a_single_huge_operation() {
    let mut engine = Engine::new(&Options::new().max_heap(4 << 30));
    let (interrupter, (started, has_started)) = (engine.interrupter(), mpsc::channel());
    engine
        .register("started", move |(): ()| started.send(()).map_err(|it| it.to_string()))
        .unwrap();
    let watchdog = thread::spawn(move || {
        for () in has_started {
            thread::sleep(Duration::from_millis(50));
            interrupter.interrupt();
        }
    });
    engine
        .load(
            "val huge = IntInf.<< (1, 0w200000000) div 7
             val half = IntInf.<< (1, 0w100000000) div 11
             datatype tree = Leaf | Fork of tree * tree
             fun grow (0, tree) = tree | grow (n, tree) = grow (n - 1, Fork (tree, tree))
             fun doubled (0, text) = text | doubled (n, text) = doubled (n - 1, text ^ text)
             val digits = doubled (26, \"7\")",
        )
        .unwrap();
    for operation in [
        "IntInf.pow (3, 1000000000)",
        "huge * huge",
        "huge div half",
        "IntInf.rem (huge, half)",
        "IntInf.toString huge",
        "IntInf.fromString digits",
        "Debug.show huge",
        "Debug.show (grow (60, Leaf))",
        "grow (60, Leaf) = grow (59, Fork (Leaf, Leaf))",
        "OS.Process.sleep (Time.fromSeconds 100000)",
    ] {
        let ending = engine.load(&format!("val result = (started (); {operation})"));
        assert!(matches!(ending, Err(Error::Interrupted)), "{operation}: {ending:?}");
    }
    assert_eq!(engine.eval::<i64>("IntInf.log2 huge").unwrap(), 199_999_997);
    drop(engine);
    watchdog.join().unwrap();
}

#[test]
fn files_warnings_and_exit_actions() {
    let scratch = Scratch::new();
    let path = scratch.path("a.sml");
    let source =
        "fun f 0 = 1 val () = OS.Process.atExit (fn () => TextIO.output (TextIO.stdErr, \"end\"))";
    fs::write(&path, source).unwrap();
    let mut engine = Engine::new(&Options::new().sandbox(true).capture_output(true));
    assert!(matches!(engine.load(&format!("use {path:?}")), Err(Error::Compile(_))));
    assert!(matches!(engine.load_file(scratch.path("b.sml")), Err(Error::Unreadable(_))));
    engine.load_file(&path).unwrap();
    assert_eq!(engine.warnings().len(), 1);
    engine.finish().unwrap();
    assert_eq!(engine.take_output().stderr, b"end");
    let (status, output) =
        Program::compile_file(&path).unwrap().run(&Options::new().capture_output(true));
    assert_eq!((status.unwrap(), &output.stderr[..]), (0, &b"end"[..]));
}

#[test]
fn a_program_is_refused_or_stopped() {
    let endless = Program::compile("while true do ()").unwrap();
    assert!(matches!(endless.run(&Options::new().fuel(1000)).0, Err(Error::OutOfFuel)));
    assert!(matches!(Program::from_bytes(&endless.to_bytes()[..20]), Err(Error::Bytecode(_))));
    assert!(matches!(Program::compile("1 + true"), Err(Error::Compile(_))));
}

#[test]
fn every_choice_of_tier_gives_the_same() {
    let source =
        "fun sum 0 = 0 | sum n = n + sum (n - 1) val () = print (Int.toString (sum 1000000))";
    let program = Program::compile(source).unwrap();
    for jit in [Jit::Off, Jit::Auto, Jit::Always] {
        let options = Options::new().jit(jit).capture_output(true);
        assert_eq!(program.run(&options).1.stdout, b"500000500000");
        let mut engine = Engine::new(&options);
        engine.load(source).unwrap();
        assert_eq!(engine.take_output().stdout, b"500000500000");
    }
}
