//! The tables of the module being built. Each entry is made when code first mentions it.

use cranelift_entity::EntityRef;
use miniml_bytecode::{
    self as bytecode, ConstantId, FunctionId, GlobalId, HostId, NameId, Operand,
};
use miniml_syntax::{Origin, SourceMap};
use rustc_hash::FxHashMap;

use crate::ir::*;

pub struct Tables<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    pub module: bytecode::Module,
    /// The functions mentioned so far; the first of them are in the module.
    mentioned: Vec<FuncId>,
    functions: FxHashMap<FuncId, FunctionId>,
    constants: FxHashMap<ConstId, ConstantId>,
    globals: FxHashMap<GlobalId, GlobalId>,
    hosts: FxHashMap<HostName, HostId>,
    sites: FxHashMap<bytecode::Site, bytecode::SiteId>,
    names: FxHashMap<&'a str, NameId>,
}

impl<'a> Tables<'a> {
    pub fn new(program: &'a Program, sources: &'a SourceMap) -> Self {
        let (module, mentioned, functions, constants, globals, hosts, sites, names) =
            Default::default();
        Self {
            program,
            sources,
            module,
            mentioned,
            functions,
            constants,
            globals,
            hosts,
            sites,
            names,
        }
    }

    pub fn function(&mut self, function: FuncId) -> FunctionId {
        *self.functions.entry(function).or_insert_with(|| {
            self.mentioned.push(function);
            FunctionId::new(self.mentioned.len() - 1)
        })
    }

    /// The function that the module takes next.
    pub fn next_function(&self) -> Option<FuncId> {
        self.mentioned.get(self.module.functions.len()).copied()
    }

    pub fn global(&mut self, global: GlobalId) -> GlobalId {
        let add = || self.module.globals.push(self.program.globals[global]);
        *self.globals.entry(global).or_insert_with(add)
    }

    pub fn host(&mut self, name: HostName) -> HostId {
        let add = || self.module.hosts.push(self.program.hosts[name].to_string());
        *self.hosts.entry(name).or_insert_with(add)
    }

    /// The operand for an integer or a constant. A constant's fields are added before it.
    pub fn constant(&mut self, atom: Atom) -> Operand {
        let mut pending = vec![atom];
        while let Some(&top) = pending.last() {
            match top {
                Atom::Const(id) if !self.constants.contains_key(&id) => {
                    let waiting = pending.len();
                    let fields = self.program.constants[id].fields().iter().copied();
                    pending.extend(fields.filter(|&field| self.operand(field).is_none()));
                    if pending.len() == waiting {
                        self.add_constant(id);
                    }
                }
                _ => _ = pending.pop(),
            }
        }
        self.operand(atom).expect("a constant holds only integers and constants")
    }

    fn operand(&self, atom: Atom) -> Option<Operand> {
        match atom {
            Atom::Int(n) => Some(Operand::Int(n)),
            Atom::Const(id) => self.constants.get(&id).copied().map(Operand::Constant),
            Atom::Var(_) | Atom::Real(_) | Atom::Long(_) => None,
        }
    }

    fn add_constant(&mut self, id: ConstId) {
        let constant = &self.program.constants[id];
        let fields = constant.fields().iter().filter_map(|&field| self.operand(field)).collect();
        let entry = match constant {
            Constant::String(bytes) => bytecode::Constant::String(bytes.to_vec()),
            Constant::Real(bits) => bytecode::Constant::Real(f64::from_bits(*bits)),
            Constant::Big(bytes) => bytecode::Constant::Big(bytes.to_vec()),
            Constant::Block(tag, _) => bytecode::Constant::Block { tag: *tag, fields },
            Constant::ExceptionName(_) => bytecode::Constant::Block { tag: 0, fields },
            Constant::Closure(function) => bytecode::Constant::Closure(self.function(*function)),
            Constant::BuiltinException(name) => {
                bytecode::Constant::BuiltinException(name.name().into())
            }
        };
        self.constants.insert(id, self.module.constants.push(entry));
    }

    pub fn site(&mut self, site: SiteId) -> Option<bytecode::SiteId> {
        let site = self.program.sites.get(site)?;
        let inlined_at = self.site(site.inlined_at);
        let Some(location) = self.sources.locate(site.span) else { return inlined_at };
        let entry = bytecode::Site {
            file: self.name(&location.file.name),
            line: location.line,
            column: location.column,
            in_library: location.file.origin == Origin::Library,
            function: self.name(&site.function),
            inlined_at,
        };
        Some(*self.sites.entry(entry).or_insert_with(|| self.module.sites.push(entry)))
    }

    fn name(&mut self, name: &'a str) -> NameId {
        *self.names.entry(name).or_insert_with(|| self.module.names.push(name.into()))
    }
}
