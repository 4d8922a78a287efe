//! Simplifies the exits of blocks: decides branches, and learns from those that it cannot decide.

use std::rc::Rc;

use super::value::Known;
use super::{Answer, Question, Simplifier, arithmetic};
use crate::ir::*;

impl Simplifier<'_> {
    /// Ends the current block as `exit` would, which has new operands and old targets.
    pub(super) fn leave(&mut self, mut exit: Exit) {
        match exit.kind {
            ExitKind::Jump => self.goto(exit.targets[0], &exit.args),
            ExitKind::Call(_) => self.call(exit),
            ExitKind::If(Test::Equal | Test::Same)
                if let Some(longs) = self.as_longs([exit.args[0], exit.args[1]]) =>
            {
                self.branch(Exit::new(ExitKind::If(Test::LongSame), &longs, &exit.targets));
            }
            ExitKind::If(test) => {
                exit.kind = ExitKind::If(self.cheapest(test, &exit.args));
                self.branch(exit);
            }
            ExitKind::Case(_) | ExitKind::Catch => self.branch(exit),
            ExitKind::Raise | ExitKind::Reraise => self.raise(exit),
            ExitKind::Throw if matches!(self.local(exit.args[0]), Known::Continuation) => {
                self.close(Exit::jump(self.program.functions[self.function].ret, &exit.args[1..]));
            }
            _ => self.close(exit),
        }
    }

    /// Structural equality is a simpler test when one side is known to be simple.
    fn cheapest(&self, test: Test, args: &[Atom]) -> Test {
        let is_string =
            |&arg: &Atom| matches!(self.program.constants.get(arg), Some(Constant::String(_)));
        match (test, args) {
            (Test::Equal, [Atom::Int(_), _] | [_, Atom::Int(_)]) => Test::Same,
            (Test::Equal, _) if args.iter().any(is_string) => Test::StringEqual,
            _ => test,
        }
    }

    fn branch(&mut self, mut exit: Exit) {
        if let Some((target, args)) = self.decide(&exit.kind, &exit.args, &exit.targets) {
            self.changed = true;
            return self.goto(target, &args);
        }
        vars(&exit.args).for_each(|var| self.program.vars[var].inspected = true);
        let (from, old_targets) = (self.block, std::mem::take(&mut exit.targets));
        for (index, old) in old_targets.into_iter().enumerate() {
            self.block = from;
            let arm = self.successor(self.program.blocks[old].params.len());
            exit.targets.push(arm);
            self.block = arm;
            let fields = atoms(&self.program.blocks[arm].params);
            self.learn_outcome(&exit, index, &fields);
            self.goto(old, &fields);
        }
        self.block = from;
        self.close(exit);
    }

    /// Records what follows from `exit` taking its target at `index`.
    fn learn_outcome(&mut self, exit: &Exit, index: usize, fields: &[Atom]) {
        let key = match (&exit.kind, &exit.args[..]) {
            (ExitKind::Case(keys), _) => keys.get(index).copied(),
            (ExitKind::If(test), args) => {
                let holds = Atom::Int((index == 0).into());
                self.learn(Question::Outcome(*test, args.into()), Answer::Is(holds));
                match (test, args) {
                    (Test::Same, &[_, Atom::Int(n)]) if index == 0 => Some(Key::Int(n)),
                    _ => None,
                }
            }
            _ => None,
        };
        let subject = exit.args[0];
        match (subject.var(), key) {
            (Some(var), Some(Key::Int(n))) => {
                self.learn(Question::Form(var), Answer::Is(Atom::Int(n)))
            }
            (Some(var), Some(Key::Tag(tag))) => {
                self.learn(Question::Form(var), Answer::Block(tag, fields.into()));
                // Building it again gives the subject. A block of tag 0 may be a record, and a
                // variable that is read as a record must be one on every path.
                if tag != 0 {
                    self.learn(
                        Question::Result(Op::Block(tag), fields.into()),
                        Answer::Is(subject),
                    );
                }
            }
            _ => {}
        }
    }

    /// The target that a branch is sure to take, and what that receives.
    pub(super) fn decide(
        &self,
        kind: &ExitKind,
        args: &[Atom],
        targets: &[BlockId],
    ) -> Option<(BlockId, Atoms)> {
        let (index, fields) = match kind {
            ExitKind::If(test) => (usize::from(!self.outcome(*test, args)?), Atoms::new()),
            ExitKind::Case(keys) => {
                let (key, fields) = match self.form(args[0])? {
                    Answer::Is(Atom::Int(n)) => (Key::Int(n), Rc::default()),
                    Answer::Is(_) => return None,
                    Answer::Block(tag, fields) => (Key::Tag(tag), fields),
                };
                match keys.iter().position(|&candidate| candidate == key) {
                    Some(index) => (index, fields[..].into()),
                    None => (keys.len(), Atoms::new()),
                }
            }
            ExitKind::Catch => {
                let Answer::Block(_, packet) = self.form(args[0])? else { return None };
                let caught = self.same_exception(packet[0], args[1])?;
                if caught { (0, packet[1..].into()) } else { (1, Atoms::new()) }
            }
            _ => return None,
        };
        Some((*targets.get(index)?, fields))
    }

    fn outcome(&self, test: Test, args: &[Atom]) -> Option<bool> {
        if let Some(Answer::Is(holds)) = self.recall(&Question::Outcome(test, args.into())) {
            return Some(*holds == Atom::Int(1));
        }
        let &[a, b] = args else { return None };
        match test {
            Test::Same | Test::Equal | Test::StringEqual if a == b => return Some(true),
            Test::StringEqual if a.var().or(b.var()).is_none() => return Some(false),
            _ => {}
        }
        let is_equality = matches!(test, Test::Same | Test::Equal);
        match (self.form(a)?, self.form(b)?) {
            (Answer::Is(a), Answer::Is(b)) => arithmetic::compare(test, a, b),
            (Answer::Is(_), Answer::Block(..)) | (Answer::Block(..), Answer::Is(_)) => {
                is_equality.then_some(false)
            }
            _ => None,
        }
    }

    fn same_exception(&self, a: Atom, b: Atom) -> Option<bool> {
        let is_distinct = |name: Atom| {
            name.var().is_none_or(|var| matches!(self.defined[var].1, Known::ExceptionName))
        };
        (a == b || (is_distinct(a) && is_distinct(b))).then_some(a == b)
    }

    fn raise(&mut self, exit: Exit) {
        if let Some((arm, args)) = self.sure_catcher(exit.args[0]) {
            self.changed = true;
            return self.goto(arm, &args);
        }
        self.protect();
        self.close(exit);
    }

    /// The rule of the current handler that is sure to catch `packet` and be done with it. Where
    /// the packet might be raised again, the machine has to see the raise, to know its origin.
    fn sure_catcher(&self, packet: Atom) -> Option<(BlockId, Atoms)> {
        let mut block = &self.program.blocks[self.context.handler?];
        let caught = block.params[0];
        let (mut uses, mut found) = (0, None);
        if self.uses[caught] == 0 {
            return Some((self.context.handler?, Atoms::from_slice(&[packet])));
        }
        while block.stmts.is_empty() && block.exit.args.first() == Some(&Atom::Var(caught)) {
            let Exit { kind, args, targets, .. } = &block.exit;
            uses += u32::from(matches!(kind, ExitKind::Catch | ExitKind::Reraise));
            if *kind != ExitKind::Catch {
                break;
            }
            if found.is_none() {
                let name = self.substitute(&args[1..])[0];
                found = Some(self.decide(kind, &[packet, name], targets)?)
                    .filter(|to| to.0 == targets[0]);
            }
            block = &self.program.blocks[targets[1]];
        }
        found.filter(|_| uses == self.uses[caught])
    }
}
