//! Lowers expressions, in one of three ways: for a value, on to a join point, or as a condition.

use miniml_core::{self as core, Con, ExprId, ExprKind, Prim};
use miniml_syntax::{Span, with_stack};

use super::matching::Failure;
use super::{Binding, Lowering};
use crate::ir::*;

impl Lowering<'_> {
    /// Evaluates `expr`, and goes on in the current block.
    pub(super) fn value(&mut self, expr: ExprId) -> Atom {
        self.descend(|this| this.try_value(expr).unwrap_or_else(|| this.joined(expr)))
    }

    pub(super) fn values(&mut self, exprs: &[ExprId]) -> Atoms {
        exprs.iter().map(|&expr| self.value(expr)).collect()
    }

    /// Evaluates `expr`, and ends by passing its value to `target`.
    pub(super) fn deliver(&mut self, expr: ExprId, target: BlockId) {
        self.descend(|this| this.control(expr, target));
    }

    fn descend<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = with_stack(|| lower(self));
        self.depth -= 1;
        result
    }

    fn joined(&mut self, expr: ExprId) -> Atom {
        let join = self.block(1);
        self.control(expr, join);
        self.enter(join)[0]
    }

    /// Lowers an expression that has one way out. The others are left to [`Self::control`].
    fn try_value(&mut self, expr: ExprId) -> Option<Atom> {
        let core::Expr { kind, span } = &self.source.exprs[expr];
        Some(match kind {
            ExprKind::Const(constant) => self.constant(constant),
            ExprKind::Var(var) => self.variable(*var),
            ExprKind::Fn(..) => self.lambda("fn".into(), expr),
            ExprKind::App(..) => {
                let (function, args) = self.application(expr);
                self.call(function, &args, *span)
            }
            ExprKind::Prim(prim, operands) if !transfers_control(*prim) => {
                let operands = self.operands(*prim, operands);
                self.primitive(*prim, &operands, *span)
            }
            ExprKind::Host(name, operands) => self.host_call(name, operands, *span),
            ExprKind::Show(shape, shown) => {
                let shown = self.value(*shown);
                let shape = self.program.constants.string(&shape.encode());
                self.emit(Op::Show, &[shape, shown])
            }
            ExprKind::Record(fields, _) => {
                let fields = self.values(fields);
                self.record(&fields)
            }
            ExprKind::Select { record, index, width } => {
                let record = self.value(*record);
                self.field(record, *index, *width)
            }
            ExprKind::List(_) | ExprKind::Construct(Con::CONS, _) => self.list(expr),
            ExprKind::Construct(con, argument) => self.construct(*con, *argument),
            ExprKind::Packet(exception, argument) => {
                let argument = argument.map(|argument| self.value(argument));
                self.packet(*exception, argument)
            }
            ExprKind::Let(decls, body) => {
                decls.iter().for_each(|decl| self.declare(decl));
                self.value(*body)
            }
            ExprKind::While(test, body) => self.while_loop(*test, *body),
            ExprKind::Min { var, from, test } => self.search(*var, *from, *test, *span),
            _ => return None,
        })
    }

    fn control(&mut self, expr: ExprId, target: BlockId) {
        let core::Expr { kind, span } = &self.source.exprs[expr];
        match kind {
            ExprKind::App(..) => {
                let (function, args) = self.application(expr);
                self.call_into(function, &args, *span, target);
            }
            ExprKind::Var(var) if let Binding::Delayed(thunk) = self.bindings[var] => {
                self.call_into(Atom::Var(thunk), &[Atom::UNIT], *span, target);
            }
            ExprKind::Prim(prim, operands) if transfers_control(*prim) => {
                self.control_primitive(*prim, operands, *span, target);
            }
            ExprKind::Let(decls, body) => {
                decls.iter().for_each(|decl| self.declare(decl));
                self.deliver(*body, target);
            }
            ExprKind::If(test, yes, no) => {
                let branches = [self.block(0), self.block(0)];
                self.condition(*test, branches);
                for (block, branch) in branches.into_iter().zip([yes, no]) {
                    self.enter(block);
                    self.deliver(*branch, target);
                }
            }
            ExprKind::Case(subjects, rules) => {
                let subjects = self.values(subjects);
                let failure = Failure::Raise(core::BuiltinException::Match, *span);
                self.match_rules(&subjects, rules, failure, target);
            }
            ExprKind::Raise(packet) => {
                let packet = self.value(*packet);
                self.raise(packet, *span);
            }
            ExprKind::Handle(body, rules) => self.handle(*body, rules, target),
            ExprKind::Fix(var, body) => self.fix(*var, *body, *span, target),
            ExprKind::LetName(var, delayed, body) => {
                self.delay(*var, *delayed);
                self.deliver(*body, target);
            }
            _ => {
                let value = self.value(expr);
                self.close(Exit::jump(target, &[value]));
            }
        }
    }

    fn control_primitive(&mut self, prim: Prim, operands: &[ExprId], span: Span, target: BlockId) {
        let operands = self.operands(prim, operands);
        match prim {
            Prim::Callcc => self.callcc(operands[0], span, target),
            Prim::Throw => self.close(Exit::new(ExitKind::Throw, &operands, &[])),
            Prim::Abandon => self.close(Exit::new(ExitKind::Abandon, &operands, &[])),
            _ => {
                let [yes, no] = self.comparison(prim, &operands);
                self.forward(yes, target, &[Atom::Int(1)]);
                self.forward(no, target, &[Atom::Int(0)]);
            }
        }
    }

    /// Evaluates a boolean, and jumps to `yes` or `no`.
    fn condition(&mut self, expr: ExprId, [yes, no]: [BlockId; 2]) {
        let outcomes = match &self.source.exprs[expr].kind {
            ExprKind::Construct(con, _) => {
                return self.close(Exit::jump(if *con == Con::TRUE { yes } else { no }, &[]));
            }
            ExprKind::If(test, first, second) => {
                return self.descend(|this| {
                    let branches = [this.block(0), this.block(0)];
                    this.condition(*test, branches);
                    for (block, branch) in branches.into_iter().zip([first, second]) {
                        this.enter(block);
                        this.condition(*branch, [yes, no]);
                    }
                });
            }
            ExprKind::Prim(prim, operands) if is_comparison(*prim) => {
                let operands = self.operands(*prim, operands);
                self.comparison(*prim, &operands)
            }
            _ => {
                let value = self.value(expr);
                let outcomes = [self.block(0), self.block(0)];
                let keys = [Key::Int(1), Key::Int(0)].into();
                self.close(Exit::new(ExitKind::Case(keys), &[value], &outcomes));
                outcomes
            }
        };
        self.forward(outcomes[0], yes, &[]);
        self.forward(outcomes[1], no, &[]);
    }

    pub(super) fn raise(&mut self, packet: Atom, span: Span) {
        let site = self.site(span);
        self.close(Exit::new(ExitKind::Raise, &[packet], &[]).at(site));
    }

    fn handle(&mut self, body: ExprId, rules: &[core::Rule], target: BlockId) {
        let (outer, handler) = (self.at.handler, self.block(1));
        self.at.handler = Some(handler);
        let guarded = self.block(0);
        self.close(Exit::jump(guarded, &[]));
        self.enter(guarded);
        self.deliver(body, target);
        self.at.handler = outer;
        let packet = self.enter(handler);
        self.match_rules(&packet, rules, Failure::Reraise(packet[0]), target);
    }

    fn while_loop(&mut self, test: ExprId, body: ExprId) -> Atom {
        let [header, again, done] = [(); 3].map(|()| self.block(0));
        self.close(Exit::jump(header, &[]));
        self.enter(header);
        self.condition(test, [again, done]);
        self.enter(again);
        self.value(body);
        self.close(Exit::jump(header, &[]));
        self.enter(done);
        Atom::UNIT
    }

    /// `min var >= from. test`.
    fn search(&mut self, var: core::VarId, from: ExprId, test: ExprId, span: Span) -> Atom {
        let from = self.value(from);
        let (header, found, again) = (self.block(1), self.block(0), self.block(0));
        self.close(Exit::jump(header, &[from]));
        let candidate = self.enter(header)[0];
        self.bind(var, candidate);
        self.condition(test, [found, again]);
        self.enter(again);
        let next = self.emit_at(Op::Add, &[candidate, Atom::Int(1)], span);
        self.close(Exit::jump(header, &[next]));
        self.enter(found);
        candidate
    }
}

fn is_comparison(prim: Prim) -> bool {
    matches!(prim, Prim::Compare(..) | Prim::Equal(_) | Prim::NotEqual(_) | Prim::RealEqual)
}

fn transfers_control(prim: Prim) -> bool {
    is_comparison(prim) || matches!(prim, Prim::Callcc | Prim::Throw | Prim::Abandon)
}
