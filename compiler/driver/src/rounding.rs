//! Makes arithmetic on reals obey the rounding mode, in just those programs that can set it.
//!
//! The primitives of Core round to nearest, and the optimiser folds and moves them freely. Here
//! they become calls of the host, which holds the mode. Those are effects, so they keep their place
//! among the calls that set it, on every engine. Any other program pays nothing.

use miniml_core::{Decl, ExprKind, Mention, Numeric, Prim, Program, Rounded, mentions};

/// The host function behind `IEEEReal.setRoundingMode`.
pub(crate) const SET: &str = "rounding_set";
/// The library tests this, directly in an `if`, before any work that only another mode needs.
const IS_NEAREST: &str = "rounding_is_nearest";

/// Fits a whole program to the modes that it can have. Its unused library must be gone already.
pub(crate) fn settle(program: &mut Program, decls: &[Decl]) {
    let (mut sets, mut tests) = (false, false);
    for decl in decls {
        mentions(program, decl, |mention| {
            sets |= mention == Mention::Host(SET);
            tests |= mention == Mention::Host(IS_NEAREST);
        });
    }
    if sets {
        obey_mode(program, 0);
    } else if tests {
        assume_nearest(program);
    }
}

/// Rewrites each primitive that rounds, in all but the first `done` expressions.
pub(crate) fn obey_mode(program: &mut Program, done: usize) {
    for expr in program.exprs.values_mut().skip(done) {
        if let ExprKind::Prim(prim, operands) = &mut expr.kind
            && let Some(name) = host_function(*prim)
        {
            expr.kind = ExprKind::Host(name.into(), std::mem::take(operands));
        }
    }
}

fn host_function(prim: Prim) -> Option<&'static str> {
    Some(match prim {
        Prim::Arith(operator, Numeric::Real) => Rounded::of(operator)?.on_doubles,
        Prim::RealSqrt => "rounded_sqrt",
        Prim::RealFromInt => "rounded_from_int",
        _ => return None,
    })
}

/// Replaces each test for rounding to nearest by its first branch.
fn assume_nearest(program: &mut Program) {
    let exprs = &mut program.exprs;
    for id in exprs.keys() {
        if let ExprKind::If(test, nearest, _) = exprs[id].kind
            && matches!(&exprs[test].kind, ExprKind::Host(name, _) if &**name == IS_NEAREST)
        {
            exprs[id] = exprs[nearest].clone();
        }
    }
}
