//! The SECD machine (Felleisen and Flatt 8.1): a stack, an environment, compiled code and a dump.
//! Every call saves a state on the dump, even a call that is the last thing left to do.
//!
//! ```text
//! ⟨S, E, b C, D⟩                      ↦  ⟨b S, E, C, D⟩                         secd1
//! ⟨S, E, X C, D⟩                      ↦  ⟨E(X) S, E, C, D⟩                      secd2
//! ⟨Vn…V1 S, E, prim_o C, D⟩           ↦  ⟨δ(o, V1…Vn) S, E, C, D⟩               secd3
//! ⟨S, E, ⟨X, C'⟩ C, D⟩                ↦  ⟨⟨⟨X, C'⟩, E⟩ S, E, C, D⟩              secd4
//! ⟨V ⟨⟨X, C'⟩, E'⟩ S, E, ap C, D⟩     ↦  ⟨ε, E'[X ← V], C', ⟨S, E, C, D⟩⟩       secd5
//! ⟨V S, E, ε, ⟨S', E', C', D⟩⟩        ↦  ⟨V S', E', C', D⟩                      secd6
//! ```
//!
//! Code that runs under new bindings is entered as by secd5. `fix` and `let name` bind suspended
//! code, which is entered each time that its variable is met.

mod code;

use self::code::{Block, Code, Compiler, Instruction, show_code};
use super::ck::operate;
use super::{State, Step, answer, by};
use crate::calculus::{self, Fault, Form, List, Measure, Op, Operand, Term, delta, total};
use crate::notation::Notation;
use crate::trace::Part;

type Value = calculus::Value<Closure>;
type Env = calculus::Env<Value>;

enum Closure {
    Function(Block, Env),
    Suspension(Code, Env),
}

/// S, E and C: what the dump saves.
#[derive(Clone)]
struct Sec {
    stack: List<Value>,
    env: Env,
    code: Code,
}

pub struct Secd {
    now: Sec,
    dump: List<Sec>,
}

impl Secd {
    pub fn new(term: &Term) -> Self {
        let code = Compiler::default().compile(term, &Code::default());
        let now = Sec { stack: List::default(), env: Env::default(), code };
        Self { now, dump: List::default() }
    }

    fn push(mut self, value: Value) -> Self {
        self.now.stack = self.now.stack.push(value);
        self
    }

    /// The top `count` values, the deepest first.
    fn pop(&mut self, count: usize) -> Result<Vec<Value>, Fault> {
        let (values, rest) = self.now.stack.pop_many(count).ok_or(Fault::Stuck)?;
        self.now.stack = rest.clone();
        Ok(values)
    }

    /// Puts `instructions` ahead of the code.
    fn then(mut self, instructions: impl IntoIterator<Item = Instruction>) -> Self {
        self.now.code = self.now.code.push_all(Vec::from_iter(instructions));
        self
    }

    fn call(self, code: &Code, env: Env) -> Self {
        let now = Sec { stack: List::default(), env, code: code.clone() };
        Self { now, dump: self.dump.push(self.now) }
    }

    /// Carries out `instruction`, which has been taken off the code.
    fn execute(mut self, instruction: &Instruction) -> Step<Self> {
        match instruction {
            Instruction::Push(term) => {
                let Form::Var(x) = term.form() else {
                    return by("secd1", self.push(Value::constant(term).ok_or(Fault::Stuck)?));
                };
                let value = self.now.env.get(x).ok_or(Fault::Stuck)?.clone();
                match value.as_closure() {
                    Some(Closure::Suspension(code, env)) => {
                        by("secd-force", self.call(code, env.clone()))
                    }
                    _ => by("secd2", self.push(value)),
                }
            }
            Instruction::Prim(o, count) => {
                let result = operate(o, self.pop(*count)?)?;
                by("secd3", self.push(result))
            }
            Instruction::Ap => {
                let values = self.pop(2)?;
                let Some(Closure::Function(lam, env)) = values[0].as_closure() else {
                    return Err(Fault::Stuck.into());
                };
                by(
                    "secd5",
                    self.call(&lam.bodies[0], env.bind(lam.term.binder(), values[1].clone())),
                )
            }
            Instruction::Enter(block) => self.enter(block),
            Instruction::Until(min) => {
                if self.pop(1)?[0].as_bool()? {
                    return by("secd-min-true", self);
                }
                let next = delta(Op::Add1, &self.pop(1)?)?;
                by("secd-min-false", self.push(next).then([Instruction::Enter(min.clone())]))
            }
        }
    }

