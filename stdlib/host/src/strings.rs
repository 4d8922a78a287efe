//! Host functions on strings: searching, and escaping as Standard ML and C do.

use crate::adapter::host_functions;
use crate::{BuiltinException, Failure, Host, Work};

host_functions! {
    "string_find" [Own] Checked => find,
    "string_escape" [PerByte(ESCAPE_WORK)] Checked =>
        |host: &mut Host, text: &[u8]| escape_within_limit(host, text, escape_ml),
    "string_escape_c" [PerByte(ESCAPE_WORK)] Checked =>
        |host: &mut Host, text: &[u8]| escape_within_limit(host, text, escape_c),
}

/// What it costs to escape a byte, at worst.
pub(crate) const ESCAPE_WORK: Work = 20;

/// The index of the first match from `start` up to `stop`, or -1.
///
/// It pays when it ends, for what it has read: to pay for the whole range would make the cost of
/// finding each match in turn quadratic.
fn find(
    host: &mut Host,
    pattern: &[u8],
    text: &[u8],
    start: i64,
    stop: i64,
) -> Result<i64, Failure> {
    const BYTE_WORK: Work = 4;
    let range = usize::try_from(start).ok().zip(usize::try_from(stop).ok());
    let part = range.and_then(|(start, stop)| text.get(start..stop));
    let part = part.ok_or(BuiltinException::Subscript)?;
    let found = memchr::memmem::find(part, pattern);
    host.meter.work(BYTE_WORK * (found.unwrap_or(part.len()) + 2 * pattern.len()) as Work)?;
    Ok(found.map_or(-1, |offset| start + offset as i64))
}

/// `String.toString`.
pub(crate) fn escape(text: &[u8]) -> String {
    let mut escaped = String::with_capacity(text.len());
    text.iter().for_each(|&byte| escape_ml(byte, &mut escaped));
    escaped
}

fn escape_within_limit(
    host: &Host,
    text: &[u8],
    escape_byte: fn(u8, &mut String),
) -> Result<String, Failure> {
    let mut escaped = String::with_capacity(text.len());
    for chunk in text.chunks(4096) {
        chunk.iter().for_each(|&byte| escape_byte(byte, &mut escaped));
        host.admit_string(escaped.len())?;
        host.meter.poll()?;
    }
    Ok(escaped)
}

fn escape_ml(byte: u8, escaped: &mut String) {
    match byte {
        0..7 | 14..32 => escaped.extend(['\\', '^', char::from(byte + 64)]),
        127.. => escape_code(byte, 10, escaped),
        _ => escape_common(byte, escaped),
    }
}

fn escape_c(byte: u8, escaped: &mut String) {
    match byte {
        b'?' | b'\'' => escaped.extend(['\\', char::from(byte)]),
        0..7 | 14..32 | 127.. => escape_code(byte, 8, escaped),
        _ => escape_common(byte, escaped),
    }
}

/// A backslash and three digits.
fn escape_code(byte: u8, base: u8, escaped: &mut String) {
    escaped.push('\\');
    escaped.extend([base * base, base, 1].map(|place| char::from(b'0' + byte / place % base)));
}

/// A printable character, or one for which both languages have a letter.
fn escape_common(byte: u8, escaped: &mut String) {
    match byte {
        b'"' | b'\\' => escaped.extend(['\\', char::from(byte)]),
        7..14 => escaped.extend(['\\', char::from(b"abtnvfr"[usize::from(byte - 7)])]),
        _ => escaped.push(char::from(byte)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    const SAMPLE: &[u8] = b"a \"\\?'\x00\x07\r\x1f\x7f\xc8";

    #[test]
    fn each_language_has_its_own_escapes() {
        let host = Host::new(Options::captured());
        assert_eq!(escape(SAMPLE), r#"a \"\\?'\^@\a\r\^_\127\200"#);
        let in_c = escape_within_limit(&host, SAMPLE, escape_c);
        assert_eq!(in_c.unwrap(), r#"a \"\\\?\'\000\a\r\037\177\310"#);
    }

    #[test]
    fn escaping_stops_at_the_heap_limit() {
        let host = Host::new(Options { max_bytes: SAMPLE.len(), ..Options::captured() });
        assert_eq!(escape_within_limit(&host, SAMPLE, escape_ml), Err(Failure::OutOfMemory));
    }

    #[test]
    fn find_keeps_to_its_range() {
        let mut host = Host::new(Options::captured());
        assert_eq!(find(&mut host, b"ab", b"abcabc", 1, 5), Ok(3));
        assert_eq!(find(&mut host, b"ab", b"abcabc", 1, 4), Ok(-1));
        assert_eq!(find(&mut host, b"", b"abc", 3, 3), Ok(3));
        assert_eq!(find(&mut host, b"a", b"abc", 2, 4), Err(BuiltinException::Subscript.into()));
    }
}
