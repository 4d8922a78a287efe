//! Lowers the making of data: literals, records, constructors, lists and exceptions.

use miniml_core::{self as core, Con, ExprId, ExprKind};

use super::Lowering;
use crate::ir::*;

/// How a constructor's values are held.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    /// As its tag.
    Immediate,
    /// As its argument, for it is its datatype's only constructor.
    Transparent,
    /// As a tagged block of this many fields.
    Block(u32),
}

/// A list of more computed elements than this is gathered in reverse, so few are live at once.
const MAX_PENDING_ELEMENTS: usize = 64;

impl Lowering<'_> {
    pub(super) fn layout(&self, con: Con) -> Layout {
        let is_alone = self.source.datatypes[con.datatype].constructors.len() == 1;
        match self.source.constructor(con).fields {
            0 => Layout::Immediate,
            _ if is_alone => Layout::Transparent,
            fields => Layout::Block(fields),
        }
    }

    pub(super) fn constant(&mut self, constant: &core::Const) -> Atom {
        let constants = &mut self.program.constants;
        match constant {
            core::Const::Int(n) | core::Const::Word(n) => Atom::Int(*n),
            core::Const::Char(byte) => Atom::Int((*byte).into()),
            core::Const::Big(big) => constants.integer(big),
            core::Const::Real(real) => constants.add(Constant::Real(real.to_bits())),
            core::Const::String(bytes) => constants.add(Constant::String(bytes.clone())),
        }
    }

    fn allocate(&mut self, tag: u32, fields: &[Atom]) -> Atom {
        let constant = self.program.constants.block(tag, fields);
        constant.unwrap_or_else(|| self.emit(Op::Block(tag), fields))
    }

    pub(super) fn record(&mut self, fields: &[Atom]) -> Atom {
        let record = if fields.is_empty() { Atom::UNIT } else { self.allocate(0, fields) };
        if let Some(var) = record.var() {
            self.records.insert(var, fields.into());
        }
        record
    }

    pub(super) fn field(&mut self, record: Atom, index: u32, width: u32) -> Atom {
        // The fields of a top-level record are not lasting as the record is, so no function skips it.
        let built = record.var().filter(|&var| !self.program.vars[var].lasting);
        match built.and_then(|var| self.records.get(&var)) {
            Some(fields) => fields[index as usize],
            None => self.emit(Op::Field { index, width }, &[record]),
        }
    }

    pub(super) fn construct(&mut self, con: Con, argument: Option<ExprId>) -> Atom {
        let Some(argument) = argument else { return Atom::Int(con.tag.into()) };
        let fields = match (self.layout(con), &self.source.exprs[argument].kind) {
            (Layout::Block(1), _) => self.values(&[argument]),
            (Layout::Block(_), ExprKind::Record(fields, _)) => self.values(fields),
            (Layout::Block(width), _) => {
                let record = self.value(argument);
                (0..width).map(|index| self.field(record, index, width)).collect()
            }
            _ => return self.value(argument),
        };
        self.allocate(con.tag, &fields)
    }

    pub(super) fn exception_name(&mut self, exception: core::Exception) -> Atom {
        match exception {
            core::Exception::Builtin(name) => {
                self.program.constants.add(Constant::BuiltinException(name))
            }
            core::Exception::Declared(var) => self.variable(var),
        }
    }

    pub(super) fn packet(&mut self, exception: core::Exception, argument: Option<Atom>) -> Atom {
        let fields: Atoms = [self.exception_name(exception)].into_iter().chain(argument).collect();
        self.allocate(0, &fields)
    }

    /// Lowers `[a, b, c]` or `a :: b :: rest`.
    pub(super) fn list(&mut self, expr: ExprId) -> Atom {
        let (elements, rest) = self.spine(expr);
        let (mut reversed, mut pending, mut computed) = (Atom::UNIT, Vec::new(), 0);
        for &element in &elements {
            let element = self.value(element);
            computed += usize::from(element.var().is_some());
            pending.push(element);
            if computed > MAX_PENDING_ELEMENTS {
                reversed = pending.drain(..).fold(reversed, |tail, head| self.cons(head, tail));
            }
        }
        let rest = match rest.map(|rest| (rest, &self.source.exprs[rest].kind)) {
            Some((_, ExprKind::Construct(con, argument))) => self.construct(*con, *argument),
            Some((rest, _)) => self.value(rest),
            None => Atom::UNIT,
        };
        let list = pending.into_iter().rev().fold(rest, |tail, head| self.cons(head, tail));
        if reversed == Atom::UNIT { list } else { self.reverse_onto(reversed, list) }
    }

    /// The elements that are written out, and the list that follows them.
    fn spine(&self, mut expr: ExprId) -> (Vec<ExprId>, Option<ExprId>) {
        let mut elements = Vec::new();
        loop {
            match &self.source.exprs[expr].kind {
                ExprKind::List(last) => {
                    elements.extend(last);
                    return (elements, None);
                }
                ExprKind::Construct(Con::CONS, Some(pair))
                    if let ExprKind::Record(parts, _) = &self.source.exprs[*pair].kind =>
                {
                    elements.push(parts[0]);
                    expr = parts[1];
                }
                _ => return (elements, Some(expr)),
            }
        }
    }

    fn cons(&mut self, head: Atom, tail: Atom) -> Atom {
        self.allocate(Con::CONS.tag, &[head, tail])
    }

    fn reverse_onto(&mut self, reversed: Atom, list: Atom) -> Atom {
        let (header, done, more) = (self.block(2), self.block(0), self.block(2));
        self.close(Exit::jump(header, &[reversed, list]));
        let state = self.enter(header);
        let keys = [Key::Int(Con::NIL.tag.into()), Key::Tag(Con::CONS.tag)].into();
        self.close(Exit::new(ExitKind::Case(keys), &state[..1], &[done, more]));
        let cell = self.enter(more);
        let longer = self.cons(cell[0], state[1]);
        self.close(Exit::jump(header, &[cell[1], longer]));
        self.enter(done);
        state[1]
    }
}
