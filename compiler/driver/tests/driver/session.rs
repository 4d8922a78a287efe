//! Entries, one after another.

use bumpalo::Bump;
use miniml_driver::{Input, LoadOptions, Session};
use miniml_syntax::Dialect;

fn entry(text: &str) -> [Input; 1] {
    [Input::Text { name: "entry".into(), text: text.into(), dialect: Dialect::Standard }]
}

#[test]
fn an_entry_sees_the_earlier_ones_and_declares_only_its_own() {
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    session.enter(&entry("infix ++ functor F () = struct fun a ++ b = a + b end")).unwrap();
    session.enter(&entry("structure S = F () open S")).unwrap();
    let last = session.enter(&entry("val n = 1 ++ 2")).unwrap();
    assert_eq!(session.describe(&last), ["val n : int"]);
    assert_eq!(last.decls.len(), 1);
}

#[test]
fn a_failed_entry_leaves_nothing_behind() {
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    session.enter(&entry("val a = 1")).unwrap();
    assert!(session.enter(&entry("val a = ListPair.zip; infix a; 1 + true")).is_err());
    let next = session.enter(&entry("val b : int = a val zip = ListPair.zip")).unwrap();
    assert!(next.decls.len() > 2, "the library file has yet to run");
}

#[test]
fn a_checkpoint_takes_back_accepted_entries() {
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    session.enter(&entry("val a = 1")).unwrap();
    let checkpoint = session.checkpoint();
    session.enter(&entry("val a = true infix a")).unwrap();
    session.restore(checkpoint);
    let next = session.enter(&entry("val b = a")).unwrap();
    assert_eq!(session.describe(&next), ["val b : int"]);
}

#[test]
fn the_types_are_those_of_the_users_bindings() {
    let inputs = [entry("val text = Int.toString 1"), entry("val length = size text")].concat();
    let (_, types) = LoadOptions::default().check_and_describe(&inputs).unwrap();
    assert_eq!(types, ["val text : string", "val length : int"]);
}
