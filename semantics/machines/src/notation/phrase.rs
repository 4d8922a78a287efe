//! Text that knows how tightly it binds, and so gets brackets only where it needs them.

use miniml_host::shape::Type;
use miniml_host::{Datum, show};

use crate::calculus::Con;

pub const ELLIPSIS: &str = "…";

#[derive(Clone)]
pub struct Phrase {
    pub text: String,
    level: u8,
}

// An infix operator of precedence `p` has the level `p + 1`.
const OPEN: u8 = 0;
const APPLICATION: u8 = 11;
const ATOM: u8 = 12;

impl Phrase {
    pub fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), level: ATOM }
    }

    /// A phrase that reaches as far right as it can, such as `lam x. e`.
    pub fn open(text: String) -> Self {
        Self { text, level: OPEN }
    }

    pub fn apply(self, argument: Self) -> Self {
        let text = self.at(APPLICATION) + " " + &argument.at(ATOM);
        Self { text, level: APPLICATION }
    }

    /// `left operator right` if that is one of Standard ML's infix operators.
    pub fn infix(operator: &str, [left, right]: [Self; 2]) -> Result<Self, [Self; 2]> {
        let (level, leans_right) = match operator {
            "*" | "/" | "div" | "mod" => (8, false),
            "+" | "-" | "^" => (7, false),
            "::" | "@" => (6, true),
            "=" | "<>" | "<" | "<=" | ">" | ">=" => (5, false),
            ":=" | "o" => (4, false),
            "before" => (1, false),
            _ => return Err([left, right]),
        };
        let left = left.at(level + u8::from(leans_right));
        let right = right.at(level + u8::from(!leans_right));
        Ok(Self { text: format!("{left} {operator} {right}"), level })
    }

    /// An operator with its operands, which are a tuple unless it is infix or has only one.
    pub fn operation(operator: &str, mut operands: Vec<Self>) -> Self {
        let argument = match operands.len() {
            1 if operator == "!" => {
                return Self {
                    text: format!("!{}", operands.remove(0).argument()),
                    level: APPLICATION,
                };
            }
            1 => operands.remove(0),
            2 => match Self::infix(operator, [operands.remove(0), operands.remove(0)]) {
                Ok(phrase) => return phrase,
                Err(pair) => Self::bracket(["(", ")"], pair),
            },
            _ => Self::bracket(["(", ")"], operands),
        };
        Self::atom(operator).apply(argument)
    }

    pub fn bracket([open, close]: [&str; 2], items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<_> = items.into_iter().map(|item| item.text).collect();
        Self::atom(format!("{open}{}{close}", items.join(", ")))
    }

    pub fn data(con: &Con, parts: Vec<Self>, brackets: [&str; 2]) -> Self {
        let head = match con {
            Con::Tuple => return Self::bracket(brackets, parts),
            Con::Int(number) => Self::literal(&Type::Int, &Datum::Int(*number)),
            Con::Text(text) => Self::literal(&Type::String, &Datum::Bytes(text.as_ref().into())),
            Con::Location(address) => Self::atom(format!("ℓ{}", subscript(*address))),
            _ => Self::atom(con.identifier().unwrap_or_default()),
        };
        parts.into_iter().fold(head, Self::apply)
    }

    pub fn literal(ty: &Type, scalar: &Datum) -> Self {
        Self::atom(show::literal(ty, scalar).unwrap_or_else(|| ELLIPSIS.to_owned()))
    }

    /// `p1 ⇒ e1 | ...`, in which only the last body may be open.
    pub fn rules(arrow: &str, rules: Vec<(String, Self)>) -> String {
        let count = rules.len();
        let rule = |(n, (pattern, body)): (usize, (String, Self))| {
            format!("{pattern} {arrow} {}", if n == count { body.text } else { body.closed() })
        };
        (1..).zip(rules).map(rule).collect::<Vec<_>>().join(" | ")
    }

    /// Marks the redex.
    pub fn marked(self) -> Self {
        Self::atom(format!("«{}»", self.text))
    }

    /// Shows that there is more around it.
    pub fn within_elided(self) -> Self {
        Self::atom(format!("{ELLIPSIS} {} {ELLIPSIS}", self.argument()))
    }

    /// The text, fit to have something after it.
    pub fn closed(self) -> String {
        self.at(OPEN + 1)
    }

    /// The text, fit to be an argument.
    pub fn argument(self) -> String {
        self.at(ATOM)
    }

    fn at(self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }
}

pub fn subscript(number: usize) -> String {
    let lower = |digit: char| char::from_u32(u32::from(digit) - u32::from('0') + u32::from('₀'));
    number.to_string().chars().filter_map(lower).collect()
}
