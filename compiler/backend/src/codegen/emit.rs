//! Translates each block to instructions. A label is still the position of a block.

use miniml_bytecode::{
    self as bytecode, Def, Instruction, Label, Leading, LongDef, LongOperand, Operand, RealDef,
    RealOperand, Window,
};

use super::allocate::{Allocation, Frame};
use super::moves::{self, Source};
use super::tables::Tables;
use crate::ir::*;

/// The code of one block.
pub struct Piece {
    pub code: Vec<(Instruction, Option<bytecode::SiteId>)>,
    pub ending: Ending,
    /// The handler's block, and the register of its exception.
    pub handler: Option<(Label, u32)>,
}

pub enum Ending {
    /// The last instruction says where control goes.
    Left,
    Goto(Label),
    /// Two conditional jumps, exactly one of which is taken. The layout keeps one.
    Branch([(Instruction, Label); 2]),
}

pub fn emit(
    program: &Program,
    function: FuncId,
    registers: &Allocation,
    frame: &Frame,
    tables: &mut Tables,
) -> Vec<Piece> {
    let ret = program.functions[function].ret;
    let mut emitter = Emitter { program, ret, registers, frame, tables, code: Vec::new() };
    program.blocks_of(function).map(|block| emitter.block(block)).collect()
}

struct Emitter<'a, 'p> {
    program: &'a Program,
    ret: BlockId,
    registers: &'a Allocation,
    frame: &'a Frame,
    tables: &'a mut Tables<'p>,
    code: Vec<(Instruction, Option<bytecode::SiteId>)>,
}

/// An operand of an instruction, made from the next variable or atom of a binding.
trait FromAtom {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self;
}

impl FromAtom for Operand {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        match atom {
            Atom::Var(var) => Self::Register(emitter.registers.of(var)),
            _ => emitter.tables.constant(atom),
        }
    }
}

impl FromAtom for RealOperand {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        match atom {
            Atom::Real(bits) => Self::Real(f64::from_bits(bits)),
            _ => Self::Register(emitter.register(atom)),
        }
    }
}

impl FromAtom for LongOperand {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        match atom {
            Atom::Long(long) => Self::Long(long),
            _ => Self::Register(emitter.register(atom)),
        }
    }
}

impl FromAtom for Source {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        match emitter.program.held(atom) {
            Representation::Value => Self::Value(emitter.take(atom)),
            Representation::Real => Self::Real(emitter.take(atom)),
            Representation::Long => Self::Long(emitter.take(atom)),
        }
    }
}

impl FromAtom for LongDef {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        Self(emitter.register(atom))
    }
}

impl FromAtom for Def {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        Self(emitter.register(atom))
    }
}

impl FromAtom for RealDef {
    fn from_atom(emitter: &mut Emitter, atom: Atom) -> Self {
        Self(emitter.register(atom))
    }
}

macro_rules! define_instruction_of {
    ($($name:ident($($operand:ident)*) $effect:ident;)*) => {
        fn instruction_of(&mut self, Let { var, op, args, .. }: &Let) -> Instruction {
            use Instruction as I;
            let result = op.has_result().then_some(Atom::Var(*var));
            let mut atoms = result.into_iter().chain(args.iter().copied());
            let mut next = || atoms.next().expect("an operation has all of its operands");
            match *op {
                Op::Copy => I::Move { dst: self.take(next()), src: self.take(next()) },
                Op::Block(tag) => I::Block { dst: self.take(next()), tag, fields: self.all(args) },
                Op::NewException => I::Block { dst: self.take(next()), tag: 0, fields: self.all(args) },
                Op::Field { index, .. } => {
                    I::Field { dst: self.take(next()), block: self.take(next()), index }
                }
                Op::Closure(function) => {
                    let function = self.tables.function(function);
                    I::Closure { dst: self.take(next()), function, captures: self.all(args) }
                }
                Op::Capture(index) => {
                    I::Capture { dst: self.take(next()), closure: self.take(next()), index }
                }
                Op::SetCapture(index) => {
                    I::SetCapture { closure: self.take(next()), index, value: self.take(next()) }
                }
                Op::GetGlobal(global) => {
                    I::GetGlobal { dst: self.take(next()), global: self.tables.global(global) }
                }
                Op::SetGlobal(global) => {
                    I::SetGlobal { global: self.tables.global(global), value: self.take(next()) }
                }
                Op::Host(name, _) => {
                    let function = self.tables.host(name);
                    I::Host { dst: self.take(next()), function, arguments: self.all(args) }
                }
                Op::RealHost(name) => {
                    let (dst, function) = (self.take(next()), self.tables.host(name));
                    I::RealHost { dst, function, a: self.take(next()), b: self.take(next()) }
                }
                Op::UnboxWord64 | Op::UnboxInt64 => {
                    I::LongFromBig { dst: self.take(next()), a: self.take(next()) }
                }
                Op::SafeAdd => {
                    I::Add { dst: self.take(next()), a: self.take(next()), b: self.take(next()) }
                }
                $(Op::$name => I::$name { $($operand: self.take(next())),* },)*
            }
        }
    };
}

