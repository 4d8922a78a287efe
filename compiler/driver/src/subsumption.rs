//! Checks a program against a type.

use bumpalo::Bump;
use miniml_syntax::Dialect;
pub use miniml_typing::Subsumption;

use crate::{Failure, Input, LoadOptions, Refusal, Session};

impl LoadOptions {
    /// Whether the principal type of the program's last value subsumes `ty`, which may name the
    /// program's own types. `None` if the program binds no value, or `ty` is more than a type.
    pub fn check_against(
        &self,
        inputs: &[Input],
        ty: &str,
    ) -> Result<Option<Subsumption>, Refusal> {
        // A specification closes its type over its type variables, which is just what is wanted.
        let text = format!("signature AGAINST = sig val it :\n{ty}\nend");
        let specification =
            Input::Text { name: "<type>".to_owned(), text, dialect: Dialect::Textbook };
        let arena = Bump::new();
        let mut session = Session::new(&arena);
        session.set_options(self.clone());
        let entries = session
            .enter(inputs)
            .and_then(|program| Ok((program, session.enter(&[specification])?)));
        match entries {
            Ok((program, wanted)) => {
                Ok(session.elaborator.subsumption(&program.bindings, &wanted.bindings))
            }
            Err(Failure { cause, diagnostics }) => {
                Err(Refusal { cause, diagnostics, sources: session.finish().0 })
            }
        }
    }
}
