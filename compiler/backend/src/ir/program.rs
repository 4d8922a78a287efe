//! Adds to a program, and answers questions that span its tables.

use std::mem::take;
use std::rc::Rc;

use super::*;

impl Program {
    pub fn var(&mut self) -> Var {
        self.vars.push(VarData::default())
    }

    /// A binding of a new variable, not yet in any block.
    pub fn binding(&mut self, op: Op, args: &[Atom]) -> Let {
        let var = self.vars.push(VarData::holding(op.gives()));
        Let { var, op, args: args.into(), site: SiteId::NONE }
    }

    /// Appends `op(args)` to a block, and gives its result.
    pub fn append(&mut self, block: BlockId, op: Op, args: &[Atom], site: SiteId) -> Var {
        let binding = Let { site, ..self.binding(op, args) };
        let var = binding.var;
        self.blocks[block].stmts.push(Stmt::Let(binding));
        var
    }

    /// An open block with this many new parameters.
    pub fn block(&mut self, params: usize) -> BlockId {
        let params = (0..params).map(|_| self.var()).collect();
        // A retired block has memory for statements, most likely near that of the last new one.
        let mut stmts =
            self.blocks.next_retired().map(|it| take(&mut it.stmts)).unwrap_or_default();
        stmts.clear();
        self.blocks.push(Block { params, stmts, ..Block::default() })
    }

    /// A new block that passes its `params` parameters on to `target`.
    pub fn edge_to(&mut self, target: BlockId, params: usize) -> BlockId {
        let edge = self.block(params);
        self.blocks[edge].exit = Exit::jump(target, &atoms(&self.blocks[edge].params));
        edge
    }

    /// A function with an open entry block, not yet defined by any statement.
    pub fn function(&mut self, name: Rc<str>, params: usize) -> FuncId {
        let (var, entry, ret) = (self.var(), self.block(params), self.block(1));
        self.blocks[ret].exit = Exit::new(ExitKind::Return, &atoms(&self.blocks[ret].params), &[]);
        let blocks = Vec::new();
        let function = Function { name, var, entry, ret, blocks, tupled: false, captures: None };
        let function = self.functions.push(function);
        self.vars[var].function = Some(function);
        function
    }

    /// As [`Self::function`], taking and giving what `model` does.
    pub fn function_like(&mut self, model: FuncId) -> FuncId {
        let Function { ref name, entry, ret, tupled, .. } = self.functions[model];
        let new = self.function(name.clone(), 0);
        self.functions[new].tupled = tupled;
        let (params, results) = (self.params_like(entry), self.params_like(ret));
        self.blocks[self.functions[new].entry].params = params;
        self.set_results(new, results);
        new
    }

    /// New variables, of the representations of a block's parameters.
    pub fn params_like(&mut self, model: BlockId) -> Params {
        let held = |vars: &Table<Var, VarData>, param: Var| VarData::holding(vars[param].held);
        let params = self.blocks[model].params.iter();
        params.map(|&param| self.vars.push(held(&self.vars, param))).collect()
    }

    pub fn set_results(&mut self, function: FuncId, results: Params) {
        let ret = &mut self.blocks[self.functions[function].ret];
        (ret.exit.args, ret.params) = (atoms(&results), results);
    }

    pub fn results(&self, function: FuncId) -> &[Var] {
        &self.blocks[self.functions[function].ret].params
    }

    /// Whether these are just one value, as a closure gives.
    pub fn is_one_value(&self, vars: &[Var]) -> bool {
        matches!(*vars, [only] if self.vars[only].held == Representation::Value)
    }

    pub fn held(&self, atom: Atom) -> Representation {
        match atom {
            Atom::Var(var) => self.vars[var].held,
            Atom::Int(_) | Atom::Const(_) => Representation::Value,
            Atom::Real(_) => Representation::Real,
            Atom::Long(_) => Representation::Long,
        }
    }

    pub fn params(&self, function: FuncId) -> &[Var] {
        &self.blocks[self.functions[function].entry].params
    }

    /// How many arguments a closure of `function` takes before it runs.
    pub fn arity(&self, function: FuncId) -> usize {
        if self.functions[function].tupled { 1 } else { self.params(function).len() }
    }

    /// The function that `atom` names, if it does.
    pub fn named_function(&self, atom: Atom) -> Option<FuncId> {
        self.vars[atom.var()?].function
    }

    /// The function that an exit calls, if that is known.
    pub fn callee(&self, exit: &Exit) -> Option<FuncId> {
        match exit.kind {
            ExitKind::Call(Callee::Known) => self.named_function(*exit.args.first()?),
            ExitKind::Call(Callee::Direct(function)) => Some(function),
            _ => None,
        }
    }

    pub fn blocks_of(&self, function: FuncId) -> impl DoubleEndedIterator<Item = &Block> {
        self.functions[function].blocks.iter().map(|&block| &self.blocks[block])
    }

    /// Such a function can be merged into a caller only where it is called in tail position.
    pub fn captures_continuation(&self, function: FuncId) -> bool {
        self.blocks_of(function).flat_map(Block::lets).any(|binding| binding.op == Op::Continuation)
    }

    /// `root` and every function nested in it. A function comes before those inside it, and after
    /// those that are defined later beside it: so, but for recursion, after its callers.
    pub fn nested_functions(&self, root: FuncId) -> Vec<FuncId> {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(function) = pending.pop() {
            found.push(function);
            pending.extend(self.blocks_of(function).flat_map(Block::functions));
        }
        found
    }

    /// The number of its blocks and statements.
    pub fn size(&self) -> usize {
        let blocks = self.all_functions().into_iter().flat_map(|f| self.blocks_of(f));
        blocks.map(|block| 1 + block.stmts.len()).sum()
    }

    pub fn all_functions(&self) -> Vec<FuncId> {
        self.nested_functions(self.main)
    }
}