impl Emitter<'_, '_> {
    for_each_primitive!(define_instruction_of);

    fn take<T: FromAtom>(&mut self, atom: Atom) -> T {
        T::from_atom(self, atom)
    }

    fn all(&mut self, atoms: &[Atom]) -> Vec<Operand> {
        atoms.iter().map(|&atom| self.take(atom)).collect()
    }

    fn register(&self, atom: Atom) -> u32 {
        self.registers.of(atom.var().expect("a result or a bare number is a variable"))
    }

    fn label(&self, block: BlockId) -> Label {
        Label(self.program.blocks[block].position)
    }

    /// The register of the one parameter of `block`.
    fn receiver(&self, block: BlockId) -> u32 {
        self.registers.of(self.program.blocks[block].params[0])
    }

    fn push(&mut self, instruction: Instruction, site: SiteId) {
        self.code.push((instruction, self.tables.site(site)));
    }

    fn block(&mut self, block: &Block) -> Piece {
        for binding in block.lets() {
            let instruction = self.instruction_of(binding);
            self.push(instruction, binding.site);
        }
        let ending = self.exit(&block.exit, block.position as usize);
        let raises = self.code.iter().any(|(instruction, _)| instruction.effects().raises);
        let handler =
            block.handler.filter(|_| raises).map(|to| (self.label(to), self.receiver(to)));
        Piece { code: std::mem::take(&mut self.code), ending, handler }
    }

    fn exit(&mut self, exit: &Exit, position: usize) -> Ending {
        let Exit { kind, args, targets, site } = exit;
        let last = match kind {
            ExitKind::Jump if targets[0] != self.ret => return self.jump(targets[0], args),
            ExitKind::Jump | ExitKind::Return => self.leave(args),
            ExitKind::Call(callee) => return self.call(*callee, exit, self.frame.bases[position]),
            ExitKind::If(test) => return self.branch(*test, args, targets),
            ExitKind::Case(keys) => self.switch(keys, args[0], targets),
            ExitKind::Raise => Instruction::Raise { packet: self.take(args[0]) },
            ExitKind::Reraise => Instruction::Reraise { packet: self.take(args[0]) },
            ExitKind::Throw => {
                Instruction::Throw { continuation: self.take(args[0]), value: self.take(args[1]) }
            }
            ExitKind::Abandon => Instruction::Abandon { closure: self.take(args[0]) },
            ExitKind::Open | ExitKind::Catch => {
                unreachable!("{kind:?} after instruction selection")
            }
        };
        self.push(last, *site);
        Ending::Left
    }

    fn jump(&mut self, target: BlockId, args: &[Atom]) -> Ending {
        let program = self.program;
        let moves = program.blocks[target].params.iter().zip(args);
        let moves =
            moves.map(|(&param, &arg)| (self.registers.of(param), self.take(arg))).collect();
        self.move_all(moves);
        Ending::Goto(self.label(target))
    }

    /// Gives the instruction that returns, once the results are in place.
    fn leave(&mut self, results: &[Atom]) -> Instruction {
        if self.program.is_one_value(&self.program.blocks[self.ret].params) {
            return Instruction::Return { value: self.take(results[0]) };
        }
        let moves = self.moves_to(0, results);
        self.move_all(moves);
        Instruction::ReturnMany { results: Leading(results.len() as u32) }
    }

    fn moves_to(&mut self, first: u32, atoms: &[Atom]) -> Vec<(u32, Source)> {
        (first..).zip(atoms).map(|(register, &atom)| (register, self.take(atom))).collect()
    }

    fn move_all(&mut self, moves: Vec<(u32, Source)>) {
        self.code
            .extend(moves::sequence(moves, self.frame.size).into_iter().map(|step| (step, None)));
    }

