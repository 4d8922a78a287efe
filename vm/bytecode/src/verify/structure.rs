//! The verifier's local rules: those that look at one table entry or one instruction at a time.

use super::error::{Located, Place, VerifyError, Violation};
use crate::operand::*;
use crate::{
    Constant, Convention, Flow, Function, Instruction, Mention, Module, Signature, Site, SiteId,
};

type Check<T = ()> = Result<T, Violation>;

fn require(holds: bool, violation: Violation) -> Check {
    if holds { Ok(()) } else { Err(violation) }
}

pub(super) fn check_tables(module: &Module) -> Result<(), VerifyError> {
    let at = |place| move |violation| VerifyError { place, violation };
    let entry = module.functions.values().next();
    let can_start = entry.is_some_and(|entry| entry.parameters == 0 && entry.captures == 0);
    require(can_start, Violation::Entry).map_err(at(Place::Module))?;
    for (id, constant) in &module.constants {
        check_constant(module, id, constant).map_err(at(Place::Constant(id)))?;
    }
    if let Some(&last) = module.signatures.keys().next_back() {
        callee(module, last).map_err(at(Place::Module))?;
    }
    for (id, site) in &module.sites {
        check_site(module, id, site).map_err(at(Place::Site(id)))?;
    }
    Ok(())
}

fn check_constant(module: &Module, id: ConstantId, constant: &Constant) -> Check {
    match constant {
        Constant::Block { tag, fields } => {
            check_tag(*tag)?;
            fields.iter().try_for_each(|field| match *field {
                Operand::Int(number) => check_int(number),
                Operand::Constant(other) if other.as_bits() < id.as_bits() => Ok(()),
                _ => Err(Violation::NotEarlier("constant")),
            })
        }
        Constant::Closure(function) => check_closure(module, *function, 0),
        _ => Ok(()),
    }
}

fn check_site(module: &Module, id: SiteId, site: &Site) -> Check {
    let has_names = module.names.is_valid(site.file) && module.names.is_valid(site.function);
    require(has_names, Violation::Unknown("name"))?;
    let is_ordered = site.inlined_at.is_none_or(|call| call.as_bits() < id.as_bits());
    require(is_ordered, Violation::NotEarlier("site"))
}

/// Gives the size of the function's frame.
pub(super) fn check_function(module: &Module, id: FunctionId) -> Result<u32, Located> {
    let (function, results) = (&module.functions[id], module.results(id));
    let outline = check_signature(module, id).and_then(|()| check_outline(module, function));
    let mut frame_size = outline.map_err(|violation| (None, violation))?;
    for (index, instruction) in (0..).zip(&function.code) {
        let size = check_operands(module, function, instruction)
            .and_then(|size| check_instruction(module, instruction).and(Ok(size)))
            .and_then(|size| Ok(check_results(module, results, instruction)?.max(size)));
        frame_size = frame_size.max(size.map_err(|violation| (Some(Label(index)), violation))?);
    }
    Ok(frame_size)
}

/// Only a direct call reads a signature, so no closure and no start of a run may lead to one.
fn check_signature(module: &Module, id: FunctionId) -> Check {
    let Some(Signature { parameters, results }) = module.signatures.get(&id) else { return Ok(()) };
    let function = &module.functions[id];
    let is_only_called = function.convention == Convention::Direct && id.as_bits() != 0;
    let fits = parameters.len() as u64 == function.arguments();
    require(is_only_called && fits && results.len() <= MAX_RESULTS as usize, Violation::Signature)
}

/// Checks that whatever returns gives what its caller waits for, in a function with `results`. A
/// continuation takes one value. Gives the registers that a call's results need.
fn check_results(
    module: &Module,
    results: &[Representation],
    instruction: &Instruction,
) -> Check<u32> {
    use Instruction::*;
    let agrees = match *instruction {
        CallMany { function, window } => {
            let count = module.results(function).len() as u64;
            require(count > 0, Violation::Results)?;
            return check_registers(u64::from(window.base) + 1 + count);
        }
        Call { function, .. } => module.results(function).is_empty(),
        TailCall { function, .. } => module.results(function) == results,
        ReturnMany { results: Leading(count) } => count > 0 && count as usize == results.len(),
        Return { .. } | TailApply { .. } | TailApplyTupled { .. } | Continuation { .. } => {
            results.is_empty()
        }
        _ => true,
    };
    require(agrees, Violation::Results).and(Ok(0))
}

