//! Reads a program much as `miniml dump` prints it, with the ids that the text gives. It takes the
//! blocks in the order written and mends nothing, so the program may be as wrong as a test likes.
//!
//! `f0` is the main function. A function's last block is its return block, `xN.` is a bare real,
//! and a line `reentrant` sets that flag.

use cranelift_entity::EntityRef;
use miniml_bytecode::{Global, GlobalId};

use super::PRIMITIVES;
use crate::ir::*;

/// Every id in a text is below this.
const IDS: usize = 32;

pub fn parse(text: &str) -> Program {
    let mut reader = Reader::default();
    for _ in 0..IDS {
        reader.program.functions.push(Function::default());
        reader.program.block(0);
        reader.program.var();
    }
    reader.program.globals.push(Global::Private);
    for line in text.lines() {
        let words: Vec<&str> =
            line.split(|c| " (),:".contains(c)).filter(|word| !word.is_empty()).collect();
        reader.line(&words);
    }
    reader.program
}

#[derive(Default)]
struct Reader {
    program: Program,
    function: FuncId,
    block: BlockId,
}

/// The number after the first letter.
fn id<Id: EntityRef>(word: &str) -> Id {
    Id::new(word[1..].trim_end_matches('.').parse().unwrap())
}

/// The words before `separator`, and those after it.
fn split<'a>(words: &'a [&'a str], separator: &str) -> (&'a [&'a str], &'a [&'a str]) {
    match words.iter().position(|&word| word == separator) {
        Some(at) => (&words[..at], &words[at + 1..]),
        None => (words, &[]),
    }
}

impl Reader {
    fn line(&mut self, words: &[&str]) {
        match words {
            [] => {}
            ["reentrant"] => self.program.reentrant = true,
            ["fun", function, var, marks @ ..] => self.function(id(function), id(var), marks),
            ["define", group @ ..] => {
                let group = group.iter().map(|member| id(member)).collect();
                self.program.blocks[self.block].stmts.push(Stmt::Functions(group));
            }
            [var, "=", op, args @ ..] => {
                let (var, args) = (self.var(var), self.atoms(args));
                let binding = Let { var, op: operation(op), args, site: SiteId::NONE };
                self.program.blocks[self.block].stmts.push(Stmt::Let(binding));
            }
            [block, rest @ ..] if block.starts_with('b') => self.block(id(block), rest),
            [kind, rest @ ..] => {
                let (args, targets) = split(rest, "->");
                let targets: Vec<BlockId> = targets.iter().map(|target| id(target)).collect();
                let exit = Exit::new(exit_kind(kind), &self.atoms(args), &targets);
                self.program.blocks[self.block].exit = exit;
            }
        }
    }

    fn function(&mut self, function: FuncId, var: Var, marks: &[&str]) {
        self.function = function;
        self.program.vars[var].function = (!marks.contains(&"unnamed")).then_some(function);
        let captures = split(marks, "captures").1.first().map(|count| count.parse().unwrap());
        let tupled = marks.contains(&"tupled");
        self.program.functions[function] = Function { var, tupled, captures, ..Default::default() };
    }

    fn block(&mut self, block: BlockId, rest: &[&str]) {
        let (params, handler) = split(rest, "handle");
        let params = params.iter().map(|param| self.var(param)).collect();
        let function = &mut self.program.functions[self.function];
        let position = function.blocks.len() as u32;
        function.blocks.push(block);
        (function.entry, function.ret) = (function.blocks[0], block);
        let handler = handler.first().map(|handler| id(handler));
        self.program.blocks[block] = Block { params, handler, position, ..Block::default() };
        self.block = block;
    }

    fn var(&mut self, word: &str) -> Var {
        if word.ends_with('.') {
            self.program.vars[id(word)].held = Representation::Real;
        }
        id(word)
    }

    fn atoms(&mut self, words: &[&str]) -> Atoms {
        let atom = |word: &&str| word.parse().map_or_else(|_| Atom::Var(self.var(word)), Atom::Int);
        words.iter().map(atom).collect()
    }
}

/// `Name`, or `Name/DETAIL/...`.
fn operation(word: &str) -> Op {
    let number = |digits: &str| digits.parse().unwrap();
    match word.split('/').collect::<Vec<_>>()[..] {
        ["Block", tag] => Op::Block(number(tag)),
        ["Field", index, width] => Op::Field { index: number(index), width: number(width) },
        ["Closure", function] => Op::Closure(id(function)),
        ["SetCapture", index] => Op::SetCapture(number(index)),
        ["SetGlobal"] => Op::SetGlobal(GlobalId::new(0)),
        _ => PRIMITIVES.iter().find(|primitive| primitive.0 == word).expect(word).1,
    }
}

fn exit_kind(word: &str) -> ExitKind {
    let key = |key: &&str| match key.strip_prefix("tag") {
        Some(tag) => Key::Tag(tag.parse().unwrap()),
        None => Key::Int(key.parse().unwrap()),
    };
    match word.split('/').collect::<Vec<_>>()[..] {
        ["Jump"] => ExitKind::Jump,
        ["Return"] => ExitKind::Return,
        ["Raise"] => ExitKind::Raise,
        ["Catch"] => ExitKind::Catch,
        ["If"] => ExitKind::If(Test::Less),
        ["Case", ref keys @ ..] => ExitKind::Case(keys.iter().map(key).collect()),
        ["Call"] => ExitKind::Call(Callee::Known),
        ["Call", function] => ExitKind::Call(Callee::Direct(id(function))),
        ["Apply"] => ExitKind::Call(Callee::Unknown),
        _ => panic!("no exit is called {word}"),
    }
}
