//! The CLS machine (Pfenning 6.3), over de Bruijn terms: a stack Ξ of environments, a program P and
//! a stack S of values. Each term in the program uses up one environment.
//!
//! ```text
//! ⟨(Ξ; (η, W)), 1 & P, S⟩               ⟹  ⟨Ξ, P, (S, W)⟩                             c_1
//! ⟨(Ξ; (η, W)), n+1 & P, S⟩             ⟹  ⟨(Ξ; η), n & P, S⟩                         c_↑
//! ⟨(Ξ; η), Λ F & P, S⟩                  ⟹  ⟨Ξ, P, (S, {η; Λ F})⟩                      c_lam
//! ⟨(Ξ; η), F1 F2 & P, S⟩                ⟹  ⟨(Ξ; η; η), F1 & F2 & apply & P, S⟩        c_app
//! ⟨Ξ, apply & P, (S, {η; Λ F}, W)⟩      ⟹  ⟨(Ξ; (η, W)), F & P, S⟩                    c_apply
//! ⟨(Ξ; η), ⟨F1, F2⟩ & P, S⟩             ⟹  ⟨(Ξ; η; η), F1 & F2 & mkpair & P, S⟩       c_pair
//! ⟨Ξ, mkpair & P, (S, W1, W2)⟩          ⟹  ⟨Ξ, P, (S, ⟨W1, W2⟩)⟩                      c_mkpair
//! ⟨(Ξ; η), let F1 in F2 & P, S⟩         ⟹  ⟨(Ξ; η; η), F1 & bind & F2 & P, S⟩         c_let
//! ⟨(Ξ; η), bind & F & P, (S, W)⟩        ⟹  ⟨(Ξ; (η, W)), F & P, S⟩                    c_bind
//! ⟨(Ξ; η), fix F & P, S⟩                ⟹  ⟨(Ξ; (η + fix F)), F & P, S⟩               c_fix
//! ⟨(Ξ; (η + F)), 1 & P, S⟩              ⟹  ⟨(Ξ; η), F & P, S⟩                         c_1+
//! ```
//!
//! Every constructor and operator goes as a pair does (c_s and c_add1, c_fst and c_getfst), and
//! `case` and `if` as `let` does (c_case, then c_branch_z or c_branch_s).

use super::ck::{operate, symbol};
use super::{State, Step, answer, by};
use crate::calculus::positional::{Closure, Env, EnvItem, Value};
use crate::calculus::{
    Con, Fault, Form, Frame, List, Measure, Op, Operand, Term, delta, nameless, total,
};
use crate::notation::Notation;
use crate::trace::Part;

pub struct Cls {
    envs: List<Env>,
    program: List<Instruction>,
    stack: List<Value>,
}

#[derive(Clone)]
enum Instruction {
    Evaluate(Term),
    Apply,
    /// An operator or a constructor, and the number of its operands.
    Operate(Form, usize),
    Bind,
    /// An `if`, a `case` or a `min`.
    Branch(Frame),
    /// Ends a `min` if its test was true, or goes on to the next candidate.
    Until(Frame),
}

use Instruction::{Apply, Bind, Branch, Evaluate, Operate, Until};

impl Cls {
    pub fn new(term: &Term) -> Self {
        let empty =
            Self { envs: List::default(), program: List::default(), stack: List::default() };
        empty.first(&nameless(term), Env::default())
    }

    /// Puts `term` ahead of the program, to be evaluated in `env`.
    fn first(self, term: &Term, env: Env) -> Self {
        Self { envs: self.envs.push(env), ..self.then(Evaluate(term.clone())) }
    }

    fn then(&self, instruction: Instruction) -> Self {
        Self {
            envs: self.envs.clone(),
            program: self.program.push(instruction),
            stack: self.stack.clone(),
        }
    }

    fn keep(self, env: &Env) -> Self {
        Self { envs: self.envs.push(env.clone()), ..self }
    }

    fn push(self, value: Value) -> Self {
        Self { stack: self.stack.push(value), ..self }
    }

    /// The top `count` values, the deepest first.
    fn pop(&mut self, count: usize) -> Result<Vec<Value>, Fault> {
        let (values, rest) = self.stack.pop_many(count).ok_or(Fault::Stuck)?;
        self.stack = rest.clone();
        Ok(values)
    }

    fn pop_env(&mut self) -> Result<Env, Fault> {
        let (env, rest) = self.envs.pop().ok_or(Fault::Stuck)?;
        let env = env.clone();
        self.envs = rest.clone();
        Ok(env)
    }

    fn evaluate(self, term: &Term, env: Env) -> Step<Self> {
        let (form, parts) = (term.form(), term.parts());
        let rule = format!("c_{}", form.word());
        let delay = |term: &Term| env.push(EnvItem::Unevaluated(term.clone()));
        let (rule, after_operands) = match form {
            &Form::Index(index) => return self.look_up(index, &env),
            Form::Lam => return by(rule, self.push(Value::closure(Closure(env, term.clone())))),
            Form::Fix => return by(rule, self.first(&parts[0], delay(term))),
            Form::LetName => return by(rule, self.first(&parts[1], delay(&parts[0]))),
            Form::Data(con) if parts.is_empty() => {
                return by(rule, self.push(Value::leaf(con.clone())));
            }
            Form::App => (rule, self.then(Apply)),
            Form::Data(_) | Form::Op(_) => (rule, self.then(Operate(form.clone(), parts.len()))),
            Form::LetVal => ("c_let".to_owned(), self.first(&parts[1], env.clone()).then(Bind)),
            _ => (rule, self.keep(&env).then(Branch(Frame::around(term, 0)))),
        };
        by(
            rule,
            term.operands().iter().rfold(after_operands, |state, it| state.first(it, env.clone())),
        )
    }

