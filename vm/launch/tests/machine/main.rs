//! The machine in both its tiers, tested on modules that are assembled by hand.

mod altered;
mod applications;
mod arithmetic;
mod assemble;
mod bare;
mod collection;
mod control;
mod faults;
mod generated;
mod limits;
mod run;
mod tiers;
