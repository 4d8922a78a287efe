//! The file format, the verifier, the disassembler and the reference page.

mod file;
mod reference;
mod representations;
mod verifier;

use miniml_bytecode::{Convention, Function, Instruction, Module};

fn function(convention: Convention, parameters: u32, code: Vec<Instruction>) -> Function {
    let (name, handlers, lines) = ("f".to_owned(), Vec::new(), Vec::new());
    Function { name, parameters, convention, captures: 0, code, handlers, lines }
}

/// A module with this code as its entry.
fn module(code: Vec<Instruction>) -> Module {
    let mut module = Module::default();
    module.functions.push(function(Convention::Direct, 0, code));
    module
}
