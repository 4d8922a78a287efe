//! The reference interpreter as a machine: its steps, its states, and its use of the host's stack.

use miniml_driver::{Checked, Input};
use miniml_host::{Host, Options};
use miniml_reference::{Form, Limits, Machine, Rule, Stop, Term};
use miniml_syntax::{Dialect, Origin};

fn check(text: &str) -> Checked {
    let input = Input::Text { name: "test".into(), text: text.into(), dialect: Dialect::Textbook };
    miniml_driver::check(&[input]).unwrap_or_else(|refusal| panic!("{refusal}"))
}

/// The user's text of `term`.
fn written<'a>(checked: &'a Checked, term: &Term) -> Option<&'a str> {
    let span = term.span();
    let file = checked.sources.file(span).filter(|file| file.origin == Origin::User)?;
    file.text.get((span.start - file.base) as usize..(span.end - file.base) as usize)
}

/// The rules that reduce the expressions of the user's `val _ = expression`.
fn rules(expression: &str) -> Vec<&'static str> {
    let checked = check(&format!("val _ = {expression}"));
    let mut host = Host::new(Options::captured());
    let mut machine =
        Machine::new(&checked.program, &checked.unit, &mut host, Limits::default()).unwrap();
    let mut taken = Vec::new();
    loop {
        let is_users = written(&checked, machine.redex()).is_some();
        let is_inside = machine.context().frames().next().is_some();
        match machine.step() {
            Ok(rule) if is_users && is_inside => taken.push(rule.name()),
            Ok(_) => {}
            Err(stop) => break assert_eq!(stop, Stop::Exit(0)),
        }
    }
    taken
}

fn run(text: &str, limits: Limits) -> (Stop, String) {
    let checked = check(text);
    let mut host = Host::new(Options::captured());
    let stop = Machine::new(&checked.program, &checked.unit, &mut host, limits).unwrap().run();
    host.flush().unwrap();
    (stop, String::from_utf8(host.take_stdout()).unwrap())
}

#[test]
fn each_step_names_its_rule() {
    assert_eq!(rules("(lam x. x + 1) (2 * 3)"), ["delta", "beta", "delta"]);
    assert_eq!(rules("let name x = 1 + 1 in (x, x)"), ["let-name", "delta", "delta"]);
    assert_eq!(rules("let val x = 1 + 1 in (x, x)"), ["delta", "let-val"]);
    assert_eq!(rules("(fix f. lam n. n) z"), ["fix", "beta"]);
    assert_eq!(
        rules("(1 div 0 handle Bind => 1) handle Div => 2"),
        ["delta", "propagate", "catch"]
    );
    let twice = ["min", "delta", "if-false", "delta", "min", "delta", "if-true"];
    assert_eq!(rules("min x >= 0. 0 < x"), twice);
}

#[test]
fn a_state_is_a_redex_in_a_context() {
    let checked = check("val _ = 1 + 2 * 3");
    let mut host = Host::new(Options::captured());
    let mut machine =
        Machine::new(&checked.program, &checked.unit, &mut host, Limits::default()).unwrap();
    while written(&checked, machine.redex()) != Some("2 * 3") {
        machine.step().unwrap();
    }
    let sum = machine.context().frames().next().unwrap();
    assert_eq!(written(&checked, sum), Some("1 + 2 * 3"));
    assert!(matches!(sum.parts()[1].form(), Form::Hole));
    assert_eq!(machine.step(), Ok(Rule::Delta));
    assert!(matches!(machine.redex().parts()[1].form(), Form::Int(6, _)));
}

#[test]
fn deep_terms_take_no_host_stack() {
    let program = "
        datatype chain = End | Link of chain ref
        fun upTo 0 = z | upTo n = s (upTo (n - 1))
        fun chain (0, rest) = rest | chain (n, rest) = chain (n - 1, Link (ref rest))
        fun compose (0, f) = f | compose (n, f) = compose (n - 1, fn x => 1 + f x)
        val _ = chain (30000, End);
        (upTo 30000 = upTo 30000, compose (30000, fn x => x) 0)";
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let ended = small_stack.spawn(|| run(program, Limits::default())).unwrap().join().unwrap();
    assert_eq!(ended, (Stop::Exit(0), "(true, 30000) : bool * int\n".into()));
}

#[test]
fn a_tail_call_takes_no_space() {
    let limits = Limits { max_heap: Some(64 << 10), fuel: Some(300_000) };
    for endless in [
        "fun loop n = case n of 0 => loop 1 | _ => let val m = n - 1 in loop m end; loop 0 + 1",
        "fun loop () = (raise Div) handle Div => loop (); loop () + 1",
        "fun loop () = letcc k in loop (); loop () + 1",
        "while true do ignore (ref [1])",
    ] {
        assert_eq!(run(endless, limits).0, Stop::OutOfFuel, "{endless}");
    }
}

#[test]
fn a_run_does_not_pay_for_the_terms_of_another() {
    let checked =
        check("val kept = List.tabulate (100000, fn i => (i, i)) val _ = (print \"\"; kept)");
    let mut host = Host::new(Options::captured());
    let mut other =
        Machine::new(&checked.program, &checked.unit, &mut host, Limits::default()).unwrap();
    while written(&checked, other.redex()).is_none_or(|text| !text.starts_with("print")) {
        other.step().unwrap();
    }
    let limits = Limits { fuel: Some(1000), max_heap: None };
    assert_eq!(run("val _ = print \"done\"", limits), (Stop::Exit(0), "done".into()));
}
