//! The ops for branches, calls, exceptions and continuations.

use miniml_bytecode::{
    Def, HostId, Label, Leading, Operand, RealDef, RealOperand, Representation, Window,
};
use miniml_host::{HostFunction, Intrinsic, Linked, Nature};

use super::{real_reg, reg};
use crate::load::translate::{Form, Translator};
use crate::memory::{Kind, Value};
use crate::ops::*;

#[derive(Clone, Copy)]
pub(super) enum Relation {
    Same,
    NotSame,
    Less,
    LessEq,
    Below,
    BelowEq,
}

/// The side of a comparison that is not a constant.
enum Unknown {
    Left,
    Right,
}

impl Relation {
    /// The words for which the relation holds. The least word, signed or not, is never a value.
    fn solutions(self, constant: Value, unknown: Unknown) -> Interval {
        const WORDS: i128 = 1 << 64;
        let (word, least) = match self {
            Self::Less | Self::LessEq => (i128::from(constant.signed()), -WORDS / 2),
            _ => (i128::from(constant.bits()), 0),
        };
        let slack = i128::from(matches!(self, Self::LessEq | Self::BelowEq));
        Interval::new(match (self, unknown) {
            (Self::Same, _) => word..word + 1,
            (Self::NotSame, _) => word + 1..word + WORDS,
            (_, Unknown::Left) => least + 1..word + slack,
            (_, Unknown::Right) => word + 1 - slack..least + WORDS,
        })
    }
}

impl Translator<'_> {
    pub(super) fn select_raise(&mut self, packet: Operand) {
        match self.catch() {
            Some((to, dst)) => emit!(self.form, RaiseHere { dst, to; packet }),
            None => emit!(self.form, Raise { ; packet }),
        }
    }

    pub(super) fn select_reraise(&mut self, packet: Operand) {
        match (self.catch(), packet) {
            (Some((to, dst)), src) => {
                emit!(self.form, Move { dst; src });
                self.emit(Jump { to });
            }
            (None, packet) => emit!(self.form, Reraise { ; packet }),
        }
    }

    pub(super) fn select_host(&mut self, dst: Def, function: HostId, arguments: &[Operand]) {
        let arguments: Vec<Any> = arguments.iter().map(|&it| self.any(it)).collect();
        let dst = reg(dst);
        let intrinsic = match self.links.hosts[function] {
            Linked::Intrinsic(intrinsic) => intrinsic,
            Linked::Host(function) if matches!(self.shortcut(function), Nature::WritesByte) => {
                return self.emit(WriteByte {
                    dst,
                    function,
                    stream: arguments[0],
                    byte: arguments[1],
                });
            }
            Linked::Host(function) => {
                let arguments = self.assembler.table(&arguments);
                return self.emit(CallHost { dst, function, arguments });
            }
        };
        // Linking has checked how many arguments there are.
        match intrinsic {
            Intrinsic::Same => self.emit(IsSame { dst, a: arguments[0], b: arguments[1] }),
            Intrinsic::WeakNew => self.emit(WeakNew { dst, target: arguments[0] }),
            Intrinsic::WeakGet => self.emit(WeakGet { dst, weak: arguments[0] }),
            Intrinsic::Collect => self.emit(Collect { dst }),
            Intrinsic::ReportCollections => {
                self.emit(ReportCollections { dst, wanted: arguments[0] });
            }
            Intrinsic::HeapCounts => self.emit(HeapCounts { dst }),
        }
    }

    pub(super) fn select_real_host(
        &mut self,
        dst: RealDef,
        function: HostId,
        a: RealOperand,
        b: RealOperand,
    ) {
        let Linked::Host(function) = self.links.hosts[function] else {
            unreachable!("linking has checked that it is no intrinsic")
        };
        let code =
            if let Nature::OnReals(code) = self.shortcut(function) { Some(code) } else { None };
        let [a, b] = [a, b].map(|operand| match operand {
            RealOperand::Register(register) => AnyReal::Reg(Reg::new(register)),
            RealOperand::Real(number) => AnyReal::Lit(number),
        });
        self.emit(RealHost { dst: real_reg(dst), function, code, a, b });
    }

    /// What may be assumed of a host function. Only the whole call pays for its work.
    fn shortcut(&self, function: HostFunction) -> Nature {
        if self.state.host.meter.is_counting() { Nature::Any } else { function.nature() }
    }

    pub(super) fn select_return_many(&mut self) {
        // Returning reads the accumulator of values.
        let value = match self.results()[0] {
            Representation::Real => Form::Reg(Reg::FIRST),
            _ => self.form(Operand::Register(0)),
        };
        specialise!(self, [value] => Return { value });
    }

    /// A service loses the accumulator, so this op takes none.
    pub(super) fn select_equality<const WHEN: bool>(&mut self, a: Operand, b: Operand, to: Label) {
        let to = self.label(to);
        match (self.any(a), self.any(b)) {
            (Any::Reg(a), Any::Reg(b)) => self.emit(IfEqual::<_, _, WHEN> { a, b, to }),
            (a, b) => self.emit(IfEqual::<_, _, WHEN> { a, b, to }),
        }
    }

    pub(super) fn select_comparison(
        &mut self,
        relation: Relation,
        a: Operand,
        b: Operand,
        to: Label,
    ) {
        let is_symmetric = matches!(relation, Relation::Same | Relation::NotSame);
        let ((a, b), to) =
            (if is_symmetric { self.commuted(a, b) } else { (a, b) }, self.label(to));
        let (value, interval) = match (self.any(a), self.any(b)) {
            (_, Any::Imm(constant)) => (a, relation.solutions(constant, Unknown::Left)),
            (Any::Imm(constant), _) => (b, relation.solutions(constant, Unknown::Right)),
            _ => {
                return match relation {
                    Relation::Same => emit!(self.form, IfSame { to; a, b }),
                    Relation::NotSame => emit!(self.form, IfNotSame { to; a, b }),
                    Relation::Less => emit!(self.form, IfLess { to; a, b }),
                    Relation::LessEq => emit!(self.form, IfLessEq { to; a, b }),
                    Relation::Below => emit!(self.form, IfBelow { to; a, b }),
                    Relation::BelowEq => emit!(self.form, IfBelowEq { to; a, b }),
                };
            }
        };
        emit!(self.tested, IfWithin { interval, to; value });
    }

    pub(super) fn apply(&mut self, convention: Kind, dst: Def, closure: Operand, window: Window) {
        let arguments = Arguments::new(convention, window.count);
        let back = self.return_point(dst, window);
        emit!(self.form, Apply { arguments, back; closure });
    }

    pub(super) fn tail_apply(
        &mut self,
        convention: Kind,
        closure: Operand,
        Leading(count): Leading,
    ) {
        emit!(self.form, TailApply { arguments: Arguments::new(convention, count); closure });
    }
}
