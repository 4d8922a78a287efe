//! Code generation: closed functions, after instruction selection, to a bytecode module.
//!
//! Only what the main function can reach is emitted, in the order in which it is first mentioned,
//! so the same program always gives the same module.

mod allocate;
mod emit;
mod layout;
mod liveness;
mod moves;
mod tables;
mod taken;

use miniml_bytecode::{self as bytecode, Convention, MAX_REGISTERS, Representation, Signature};
use miniml_syntax::SourceMap;

use self::allocate::Allocation;
use self::tables::Tables;
use crate::BackendError;
use crate::ir::{Cfg, FuncId, Program, Var};

pub fn generate(program: &Program, sources: &SourceMap) -> Result<bytecode::Module, BackendError> {
    let mut tables = Tables::new(program, sources);
    let mut registers = Allocation::default();
    tables.function(program.main);
    while let Some(function) = tables.next_function() {
        let generated = generate_function(program, function, &mut registers, &mut tables)?;
        let id = tables.module.functions.push(generated);
        tables.module.signatures.extend(signature(program, function).map(|it| (id, it)));
    }
    Ok(tables.module)
}

fn signature(program: &Program, function: FuncId) -> Option<Signature> {
    let held =
        |vars: &[Var]| -> Vec<_> { vars.iter().map(|&var| program.vars[var].held).collect() };
    let (parameters, mut results) =
        (held(program.params(function)), held(program.results(function)));
    if results == [Representation::Value] {
        results.clear();
    }
    let is_plain = results.is_empty() && parameters.iter().all(|&it| it == Representation::Value);
    (!is_plain).then_some(Signature { parameters, results })
}

fn generate_function(
    program: &Program,
    id: FuncId,
    registers: &mut Allocation,
    tables: &mut Tables,
) -> Result<bytecode::Function, BackendError> {
    let function = &program.functions[id];
    let cfg = Cfg::new(program, id);
    let liveness = liveness::Liveness::new(program, &cfg);
    let frame = allocate::allocate(program, id, &cfg, &liveness, registers);
    if frame.size >= MAX_REGISTERS / 2 {
        return Err(BackendError::FrameTooLarge { function: function.name.to_string() });
    }
    let pieces = emit::emit(program, id, registers, &frame, tables);
    let captures = function.captures.unwrap_or(0);
    let mut generated = bytecode::Function {
        name: function.name.to_string(),
        parameters: program.params(id).len() as u32 - u32::from(captures > 0),
        convention: match function.captures {
            None => Convention::Direct,
            Some(_) if function.tupled => Convention::Tupled,
            Some(_) => Convention::Curried,
        },
        captures,
        code: Vec::new(),
        handlers: Vec::new(),
        lines: Vec::new(),
    };
    layout::lay_out(&cfg, pieces, &mut generated);
    Ok(generated)
}