    /// A tail call has no `base`.
    fn call(&mut self, callee: Callee, exit: &Exit, base: Option<u32>) -> Ending {
        let first = base.map_or(0, |base| base + 1);
        let mut moves = self.moves_to(first, exit.call_arguments());
        let count = moves.len() as u32;
        let mut closure = Operand::Int(0);
        if !matches!(callee, Callee::Direct(_)) {
            closure = self.take(exit.args[0]);
            if matches!(closure, Operand::Register(r) if (first..first + count).contains(&r)) {
                moves.push((first + count, Source::Value(closure)));
                closure = Operand::Register(first + count);
            }
        }
        self.move_all(moves);

        use Instruction as I;
        let Some(base) = base else {
            let arguments = Leading(count);
            let call = match callee {
                Callee::Direct(f) => I::TailCall { function: self.tables.function(f), arguments },
                Callee::UnknownTupled => I::TailApplyTupled { closure, arguments },
                Callee::Known | Callee::Unknown => I::TailApply { closure, arguments },
            };
            self.push(call, exit.site);
            return Ending::Left;
        };
        let (dst, window) = (Def(self.receiver(exit.targets[0])), Window { base, count });
        let results = &self.program.blocks[exit.targets[0]].params;
        if let (Callee::Direct(f), false) = (callee, self.program.is_one_value(results)) {
            let function = self.tables.function(f);
            self.push(I::CallMany { function, window }, exit.site);
            let arrivals = (first..).zip(results).map(|(register, &result)| {
                (self.registers.of(result), Source::of(register, self.program.vars[result].held))
            });
            self.move_all(arrivals.collect());
            return Ending::Goto(self.label(exit.targets[0]));
        }
        let call = match callee {
            Callee::Direct(f) => I::Call { dst, function: self.tables.function(f), window },
            Callee::UnknownTupled => I::ApplyTupled { dst, closure, window },
            Callee::Known | Callee::Unknown => I::Apply { dst, closure, window },
        };
        self.push(call, exit.site);
        Ending::Goto(self.label(exit.targets[0]))
    }

    fn branch(&mut self, test: Test, args: &[Atom], targets: &[BlockId]) -> Ending {
        let [yes, no] = [self.label(targets[0]), self.label(targets[1])];
        macro_rules! jumps {
            ($if_so:ident, $if_not:ident, $order:expr) => {{
                let [first, second]: [usize; 2] = $order;
                let (a, b) = (self.take(args[0]), self.take(args[1]));
                let (c, d) = (self.take(args[first]), self.take(args[second]));
                [Instruction::$if_so { a, b, to: yes }, Instruction::$if_not { a: c, b: d, to: no }]
            }};
        }
        let (straight, swapped) = ([0, 1], [1, 0]);
        let [if_so, if_not] = match test {
            Test::Same => jumps!(JumpSame, JumpNotSame, straight),
            Test::Less => jumps!(JumpLess, JumpLessEq, swapped),
            Test::Below => jumps!(JumpBelow, JumpBelowEq, swapped),
            Test::Equal => jumps!(JumpEqual, JumpNotEqual, straight),
            Test::StringEqual => jumps!(JumpStringEqual, JumpStringNotEqual, straight),
            Test::RealLess => jumps!(JumpRealLess, JumpRealNotLess, straight),
            Test::RealLessEq => jumps!(JumpRealLessEq, JumpRealNotLessEq, straight),
            Test::RealEqual => jumps!(JumpRealEqual, JumpRealNotEqual, straight),
            Test::LongSame => jumps!(JumpLongSame, JumpLongNotSame, straight),
            Test::LongLess => jumps!(JumpLongLess, JumpLongLessEq, swapped),
            Test::LongBelow => jumps!(JumpLongBelow, JumpLongBelowEq, swapped),
            Test::HasTag(tag) => {
                let value = self.take(args[0]);
                [
                    Instruction::JumpTag { value, tag, to: yes },
                    Instruction::JumpNotTag { value, tag, to: no },
                ]
            }
        };
        Ending::Branch([(if_so, yes), (if_not, no)])
    }

    /// The keys are sorted, and the default follows them.
    fn switch(&mut self, keys: &[Key], subject: Atom, arms: &[BlockId]) -> Instruction {
        let (first, otherwise) = (keys[0].number(), self.label(arms[keys.len()]));
        let mut targets = Vec::new();
        for (key, &arm) in keys.iter().zip(arms) {
            targets.resize((key.number() - first) as usize, otherwise);
            targets.push(self.label(arm));
        }
        Instruction::Switch { value: self.take(subject), first, targets, otherwise }
    }
}
