//! δ: the meaning of each primitive that leaves the context alone.

use std::cell::RefCell;

use miniml_core::Prim;
use miniml_host::show::{self, ShowError};
use miniml_host::{MAX_LENGTH, Meter};

use crate::arithmetic::{arith, bitwise, compare, convert, floor, truncating};
use crate::foreign::{self, Inspector};
use crate::machine::Machine;
use crate::matching::{equal, pay_to_compare};
use crate::sequence::{
    byte, compare_parts, concat, concat_list, copy, extract, filled, from_list, length, sub, update,
};
use crate::term::{Form, IntStyle, Term};
use crate::value::{Fault, Partial};

impl Machine<'_> {
    pub(crate) fn delta(&mut self, redex: &Term) -> Partial {
        let room = self.room();
        self.host.meter.set_room(room.saturating_add(self.slack));
        match (redex.form(), redex.parts()) {
            (Form::Host(foreign), operands) => foreign::call(self.host, foreign, operands),
            (Form::Show(shape), [value]) => self.shown(|inspector, options, meter| {
                show::value(inspector, value.clone(), shape, options, meter)
            }),
            (Form::Prim(Prim::ExnMessage), [packet]) => self.shown(|inspector, options, meter| {
                show::exception(inspector, packet.clone(), options, meter)
            }),
            (Form::Prim(Prim::ExnName), [packet]) => {
                let packet =
                    show::Inspect::packet(&Inspector(self.program), packet, &mut self.host.meter);
                Ok(Term::string(packet.map_err(|_| Fault::Stuck)?.name.as_bytes()))
            }
            (Form::Prim(Prim::AtExit), [function]) => {
                self.at_exit = Some(function.clone());
                Ok(Term::unit())
            }
            (Form::Prim(prim), operands) => primitive(*prim, operands, &mut self.host.meter),
            _ => Err(Fault::Stuck),
        }
    }

    fn shown(
        &mut self,
        print: impl FnOnce(&Inspector, &show::Options, &mut Meter) -> Result<String, ShowError>,
    ) -> Partial {
        let options =
            show::Options { max_bytes: self.room().min(MAX_LENGTH), ..Default::default() };
        match print(&Inspector(self.program), &options, &mut self.host.meter) {
            Ok(text) => Ok(Term::string(text.as_bytes())),
            Err(ShowError::TooLong(_)) => Err(Fault::HeapLimit),
            Err(ShowError::Cutoff(cutoff, _)) => Err(cutoff.into()),
            Err(ShowError::Malformed) => Err(Fault::Stuck),
        }
    }
}

/// What takes more than a constant time or memory is paid for, and admitted, by the meter.
///
/// The match has no default, so a primitive without a meaning does not compile.
fn primitive(prim: Prim, operands: &[Term], meter: &mut Meter) -> Partial {
    use Prim::*;
    // The first two operands. A primitive that has only one is given it twice.
    let (a, b) = match operands {
        [a] => (a, a),
        [a, b, ..] => (a, b),
        [] => return Err(Fault::Stuck),
    };
    if let Compare(..) | StringCompare = prim {
        pay_to_compare(a, b, meter)?;
    }
    Ok(match prim {
        Arith(op, ty) => arith(op, ty, a, b, meter)?,
        Compare(op, ty) => Term::bool(compare(op, ty, a, b)?),
        Equal(_) => Term::bool(equal(a, b, meter)?),
        NotEqual(_) => Term::bool(!equal(a, b, meter)?),
        Cast | Widen => a.as_int().map_or_else(|_| a.clone(), Term::int),
        Narrow | WrapToWord | WrapToWord64 | WrapToInt64 => convert(prim, a)?,

        IntQuot | IntRem => truncating(prim, a, b)?,
        WordAnd | WordOr | WordXor => bitwise(prim, 63, a, b)?,
        WordShiftLeft | WordShiftRight | WordShiftRightSigned => bitwise(prim, 63, a, b)?,
        Word64And | Word64Or | Word64Xor => bitwise(prim, 64, a, b)?,
        Word64ShiftLeft | Word64ShiftRight | Word64ShiftRightSigned => bitwise(prim, 64, a, b)?,
        RealEqual => Term::bool(a.as_real()? == b.as_real()?),
        RealSqrt => Term::real(a.as_real()?.sqrt()),
        RealFromInt => Term::real(a.as_int()? as f64),
        RealFloor => floor(a.as_real()?)?,

        RefNew => Term::leaf(Form::Ref(RefCell::new(a.clone()))),
        RefGet => a.as_ref_cell()?.borrow().clone(),
        RefSet => {
            a.as_ref_cell()?.replace(b.clone());
            Term::unit()
        }

        ArrayNew => Term::array(filled(a, b, meter)?),
        ArrayFromList => Term::array(from_list(a, meter)?),
        VectorFromList => Term::vector(from_list(a, meter)?),
        ArrayLength | VectorLength => length::<Term>(a)?,
        ArraySub | VectorSub => sub(a, b)?,
        ArrayUpdate => update::<Term>(operands)?,
        ArrayCopy => copy::<Term>(operands, meter)?,
        VectorExtract => Term::vector(extract(operands, meter)?),

        BytesNew => Term::leaf(Form::Bytes(Box::new(RefCell::new(filled(a, b, meter)?)))),
        BytesLength | StringSize => length::<u8>(a)?,
        BytesSub => byte(a, b, IntStyle::Word)?,
        StringSub => byte(a, b, IntStyle::Char)?,
        BytesUpdate => update::<u8>(operands)?,
        BytesCopy => copy::<u8>(operands, meter)?,
        StringExtract => Term::string(&extract(operands, meter)?),
        StringAppend => concat(|| operands.iter(), meter)?,
        StringConcat => concat_list(a, meter)?,
        StringImplode => Term::string(&from_list(a, meter)?),
        StringCompare => Term::int(a.as_string()?.cmp(b.as_string()?) as i64),
        BytesCompare => compare_parts(operands, meter)?,

        // These need the machine: the first three are above, and the others have rules.
        ExnName | ExnMessage | AtExit | Callcc | Throw | Abandon => return Err(Fault::Stuck),
    })
}
