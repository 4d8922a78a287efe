//! Which part of the library a program loads, and what each side sees of the other.

use miniml_driver::Cause::Invalid;
use miniml_driver::{Failure, Input, Session};
use miniml_stdlib::Namespace;
use miniml_syntax::Colour;

use crate::{accepted, assert_refused, check_files};

fn loads(text: &str, structure: &str) -> bool {
    let file = miniml_stdlib::find(Namespace::Structure, structure).unwrap();
    let checked = accepted(&[("main.sml", text)]);
    let mut sources =
        checked.program.vars.values().filter_map(|var| checked.sources.file(var.span));
    sources.any(|source| source.text == file.text)
}

#[test]
fn only_a_free_name_loads_its_file() {
    assert!(loads("val pairs = ListPair.zip ([1], [2])", "ListPair"));
    assert!(!loads("val pairs = [(1, 2)]", "ListPair"));
    assert!(!loads("structure ListPair = struct val a = 1 end val a = ListPair.a", "ListPair"));
}

#[test]
fn every_public_module_can_be_named_and_every_functor_is_well_typed() {
    let public = miniml_stdlib::modules().iter().filter(|module| module.is_public);
    let mention = |module: &miniml_stdlib::Module| match module.namespace {
        Namespace::Structure => format!("structure {}\n", module.name),
        Namespace::Signature => format!("signature {}\n", module.name),
        Namespace::Functor => format!("functor {}\n", module.name),
    };
    let project = tempfile::Builder::new().suffix(".mlb").tempfile().unwrap();
    std::fs::write(&project, public.map(mention).collect::<String>()).unwrap();
    let arena = bumpalo::Bump::new();
    let mut session = Session::new(&arena);
    session.check_library_functors();
    if let Err(Failure { diagnostics, .. }) = session.enter(&[Input::File(project.path().into())]) {
        panic!("{}", diagnostics[0].render(session.sources(), Colour::Never));
    }
    for module in miniml_stdlib::modules() {
        let is_loaded = session.sources().files().any(|file| file.text == module.file.text);
        assert!(is_loaded, "nothing names {}", module.name);
    }
}

#[test]
fn only_the_library_functions_that_are_reached_are_kept() {
    let core = |text| {
        let checked = accepted(&[("main.sml", text)]);
        miniml_core::check(&checked.program, &checked.unit).unwrap();
        miniml_core::print(&checked.program, &checked.unit)
    };
    let zips = core("fun unused pair = ListPair.zip pair");
    assert!(zips.contains("unused") && zips.contains("zip") && !zips.contains("unzip"), "{zips}");
    assert!(core("fun f g = g () handle ListPair.UnequalLengths => ()").contains("UnequalLengths"));
}

#[test]
fn the_library_does_not_see_a_users_declarations() {
    let text = "structure List = struct end structure StringCvt = struct end \
                datatype option = SOME val rev = 1 infix length; \
                val words : string list = String.tokens Char.isSpace (Int.toString rev)";
    accepted(&[("main.sml", text)]);
}

#[test]
fn a_user_does_not_see_the_librarys_own_modules() {
    let internal = miniml_stdlib::modules()
        .iter()
        .filter(|module| module.file.is_internal() && module.namespace == Namespace::Structure);
    for name in internal.map(|module| module.name).take(1).chain(["Prim", "Prelude"]) {
        assert_refused(&[("main.sml", &format!("open {name}"))], Invalid, &["main.sml:1:6"]);
    }
}

#[test]
fn what_is_not_provided_says_so() {
    let cases = [
        ("val name = Signals.sigINT", "`Signals` is not provided"),
        ("open MLton.Signal", "`MLton.Signal` is not provided: miniml has no signal handlers"),
        ("val n : int = Unsafe.cast ()", "`Unsafe.cast` is not provided"),
        ("structure T = Thread.Thread", "has no threads"),
        ("signature S = WINDOWS", "`WINDOWS` is not provided"),
    ];
    for (text, message) in cases {
        assert_refused(&[("main.sml", text)], Invalid, &["E0210", message, "main.sml:1:"]);
    }
    let own = "structure A = struct structure Thread = struct val a = 1 end end open A open Thread";
    accepted(&[("main.sml", own)]);
}

#[test]
fn one_run_names_every_missing_module_once() {
    let sources = [
        ("a.sml", "structure A = struct val x = Thread.fork end"),
        ("b.sml", "structure B = struct val y = (RunCML.doit A.x, Thread.exit) end"),
        ("c.sml", "structure C = struct structure R = RegExpFn (B) val n = 1 + \"one\" end"),
    ];
    let projects = [
        ("app.mlb", "$(SML_LIB)/cml/cml.mlb a.sml b.sml c.sml"),
        ("sources.cm", "Group is c.sml b.sml $cml/cml.cm a.sml"),
    ];
    for project in projects {
        let refusal = check_files(&[&[project], &sources[..]].concat()).unwrap_err();
        let messages: Vec<_> = refusal.diagnostics.iter().map(|it| &it.message).collect();
        assert_eq!(messages.len(), 4, "{refusal}");
        for (message, name) in messages.iter().zip(["cml", "`Thread`", "`RunCML`", "`RegExpFn`"]) {
            assert!(message.contains(name), "{refusal}");
        }
    }
}

#[test]
fn only_a_program_that_can_set_the_rounding_mode_pays_for_it() {
    let rounds_in_host = |last: &str| {
        let text = format!("open IEEEReal val x = valOf (Real.fromString \"1\") / 3.0 {last}");
        let module = accepted(&[("main.sml", &text)]).compile(&Default::default()).unwrap();
        module.hosts.values().any(|name| name.starts_with("round"))
    };
    assert!(!rounds_in_host("val () = if getRoundingMode () = TO_ZERO then print \"?\" else ()"));
    assert!(rounds_in_host("val () = setRoundingMode TO_ZERO"));
}
