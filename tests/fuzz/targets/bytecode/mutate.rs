//! Changes a decoded module in ways that the verifier is likely to accept, though they are ill typed.

use fastrand::Rng;
use miniml_bytecode::{Constant, ConstantId, Function, FunctionId, Label, Module};

use crate::random::{Context, Random};

pub fn mutate(mut module: Module, seed: u32) -> Module {
    let mut rng = Rng::with_seed(seed.into());
    if module.functions.is_empty() {
        return module;
    }
    // The entry always runs, so it is worth more than its share.
    let index = if rng.bool() { 0 } else { rng.u32(..module.functions.len() as u32) };
    let id = FunctionId::from_u32(index);
    if module.functions[id].code.is_empty() {
        return module;
    }
    let at = rng.usize(..module.functions[id].code.len());
    let choice = rng.u8(..16);
    let mut context = Context::new(rng, &module, id, at);
    let function = &mut module.functions[id];
    match choice {
        0..=6 => context.alter(&mut function.code[at]),
        7..=11 => insert(function, at, &mut context),
        12 => function.code[at] = Random::random(&mut context),
        13 => drop(module.constants.push(Random::random(&mut context))),
        _ if module.constants.is_empty() => {}
        _ => {
            let id = ConstantId::random(&mut context);
            alter_constant(&mut module.constants[id], &mut context);
        }
    }
    module
}

fn insert(function: &mut Function, at: usize, context: &mut Context) {
    let shift = |Label(label)| Label(label.saturating_add((label as usize > at).into()));
    for instruction in &mut function.code {
        instruction.map_labels(shift);
    }
    for handler in &mut function.handlers {
        (handler.start, handler.end) = (shift(handler.start), shift(handler.end));
        handler.target = shift(handler.target);
    }
    for (label, _) in &mut function.lines {
        *label = shift(*label);
    }
    function.code.insert(at, Random::random(context));
}

/// A string may be the encoded type by which a value is printed, so most of it is kept.
fn alter_constant(constant: &mut Constant, context: &mut Context) {
    match constant {
        Constant::String(bytes) if !bytes.is_empty() => {
            let at = context.rng.usize(..bytes.len());
            bytes[at] = u32::random(context) as u8;
        }
        _ => *constant = Random::random(context),
    }
}
