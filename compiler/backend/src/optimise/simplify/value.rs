//! Simplifies bindings, and keeps what is known of values.

use std::rc::Rc;

use super::convert::is_conversion;
use super::{Answer, Question, Simplifier, arithmetic};
use crate::ir::*;

/// What the definition of a variable says of it.
#[derive(Clone, Default)]
pub(super) enum Known {
    #[default]
    Nothing,
    Block(u32, Rc<[Atom]>),
    /// It is this operand, in another representation.
    Converted(Op, Atom),
    /// It is the continuation of its function.
    Continuation,
    /// It differs from every name that another statement made.
    ExceptionName,
}

const MAX_FOLDED_STRING: usize = 256;
const MAX_CELLS_REMEMBERED: usize = 8;

impl Simplifier<'_> {
    /// The value of `op(args)`, for which a binding is emitted only if nothing simpler will do.
    pub(super) fn evaluate(&mut self, op: Op, args: Atoms, site: SiteId) -> Atom {
        if let Some(value) = self.fold(op, &args) {
            self.changed = true;
            return value;
        }
        let (op, args) = arithmetic::cheapen(op, args);
        let effect = op.effect(&args);
        let is_reusable = effect.can_reuse() || matches!(op, Op::Block(_));
        let question = is_reusable.then(|| Question::Result(op, args.clone()));
        if let Some(Answer::Is(earlier)) = question.as_ref().and_then(|asked| self.recall(asked)) {
            return *earlier;
        }
        if effect.can_raise() {
            self.protect();
        }
        let site = if effect.can_raise() { self.site(site) } else { SiteId::NONE };
        let var = self.program.append(self.block, op, &args, site);
        self.count_uses(&args);
        self.emitted += 1;
        self.note(var, op, &args);
        if let Some(question) = question.filter(|_| effect.can_reuse()) {
            self.learn(question, Answer::Is(Atom::Var(var)));
        }
        Atom::Var(var)
    }

    fn note(&mut self, var: Var, op: Op, args: &[Atom]) {
        let known = match op {
            Op::Block(tag) => Known::Block(tag, args.into()),
            _ if is_conversion(op) => Known::Converted(op, args[0]),
            Op::Continuation => Known::Continuation,
            Op::NewException => Known::ExceptionName,
            _ => Known::Nothing,
        };
        self.defined[var] = (self.function, known);
        match op {
            Op::Field { .. } => vars(args).for_each(|var| self.program.vars[var].inspected = true),
            Op::RefGet if self.cells.len() < MAX_CELLS_REMEMBERED => {
                self.cells.push((args[0], Atom::Var(var)));
            }
            // Any other reference may be the same one.
            Op::RefSet => self.cells = vec![(args[0], args[1])],
            _ => {}
        }
    }

    fn fold(&mut self, op: Op, args: &[Atom]) -> Option<Atom> {
        let constant = args.first().and_then(|&first| self.program.constants.get(first));
        match (op, constant, args) {
            (Op::Copy, _, _) => Some(args[0]),
            (Op::Block(tag), _, _) => self.program.constants.block(tag, args),
            (Op::Field { index, .. }, _, _) => match self.form(args[0])? {
                Answer::Block(_, fields) => fields.get(index as usize).copied(),
                Answer::Is(_) => None,
            },
            (Op::NewException, _, &[spelling, shape]) if self.context.runs_once => {
                Some(self.program.constants.add(Constant::ExceptionName([spelling, shape])))
            }
            _ if is_conversion(op) => self.fold_conversion(op, args[0]),
            (Op::CheckFits, _, &[number, Atom::Int(63)]) if self.is_widened(number) => {
                Some(Atom::UNIT)
            }
            (Op::RefGet, _, _) => {
                self.cells.iter().find(|cell| cell.0 == args[0]).map(|cell| cell.1)
            }
            (Op::BytesLength, Some(Constant::String(text)), _) => Atom::int(text.len() as i64),
            (Op::StringAppend, Some(Constant::String(left)), _) => {
                let Constant::String(right) = self.program.constants.get(args[1])? else {
                    return None;
                };
                let is_short = left.len() + right.len() <= MAX_FOLDED_STRING;
                let joined = is_short.then(|| [&left[..], right].concat())?;
                Some(self.program.constants.string(&joined))
            }
            _ => arithmetic::fold(op, args),
        }
    }

    /// What is known of a variable of the current function. A bare number or a continuation means
    /// nothing in another.
    pub(super) fn local(&self, atom: Atom) -> &Known {
        match atom.var().map(|var| &self.defined[var]) {
            Some((function, known)) if *function == self.function => known,
            _ => &Known::Nothing,
        }
    }

    /// The number that `atom` is, or its tag and fields.
    pub(super) fn form(&self, atom: Atom) -> Option<Answer> {
        match atom {
            Atom::Int(_) | Atom::Real(_) | Atom::Long(_) => Some(Answer::Is(atom)),
            Atom::Const(id) => match &self.program.constants[id] {
                Constant::Block(tag, fields) => Some(Answer::Block(*tag, fields.clone())),
                _ => None,
            },
            Atom::Var(var) => match &self.defined[var].1 {
                Known::Block(tag, fields) => Some(Answer::Block(*tag, fields.clone())),
                _ => self.recall(&Question::Form(var)).cloned(),
            },
        }
    }

    /// Marks a value as lasting, and with it the values that it holds.
    pub(super) fn make_lasting(&mut self, value: Atom) {
        let mut pending: Vec<Var> = value.var().into_iter().collect();
        while let Some(var) = pending.pop() {
            let (owner, known) = &self.defined[var];
            let data = &mut self.program.vars[var];
            if *owner != self.program.main || std::mem::replace(&mut data.lasting, true) {
                continue;
            }
            if let Known::Block(_, fields) = known {
                pending.extend(vars(fields));
            }
            for function in data.function.map_or(Vec::new(), |f| self.program.nested_functions(f)) {
                let uses = self.program.blocks_of(function).flat_map(Block::uses);
                pending.extend(uses.filter(|&used| self.defined[used].0 == self.program.main));
            }
        }
    }
}
