//! The whole-program optimiser: passes from the intermediate form to itself.
//!
//! Every pass keeps the order of effects, keeps loops of tail calls in constant space, lets nothing live longer
//! than a constant factor more data, and leaves a re-entered continuation its meaning. Each says
//! whether it changed anything, and leaves what it made dead to [`prune`].

mod arrays;
mod census;
mod contify;
mod flatten;
mod promote;
mod prune;
mod results;
mod simplify;
mod specialise;
mod wrapper;

pub use arrays::arrays;
pub use census::Census;
pub use contify::contify;
pub use flatten::{flatten, unbox};
pub use promote::promote;
pub use prune::prune;
pub use results::results;
pub use simplify::{Allowance, simplify};
pub use specialise::specialise;
