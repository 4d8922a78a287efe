//! Finds what a module's ids stand for in one machine.

use cranelift_entity::PrimaryMap;
use miniml_bytecode::{
    Constant, ConstantId, Convention, Function, FunctionId, Global, GlobalId, HostId, Instruction,
    Module, Operand,
};
use miniml_host::{BigInt, BuiltinException, Host, Linked};
use rustc_hash::FxHashMap;

use super::LoadError;
use crate::code::Pc;
use crate::machine::State;
use crate::memory::{Immortal, Kind, Place, Room, Stamp, Value, words_for_bytes};

pub struct Links {
    pub constants: PrimaryMap<ConstantId, Value>,
    pub globals: PrimaryMap<GlobalId, Place>,
    pub hosts: PrimaryMap<HostId, Linked>,
}

impl Links {
    /// The constant closures lack their entries until [`Self::set_entries`].
    pub fn new(
        module: &Module,
        state: &mut State,
        shared: &mut FxHashMap<u32, Place>,
    ) -> Result<Self, LoadError> {
        let hosts = link_hosts(module, &state.host)?;
        let constants = build_constants(module, state)?;
        Ok(Self { constants, globals: link_globals(module, &mut state.immortal, shared), hosts })
    }

    /// # Safety
    /// `entry` must give the entry of each function.
    pub unsafe fn set_entries(&self, module: &Module, entry: impl Fn(FunctionId) -> Pc) {
        for (id, constant) in &module.constants {
            if let (Constant::Closure(function), Some(closure)) =
                (constant, self.constants[id].as_object())
            {
                // SAFETY: the caller's promise; and the constant is a closure of that function.
                unsafe { closure.set_entry(entry(*function)) };
            }
        }
    }
}

/// That of the closures of `function`, which the verifier has found to have some.
pub fn closure_stamp(function: &Function) -> Stamp {
    let kind = if function.convention == Convention::Tupled { Kind::Tupled } else { Kind::Curried };
    Stamp::new(kind, function.parameters)
}

fn link_hosts(module: &Module, host: &Host) -> Result<PrimaryMap<HostId, Linked>, LoadError> {
    let link = |name: &String| {
        Linked::find(host, name).ok_or_else(|| LoadError::UnknownHost(name.clone()))
    };
    let hosts: PrimaryMap<_, _> = module.hosts.values().map(link).collect::<Result<_, _>>()?;
    for instruction in module.functions.values().flat_map(|function| &function.code) {
        let (function, given) = match *instruction {
            Instruction::Host { function, ref arguments, .. } => (function, arguments.len()),
            Instruction::RealHost { function, .. } => match hosts[function] {
                Linked::Host(linked) => (function, linked.arity().clamp(1, 2)),
                Linked::Intrinsic(_) => {
                    return Err(LoadError::UnknownHost(module.hosts[function].clone()));
                }
            },
            _ => continue,
        };
        let arity = hosts[function].arity();
        if arity != given {
            return Err(LoadError::HostArity {
                name: module.hosts[function].clone(),
                arity,
                given,
            });
        }
    }
    Ok(hosts)
}

fn link_globals(
    module: &Module,
    immortal: &mut Immortal,
    shared: &mut FxHashMap<u32, Place>,
) -> PrimaryMap<GlobalId, Place> {
    let fresh = immortal.new_globals(module.globals.len());
    let link = |(global, &fresh): (&Global, &Place)| match global {
        Global::Private => fresh,
        Global::Shared(number) => *shared.entry(*number).or_insert(fresh),
    };
    module.globals.values().zip(fresh).map(link).collect()
}

fn build_constants(
    module: &Module,
    state: &mut State,
) -> Result<PrimaryMap<ConstantId, Value>, LoadError> {
    let mut room = state.immortal.reserve(module.constants.values().map(most_words).sum());
    let mut values = PrimaryMap::with_capacity(module.constants.len());
    for constant in module.constants.values() {
        // SAFETY: the words were counted, and the fields are constants. A closure's entry is set
        // before any code runs.
        let value = unsafe {
            match constant {
                Constant::String(bytes) => room.string(bytes),
                Constant::Real(number) => room.real(*number),
                Constant::Big(bytes) => room.big(&BigInt::from_signed_bytes_le(bytes)),
                Constant::Block { tag, fields } => {
                    let block =
                        room.open(Stamp::new(Kind::Block, *tag).with_fields(fields.len() as u32));
                    fields.iter().for_each(|field| room.push(constant_field(*field, &values)));
                    block
                }
                Constant::Closure(id) => {
                    room.block(closure_stamp(&module.functions[*id]), [Value::UNIT])
                }
                Constant::BuiltinException(name) => match BuiltinException::named(name) {
                    Some(exception) => state.stubs.name(exception),
                    None => return Err(LoadError::UnknownException(name.clone())),
                },
            }
        };
        values.push(value);
    }
    Ok(values)
}

fn constant_field(field: Operand, earlier: &PrimaryMap<ConstantId, Value>) -> Value {
    match field {
        Operand::Int(number) => Value::int(number),
        Operand::Constant(id) => earlier[id],
        Operand::Register(_) => unreachable!("the verifier allows no register in a constant"),
    }
}

fn most_words(constant: &Constant) -> usize {
    match constant {
        Constant::String(bytes) | Constant::Big(bytes) => words_for_bytes(bytes.len()),
        Constant::Real(_) => Room::REAL_WORDS,
        Constant::Block { fields, .. } => 1 + fields.len(),
        Constant::Closure(_) => 2,
        Constant::BuiltinException(_) => 0,
    }
}