    fn enter(mut self, block: &Block) -> Step<Self> {
        let Block { term, bodies } = block;
        let operands = self.pop(term.operands().len())?;
        // A top-level definition has no free variables.
        let env = if term.title().is_some() { Env::default() } else { self.now.env.clone() };
        let suspend = |code| Value::closure(Closure::Suspension(code, env.clone()));
        let bind = |value| env.bind(term.binder(), value);
        match (term.form(), &operands[..]) {
            (Form::Lam, _) => {
                by("secd4", self.push(Value::closure(Closure::Function(block.clone(), env))))
            }
            (Form::If, [v]) if v.as_bool()? => {
                by("secd-if-true", self.then(bodies[0].iter().cloned()))
            }
            (Form::If, _) => by("secd-if-false", self.then(bodies[1].iter().cloned())),
            (Form::Case(rules), [v]) => {
                let choice = rules.choose(v)?;
                let env = env.bind_all(term.binders(choice.position), choice.values);
                by("secd-case", self.call(&bodies[choice.position - 1], env))
            }
            (Form::LetVal, [v]) => by("secd-let-val", self.call(&bodies[0], bind(v.clone()))),
            (Form::LetName, _) => {
                by("secd-let-name", self.call(&bodies[1], bind(suspend(bodies[0].clone()))))
            }
            (Form::Fix, _) => {
                let again = Code::default().push(Instruction::Enter(block.clone()));
                by("secd-fix", self.call(&bodies[0], bind(suspend(again))))
            }
            (Form::Min, [n]) if n.as_int().is_ok() => {
                let waiting = self.push(n.clone()).then([Instruction::Until(block.clone())]);
                by("secd-min", waiting.call(&bodies[0], bind(n.clone())))
            }
            _ => Err(Fault::Stuck.into()),
        }
    }
}

impl State for Secd {
    fn step(mut self) -> Step<Self> {
        if let Some((instruction, rest)) = self.now.code.clone().pop() {
            self.now.code = rest.clone();
            return self.execute(instruction);
        }
        let value = self.pop(1)?.remove(0);
        let Some((saved, dump)) = self.dump.pop() else { return answer(&value) };
        by("secd6", Self { now: saved.clone(), dump: dump.clone() }.push(value))
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let saved = |notation: &mut Notation, Sec { stack, env, code }: &Sec| {
            let (stack, env) =
                (show_stack(notation, stack).pieces.concat(), show_env(notation, env));
            format!("{stack}, {env}, {}", show_code(notation, code))
        };
        vec![
            show_stack(notation, &self.now.stack),
            Part::new("E", notation.in_full(|notation| show_env(notation, &self.now.env))),
            Part::new("C", show_code(notation.afresh(), &self.now.code)),
            notation.nest("D", (&self.dump, "ε"), saved),
        ]
    }

    fn size(&self) -> u64 {
        total([self.now.size(), self.dump.size()])
    }
}

fn show_stack(notation: &mut Notation, stack: &List<Value>) -> Part {
    Part::list("S", notation.items(stack, |notation, v| notation.value(v).argument()), " ", "ε")
}

fn show_env(notation: &mut Notation, env: &Env) -> String {
    notation.env(env, |notation, value| notation.value(value).text)
}

impl calculus::Closure for Closure {
    fn show(&self, notation: &mut Notation) -> String {
        let (code, env) = match self {
            Self::Function(lam, env) => (lam.show(notation), env),
            Self::Suspension(code, env) => (show_code(notation, code), env),
        };
        format!("⟨{code}, {}⟩", show_env(notation, env))
    }
}

impl Measure for Closure {
    fn size(&self) -> u64 {
        match self {
            Self::Function(lam, env) => total([lam.size(), env.size()]),
            Self::Suspension(code, env) => total([code.size(), env.size()]),
        }
    }
}

impl Measure for Sec {
    fn size(&self) -> u64 {
        total([1, self.stack.size(), self.env.size(), self.code.size()])
    }
}
