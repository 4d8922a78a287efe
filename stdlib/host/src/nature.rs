//! What a compiler and an engine may assume of a built-in host function. Its row states it.

use crate::TABLE;

#[derive(Clone, Copy, Debug)]
pub enum Nature {
    /// It may read or change the world, and may raise.
    Any,
    /// Its result, or the exception that it raises, depends on its arguments alone.
    Checked,
    /// The same, and it never raises.
    Pure,
    /// Pure, from one real or two to a real. With one, this code ignores its second argument.
    OnReals(fn(f64, f64) -> f64),
    /// As `Any`; but where [`Host::try_write_byte`](crate::Host::try_write_byte) succeeds, that has
    /// done all of its work.
    WritesByte,
}

impl Nature {
    /// That of the built-in function of this name. Of any other, nothing may be assumed.
    pub fn of(name: &str) -> Self {
        let entry = TABLE.iter().copied().flatten().find(|entry| entry.name == name);
        entry.map_or(Self::Any, |entry| entry.nature)
    }
}

/// A function of one real or of two. `Parameters` only keeps the two implementations apart.
pub(crate) trait OnReals<Parameters> {
    fn on_reals(self, a: f64, b: f64) -> f64;
}

impl<F: Fn(f64) -> f64> OnReals<f64> for F {
    fn on_reals(self, a: f64, _: f64) -> f64 {
        self(a)
    }
}

impl<F: Fn(f64, f64) -> f64> OnReals<(f64, f64)> for F {
    fn on_reals(self, a: f64, b: f64) -> f64 {
        self(a, b)
    }
}

/// The nature that a row states for its function.
macro_rules! nature {
    (; $function:expr) => {
        $crate::Nature::Any
    };
    (OnReals; $function:expr) => {
        $crate::Nature::OnReals(|a, b| $crate::nature::OnReals::on_reals($function, a, b))
    };
    ($variant:ident; $function:expr) => {
        $crate::Nature::$variant
    };
}
pub(crate) use nature;
