//! Checks that operations get the operands that they take, and that closures can be applied.

use cranelift_entity::{EntitySet, SecondaryMap};
use miniml_bytecode::{MAX_CURRIED, MAX_TUPLED};

use super::{Checked, Rule, Stage};
use crate::ir::*;

pub fn check(program: &Program, functions: &[FuncId], stage: Stage) -> Checked {
    let blocks = || functions.iter().flat_map(|&function| program.blocks_of(function));
    let (mut used, mut escaping) = (EntitySet::new(), EntitySet::new());
    for block in blocks() {
        block.uses().for_each(|var| _ = used.insert(var));
        let callee = usize::from(block.exit.kind == ExitKind::Call(Callee::Known));
        let operands = block.lets().flat_map(|binding| &binding.args);
        for &operand in operands.chain(&block.exit.args[callee..]) {
            program.named_function(operand).inspect(|&function| _ = escaping.insert(function));
        }
    }
    for Let { var, op, args, .. } in blocks().flat_map(Block::lets) {
        let place = || format!("{var} = {op:?}");
        let has_operands = operand_count(program, *op).is_none_or(|count| count == args.len());
        Rule::OperationFits.require(has_operands, place)?;
        Rule::OperationFits.require(op.has_result() || !used.contains(*var), place)?;
        let is_on_closures = matches!(op, Op::Closure(_) | Op::Capture(_) | Op::SetCapture(_));
        Rule::Stage.require(!is_on_closures || stage == Stage::Flat, place)?;
    }
    for &function in functions {
        if escaping.contains(function) || program.functions[function].captures.is_some() {
            Rule::CallFits.require(can_be_applied(program, function), || function.to_string())?;
        }
    }
    records(program, functions)
}

macro_rules! define_operand_count {
    ($($name:ident($($operand:ident)*) $effect:ident;)*) => {
        /// `None` if the operation takes any number.
        fn operand_count(program: &Program, op: Op) -> Option<usize> {
            Some(match op {
                Op::Block(_) | Op::Host(..) => return None,
                Op::Closure(function) => program.functions[function].captures.unwrap_or(0) as usize,
                Op::GetGlobal(_) => 0,
                Op::Copy | Op::Field { .. } | Op::Capture(_) | Op::SetGlobal(_) => 1,
                Op::UnboxWord64 | Op::UnboxInt64 => 1,
                Op::NewException | Op::SetCapture(_) | Op::RealHost(_) | Op::SafeAdd => 2,
                $(Op::$name => [$(stringify!($operand)),*].len() - usize::from(op.has_result()),)*
            })
        }
    };
}
for_each_primitive!(define_operand_count);

fn can_be_applied(program: &Program, function: FuncId) -> bool {
    let Function { tupled, captures, .. } = program.functions[function];
    let takes_closure = captures.is_some_and(|captures| captures > 0);
    let allowed = if tupled { 2..=MAX_TUPLED } else { 1..=MAX_CURRIED };
    let count = program.params(function).len().saturating_sub(takes_closure.into());
    let takes_values = program.params(function).iter().all(|&param| program.is_one_value(&[param]));
    allowed.contains(&(count as u32))
        && takes_values
        && program.is_one_value(program.results(function))
}

/// Without types, what can be seen is that a variable's definition and its readers agree.
fn records(program: &Program, functions: &[FuncId]) -> Checked {
    let blocks = || functions.iter().flat_map(|&function| program.blocks_of(function));
    let mut widths: SecondaryMap<Var, Option<u32>> = SecondaryMap::new();
    for Let { var, op, args, .. } in blocks().flat_map(Block::lets) {
        if let Op::Field { index, width: width @ 1.. } = *op {
            let agrees = args[0].var().is_none_or(|it| *widths[it].get_or_insert(width) == width);
            Rule::Records.require(index < width && agrees, || format!("{var} = {op:?}"))?;
        }
    }
    let may_be = |atom: Atom, width: Option<u32>| match atom {
        Atom::Var(var) => widths[var].is_none() || widths[var] == width,
        _ => true,
    };
    for block in blocks() {
        for Let { var, op, args, .. } in block.lets() {
            let agrees = match *op {
                Op::Block(tag) => may_be(Atom::Var(*var), (tag == 0).then_some(args.len() as u32)),
                Op::Unbox | Op::UnboxWord64 | Op::UnboxInt64 => may_be(args[0], None),
                _ => true,
            };
            Rule::Records.require(agrees, || format!("{var} = {op:?}"))?;
        }
        if let (ExitKind::Case(_), &[subject]) = (&block.exit.kind, &block.exit.args[..]) {
            Rule::Records.require(may_be(subject, None), || format!("a case on {subject:?}"))?;
        }
    }
    Ok(())
}
