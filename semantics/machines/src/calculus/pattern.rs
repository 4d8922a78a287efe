//! Patterns, matched rule by rule. The names of their variables are binders of the term.

use super::{Con, Fault, Operand};

pub enum Pattern {
    Any,
    Variable,
    Data(Con, Vec<Pattern>),
}

/// The patterns of a `case` or a `handle`.
pub struct Match {
    pub patterns: Vec<Pattern>,
    /// What is raised if none matches: `Match`, or `Bind` for a `val`.
    pub failure: &'static str,
}

/// The rule that a match takes.
pub struct Choice<V> {
    /// The position of its body among the parts of the term.
    pub position: usize,
    /// What its variables matched, from left to right.
    pub values: Vec<V>,
    /// How the name of an inference rule ends for it, as in `ev_case_z`.
    pub suffix: &'static str,
}

impl Match {
    pub fn choose<V: Operand>(&self, subject: &V) -> Result<Choice<V>, Fault> {
        for (position, pattern) in (1..).zip(&self.patterns) {
            let mut values = Vec::new();
            if pattern.matches(subject, &mut values)? {
                return Ok(Choice { position, values, suffix: pattern.suffix() });
            }
        }
        Err(Fault::Raise(self.failure))
    }
}

impl Pattern {
    fn matches<V: Operand>(&self, value: &V, bound: &mut Vec<V>) -> Result<bool, Fault> {
        match (self, value.as_data()) {
            (Self::Any, _) => {}
            (Self::Variable, _) => bound.push(value.clone()),
            (Self::Data(wanted, patterns), Some((con, parts)))
                if wanted == con && patterns.len() == parts.len() =>
            {
                for (pattern, part) in patterns.iter().zip(parts) {
                    if !pattern.matches(part, bound)? {
                        return Ok(false);
                    }
                }
            }
            (Self::Data(wanted, _), Some((con, _))) if wanted != con && wanted.is_like(con) => {
                return Ok(false);
            }
            _ => return Err(Fault::Stuck),
        }
        Ok(true)
    }

    fn suffix(&self) -> &'static str {
        match self {
            Self::Data(Con::Zero, _) => "_z",
            Self::Data(Con::Succ, _) => "_s",
            Self::Data(Con::Inl, _) => "_inl",
            Self::Data(Con::Inr, _) => "_inr",
            _ => "",
        }
    }
}
