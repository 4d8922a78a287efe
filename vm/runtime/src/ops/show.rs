//! Values as text: how the host's printer looks into the heap.

use std::cell::RefCell;
use std::rc::Rc;

use miniml_host::shape::{Datatype, Shape};
use miniml_host::show::{self, Inspect, Packet, ShowError};
use miniml_host::{Datum, Failure, MAX_LENGTH, Meter, Work};
use rustc_hash::FxHashMap;

use super::{Any, Reg, Source, export, import, services};
use crate::FaultKind;
use crate::code::Pc;
use crate::machine::{Serving, Stop};
use crate::memory::{Kind, Value};

/// What it costs to decode a byte of a shape, and the memory that the result may take.
const SHAPE_WORK: Work = 40;
const SHAPE_BYTES: usize = 64;

services! {
    Show { dst: Reg, shape: Any, value: Any } => |state| {
        let (shape, value) = (shape.of(state), value.of(state));
        finish_text(state, dst, |inspector, options, meter| {
            let shape = decode_shape(shape, meter)?.ok_or(ShowError::Malformed)?;
            show::value(inspector, value.into(), &shape, options, meter)
        })
    }

    ExnMessage { dst: Reg, packet: Any } => |state| {
        let packet = packet.of(state);
        finish_text(state, dst, |inspector, options, meter| {
            show::exception(inspector, packet.into(), options, meter)
        })
    }
}

/// The name of an exception, and its text with the argument.
pub fn describe_exception(packet: Value) -> (String, String) {
    let name = block_field(packet, 0).and_then(spelling);
    (name.unwrap_or_default(), show::uncaught(&Inspector::default(), packet.into()))
}

/// Ends a service with the string that `print` makes.
fn finish_text(
    state: &mut Serving,
    dst: Reg,
    print: impl FnOnce(&Inspector, &show::Options, &mut Meter) -> Result<String, ShowError>,
) -> Result<Option<Pc>, Stop> {
    let max_bytes = MAX_LENGTH.min(state.heap.max_bytes() / 2);
    let options = show::Options { max_bytes, ..show::Options::default() };
    let text = print(&Inspector::default(), &options, &mut state.host.meter);
    let text = text.map_err(|error| match error {
        ShowError::TooLong(_) => Stop::HeapFull,
        ShowError::Cutoff(cutoff, _) => cutoff.into(),
        ShowError::Malformed => FaultKind::Shape.into(),
    })?;
    // SAFETY: the text is outside the heap, and the service ends here.
    let string = unsafe { import(state, &Datum::Bytes(text.as_bytes().into()))? };
    state.finish(dst, string)
}

/// Serves for one printing, during which nothing writes to the heap or collects.
#[derive(Default)]
pub struct Inspector {
    /// By the address of the encoding. A value may hold many packets of one exception.
    shapes: RefCell<FxHashMap<u64, Rc<Shape>>>,
}

impl Inspector {
    fn shape(&self, encoded: Value, meter: &mut Meter) -> Result<Option<Rc<Shape>>, ShowError> {
        let mut shapes = self.shapes.borrow_mut();
        if let Some(shape) = shapes.get(&encoded.bits()) {
            return Ok(Some(shape.clone()));
        }
        let shape = decode_shape(encoded, meter)?;
        Ok(shape.map(|shape| shapes.entry(encoded.bits()).or_insert(Rc::new(shape)).clone()))
    }
}

fn decode_shape(encoded: Value, meter: &mut Meter) -> Result<Option<Shape>, ShowError> {
    let Some(bytes) = encoded.as_bytes() else { return Ok(None) };
    meter.admit(bytes.len().saturating_mul(SHAPE_BYTES))?;
    meter.work(SHAPE_WORK * bytes.len() as Work)?;
    // SAFETY: the slice is only read, and here.
    Ok(Shape::decode(unsafe { bytes.as_slice() }))
}

