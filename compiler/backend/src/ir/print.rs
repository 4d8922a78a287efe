//! The intermediate form as text, for `miniml dump`.

use std::fmt::{self, Display, Formatter};

use super::*;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for function in self.all_functions() {
            let Function { name, var, blocks, tupled, .. } = &self.functions[function];
            let convention = if *tupled { ", tupled" } else { "" };
            writeln!(out, "fun {function} ({var}: {name}{convention})")?;
            blocks.iter().try_for_each(|&block| self.write_block(out, block))?;
            writeln!(out)?;
        }
        Ok(())
    }
}

impl Program {
    fn write_block(&self, out: &mut Formatter<'_>, id: BlockId) -> fmt::Result {
        let block = &self.blocks[id];
        let handler = block.handler.map(|to| format!(" handle {to}")).unwrap_or_default();
        writeln!(out, "  {id}({}){handler}:", self.list(&atoms(&block.params)))?;
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(Let { var, op, args, .. }) => {
                    writeln!(out, "    {var} = {}({})", self.op(*op), self.list(args))?;
                }
                Stmt::Functions(group) => {
                    writeln!(out, "    define {}", joined(group.iter().map(FuncId::to_string)))?;
                }
            }
        }
        let Exit { kind, args, targets, .. } = &block.exit;
        let arrow = if targets.is_empty() { "" } else { " -> " };
        let targets = joined(targets.iter().map(BlockId::to_string));
        writeln!(out, "    {kind:?}({}){arrow}{targets}", self.list(args))
    }

    fn op(&self, op: Op) -> String {
        match op {
            Op::Field { index, .. } => format!("Field({index})"),
            Op::Host(name, _) => format!("Host({})", self.hosts[name]),
            Op::RealHost(name) => format!("RealHost({})", self.hosts[name]),
            _ => format!("{op:?}"),
        }
    }

    fn list(&self, atoms: &[Atom]) -> String {
        joined(atoms.iter().map(|&atom| match atom {
            Atom::Var(var) => match self.vars[var].function {
                Some(function) => format!("{var}:{}", self.functions[function].name),
                None => var.to_string(),
            },
            Atom::Int(n) => n.to_string(),
            Atom::Real(bits) => format!("{:?}", f64::from_bits(bits)),
            Atom::Long(long) => format!("{long}L"),
            Atom::Const(id) => match &self.constants[id] {
                Constant::String(bytes) => format!("\"{}\"", bytes.escape_ascii()),
                Constant::Real(bits) => format!("boxed {:?}", f64::from_bits(*bits)),
                Constant::Closure(function) => format!("closure {function}"),
                Constant::BuiltinException(exception) => exception.name().to_string(),
                _ => id.to_string(),
            },
        }))
    }
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
