//! The table of types and name resolutions. `«»` marks the phrase that is asked about, and `‹›`
//! the declaration that it should lead to.

use bumpalo::Bump;
use miniml_syntax::{Dialect, Origin, Span};
use miniml_typing::{TypeHead, TypeId, TypeTable};

use crate::Session;

struct Asked {
    table: TypeTable,
    phrase: Span,
    declaration: Option<Span>,
}

fn ask(marked: &str, dialect: Dialect) -> Asked {
    let unmarked = |text: &str| text.replace(['«', '»', '‹', '›'], "");
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    session.elaborator.start_recording();
    session.enter(&unmarked(marked), dialect, Origin::User);
    let base = session.sources.files().last().unwrap().base;
    let place = |mark| Some(base + unmarked(&marked[..marked.find(mark)?]).len() as u32);
    let span = |open, close| Some(Span { start: place(open)?, end: place(close)? });
    let table = session.elaborator.finish_recording();
    Asked { table, phrase: span('«', '»').unwrap(), declaration: span('‹', '›') }
}

/// In prefix notation. A variable is `q` if `binder` quantifies it, and otherwise `v`.
fn outline(table: &TypeTable, ty: TypeId, binder: Option<Span>) -> String {
    let head = match &table[ty].head {
        TypeHead::Variable { binder: own, .. } if own.is_some() && *own == binder => "q".into(),
        TypeHead::Variable { equality: true, .. } => "=v".into(),
        TypeHead::Variable { .. } => "v".into(),
        TypeHead::Named(name) => name.to_string(),
        TypeHead::Abbreviation(name) => format!("{name}="),
        TypeHead::Tuple => "*".into(),
        TypeHead::Record(labels) => format!("{{{}}}", labels.join(" ")),
        TypeHead::Arrow => "->".into(),
        TypeHead::Unknown => "?".into(),
    };
    let parts: Vec<_> = table[ty].parts.iter().map(|&it| outline(table, it, binder)).collect();
    if parts.is_empty() { head } else { format!("{head}({})", parts.join(", ")) }
}

#[test]
fn each_phrase_has_its_final_type() {
    for (marked, expected) in [
        ("val x = «1 + 2»", "int"),
        ("fun f x = «x» + 0.5", "real"),
        ("fun f «(x, _)» = size x", "*(string, v)"),
        ("fun f (x, y) = x «+» y", "->(*(int, int), int)"),
        ("fun f x = «x» = x", "=v"),
        ("val x = «id» true", "->(bool, bool)"),
        ("val x = «(id)» true", "->(bool, bool)"),
        ("val x = «#b» {b = 1, a = ()}", "->({a b}(*, int), int)"),
        ("val r = ref «[]» val () = r := [1]", "list(int)"),
        ("val r = «id id»", "->(v, v)"),
        ("type t = int val x = «1 : t»", "t=(int)"),
        ("val rec «f» = fn SOME x => x + 1", "->(option(int), int)"),
        ("val x = 1 + true val y = «x»", "?"),
        (
            "functor F (type t val x : t) = struct val y = «x» end structure S = F (type t = int val x = 1)",
            "t",
        ),
        // A scheme quantifies its own variables, and not those of the function around it.
        ("fun f x = let fun «‹g›» y = (x, y) in g end", "->(q, *(v, q))"),
        ("fun ‹f› x = let fun «g» y = (x, y) in g end", "->(v, *(q, v))"),
    ] {
        let Asked { table, phrase, declaration } = ask(marked, Dialect::Standard);
        let ty = table.type_at(phrase).unwrap_or_else(|| panic!("no type in {marked}"));
        assert_eq!(outline(&table, ty, declaration), expected, "{marked}");
    }
}

#[test]
fn each_name_leads_to_its_declaration() {
    for marked in [
        "val x = 1 val ‹x› = 2 val y = «x»",
        "fun ‹f› x = «f» x",
        "fun f ‹x› = (fn x => x) «x»",
        "datatype t = ‹A› | B fun f «A» = 1 | f B = 2",
        "datatype t = ‹A› of int fun f («A» n) = n",
        "exception ‹E› val x = 1 handle «E» => 2",
        "type ‹t› = int val x : «t» = 1",
        "structure ‹S› = struct val x = 1 end val y = «S».x",
        "structure S = struct val ‹x› = 1 end val y = S.«x»",
        "structure S = struct val ‹x› = 1 end open S val y = «x»",
        "signature ‹S› = sig end structure T : «S» = struct end",
        "functor ‹F› () = struct end structure T = «F» ()",
        "val x = 1 «+» 2",
        "val x = «unbound»",
    ] {
        let Asked { table, phrase, declaration } = ask(marked, Dialect::Standard);
        assert_eq!(table.declaration_of(phrase), declaration, "{marked}");
    }
}

#[test]
fn a_result_is_kept_as_it_is_printed() {
    for (marked, dialect, expected) in [
        ("«lam x. x»", Dialect::Textbook, Some("'a -> 'a")),
        ("«ref []»; it := [1]", Dialect::Textbook, Some("'a list ref")),
        ("«()»", Dialect::Textbook, None),
        ("«1»", Dialect::Standard, None),
    ] {
        let Asked { table, phrase, .. } = ask(marked, dialect);
        assert_eq!(table.printed_result(phrase), expected, "{marked}");
    }
}

#[test]
fn nothing_is_kept_unless_it_is_asked_for() {
    let arena = Bump::new();
    let mut session = Session::new(&arena);
    let mut literal = |is_recorded| {
        if is_recorded {
            session.elaborator.start_recording();
        }
        session.standard("1");
        let start = session.sources.files().last().unwrap().base;
        session.elaborator.finish_recording().type_at(Span { start, end: start + 1 }).is_some()
    };
    assert_eq!([false, true, false].map(&mut literal), [false, true, false]);
}
