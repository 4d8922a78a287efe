//! Generated ML: text that remembers which of its parts are the specification's own.

use std::ops::Range;

use crate::cursor::Excerpt;

/// The text of one generated file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Generated {
    pub text: String,
    /// In rising order of `output`. None is empty, and no two overlap.
    pub copies: Vec<Copy>,
}

/// The bytes `output` of the generated text are those of the specification from `spec_start` on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Copy {
    pub output: Range<usize>,
    pub spec_start: usize,
}

/// `yyreader text` is a function that returns, call by call, the numbers that
/// [`Generated::numbers`] wrote in `text`.
pub(crate) const NUMBER_READER: &str = "\
fun yyreader yytext =
  let
    val yyat = ref 0
    fun yynumber yyhigh =
      let val yycode = Char.ord (String.sub (yytext, !yyat))
      in
        yyat := !yyat + 1;
        if yycode < 93 then yyhigh * 32 + yycode - 48 else yynumber (yyhigh * 32 + yycode - 93)
      end
  in
    fn () => yynumber 0
  end
";

/// A number is written in base 32, in two runs of characters that a string need not escape.
const DIGIT_BITS: u32 = 5;
const LAST_DIGIT_ZERO: u8 = 48;
const LEADING_DIGIT_ZERO: u8 = 93;
const DIGITS_PER_LINE: usize = 90;

impl Generated {
    pub(crate) fn write(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.text.push_str(text.as_ref());
        self
    }

    pub(crate) fn line(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.write(text).write("\n")
    }

    pub(crate) fn copy(&mut self, excerpt: Excerpt<'_>) -> &mut Self {
        if !excerpt.text.is_empty() {
            let output = self.text.len()..self.text.len() + excerpt.text.len();
            self.copies.push(Copy { output, spec_start: excerpt.start });
        }
        self.write(excerpt.text)
    }

    /// Writes a string constant for [`NUMBER_READER`], which is far cheaper to compile than a list.
    pub(crate) fn numbers(&mut self, numbers: impl IntoIterator<Item = usize>) -> &mut Self {
        self.write("\"");
        for (index, digit) in numbers.into_iter().flat_map(digits).enumerate() {
            if index % DIGITS_PER_LINE == 0 {
                self.write("\\\n  \\");
            }
            self.text.push(char::from(digit));
        }
        self.write("\"")
    }
}

fn digits(number: usize) -> impl Iterator<Item = u8> {
    let highest = number.max(1).ilog2() / DIGIT_BITS;
    (0..=highest).rev().map(move |place| {
        let zero = if place == 0 { LAST_DIGIT_ZERO } else { LEADING_DIGIT_ZERO };
        zero + ((number >> (place * DIGIT_BITS)) % (1 << DIGIT_BITS)) as u8
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_in_base_32() {
        let mut output = Generated::default();
        output.numbers([0, 31, 32, 1023, 1024]);
        assert_eq!(output.text, "\"\\\n  \\0O^0|O^]0\"");
    }
}
