//! The walk over a value and its type, driven by a stack of what remains to be printed.

use std::collections::HashSet;
use std::rc::Rc;

use typed_arena::Arena;

use super::ShowError::{self, Malformed};
use super::text::Text;
use super::{Inspect, Options};
use crate::numbers::{big, real_text};
use crate::shape::{Datatype, Shape, Type};
use crate::strings::{ESCAPE_WORK, escape};
use crate::{BigInt, Cutoff, Datum, Meter, Work};

/// The work of a task, besides that of the text that it writes.
const TASK_WORK: Work = 80;

/// A type, with what its datatype indices and parameters stand for.
#[derive(Clone, Copy)]
struct Typed<'a> {
    ty: &'a Type,
    datatypes: &'a [Datatype],
    parameters: &'a [Typed<'a>],
}

impl<'a> Typed<'a> {
    fn of(shape: &'a Shape) -> Result<Self, ShowError> {
        Self { ty: &shape.root, datatypes: &shape.datatypes, parameters: &[] }.part(&shape.root)
    }

    /// A type that occurs in this one. The result is never a parameter.
    fn part(self, ty: &'a Type) -> Result<Self, ShowError> {
        match ty {
            Type::Parameter(position) => {
                self.parameters.get(*position as usize).copied().ok_or(Malformed)
            }
            _ => Ok(Self { ty, ..self }),
        }
    }
}

/// A value to print, and the number of compound values around it.
struct Item<'a, V> {
    value: V,
    typed: Typed<'a>,
    depth: usize,
}

