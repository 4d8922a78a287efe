//! Values as the host sees them: as arguments and results of its functions, and when it prints them.

use std::cell::Ref;

use miniml_core::Program;
use miniml_core::shape::Datatype;
use miniml_host::show::{Inspect, Packet, ShowError};
use miniml_host::{
    Cutoff, Datum, Failure, Host, HostFunction, Intrinsic, Linked, Meter, Work, big,
};

use crate::sequence::Element;
use crate::term::{ExceptionName, Foreign, Form, Place, Term};
use crate::value::{Fault, Partial};

pub(crate) fn call(host: &mut Host, foreign: &Foreign, operands: &[Term]) -> Partial {
    match foreign.function {
        Linked::Host(function) => call_host(host, function, operands),
        Linked::Intrinsic(intrinsic) => answer(intrinsic, operands),
    }
}

/// There is no collector here, so nothing is counted, and a weak reference is never cleared.
fn answer(intrinsic: Intrinsic, operands: &[Term]) -> Partial {
    let operand = |index: usize| operands.get(index).ok_or(Fault::Stuck);
    Ok(match intrinsic {
        Intrinsic::Same => Term::bool(is_same(operand(0)?, operand(1)?)),
        Intrinsic::WeakNew => Term::list([operand(0)?.clone()].into_iter(), Place::default()),
        Intrinsic::WeakGet => operand(0)?.clone(),
        Intrinsic::Collect | Intrinsic::ReportCollections => Term::unit(),
        Intrinsic::HeapCounts => term(Datum::Tuple(vec![Datum::Int(0); 5])),
    })
}

fn is_same(a: &Term, b: &Term) -> bool {
    let is_bare = a.parts().is_empty() && b.parts().is_empty();
    match (a.form(), b.form()) {
        (Form::Int(a, _), Form::Int(b, _)) => a == b,
        (Form::Construct(a), Form::Construct(b)) if is_bare => a.tag == b.tag,
        (Form::Record(_), Form::Record(_)) if is_bare => true,
        _ => a.identity() == b.identity(),
    }
}

fn call_host(host: &mut Host, function: HostFunction, operands: &[Term]) -> Partial {
    operands.iter().try_for_each(|operand| pay_for_integer(operand, &mut host.meter))?;
    // An array of bytes is lent, since a function may want only a slice of a large one.
    let lent: Vec<Option<Ref<Vec<u8>>>> =
        operands.iter().map(|operand| Some(operand.as_bytes().ok()?.borrow())).collect();
    let arguments = operands.iter().zip(&lent).map(|(operand, bytes)| match bytes {
        Some(bytes) => Some(Datum::Bytes(bytes.as_slice().into())),
        None => datum(operand),
    });
    let arguments: Vec<_> = arguments.collect::<Option<_>>().ok_or(Fault::Stuck)?;
    let result = host.call(function, &arguments).map_err(|failure| match failure {
        Failure::Raise(exception) => Fault::Raise(exception),
        Failure::Exit(status) => Fault::Exit(status),
        Failure::OutOfMemory => Fault::HeapLimit,
        Failure::Cutoff(cutoff) => cutoff.into(),
        Failure::BadArgument => Fault::Stuck,
    })?;
    if let Datum::Bytes(bytes) = &result {
        host.meter.work(bytes.len() as Work)?;
    }
    Ok(term(result))
}

/// A big integer is copied for the host.
fn pay_for_integer(value: &Term, meter: &mut Meter) -> Result<(), Cutoff> {
    let Form::Big(number) = value.form() else { return Ok(()) };
    big::pay_for_copies(big::words(number), meter)
}

fn datum(value: &Term) -> Option<Datum<'_>> {
    Some(match value.form() {
        Form::Int(number, _) => Datum::Int(*number),
        Form::Big(number) => Datum::Big(number.as_ref().clone()),
        Form::Real(number) => Datum::Real(*number),
        Form::String(bytes) => Datum::Bytes(bytes.as_ref().into()),
        Form::Bytes(bytes) => Datum::Bytes(bytes.borrow().clone().into()),
        Form::Record(_) if value.parts().is_empty() => Datum::Unit,
        _ => Datum::Bool(value.as_bool().ok()?),
    })
}

/// This recursion is only as deep as the result type of a host function.
fn term(result: Datum) -> Term {
    match result {
        Datum::Unit => Term::unit(),
        Datum::Bool(truth) => Term::bool(truth),
        Datum::Int(number) => Term::int(number),
        Datum::Big(number) => Term::leaf(Form::integer(number)),
        Datum::Real(number) => Term::real(number),
        Datum::Bytes(bytes) => Term::string(&bytes),
        Datum::Tuple(fields) => Term::closed(Form::Record(None), fields.into_iter().map(term)),
        Datum::List(items) => Term::list(items.into_iter().map(term), Place::default()),
    }
}

/// Lets the printer look into the values of a program.
pub(crate) struct Inspector<'a>(pub &'a Program);

impl Inspect for Inspector<'_> {
    type Value = Term;

    fn scalar<'v>(&'v self, value: &'v Term, meter: &mut Meter) -> Result<Datum<'v>, ShowError> {
        pay_for_integer(value, meter)?;
        if let Ok(copied) = value.as_bytes() {
            meter.admit(2 * copied.borrow().len())?;
        }
        datum(value).ok_or(ShowError::Malformed)
    }

    fn field(&self, record: &Term, index: usize, _: usize) -> Option<Term> {
        record.parts().get(index).cloned()
    }

    fn uncons(&self, list: &Term) -> Option<Option<(Term, Term)>> {
        Some(list.uncons().map(|(head, tail)| (head.clone(), tail.clone())))
    }

    fn tag(&self, value: &Term, _: &Datatype) -> Option<usize> {
        let Form::Construct(con) = value.form() else { return None };
        Some(con.tag as usize)
    }

    fn argument(&self, value: &Term, _: &Datatype, _: usize) -> Option<Term> {
        value.parts().first().cloned()
    }

    fn contents(&self, reference: &Term) -> Option<Term> {
        Some(reference.as_ref_cell().ok()?.borrow().clone())
    }

    fn element(&self, sequence: &Term, index: usize) -> Option<Option<Term>> {
        Term::read(sequence, |elements| Ok(elements.get(index).cloned())).ok()
    }

    fn identity(&self, value: &Term) -> Option<usize> {
        Some(value.identity())
    }

    fn packet(&self, exception: &Term, _: &mut Meter) -> Result<Packet<Term>, ShowError> {
        let (name, shape) = match exception.parts().first().ok_or(ShowError::Malformed)?.form() {
            Form::Name(ExceptionName::Builtin(builtin)) => (builtin.name(), None),
            Form::Name(ExceptionName::Declared(var, shape)) => {
                (&*self.0.vars[*var].name, shape.clone())
            }
            _ => return Err(ShowError::Malformed),
        };
        Ok(Packet { name: name.to_owned(), argument: exception.parts().get(1).cloned().zip(shape) })
    }
}
