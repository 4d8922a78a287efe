//! What the calculus, or one machine, cannot take.

use miniml_syntax::{Diagnostic, Span};

/// What only some machines add to the pure fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Continuations,
    Exceptions,
    References,
}

impl Feature {
    pub fn name(self) -> &'static str {
        match self {
            Self::Continuations => "continuations",
            Self::Exceptions => "exceptions",
            Self::References => "references",
        }
    }

    fn machines(self) -> &'static str {
        match self {
            Self::Continuations => "`miniml step --machine cek` has",
            Self::Exceptions => "`miniml step --machine cch` has",
            Self::References => "`miniml step --machine cs` and `--machine ceks` have",
        }
    }
}

pub const MAX_DEPTH: usize = 1000;
pub const MAX_PHRASES: usize = 20_000;

const FRAGMENT: &str = "the fragment has functions, naturals, integers, booleans, tuples, sums, \
                        `let val`, `let name`, `fix` and `min`";
const WHOLE_LANGUAGE: &str =
    "`miniml step --machine subst` and `--machine vm` take any typed program";

#[derive(Debug, thiserror::Error)]
pub enum CalculusError {
    #[error("{0} is outside the textbook fragment")]
    Outside(String),
    #[error("`{0}` is not defined in the textbook fragment")]
    Unknown(String),
    #[error("{user} has no {}", feature.name())]
    Lacks { user: String, feature: Feature },
    #[error("this program is too large for the textbook machines")]
    TooLarge,
}

impl CalculusError {
    pub fn at(self, span: Span) -> Box<Diagnostic> {
        let error = |number| Diagnostic::error(number, &self).primary(span, "");
        Box::new(match &self {
            Self::Outside(_) | Self::Unknown(_) => error(601).note(FRAGMENT).help(WHOLE_LANGUAGE),
            Self::Lacks { feature, .. } => {
                error(602).help(format!("{} them; {WHOLE_LANGUAGE}", feature.machines()))
            }
            Self::TooLarge => error(603)
                .note(format!("they take {MAX_PHRASES} phrases, nested {MAX_DEPTH} deep"))
                .help(WHOLE_LANGUAGE),
        })
    }
}
