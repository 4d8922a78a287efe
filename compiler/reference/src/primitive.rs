//! δ: the meaning of each primitive that leaves the context alone.

use std::cell::RefCell;

use miniml_core::Prim;
use miniml_host::show::{self, ShowError};
use miniml_host::{MAX_LENGTH, Meter};

use crate::arithmetic::{arith, bitwise, compare, floor, truncating};
use crate::foreign::{self, Inspector};
use crate::machine::Machine;
use crate::matching::{equal, pay_to_compare};
use crate::sequence::{
    Element, byte, concat, concat_list, extract, filled, from_list, length, sub, write,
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
fn primitive(prim: Prim, operands: &[Term], meter: &mut Meter) -> Partial {
    use Prim::*;
    if let (Compare(..) | StringCompare, [a, b]) = (prim, operands) {
        pay_to_compare(a, b, meter)?;
    }
    Ok(match (prim, operands) {
        (Arith(op, ty), [a]) => arith(op, ty, a, a, meter)?,
        (Arith(op, ty), [a, b]) => arith(op, ty, a, b, meter)?,
        (Compare(op, ty), [a, b]) => Term::bool(compare(op, ty, a, b)?),
        (Equal(_), [a, b]) => Term::bool(equal(a, b, meter)?),
        (NotEqual(_), [a, b]) => Term::bool(!equal(a, b, meter)?),
        (Cast, [a]) => a.as_int().map_or_else(|_| a.clone(), Term::int),

        (IntQuot | IntRem, [a, b]) => truncating(prim, a, b)?,
        (WordAnd | WordOr | WordXor, [a, b]) => bitwise(prim, a, b)?,
        (WordShiftLeft | WordShiftRight | WordShiftRightSigned, [a, b]) => bitwise(prim, a, b)?,
        (RealEqual, [a, b]) => Term::bool(a.as_real()? == b.as_real()?),
        (RealSqrt, [a]) => Term::real(a.as_real()?.sqrt()),
        (RealFromInt, [a]) => Term::real(a.as_int()? as f64),
        (RealFloor, [a]) => floor(a.as_real()?)?,

        (RefNew, [value]) => Term::leaf(Form::Ref(RefCell::new(value.clone()))),
        (RefGet, [cell]) => cell.as_ref_cell()?.borrow().clone(),
        (RefSet, [cell, value]) => {
            cell.as_ref_cell()?.replace(value.clone());
            Term::unit()
        }

        (ArrayNew, [length, value]) => Term::array(filled(length, value, meter)?),
        (ArrayFromList, [list]) => Term::array(from_list(list, meter)?),
        (VectorFromList, [list]) => Term::vector(from_list(list, meter)?),
        (ArrayLength | VectorLength, [sequence]) => length::<Term>(sequence)?,
        (ArraySub | VectorSub, [sequence, index]) => sub(sequence, index)?,
        (ArrayUpdate, [array, index, value]) => write(array, index, std::slice::from_ref(value))?,
        (ArrayCopy, [source, from, target, to, count]) => {
            write(target, to, &extract::<Term>(source, from, count, meter)?)?
        }
        (VectorExtract, [source, from, count]) => {
            Term::vector(extract(source, from, count, meter)?)
        }

        (BytesNew, [length, value]) => {
            Term::leaf(Form::Bytes(Box::new(RefCell::new(filled(length, value, meter)?))))
        }
        (BytesLength | StringSize, [sequence]) => length::<u8>(sequence)?,
        (BytesSub, [bytes, index]) => byte(bytes, index, IntStyle::Word)?,
        (StringSub, [string, index]) => byte(string, index, IntStyle::Char)?,
        (BytesUpdate, [bytes, index, value]) => write(bytes, index, &[u8::of(value)?])?,
        (BytesCopy, [source, from, target, to, count]) => {
            write(target, to, &extract::<u8>(source, from, count, meter)?)?
        }
        (StringExtract, [source, from, count]) => {
            Term::string(&extract(source, from, count, meter)?)
        }
        (StringAppend, strings) => concat(|| strings.iter(), meter)?,
        (StringConcat, [list]) => concat_list(list, meter)?,
        (StringImplode, [list]) => Term::string(&from_list(list, meter)?),
        (StringCompare, [a, b]) => Term::int(a.as_string()?.cmp(b.as_string()?) as i64),
        _ => return Err(Fault::Stuck),
    })
}