    fn look_up(self, index: usize, env: &Env) -> Step<Self> {
        let (entry, rest) = env.pop().ok_or(Fault::Stuck)?;
        let lower = Term::new(Form::Index(index - 1), []);
        match (index, entry) {
            (1, EnvItem::Value(value)) => by("c_1", self.push(value.clone())),
            (1, EnvItem::Unevaluated(term)) => by("c_1+", self.first(term, rest.clone())),
            (_, EnvItem::Value(_)) => by("c_↑", self.first(&lower, rest.clone())),
            (_, EnvItem::Unevaluated(_)) => by("c_↑+", self.first(&lower, rest.clone())),
        }
    }

    fn branch(self, frame: &Frame, env: Env, value: Value) -> Step<Self> {
        let parts = frame.term.parts();
        match frame.term.form() {
            Form::If if value.as_bool()? => by("c_branch_true", self.first(&parts[1], env)),
            Form::If => by("c_branch_false", self.first(&parts[2], env)),
            Form::Case(rules) => {
                let choice = rules.choose(&value)?;
                let rule = format!("c_branch{}", choice.suffix);
                by(rule, self.first(&parts[choice.position], env.extend(choice.values)))
            }
            _ => {
                value.as_int()?;
                let waiting = self.keep(&env).push(value.clone()).then(Until(frame.clone()));
                by("c_try", waiting.first(&parts[1], env.extend([value])))
            }
        }
    }

    /// Carries out `instruction`, which has been taken off the program.
    fn execute(mut self, instruction: &Instruction) -> Step<Self> {
        match instruction {
            Evaluate(term) => self.pop_env().map(|env| self.evaluate(term, env))?,
            Apply => {
                let values = self.pop(2)?;
                let Closure(env, lam) = values[0].as_closure().ok_or(Fault::Stuck)?;
                by("c_apply", self.first(&lam.parts()[0], env.extend([values[1].clone()])))
            }
            Operate(o, count) => {
                let result = operate(o, self.pop(*count)?)?;
                by(format!("c_{}", instruction_for(o)), self.push(result))
            }
            Bind => {
                let env = self.pop_env()?.extend(self.pop(1)?);
                by("c_bind", self.keep(&env))
            }
            Branch(frame) => {
                let (env, value) = (self.pop_env()?, self.pop(1)?.remove(0));
                self.branch(frame, env, value)
            }
            Until(frame) => {
                if self.pop(1)?[0].as_bool()? {
                    return self.pop_env().map(|_| by("c_until_true", self))?;
                }
                let next = delta(Op::Add1, &self.pop(1)?)?;
                by("c_until_false", self.push(next).then(Branch(frame.clone())))
            }
        }
    }
}

/// The name of the instruction that finishes a constructor or an operator.
fn instruction_for(operator: &Form) -> String {
    match operator {
        Form::Data(Con::Succ) => "add1".to_owned(),
        Form::Data(_) => format!("mk{}", symbol(operator)),
        Form::Op(Op::Fst | Op::Snd) => format!("get{}", operator.word()),
        _ => format!("do{}", operator.word()),
    }
}

impl State for Cls {
    fn step(mut self) -> Step<Self> {
        let program = self.program.clone();
        let Some((instruction, rest)) = program.pop() else { return answer(&self.pop(1)?[0]) };
        Self { program: rest.clone(), ..self }.execute(instruction)
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let mut envs = notation.items(&self.envs, |notation, env| env.show(notation));
        let mut program =
            notation.items(&self.program, |notation, instruction| match instruction {
                Evaluate(term) => notation.term(term).closed(),
                Apply => "apply".to_owned(),
                Operate(o, _) => instruction_for(o),
                Bind => "bind".to_owned(),
                Branch(frame) => format!("branch {}", notation.term(&frame.term).argument()),
                Until(_) => "until".to_owned(),
            });
        let mut stack = notation.items(&self.stack, |notation, value| notation.value(value).text);
        program.push("done".to_owned());
        for bottom_first in [&mut envs, &mut stack] {
            bottom_first.push("·".to_owned());
            bottom_first.reverse();
        }
        vec![
            Part::list("Ξ", envs, "; ", ""),
            Part::list("P", program, " & ", ""),
            Part::list("S", stack, ", ", ""),
        ]
    }

    fn size(&self) -> u64 {
        total([self.envs.len() as u64, self.envs.size(), self.program.size(), self.stack.size()])
    }
}

impl Measure for Instruction {
    fn size(&self) -> u64 {
        match self {
            Evaluate(term) => term.size(),
            Branch(frame) => frame.size(),
            Apply | Operate(..) | Bind | Until(_) => 1,
        }
    }
}
