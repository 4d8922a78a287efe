//! Checks the automata of random rules against a matcher that backtracks.

use fastrand::Rng;

use super::automaton::{self, Automaton};
use super::spec;

enum Regex {
    OneOf(&'static str, &'static [u8]),
    Sequence(Box<[Regex; 2]>),
    Choice(Box<[Regex; 2]>),
    Repeat(Box<Regex>, &'static str, usize, usize),
}

const ALPHABET: &[u8] = b"abc\n\xff";
const LONGEST_INPUT: usize = 6;
const ATOMS: [(&str, &[u8]); 9] = [
    ("a", b"a"),
    ("\"b\"", b"b"),
    ("\\099", b"c"),
    ("\\n", b"\n"),
    ("\\h", b"\xff"),
    (".", b"abc\xff"),
    ("[a-b]", b"ab"),
    ("[^a]", b"bc\n\xff"),
    ("{named}", b"ac"),
];
const OPERATORS: [(&str, usize, usize); 5] =
    [("*", 0, LONGEST_INPUT), ("+", 1, LONGEST_INPUT), ("?", 0, 1), ("{2}", 2, 2), ("{1,3}", 1, 3)];

impl Regex {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let pair = |rng: &mut Rng| Box::new([0, 1].map(|_| Self::random(rng, depth - 1)));
        match if depth == 0 { 0 } else { rng.u8(..5) } {
            0 => rng.choice(ATOMS).map(|(text, bytes)| Self::OneOf(text, bytes)).unwrap(),
            1 | 2 => Self::Sequence(pair(rng)),
            3 => Self::Choice(pair(rng)),
            _ => {
                let (text, min, max) = rng.choice(OPERATORS).unwrap();
                Self::Repeat(Box::new(Self::random(rng, depth - 1)), text, min, max)
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::OneOf(text, _) => (*text).to_owned(),
            Self::Sequence(parts) => format!("({} {})", parts[0].text(), parts[1].text()),
            Self::Choice(parts) => format!("({}|{})", parts[0].text(), parts[1].text()),
            Self::Repeat(body, operator, ..) => format!("{}{operator}", body.text()),
        }
    }

    fn matches(&self, input: &[u8]) -> bool {
        match self {
            Self::OneOf(_, bytes) => matches!(input, [byte] if bytes.contains(byte)),
            Self::Sequence(parts) => (0..=input.len())
                .any(|cut| parts[0].matches(&input[..cut]) && parts[1].matches(&input[cut..])),
            Self::Choice(parts) => parts.iter().any(|part| part.matches(input)),
            Self::Repeat(body, _, min, max) => body.repeats(input, *min, *max),
        }
    }

    fn repeats(&self, input: &[u8], min: usize, max: usize) -> bool {
        let once_more = |cut| {
            self.matches(&input[..cut]) && self.repeats(&input[cut..], min.max(1) - 1, max - 1)
        };
        // An empty match helps only to make up the least count.
        let shortest = usize::from(min == 0);
        (input.is_empty() && min == 0) || (max > 0 && (shortest..=input.len()).any(once_more))
    }
}

struct Rule {
    only_in: Option<usize>,
    needs_line_start: bool,
    regex: Regex,
}

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        let only_in = rng.bool().then(|| rng.usize(..2));
        Self { only_in, needs_line_start: rng.u8(..4) == 0, regex: Regex::random(rng, 3) }
    }

    fn text(&self) -> String {
        let state = self.only_in.map_or("", |state| ["<INITIAL>", "<OTHER>"][state]);
        let anchor = if self.needs_line_start { "^" } else { "" };
        format!("{state}{anchor}{} => (0);\n", self.regex.text())
    }

    fn matches(&self, state: usize, at_line_start: bool, input: &[u8]) -> bool {
        self.only_in.is_none_or(|only| only == state)
            && (at_line_start || !self.needs_line_start)
            && self.regex.matches(input)
    }
}

fn rules_after<'a>(automaton: &'a Automaton, start: usize, input: &[u8]) -> &'a [usize] {
    let step = |at: usize, &byte| automaton.states[at].next[automaton.classes[usize::from(byte)]];
    &automaton.states[input.iter().fold(start, step)].rules
}

#[test]
fn an_automaton_matches_what_its_rules_do() {
    let mut matched = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let rules: Vec<Rule> = (0..rng.usize(..6)).map(|_| Rule::random(rng)).collect();
        let (option, kept) = if rng.bool() { ("%reject", usize::MAX) } else { ("", 1) };
        let rules_text: String = rules.iter().map(Rule::text).collect();
        let text = format!("%% {option} %s OTHER; named = a | c; %%\n{rules_text}");
        let automaton = automaton::build(&spec::parse(&text, &mut Vec::new()).unwrap()).unwrap();
        for _ in 0..100 {
            let length = rng.usize(..=LONGEST_INPUT);
            let input: Vec<u8> = (0..length).map(|_| *rng.choice(ALPHABET).unwrap()).collect();
            let (state, at_line_start) = (rng.usize(..2), rng.bool());
            let all =
                (0..rules.len()).filter(|&it| rules[it].matches(state, at_line_start, &input));
            let expected: Vec<usize> = all.take(kept).collect();
            let start = automaton.starts[state][usize::from(at_line_start)];
            assert_eq!(rules_after(&automaton, start, &input), expected, "{input:?} in {text}");
            matched += expected.len();
        }
    }
    assert!(matched > 2000, "only {matched} matches were compared");
}

fn accepts(regex: &str, input: &str) -> bool {
    let text = format!("%% %% {regex} => (0);");
    let automaton = automaton::build(&spec::parse(&text, &mut Vec::new()).unwrap()).unwrap();
    !rules_after(&automaton, automaton.starts[0][0], input.as_bytes()).is_empty()
}

#[test]
fn the_corners_of_the_syntax_are_read_as_ml_lex_reads_them() {
    let cases = [
        (r"\r\b\t\f", "\r\x08\tf", "\r\x08\t\x0c"),
        (r#""a \"\n""#, "a \"\n", "a\"\n"),
        (r"\0651", "A1", "A"),
        ("[]a]", "]", "a]"),
        ("[a b]", "b", " "),
        ("[a - c]", "b", "-"),
        ("[a-c-e]", "-", "d"),
        ("[a-]", "-", "b"),
        ("[--/]", ".", ","),
        ("[{d}]", "{", "e"),
        (r"[\128][\128]", "é", "ee"),
        ("a{0}>]}", ">]}", "a>]}"),
        (r#""ab"+"#, "abb", "abab"),
        ("a(b)|c", "ac", "c"),
        ("(a)b|c", "c", "ac"),
        ("é+", "éé", "e"),
    ];
    for (regex, matching, other) in cases {
        assert!(accepts(regex, matching), "{regex} refuses {matching:?}");
        assert!(!accepts(regex, other), "{regex} accepts {other:?}");
    }
}
