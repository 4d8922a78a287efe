//! Integers of any size, to and from digits.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::big;
use crate::adapter::host_functions;
use crate::{Datum, Failure, Host, Work};

host_functions! {
    "int_to_string" [Own] Checked => to_string,
    "int_format" [Own] Checked => |host: &mut Host, n: Cow<BigInt>, base: i64| format(host, &n, base),
    "int_from_digits" [Own] Checked => from_digits,
    "int_parse" [Own] Checked => |host: &mut Host, text: &[u8]| parse(host, text).map(Vec::from_iter),
}

/// Any number of this many decimal digits fits 63 signed bits.
const SMALL_DIGITS: usize = 18;

fn to_string(host: &mut Host, n: &Datum) -> Result<Vec<u8>, Failure> {
    match n {
        Datum::Int(small) => Ok(with_tilde(itoa::Buffer::new().format(*small).into())),
        Datum::Big(big) => format(host, big, 10),
        _ => Err(Failure::BadArgument),
    }
}

fn format(host: &mut Host, n: &BigInt, base: i64) -> Result<Vec<u8>, Failure> {
    let base = checked_base(base)?;
    let digits = n.bits() as f64 / f64::from(base).log2();
    host.admit_string(digits as usize)?;
    let mut text = big::to_text(n, base, &mut host.meter)?.into_bytes();
    text.make_ascii_uppercase();
    Ok(with_tilde(text))
}

#[inline(never)]
fn from_digits(host: &mut Host, digits: &[u8], base: i64) -> Result<BigInt, Failure> {
    big::from_digits(digits, checked_base(base)?, &mut host.meter)?.ok_or(Failure::BadArgument)
}

/// The decimal integer that the text starts with, after any white space. Like a search, it pays for
/// what it has read.
fn parse(host: &mut Host, text: &[u8]) -> Result<Option<Datum<'static>>, Failure> {
    let start = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count();
    let (sign, rest) = match &text[start..] {
        [b'~' | b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    if start > 0 {
        host.meter.work(2 * start as Work)?;
    }
    if digits.len() > SMALL_DIGITS {
        return Ok(Some(Datum::Big(from_digits(host, digits, 10)? * sign)));
    }
    let small = str::from_utf8(digits).ok().and_then(|digits| digits.parse::<i64>().ok());
    Ok(small.map(|small| Datum::Int(small * sign)))
}

fn checked_base(base: i64) -> Result<u32, Failure> {
    u32::try_from(base).ok().filter(|base| (2..=36).contains(base)).ok_or(Failure::BadArgument)
}

fn with_tilde(mut numeral: Vec<u8>) -> Vec<u8> {
    if let Some(sign @ b'-') = numeral.first_mut() {
        *sign = b'~';
    }
    numeral
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn numerals_have_a_tilde_and_capital_digits() {
        let mut host = Host::new(Options::captured());
        assert_eq!(to_string(&mut host, &Datum::Int(-42)).unwrap(), b"~42");
        assert_eq!(format(&mut host, &(-171).into(), 16).unwrap(), b"~AB");
        assert_eq!(from_digits(&mut host, b"aB", 16), Ok(171.into()));
    }

    #[test]
    fn parse_takes_a_prefix() {
        let parse = |text: &[u8]| parse(&mut Host::new(Options::captured()), text).unwrap();
        assert_eq!(parse(b"\x0b ~12x"), Some(Datum::Int(-12)));
        assert_eq!(parse(b"+9999999999999999999"), Some(Datum::Big((10u64.pow(19) - 1).into())));
        assert_eq!([&b""[..], b"-", b"+-1", b"x1"].map(parse), [None, None, None, None]);
    }

    #[test]
    fn an_impossible_base_is_refused() {
        let mut host = Host::new(Options::captured());
        assert_eq!(from_digits(&mut host, b"0", 1), Err(Failure::BadArgument));
        assert_eq!(from_digits(&mut host, b"0", 37), Err(Failure::BadArgument));
    }
}
