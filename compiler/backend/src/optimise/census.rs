//! Counts how each variable is used, and finds the calls of each function.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::ir::*;

pub type Calls = SmallVec<[CallSite; 2]>;

#[derive(Clone, Default)]
pub struct Census {
    /// In the order of [`Program::all_functions`].
    pub functions: Vec<FuncId>,
    pub uses: SecondaryMap<Var, u32>,
    /// The function that binds each variable.
    pub owner: SecondaryMap<Var, FuncId>,
    /// The known calls of each function.
    pub calls: SecondaryMap<FuncId, Calls>,
    /// The function and the block in which each is defined.
    pub parent: SecondaryMap<FuncId, FuncId>,
    pub defined_in: SecondaryMap<FuncId, BlockId>,
    /// Each function's range of `functions`: itself, and those nested in it.
    extent: SecondaryMap<FuncId, (usize, usize)>,
}

#[derive(Clone, Copy)]
pub struct CallSite {
    pub caller: FuncId,
    pub block: BlockId,
}

impl Census {
    pub fn take(program: &Program) -> Self {
        let (mut census, mut pending) = (Self::default(), vec![program.main]);
        while let Some(function) = pending.pop() {
            census.extent[function] = (census.functions.len(), census.functions.len() + 1);
            census.functions.push(function);
            for &block in &program.functions[function].blocks {
                census.count(program, function, block, &mut pending);
            }
        }
        for &function in census.functions[1..].iter().rev() {
            let (parent, end) = (census.parent[function], census.extent[function].1);
            census.extent[parent].1 = census.extent[parent].1.max(end);
        }
        census
    }

    /// Adds the functions that the block defines to `pending`.
    fn count(
        &mut self,
        program: &Program,
        function: FuncId,
        id: BlockId,
        pending: &mut Vec<FuncId>,
    ) {
        let block = &program.blocks[id];
        block.params.iter().for_each(|&param| self.owner[param] = function);
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(Let { var, args, .. }) => {
                    self.owner[*var] = function;
                    vars(args).for_each(|var| self.uses[var] += 1);
                }
                Stmt::Functions(group) => {
                    for &nested in group {
                        (self.parent[nested], self.defined_in[nested]) = (function, id);
                        self.owner[program.functions[nested].var] = function;
                        pending.push(nested);
                    }
                }
            }
        }
        vars(&block.exit.args).for_each(|var| self.uses[var] += 1);
        if block.exit.kind == ExitKind::Call(Callee::Known)
            && let Some(callee) = program.named_function(block.exit.args[0])
        {
            self.calls[callee].push(CallSite { caller: function, block: id });
        }
    }

    /// Whether the function is used other than by being called.
    pub fn escapes(&self, program: &Program, function: FuncId) -> bool {
        self.uses[program.functions[function].var] as usize > self.calls[function].len()
    }

    /// Whether `inner` is `outer` or is nested in it.
    pub fn encloses(&self, outer: FuncId, inner: FuncId) -> bool {
        let (start, end) = self.extent[outer];
        (start..end).contains(&self.extent[inner].0)
    }
}
