//! The short runs of the tester.

mod soundness;
mod typing;

use miniml_differential::{
    Checks, Grammar, LARGE_SIZES, PolyMl, Report, Style, Tester, Way, generate, shrink, with_front,
};

fn tester(style: Style) -> Tester {
    Tester::new(Grammar::new(style).unwrap(), Checks::All)
}

/// Fails on a disagreement, or if too many programs stop early or are not compared.
fn agreed(mut tester: Tester, programs: u64) -> Report {
    if let Some(finding) = tester.run(&mut (0..programs), |_| ()) {
        panic!("{}", tester.shrunk(finding, || ()));
    }
    let report = tester.report;
    assert!(report.ended_normally > report.programs * 3 / 4, "{report}");
    assert!(report.out_of_fuel + report.out_of_heap < report.programs / 50, "{report}");
    report
}

#[test]
fn every_way_of_running_agrees_and_everything_is_reached() {
    let report = agreed(tester(Style::Small), 3000);
    assert_eq!(report.unreached(), [""; 0], "{report}");
}

#[test]
fn every_way_agrees_on_large_programs_and_much_of_each_runs() {
    let report = agreed(tester(Style::Large), 150);
    assert!(report.forms_reached > report.forms_written / 3, "{report}");
}

#[test]
fn programs_in_standard_ml_need_nothing_of_the_textbook_dialect() {
    agreed(tester(Style::Standard), 150);
}

fn tester_with_polyml() -> Tester {
    let mut tester = tester(Style::Standard);
    tester.peer = Some(PolyMl::new("poly".into()).unwrap());
    tester
}

#[test]
#[ignore = "needs Poly/ML"]
fn polyml_agrees() {
    let report = agreed(tester_with_polyml(), 100);
    assert!(report.agreed_with_peer > report.programs * 9 / 10, "{report}");
}

#[test]
#[ignore = "needs Poly/ML"]
fn a_difference_from_polyml_is_a_finding() {
    let tester = tester_with_polyml();
    let way = |source| tester.disagreement(source).map(|found| found.way);
    assert_eq!(way(r#"val () = print "same" val () = raise Fail "alike""#), None);
    assert_eq!(way("val () = print (CommandLine.name ())"), Some(Way::PolyMl));
    assert_eq!(way("val _ = Debug.show 1"), Some(Way::PolyMl));
}

#[test]
fn a_seed_always_gives_the_same_program() {
    for style in [Style::Small, Style::Large] {
        let source = |seed| generate(&Grammar::new(style).unwrap(), seed).source;
        assert_eq!(source(7), source(7));
        assert_ne!(source(7), source(8));
    }
}

#[test]
fn large_programs_span_their_range_of_sizes() {
    let grammar = Grammar::new(Style::Large).unwrap();
    let sizes: Vec<usize> = (0..100).map(|seed| generate(&grammar, seed).source.len()).collect();
    assert!(sizes.iter().any(|&size| size < 2 * LARGE_SIZES.start()), "{sizes:?}");
    assert!(sizes.iter().any(|&size| size > LARGE_SIZES.end() / 2), "{sizes:?}");
}

#[test]
fn an_ill_typed_program_is_a_finding() {
    let found = tester(Style::Small).disagreement("1 + \"a\"");
    assert_eq!(found.map(|found| found.way), Some(Way::TypeChecker));
}

#[test]
fn the_shrinker_keeps_little_more_than_what_fails() {
    let grammar = Grammar::new(Style::Small).unwrap();
    let mut programs = (0..).map(|seed| generate(&grammar, seed));
    let large = programs.find(|p| p.source.len() > 3000 && p.source.contains(" div ")).unwrap();
    let small = with_front(Style::Small, |front| {
        shrink(large, |source| source.contains(" div ") && front.elaborate(source).is_ok())
    });
    assert!(small.source.contains(" div ") && small.source.len() < 600, "{}", small.source);
}
