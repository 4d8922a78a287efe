//! The condition of an `#if`, decided as a recent SML/NJ on Unix would decide it.

use miniml_stdlib::Namespace;
use num_integer::Integer;

use super::namespace_of;
use super::words::Words;
use crate::error::{DriverError, Result};

const VARIABLES: [(&str, i64); 6] = [
    ("SMLNJ_VERSION", 110),
    ("SMLNJ_MINOR_VERSION", 99),
    ("NEW_CM", 1),
    ("OPSYS_UNIX", 1),
    ("SIZE_64", 1),
    ("LITTLE_ENDIAN", 1),
];
const PUNCTUATION: [char; 14] =
    ['(', ')', '!', '<', '>', '=', '&', '|', '+', '-', '*', '/', '%', '~'];
/// How deep the brackets and negations of a condition may go.
const MAX_DEPTH: u32 = 100;

/// Says whether one of the members declares a module.
pub(super) type Declared<'d> = &'d dyn Fn(Namespace, &str) -> bool;

/// `condition` is at offset `base`.
pub(super) fn holds(condition: &str, base: u32, declared: Declared) -> Result<bool> {
    let words = Words::new(condition, base, &PUNCTUATION)?;
    let mut reader = Reader { words, declared, depth: 0 };
    let value = reader.disjunction()?;
    let is_whole = reader.words.at_end();
    if is_whole { Ok(value != 0) } else { Err(reader.words.expected("the end of the condition")) }
}

struct Reader<'a> {
    words: Words<'a>,
    declared: Declared<'a>,
    depth: u32,
}

impl Reader<'_> {
    fn disjunction(&mut self) -> Result<i64> {
        let mut value = self.conjunction()?;
        while self.words.eat("orelse") || (self.words.eat("|") && self.words.eat("|")) {
            value = ((self.conjunction()? | value) != 0).into();
        }
        Ok(value)
    }

    fn conjunction(&mut self) -> Result<i64> {
        let mut value = self.comparison()?;
        while self.words.eat("andalso") || (self.words.eat("&") && self.words.eat("&")) {
            value = (self.comparison()? != 0 && value != 0).into();
        }
        Ok(value)
    }

    fn comparison(&mut self) -> Result<i64> {
        let left = self.sum()?;
        let mut operator = String::new();
        while matches!(self.words.peek().name, "<" | ">" | "=" | "!") {
            operator += self.words.advance().name;
        }
        let compare = match operator.as_str() {
            "" => return Ok(left),
            "<" => i64::lt,
            "<=" => i64::le,
            ">" => i64::gt,
            ">=" => i64::ge,
            "=" | "==" => i64::eq,
            "<>" | "!=" => i64::ne,
            _ => return Err(self.words.expected("a comparison")),
        };
        Ok(compare(&left, &self.sum()?).into())
    }

    fn sum(&mut self) -> Result<i64> {
        self.chain(&["+", "-"], Self::product)
    }

    fn product(&mut self) -> Result<i64> {
        self.chain(&["*", "/", "div", "%", "mod"], Self::operand)
    }

    /// Operands with `operators` between them, which associate to the left.
    fn chain(&mut self, operators: &[&str], operand: fn(&mut Self) -> Result<i64>) -> Result<i64> {
        let mut value = operand(self)?;
        while operators.contains(&self.words.peek().name) {
            let operator = self.words.advance();
            value = apply(operator.name, value, operand(self)?).ok_or_else(|| {
                let found = "an overflow or a division by zero".into();
                DriverError::Expected { expected: "a number", found }.at(operator.span)
            })?;
        }
        Ok(value)
    }

    fn operand(&mut self) -> Result<i64> {
        if self.depth == MAX_DEPTH {
            return Err(self.words.expected("a simpler condition"));
        }
        self.depth += 1;
        let value = if self.words.eat("!") || self.words.eat("not") {
            (self.operand()? == 0).into()
        } else if self.words.eat("~") || self.words.eat("-") {
            self.operand()?.wrapping_neg()
        } else if self.words.eat("defined") {
            self.bracketed(Self::is_defined)?
        } else if self.words.peek().name == "(" {
            self.bracketed(Self::disjunction)?
        } else if let Ok(number) = self.words.peek().name.parse() {
            self.words.advance();
            number
        } else {
            variable(self.words.name()?.name).unwrap_or(0)
        };
        self.depth -= 1;
        Ok(value)
    }

    fn bracketed(&mut self, inner: fn(&mut Self) -> Result<i64>) -> Result<i64> {
        self.words.expect("(", "`(`")?;
        let value = inner(self)?;
        self.words.expect(")", "`)`").map(|()| value)
    }

    fn is_defined(&mut self) -> Result<i64> {
        let word = self.words.name()?.name;
        let Some(namespace) = namespace_of(word) else {
            return Ok(variable(word).is_some().into());
        };
        let name = self.words.name()?.name;
        let in_library = miniml_stdlib::find(namespace, name).is_some_and(|it| !it.is_internal());
        Ok((in_library || (self.declared)(namespace, name)).into())
    }
}

fn apply(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" | "div" => left.checked_div(right).map(|_| Integer::div_floor(&left, &right)),
        _ => left.checked_rem(right).map(|_| left.mod_floor(&right)),
    }
}

fn variable(name: &str) -> Option<i64> {
    VARIABLES.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
}
