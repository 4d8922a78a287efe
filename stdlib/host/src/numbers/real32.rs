//! The functions of `Real32` that differ from those of `Real`, less those on text.
//!
//! Each takes and gives a single as the double of the same value. Arithmetic is that of doubles,
//! rounded again. That equals one rounding: to nearest because a double has over twice the digits
//! of a single, and in the other modes because both roundings go the same way.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::rounding::{Format, Rounding};
use crate::Host;
use crate::adapter::host_functions;

host_functions! {
    "real32_add" [Constant] => |host: &mut Host, a: f64, b: f64| single(host, |it| it.add(a, b)),
    "real32_sub" [Constant] => |host: &mut Host, a: f64, b: f64| single(host, |it| it.sub(a, b)),
    "real32_mul" [Fixed(40)] => |host: &mut Host, a: f64, b: f64| single(host, |it| it.mul(a, b)),
    "real32_div" [Fixed(40)] => |host: &mut Host, a: f64, b: f64| single(host, |it| it.div(a, b)),
    "real32_sqrt" [Fixed(40)] => |host: &mut Host, x: f64| single(host, |it| it.sqrt(x)),
    "real32_from_man_exp" [Fixed(40)] =>
        |host: &mut Host, x: f64, exponent: i64| single(host, |it| it.scale(x, exponent)),
    "real32_from_int_inf" [Fixed(60)] =>
        |host: &mut Host, n: Cow<BigInt>| host.rounding.big_int(Format::Single, &n),
    "real32_from_real" [Constant] => Rounding::narrow,
    "real32_next_after" [Constant] => next_after,
}

fn single(host: &Host, operation: impl FnOnce(Rounding) -> f64) -> f64 {
    host.rounding.narrow(operation(host.rounding))
}

/// At the edges it does as `Real.nextAfter`.
fn next_after(from: f64, toward: f64) -> f64 {
    let stays = from == toward || (from.is_infinite() && !toward.is_nan());
    if stays { from } else { libm::nextafterf(from as f32, toward as f32).into() }
}
