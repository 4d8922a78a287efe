//! Where in the source the parts of a term were written. Terms have no types of their own, so this
//! is how a typing derivation finds those that the type checker inferred.

use std::rc::Rc;

use miniml_syntax::Span;

/// What has the same type as some term.
#[derive(Clone)]
pub enum Written {
    /// The expression, the pattern or the bound name at this place.
    At(Span),
    /// A tuple that the translation has made.
    Tuple(Rc<[Written]>),
}

impl Written {
    /// The phrase at the one span, or else the tuple of those at all.
    pub fn tuple(spans: impl IntoIterator<Item = Span>) -> Self {
        let parts: Rc<[_]> = spans.into_iter().map(Self::At).collect();
        if let [only] = &*parts { only.clone() } else { Self::Tuple(parts) }
    }

    pub fn contains(&self, inner: Span) -> bool {
        match self {
            Self::At(span) => span.start <= inner.start && inner.end <= span.end,
            Self::Tuple(parts) => parts.iter().any(|part| part.contains(inner)),
        }
    }
}
