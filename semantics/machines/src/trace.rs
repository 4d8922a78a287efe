//! A run as a sequence of states, and three ways to take it in: a [`Listing`] to read, a [`Page`]
//! to browse and a [`Tally`] to compare.

mod listing;
mod page;

use std::io;

pub use listing::{Listing, list_on_stdout};
pub use page::Page;

/// One part of a state, such as the control string or the dump.
pub struct Part {
    pub name: &'static str,
    /// The text, cut where a line may break.
    pub pieces: Vec<String>,
}

impl Part {
    pub fn new(name: &'static str, text: String) -> Self {
        Self { name, pieces: vec![text] }
    }

    /// `items` with `separator` between them, or `empty` if there are none.
    pub fn list(name: &'static str, mut items: Vec<String>, separator: &str, empty: &str) -> Self {
        let last = items.pop().unwrap_or_else(|| empty.to_owned());
        Self {
            name,
            pieces: items.into_iter().map(|item| item + separator).chain([last]).collect(),
        }
    }
}

/// What an abbreviation stands for, as in `E₁ = {x ↦ 1}`.
pub struct Definition {
    pub text: String,
    pub need: Need,
}

/// When a reader needs to be given a [`Definition`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// One of the parts says the same.
    Never,
    Once,
    /// It may change, as what a reference holds does.
    Always,
}

/// A state, ready to read.
#[derive(Default)]
pub struct View {
    pub parts: Vec<Part>,
    pub legend: Vec<Definition>,
}

/// Watches a run.
pub trait Observer {
    /// A state of `size` symbols, which `rule` led to. The first state of a term has no rule.
    fn state(
        &mut self,
        rule: Option<&str>,
        size: u64,
        view: &mut dyn FnMut() -> View,
    ) -> io::Result<()>;

    /// What the program prints, its result lines included.
    fn output(&mut self, bytes: &[u8]) -> io::Result<()>;
}

/// Counts, and never has a state written out.
#[derive(Default)]
pub struct Tally {
    pub steps: u64,
    pub greatest_size: u64,
    pub output: Vec<u8>,
}

impl Observer for Tally {
    fn state(
        &mut self,
        rule: Option<&str>,
        size: u64,
        _: &mut dyn FnMut() -> View,
    ) -> io::Result<()> {
        self.steps += u64::from(rule.is_some());
        self.greatest_size = self.greatest_size.max(size);
        Ok(())
    }

    fn output(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }
}
