//! The pieces, against `num_bigint` doing each operation whole.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::*;

type Operation<'a> = &'a dyn Fn(&mut Meter) -> Option<Cutoff>;

fn counting() -> Meter {
    Meter::new(Some(u64::MAX), None)
}

/// Of both signs and many sizes: dense, sparse, and next to powers of two and of ten.
fn samples() -> Vec<BigInt> {
    let power = |base: u32, exponent: u32| Pow::pow(BigInt::from(base), exponent);
    let sized = |n| [power(3, n), power(2, n), power(2, n) - 1, power(10, n), power(10, n) - 1];
    let positive = [1, 70, 330, 1000, 2777].into_iter().flat_map(sized);
    positive.flat_map(|number| [-&number, number]).collect()
}

#[test]
fn products_and_quotients_are_right() {
    let (samples, meter) = (samples(), &mut counting());
    for a in &samples {
        for b in &samples {
            assert_eq!(multiply(a.clone(), b.clone(), meter), Ok(a * b));
            for a in [a.clone(), a * b, a * b - 1] {
                assert_eq!(divide(&a, b, meter), Ok(a.div_rem(b)));
                assert_eq!(divide_flooring(&a, b, meter), Ok(a.div_mod_floor(b)));
            }
        }
    }
}

#[test]
fn powers_are_right() {
    for meter in [&mut counting(), &mut Meter::default()] {
        for base in [-12, -3, -2, 2, 7, 10, i128::MAX].map(BigInt::from) {
            for exponent in [1_u64, 2, 63, 500, 1001] {
                assert_eq!(power(&base, exponent, meter), Ok(Pow::pow(&base, exponent)));
            }
        }
    }
}

#[test]
fn digits_are_right() {
    let meter = &mut counting();
    for number in samples() {
        for base in [2, 3, 10, 16, 36] {
            assert_eq!(to_text(&number, base, meter), Ok(number.to_str_radix(base)));
            let digits = number.magnitude().to_str_radix(base);
            let read = from_digits(digits.as_bytes(), base, meter);
            assert_eq!(read, Ok(Some(number.magnitude().clone().into())));
        }
    }
    assert_eq!(from_digits(&[b'a'; 1000], 10, meter), Ok(None));
}

/// So little work is within the slice that the meter has handed out, so only a piece polls.
#[test]
fn each_operation_stops_between_pieces() {
    let flag = Arc::new(AtomicBool::new(false));
    let meter = &mut Meter::new(None, Some(flag.clone()));
    let number = power(&3.into(), 1000, meter).unwrap();
    let operations: [Operation; 5] = [
        &|meter| multiply(number.clone(), number.clone(), meter).err(),
        &|meter| divide(&(&number << 2000), &number, meter).err(),
        &|meter| power(&3.into(), 2000, meter).err(),
        &|meter| to_text(&number, 10, meter).err(),
        &|meter| from_digits(&[b'7'; 500], 10, meter).err(),
    ];
    for operation in operations {
        flag.store(true, Ordering::Relaxed);
        assert_eq!(operation(meter), Some(Cutoff::Interrupted));
    }
}
