//! Lowers functions and their application.
//!
//! Nested `fn`s become one function of several parameters, and `f a b` one call of several
//! arguments wherever no one could tell that `b` was evaluated before `f a`.

use std::rc::Rc;

use miniml_bytecode::MAX_CURRIED;
use miniml_core::{ExprId, ExprKind, VarId};
use miniml_syntax::Span;

use super::{Binding, Lowering, Position};
use crate::ir::*;

impl Lowering<'_> {
    pub(super) fn lambda(&mut self, name: Rc<str>, lambda: ExprId) -> Atom {
        let (params, body) = self.uncurry(lambda);
        let function = self.program.function(name, params.len());
        self.define(vec![function]);
        self.fill(function, &params, body);
        Atom::Var(self.program.functions[function].var)
    }

    pub(super) fn recursive(&mut self, group: &[(VarId, ExprId)]) {
        let mut members = Vec::new();
        for &(var, lambda) in group {
            let (params, body) = self.uncurry(lambda);
            let function = self.program.function(self.source.vars[var].name.clone(), params.len());
            self.bind(var, Atom::Var(self.program.functions[function].var));
            members.push((function, params, body));
        }
        self.define(members.iter().map(|member| member.0).collect());
        for (function, params, body) in members {
            self.fill(function, &params, body);
        }
    }

    pub(super) fn fix(&mut self, var: VarId, body: ExprId, span: Span, target: BlockId) {
        if let ExprKind::Fn(..) = self.source.exprs[body].kind {
            self.recursive(&[(var, body)]);
            let function = self.variable(var);
            self.close(Exit::jump(target, &[function]));
        } else {
            let thunk = self.delay(var, body);
            self.call_into(Atom::Var(thunk), &[Atom::UNIT], span, target);
        }
    }

    /// Makes each use of `var`, in `expr` too, evaluate `expr`.
    pub(super) fn delay(&mut self, var: VarId, expr: ExprId) -> Var {
        let function = self.program.function(self.source.vars[var].name.clone(), 1);
        let thunk = self.program.functions[function].var;
        self.bindings.insert(var, Binding::Delayed(thunk));
        self.define(vec![function]);
        self.fill(function, &[], expr);
        thunk
    }

    /// The machine captures only the continuation of a whole function, so one is made to be called.
    pub(super) fn callcc(&mut self, receiver: Atom, span: Span, target: BlockId) {
        let name = self.program.functions[self.at.function].name.clone();
        let function = self.program.function(name, 0);
        self.define(vec![function]);
        self.program.reentrant = true;
        self.within(function, |this, ret| {
            let continuation = this.emit(Op::Continuation, &[]);
            this.call_into(receiver, &[continuation], span, ret);
        });
        self.call_into(Atom::Var(self.program.functions[function].var), &[], span, target);
    }

    fn uncurry(&self, mut expr: ExprId) -> (Vec<VarId>, ExprId) {
        let mut params = Vec::new();
        while let ExprKind::Fn(param, body) = self.source.exprs[expr].kind
            && params.len() < MAX_CURRIED as usize
        {
            params.push(param);
            expr = body;
        }
        (params, expr)
    }

    fn define(&mut self, group: Vec<FuncId>) {
        self.program.blocks[self.at.block].stmts.push(Stmt::Functions(group));
    }

    fn fill(&mut self, function: FuncId, params: &[VarId], body: ExprId) {
        let args = atoms(self.program.params(function));
        self.bindings.extend(params.iter().copied().zip(args.into_iter().map(Binding::Local)));
        self.within(function, |this, ret| this.deliver(body, ret));
    }

    fn within(&mut self, function: FuncId, lower_body: impl FnOnce(&mut Self, BlockId)) {
        let Function { entry, ret, .. } = self.program.functions[function];
        let inside = Position { function, block: entry, handler: None };
        let outside = std::mem::replace(&mut self.at, inside);
        lower_body(self, ret);
        self.program.order(function);
        self.at = outside;
    }

    /// Evaluates `f a1 .. an` up to its last call, and gives the function and arguments of that.
    pub(super) fn application(&mut self, expr: ExprId) -> (Atom, Atoms) {
        let span = self.source.exprs[expr].span;
        let (mut head, mut operands) = (expr, Vec::new());
        while let ExprKind::App(function, operand) = self.source.exprs[head].kind {
            operands.push(operand);
            head = function;
        }
        let (mut function, mut args) = (self.value(head), Atoms::new());
        for operand in operands.into_iter().rev() {
            let can_wait = match self.program.named_function(function) {
                Some(known) => args.len() < self.program.arity(known),
                None => args.len() < MAX_CURRIED as usize && self.is_inert(operand, INERT_DEPTH),
            };
            if !can_wait && !args.is_empty() {
                function = self.call(function, &std::mem::take(&mut args), span);
            }
            args.push(self.value(operand));
        }
        (function, args)
    }

    /// Whether evaluating `expr` can neither have an effect nor see one.
    fn is_inert(&self, expr: ExprId, depth: usize) -> bool {
        let inert = |&part: &ExprId| depth > 0 && self.is_inert(part, depth - 1);
        match &self.source.exprs[expr].kind {
            ExprKind::Const(_) | ExprKind::Fn(..) => true,
            ExprKind::Var(var) => !matches!(self.bindings[var], Binding::Delayed(_)),
            ExprKind::Record(parts, _) | ExprKind::List(parts) => parts.iter().all(inert),
            ExprKind::Construct(_, part) | ExprKind::Packet(_, part) => part.iter().all(inert),
            ExprKind::Select { record, .. } => inert(record),
            _ => false,
        }
    }

    pub(super) fn call(&mut self, function: Atom, args: &[Atom], span: Span) -> Atom {
        let then = self.block(1);
        self.close_with_call(function, args, span, then);
        self.enter(then)[0]
    }

    pub(super) fn call_into(&mut self, function: Atom, args: &[Atom], span: Span, target: BlockId) {
        if target == self.program.functions[self.at.function].ret && self.at.handler.is_none() {
            self.close_with_call(function, args, span, target);
        } else {
            let result = self.call(function, args, span);
            self.close(Exit::jump(target, &[result]));
        }
    }

    fn close_with_call(&mut self, function: Atom, args: &[Atom], span: Span, then: BlockId) {
        let arity = self.program.named_function(function).map(|known| self.program.arity(known));
        let callee = if arity == Some(args.len()) { Callee::Known } else { Callee::Unknown };
        let site = self.site(span);
        self.close(Exit::call(callee, function, args, then).at(site));
    }
}

/// How far into an argument to look; a deeper one is taken to have effects.
const INERT_DEPTH: usize = 4;
