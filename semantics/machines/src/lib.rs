//! How a run is shown: steppers, derivations and traces of Mini-ML.
//!
//! It takes a [`Subject`], a program that has been read and perhaps checked, and gives each state
//! of its run to an observer. The textbook machines share no lowering with the back end or the VM.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`stepper`] | Runs a subject on one machine, or compares them all |
//! | [`calculus`] | The small language of the textbooks, and how a program is read into it |
//! | [`textbook`] | One transition system for each machine of the textbooks |
//! | [`reference`](mod@reference) | The reference interpreter, watched |
//! | `vm` | The real VM, watched |
//! | [`derive`](mod@derive) | Big-step evaluation and typing, as derivations |
//! | [`trace`] | The states of a run, as text, as a page or as a tally |
//! | `notation` | Terms, values and environments as the textbooks write them |

pub mod calculus;
pub mod derive;
mod notation;
pub mod reference;
pub mod stepper;
mod subject;
pub mod textbook;
pub mod trace;
mod vm;

pub use subject::Subject;

/// How many steps, or lines of a derivation, are shown unless the user asks for more.
pub const DEFAULT_STEPS: u64 = 10_000;