/// Checks all but the instructions, and gives the registers that arguments and handlers need.
fn check_outline(module: &Module, function: &Function) -> Check<u32> {
    check_arity(function.convention, function.parameters)?;
    let last = function.code.last();
    require(last.is_some_and(|last| last.flow() == Flow::Leaves), Violation::RunsOffEnd)?;

    let mut registers = function.arguments();
    let mut covered = 0;
    for handler in &function.handlers {
        let (Label(start), Label(end)) = (handler.start, handler.end);
        require(covered <= start && start <= end, Violation::HandlerOrder)?;
        require(end as usize <= function.code.len(), Violation::Unknown("label"))?;
        check_label(function, handler.target)?;
        covered = end;
        registers = registers.max(u64::from(handler.packet) + 1);
    }

    require(function.lines.is_sorted_by_key(|(start, _)| start.0), Violation::LineOrder)?;
    for &(Label(start), site) in &function.lines {
        require(start as usize <= function.code.len(), Violation::Unknown("label"))?;
        require(module.sites.is_valid(site), Violation::Unknown("site"))?;
    }
    check_registers(registers)
}

/// Gives the registers that the instruction needs.
fn check_operands(module: &Module, function: &Function, instruction: &Instruction) -> Check<u32> {
    let mut result = Ok(0);
    instruction.for_each_mention(|mention| {
        result = result.and_then(|most| Ok(check_mention(module, function, mention)?.max(most)));
    });
    check_registers(result?)
}

#[inline]
fn check_mention(module: &Module, function: &Function, mention: Mention) -> Check<u64> {
    let check = match mention {
        Mention::Reads(register, _) | Mention::Writes(register, _) => {
            return Ok(u64::from(register) + 1);
        }
        Mention::Window(window) => return Ok(u64::from(window.base) + 1 + u64::from(window.count)),
        Mention::Leading(Leading(count)) => return Ok(u64::from(count)),
        Mention::Int(number) => check_int(number),
        Mention::Label(label) => check_label(function, label),
        Mention::Function(id) => callee(module, id).map(drop),
        Mention::Constant(id) => {
            require(module.constants.is_valid(id), Violation::Unknown("constant"))
        }
        Mention::Host(id) => {
            require(module.hosts.is_valid(id), Violation::Unknown("host function"))
        }
        Mention::Global(id) => require(module.globals.is_valid(id), Violation::Unknown("global")),
    };
    check.and(Ok(0))
}

/// The rules that relate one operand to another, or belong to one opcode.
fn check_instruction(module: &Module, instruction: &Instruction) -> Check {
    use Instruction::*;
    match *instruction {
        Block { tag, .. } | JumpTag { tag, .. } | JumpNotTag { tag, .. } => check_tag(tag),
        Closure { function, ref captures, .. } => check_closure(module, function, captures.len()),
        Call { function, window: Window { count: given, .. }, .. }
        | CallMany { function, window: Window { count: given, .. } }
        | TailCall { function, arguments: Leading(given) } => {
            let expected = callee(module, function)?.arguments();
            require(u64::from(given) == expected, Violation::Arguments { expected, given })
        }
        Apply { window: Window { count, .. }, .. }
        | TailApply { arguments: Leading(count), .. } => check_arity(Convention::Curried, count),
        ApplyTupled { window: Window { count, .. }, .. }
        | TailApplyTupled { arguments: Leading(count), .. } => {
            check_arity(Convention::Tupled, count)
        }
        _ => Ok(()),
    }
}

fn callee(module: &Module, id: FunctionId) -> Check<&Function> {
    module.functions.get(id).ok_or(Violation::Unknown("function"))
}

fn check_closure(module: &Module, id: FunctionId, given: usize) -> Check {
    let &Function { convention, captures: expected, .. } = callee(module, id)?;
    require(convention != Convention::Direct, Violation::DirectClosure)?;
    require(given == expected as usize, Violation::Captures { expected, given })
}

fn check_arity(convention: Convention, count: u32) -> Check {
    let is_allowed = match convention {
        Convention::Direct => true,
        Convention::Curried => (1..=MAX_CURRIED).contains(&count),
        Convention::Tupled => (2..=MAX_TUPLED).contains(&count),
    };
    require(is_allowed, Violation::Arity(count))
}

fn check_registers(count: u64) -> Check<u32> {
    require(count <= u64::from(MAX_REGISTERS), Violation::TooManyRegisters).and(Ok(count as u32))
}

fn check_label(function: &Function, Label(index): Label) -> Check {
    require((index as usize) < function.code.len(), Violation::Unknown("label"))
}

fn check_int(number: i64) -> Check {
    require((number << 1) >> 1 == number, Violation::IntRange(number))
}

fn check_tag(tag: u32) -> Check {
    require(tag <= MAX_TAG, Violation::TagRange(tag))
}
