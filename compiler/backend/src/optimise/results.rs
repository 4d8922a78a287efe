//! Has functions return the parts of a result in registers: a record's fields, or a bare number.
//!
//! It applies where a function builds its result and a caller takes that apart. The function reads
//! the parts and each caller builds the whole again; the simplifier then cancels both. `contify`
//! and `specialise` must not run after this.

mod choose;
mod values;

use cranelift_entity::SecondaryMap;

use self::values::Shape;
use super::Census;
use super::census::CallSite;
use super::wrapper::wrap;
use crate::ir::*;

pub fn results(program: &mut Program, census: &Census) -> bool {
    let plans = choose::plans(program, census);
    let mut old_rets: SecondaryMap<FuncId, Option<BlockId>> = SecondaryMap::new();
    let mut calls = Vec::new();
    for &(function, plan) in &plans {
        calls.extend(census.calls[function].iter().map(|&call| (call, function, plan)));
        if census.escapes(program, function) {
            calls.push((wrap(program, function, census), function, plan));
        }
        old_rets[function] = Some(return_parts(program, function, plan));
    }
    for &(CallSite { caller, block }, callee, plan) in &calls {
        let target = program.blocks[block].exit.targets[0];
        program.blocks[block].exit.args[0] = Atom::Var(program.functions[callee].var);
        program.blocks[block].exit.targets[0] = match old_rets[caller] {
            Some(old_ret) if old_ret == target => program.functions[caller].ret,
            _ => receive_parts(program, plan, target),
        };
    }
    let changed = plans.iter().map(|&(function, _)| function);
    let mut functions: Vec<FuncId> =
        calls.iter().map(|call| call.0.caller).chain(changed).collect();
    functions.sort_unstable();
    functions.dedup();
    for function in functions {
        old_rets[function].inspect(|&old_ret| end_tail_calls(program, function, old_ret));
        program.order(function);
    }
    !plans.is_empty()
}

/// What a function is to return.
#[derive(Clone, Copy)]
struct Plan {
    shape: Shape,
    /// A bit for each field of a record that is returned as a bare real.
    reals: u32,
}

impl Plan {
    /// For each part, the operation that reads it from a record, and its type if it is bare.
    fn parts(self) -> Vec<(Option<Op>, Option<Bare>)> {
        match self.shape {
            Shape::Number(bare) => vec![(None, Some(bare))],
            Shape::Record(width) => {
                let is_real = |index: u32| self.reals >> index & 1 == 1;
                let part = |index| {
                    (Some(Op::Field { index, width }), is_real(index).then_some(Bare::Real))
                };
                (0..width).map(part).collect()
            }
        }
    }

    fn variables(self, program: &mut Program) -> Params {
        let held = |bare: Option<Bare>| bare.map(|it| it.unboxing().gives()).unwrap_or_default();
        let parts = self.parts().into_iter();
        parts.map(|(_, bare)| program.vars.push(VarData::holding(held(bare)))).collect()
    }
}

/// Gives `function` a new return block. The old one, which this gives, takes the result apart.
fn return_parts(program: &mut Program, function: FuncId, plan: Plan) -> BlockId {
    let (old_ret, ret) = (program.functions[function].ret, program.block(0));
    program.functions[function].ret = ret;
    program.blocks[ret].exit.kind = ExitKind::Return;
    let results = plan.variables(program);
    program.set_results(function, results);
    let whole = Atom::Var(program.blocks[old_ret].params[0]);
    let mut read = |from, op| Atom::Var(program.append(old_ret, op, &[from], SiteId::NONE));
    let parts = plan.parts().into_iter();
    let parts: Atoms = parts
        .map(|(field, bare)| {
            field.into_iter().chain(bare.map(Bare::unboxing)).fold(whole, &mut read)
        })
        .collect();
    program.blocks[old_ret].exit = Exit::jump(ret, &parts);
    old_ret
}

/// A new block that takes the parts, and passes the whole to `target`.
fn receive_parts(program: &mut Program, plan: Plan, target: BlockId) -> BlockId {
    let (block, params) = (program.block(0), plan.variables(program));
    let mut make = |op, args: &[Atom]| Atom::Var(program.append(block, op, args, SiteId::NONE));
    let mut parts = atoms(&params);
    for (part, (_, bare)) in parts.iter_mut().zip(plan.parts()) {
        *part = bare.map_or(*part, |bare| make(bare.boxing(), &[*part]));
    }
    let whole =
        if let Shape::Record(_) = plan.shape { make(Op::Block(0), &parts) } else { parts[0] };
    program.blocks[block].params = params;
    program.blocks[block].exit = Exit::jump(target, &[whole]);
    block
}

/// The calls that still go on at the old return block are of functions that return one value.
fn end_tail_calls(program: &mut Program, function: FuncId, old_ret: BlockId) {
    for block in program.functions[function].blocks.clone() {
        let exit = &program.blocks[block].exit;
        if exit.is_call() && exit.targets[0] == old_ret {
            program.blocks[block].exit.targets[0] = program.edge_to(old_ret, 1);
        }
    }
}
