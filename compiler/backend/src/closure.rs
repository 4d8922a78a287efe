//! Closure conversion. Afterwards a function mentions only its own variables.
//!
//! Each function gets at what it uses of its surroundings in the cheapest way open to it:
//!
//! - a function or a block that depends on no variable is a constant;
//! - a top-level variable that functions mention is a global, provided it is bound only once;
//! - a function that is only ever called takes its free variables as extra arguments;
//! - any other function is a flat closure, which keeps alive only what its body uses.

mod plan;
mod rewrite;

use crate::ir::Program;

pub fn convert(program: &mut Program) {
    let plan = plan::Plan::new(program);
    rewrite::rewrite(program, &plan);
}