/// The spelling in the name of an exception.
fn spelling(name: Value) -> Option<String> {
    // SAFETY: the slice is only read, and here.
    let bytes = unsafe { block_field(name, 0)?.as_bytes()?.as_slice() };
    Some(String::from_utf8_lossy(bytes).into_owned())
}

/// Whether a datatype's values are just the arguments of its one constructor.
fn is_transparent(datatype: &Datatype) -> bool {
    matches!(&datatype.constructors[..], [only] if only.argument.is_some())
}

/// Only blocks are read this way, so that every cycle passes through a reference or an array.
fn block_field(block: Value, index: usize) -> Option<Value> {
    block.of_kind(Kind::Block)?.fields().get(index as u64)
}

/// What the printer looks at.
#[derive(Clone, Copy)]
pub enum Part {
    Value(Value),
    /// An element of an array of bare reals.
    Real(f64),
}

impl From<Value> for Part {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl Part {
    fn value(self) -> Option<Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

impl Inspect for Inspector {
    type Value = Part;

    fn scalar<'v>(&'v self, part: &'v Part, meter: &mut Meter) -> Result<Datum<'v>, ShowError> {
        let value = match *part {
            Part::Value(value) => value,
            Part::Real(number) => return Ok(Datum::Real(number)),
        };
        let mut datum = Datum::Unit;
        // SAFETY: the datum ends with the printing, which leaves the heap alone.
        match unsafe { export(value, &mut datum, meter) } {
            Ok(()) => Ok(datum),
            Err(Failure::Cutoff(cutoff)) => Err(cutoff.into()),
            Err(_) => Err(ShowError::Malformed),
        }
    }

    fn field(&self, record: &Part, index: usize, _width: usize) -> Option<Part> {
        block_field(record.value()?, index).map(Part::Value)
    }

    fn uncons(&self, list: &Part) -> Option<Option<(Part, Part)>> {
        Some(list.value()?.uncons()?.map(|(head, tail)| (head.into(), tail.into())))
    }

    fn tag(&self, part: &Part, datatype: &Datatype) -> Option<usize> {
        if is_transparent(datatype) {
            return Some(0);
        }
        match part.value()? {
            value if value.is_int() => usize::try_from(value.as_int()).ok(),
            value => Some(value.of_kind(Kind::Block)?.header().stamp().tag() as usize),
        }
    }

    fn argument(&self, part: &Part, datatype: &Datatype, tag: usize) -> Option<Part> {
        let is_inline = is_transparent(datatype) || datatype.constructors.get(tag)?.fields >= 2;
        if is_inline { Some(*part) } else { self.field(part, 0, 1) }
    }

    fn contents(&self, reference: &Part) -> Option<Part> {
        reference.value()?.of_kind(Kind::Cells)?.fields().get(0).map(Part::Value)
    }

    fn element(&self, sequence: &Part, index: usize) -> Option<Option<Part>> {
        let sequence = sequence.value()?;
        if let Some(reals) = sequence.as_reals() {
            return Some(reals.get(index as u64).map(Part::Real));
        }
        let sequence = sequence.of_kind(Kind::Cells).or(sequence.of_kind(Kind::Block))?;
        Some(sequence.fields().get(index as u64).map(Part::Value))
    }

    fn identity(&self, part: &Part) -> Option<usize> {
        Some(part.value()?.as_object()?.value().bits() as usize)
    }

    fn packet(&self, exception: &Part, meter: &mut Meter) -> Result<Packet<Part>, ShowError> {
        let exception = exception.value().ok_or(ShowError::Malformed)?;
        let name = block_field(exception, 0).ok_or(ShowError::Malformed)?;
        let shape = self.shape(block_field(name, 1).unwrap_or(Value::UNIT), meter)?;
        Ok(Packet {
            name: spelling(name).ok_or(ShowError::Malformed)?,
            argument: block_field(exception, 1).map(Part::Value).zip(shape),
        })
    }
}