enum Task<'a, V> {
    Value(Item<'a, V>),
    /// The argument of a constructor, which needs brackets if it is an application too.
    Argument(Item<'a, V>),
    /// The parts of a record or a sequence from this index on. Of a list, the item is the rest.
    Parts(Item<'a, V>, usize),
    CloseBracket,
    /// The end of the reference or array that has this identity.
    Leave(usize),
}

struct Printer<'a, E: Inspect> {
    engine: &'a E,
    options: &'a Options,
    meter: &'a mut Meter,
    text: Text,
    tasks: Vec<Task<'a, E::Value>>,
    /// The references and arrays around the value in hand.
    entered: HashSet<usize>,
    shapes: &'a Arena<Rc<Shape>>,
    parameters: &'a Arena<Typed<'a>>,
    /// How many items those two hold.
    types_made: usize,
    /// How much of the text has been paid for.
    paid_bytes: usize,
    unpaid_tasks: Work,
}

type Printed = Result<(), ShowError>;

pub(super) fn print<E: Inspect>(
    engine: &E,
    value: E::Value,
    shape: &Shape,
    options: &Options,
    meter: &mut Meter,
) -> Result<String, ShowError> {
    let shapes = Arena::new();
    let parameters = Arena::new();
    let mut printer = Printer {
        engine,
        options,
        meter,
        text: Text::new(options),
        tasks: vec![Task::Value(Item { value, typed: Typed::of(shape)?, depth: 0 })],
        entered: HashSet::new(),
        shapes: &shapes,
        parameters: &parameters,
        types_made: 0,
        paid_bytes: 0,
        unpaid_tasks: 0,
    };
    match printer.run() {
        Ok(()) => Ok(printer.text.finish()),
        Err(ShowError::Cutoff(cutoff, _)) => Err(ShowError::Cutoff(cutoff, printer.text.take())),
        Err(other) => Err(other),
    }
}

impl<'a, E: Inspect> Printer<'a, E> {
    fn run(&mut self) -> Printed {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Value(item) => self.value(item, false)?,
                Task::Argument(item) => self.value(item, true)?,
                Task::Parts(item, index) => self.parts(item, index)?,
                Task::CloseBracket => self.text.push(")")?,
                Task::Leave(identity) => drop(self.entered.remove(&identity)),
            }
            self.end_task()?;
        }
        Ok(self.pay()?)
    }

    #[inline]
    fn end_task(&mut self) -> Result<(), Cutoff> {
        const TASKS_PER_PAYMENT: Work = 32;
        self.unpaid_tasks += 1;
        if self.unpaid_tasks < TASKS_PER_PAYMENT { Ok(()) } else { self.pay() }
    }

    /// Pays for the tasks and for the new text, and checks that there is room for all that is held.
    fn pay(&mut self) -> Result<(), Cutoff> {
        // A set that grows holds its old table and its new one.
        let entered = 4 * size_of::<usize>() * self.entered.capacity();
        let types = size_of::<Typed>() * self.types_made;
        self.meter
            .admit(self.text.footprint() + size_of_val(&self.tasks[..]) + entered + 2 * types)?;
        let written = self.text.len() - std::mem::replace(&mut self.paid_bytes, self.text.len());
        self.meter.work(TASK_WORK * std::mem::take(&mut self.unpaid_tasks) + written as Work)
    }

    fn value(&mut self, item: Item<'a, E::Value>, is_argument: bool) -> Printed {
        match item.typed.ty {
            Type::Int | Type::Word | Type::Real | Type::Char | Type::String => {
                let scalar = self.engine.scalar(&item.value, self.meter)?;
                self.scalar(item.typed.ty, &scalar)
            }
            Type::Function => self.text.push("fn"),
            Type::Opaque => self.text.push("-"),
            Type::Tuple(fields) if fields.is_empty() => self.text.push("()"),
            Type::Data(index, arguments) => self.constructed(item, *index, arguments, is_argument),
            Type::Exn => self.exception(item, is_argument),
            _ if self.too_deep(item.depth) => self.text.push("..."),
            Type::Ref(_) | Type::Array(_) if !self.enter(&item.value)? => self.text.push("<cycle>"),
            Type::Bytes(ty) => self.bytes(&item.value, item.typed.part(ty)?.ty),
            Type::Ref(ty) => {
                let value = self.engine.contents(&item.value).ok_or(Malformed)?;
                let contents = Item { value, typed: item.typed.part(ty)?, ..item };
                self.application("ref", contents, is_argument)
            }
            ty => {
                self.tasks.push(Task::Parts(item, 0));
                self.text.open(brackets(ty).0)
            }
        }
    }

    fn scalar(&mut self, ty: &Type, scalar: &Datum) -> Printed {
        match (ty, scalar) {
            (Type::String, Datum::Bytes(bytes)) => return self.string(bytes),
            (Type::Int, Datum::Big(number)) => return self.big_integer(number),
            (_, Datum::Real(number)) => {
                self.meter.work(real_text::work(*number, real_text::TO_STRING_DIGITS))?;
            }
            _ => self.unpaid_tasks += 1,
        }
        self.text.push(&super::literal(ty, scalar).ok_or(Malformed)?)
    }

    fn string(&mut self, bytes: &[u8]) -> Printed {
        let shown = &bytes[..bytes.len().min(self.options.characters.unwrap_or(usize::MAX))];
        self.text.push("\"")?;
        for chunk in shown.chunks(4096) {
            self.meter.work(ESCAPE_WORK * chunk.len() as Work)?;
            self.text.push(&escape(chunk))?;
            self.pay()?;
        }
        self.text.push(if shown.len() < bytes.len() { "\"#" } else { "\"" })
    }

    fn big_integer(&mut self, number: &BigInt) -> Printed {
        let text = big::to_text(number, 10, self.meter)?;
        let digits = text.trim_start_matches('-');
        let shown = &digits[..digits.len().min(self.options.digits.unwrap_or(usize::MAX))];
        self.text.push(if digits.len() < text.len() { "~" } else { "" })?;
        self.text.push(shown)?;
        self.text.push(if shown.len() < digits.len() { "#" } else { "" })
    }

    fn too_deep(&self, depth: usize) -> bool {
        self.options.depth.is_some_and(|limit| depth >= limit)
    }

    /// False if the value in hand is already inside this reference or array.
    fn enter(&mut self, value: &E::Value) -> Result<bool, ShowError> {
        let identity = self.engine.identity(value).ok_or(Malformed)?;
        let is_new = self.entered.insert(identity);
        if is_new {
            self.tasks.push(Task::Leave(identity));
        }
        Ok(is_new)
    }

    fn constructed(
        &mut self,
        item: Item<'a, E::Value>,
        index: u32,
        arguments: &'a [Type],
        is_argument: bool,
    ) -> Printed {
        let datatype = item.typed.datatypes.get(index as usize).ok_or(Malformed)?;
        let tag = self.engine.tag(&item.value, datatype).ok_or(Malformed)?;
        let constructor = datatype.constructors.get(tag).ok_or(Malformed)?;
        let Some(ty) = &constructor.argument else { return self.text.push(&constructor.name) };
        let value = self.engine.argument(&item.value, datatype, tag).ok_or(Malformed)?;
        let parameters = self.instantiate(item.typed, arguments)?;
        let typed = Typed { parameters, ..item.typed }.part(ty)?;
        self.application(&constructor.name, Item { value, typed, ..item }, is_argument)
    }

    fn instantiate(
        &mut self,
        outer: Typed<'a>,
        arguments: &'a [Type],
    ) -> Result<&'a [Typed<'a>], ShowError> {
        // A shape could ask for many of these for each byte printed.
        self.types_made += arguments.len();
        if self.types_made > self.options.max_bytes {
            return Err(self.text.too_long());
        }
        self.meter.work(TASK_WORK / 4 * arguments.len() as Work)?;
        let parameters: Result<Vec<_>, _> = arguments.iter().map(|ty| outer.part(ty)).collect();
        Ok(self.parameters.alloc_extend(parameters?))
    }

    fn exception(&mut self, item: Item<'a, E::Value>, is_argument: bool) -> Printed {
        let packet = self.engine.packet(&item.value, self.meter)?;
        let Some((value, shape)) = packet.argument else { return self.text.push(&packet.name) };
        self.types_made += 1;
        let typed = Typed::of(self.shapes.alloc(shape))?;
        self.application(&packet.name, Item { value, typed, ..item }, is_argument)
    }

    /// Prints `name argument`, where the depth of `argument` is still that of the whole.
    fn application(&mut self, name: &str, argument: Item<'a, E::Value>, bracket: bool) -> Printed {
        if self.too_deep(argument.depth) {
            return self.text.push("...");
        }
        if bracket {
            self.text.push("(")?;
            self.tasks.push(Task::CloseBracket);
        }
        self.tasks.push(Task::Argument(Item { depth: argument.depth + 1, ..argument }));
        self.text.push(name)?;
        self.text.push(" ")
    }

    fn parts(&mut self, mut whole: Item<'a, E::Value>, index: usize) -> Printed {
        let close = brackets(whole.typed.ty).1;
        let Some((value, ty)) = self.next_part(&mut whole, index).ok_or(Malformed)? else {
            return self.text.close(close);
        };
        if index > 0 {
            self.text.comma()?;
        }
        match whole.typed.ty {
            Type::Tuple(_) => {}
            Type::Record(fields) => {
                self.text.push(&fields[index].0)?;
                self.text.push(" = ")?;
            }
            _ if self.options.length == Some(index) => {
                self.text.push("...")?;
                return self.text.close(close);
            }
            _ => {}
        }
        let (typed, depth) = (whole.typed.part(ty)?, whole.depth + 1);
        self.tasks.push(Task::Parts(whole, index + 1));
        self.tasks.push(Task::Value(Item { value, typed, depth }));
        Ok(())
    }

    /// Part `index` of `whole`, or `Some(None)` after the last. A list is left at its tail.
    fn next_part(
        &self,
        whole: &mut Item<'a, E::Value>,
        index: usize,
    ) -> Option<Option<(E::Value, &'a Type)>> {
        let field = |ty: Option<&'a Type>, width| match ty {
            Some(ty) => Some(Some((self.engine.field(&whole.value, index, width)?, ty))),
            None => Some(None),
        };
        match whole.typed.ty {
            Type::Tuple(fields) => field(fields.get(index), fields.len()),
            Type::Record(fields) => field(fields.get(index).map(|(_, ty)| ty), fields.len()),
            Type::List(ty) => Some(self.engine.uncons(&whole.value)?.map(|(head, tail)| {
                whole.value = tail;
                (head, &**ty)
            })),
            Type::Vector(ty) | Type::Array(ty) => {
                Some(self.engine.element(&whole.value, index)?.map(|element| (element, &**ty)))
            }
            _ => None,
        }
    }

    fn bytes(&mut self, value: &E::Value, element: &Type) -> Printed {
        let Datum::Bytes(bytes) = self.engine.scalar(value, self.meter)? else {
            return Err(Malformed);
        };
        self.text.open("#[")?;
        for (index, &byte) in bytes.iter().enumerate() {
            if index > 0 {
                self.text.comma()?;
            }
            if self.options.length == Some(index) {
                self.text.push("...")?;
                break;
            }
            self.scalar(element, &Datum::Int(byte.into()))?;
            self.end_task()?;
        }
        self.text.close("]")
    }
}

fn brackets(ty: &Type) -> (&'static str, &'static str) {
    match ty {
        Type::Tuple(_) => ("(", ")"),
        Type::Record(_) => ("{", "}"),
        Type::List(_) => ("[", "]"),
        Type::Array(_) => ("[|", "|]"),
        _ => ("#[", "]"),
    }
}
