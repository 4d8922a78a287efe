//! The flow graph of one function: its order, predecessors and loops.
//!
//! Blocks are known here by their position in reverse postorder. As the graph is reducible, an edge
//! that does not go forward in that order closes a loop, and its target is the loop's header.

use smallvec::SmallVec;

use super::{BlockId, Dominators, FuncId, Program};

impl Program {
    /// Recomputes which blocks a function has, and their positions.
    pub fn order(&mut self, function: FuncId) {
        let entry = self.functions[function].entry;
        let (mut seen, mut postorder, mut path) = (vec![entry], Vec::new(), vec![(entry, 0)]);
        // While searching, a position indexes `seen`; one left from before is told by its mismatch.
        self.blocks[entry].position = 0;
        while let Some((block, visited)) = path.last_mut() {
            let data = &self.blocks[*block];
            // Last target first, so that the first comes next in the order.
            let successor = data.handler.iter().chain(data.exit.targets.iter().rev()).nth(*visited);
            *visited += 1;
            match successor {
                Some(&next) if seen.get(self.blocks[next].position as usize) == Some(&next) => {}
                Some(&next) => {
                    self.blocks[next].position = seen.len() as u32;
                    seen.push(next);
                    path.push((next, 0));
                }
                None => {
                    postorder.push(*block);
                    path.pop();
                }
            }
        }
        postorder.reverse();
        for (position, &block) in (0..).zip(&postorder) {
            self.blocks[block].position = position;
        }
        self.functions[function].blocks = postorder;
    }

    pub fn position(&self, block: BlockId) -> usize {
        self.blocks[block].position as usize
    }

    /// The target of each edge that closes a loop.
    pub fn loop_headers(&self, function: FuncId) -> impl Iterator<Item = BlockId> + '_ {
        self.blocks_of(function).flat_map(|block| {
            block.successors().filter(|&next| self.blocks[next].position <= block.position)
        })
    }
}

pub struct Cfg {
    pub blocks: Vec<BlockId>,
    /// In rising order.
    predecessors: Vec<SmallVec<[u32; 4]>>,
    /// The header of the innermost loop around each block; for a header, around its own loop.
    enclosing: Vec<Option<u32>>,
}

impl Cfg {
    pub fn new(program: &Program, function: FuncId) -> Self {
        let blocks = program.functions[function].blocks.clone();
        let mut predecessors = vec![SmallVec::new(); blocks.len()];
        for block in program.blocks_of(function) {
            for successor in block.successors() {
                predecessors[program.position(successor)].push(block.position);
            }
        }
        let mut cfg = Self { enclosing: vec![None; blocks.len()], blocks, predecessors };
        cfg.find_loops();
        cfg
    }

    /// Walks back from each loop's back edges, inner loops first, stepping over those as a whole.
    fn find_loops(&mut self) {
        let mut outermost = Vec::new();
        for header in (0..self.blocks.len()).rev() {
            let mut pending: Vec<usize> = self.back_edges(header).collect();
            if outermost.is_empty() && !pending.is_empty() {
                outermost.extend(0..self.blocks.len());
            }
            while let Some(mut block) = pending.pop() {
                while outermost[block] != block {
                    outermost[block] = outermost[outermost[block]];
                    block = outermost[block];
                }
                if block > header {
                    outermost[block] = header;
                    self.enclosing[block] = Some(header as u32);
                    pending.extend(self.forward_edges(block));
                }
            }
        }
    }

    pub fn predecessors(&self, block: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.predecessors[block].iter().map(|&from| from as usize)
    }

    pub fn forward_edges(&self, block: usize) -> impl Iterator<Item = usize> + '_ {
        self.predecessors(block).filter(move |&from| from < block)
    }

    pub fn back_edges(&self, block: usize) -> impl Iterator<Item = usize> + '_ {
        self.predecessors(block).filter(move |&from| from >= block)
    }

    pub fn is_header(&self, block: usize) -> bool {
        self.predecessors[block].last().is_some_and(|&from| from as usize >= block)
    }

    /// The header of the innermost loop that holds `block` and does not start at it.
    pub fn enclosing_loop(&self, block: usize) -> Option<usize> {
        self.enclosing[block].map(|header| header as usize)
    }

    /// The header of the innermost loop that holds `block`.
    pub fn innermost_loop(&self, block: usize) -> Option<usize> {
        if self.is_header(block) { Some(block) } else { self.enclosing_loop(block) }
    }

    /// Whether the loop at `header` holds `block`.
    pub fn loop_holds(&self, header: usize, block: usize) -> bool {
        let loops = std::iter::successors(self.innermost_loop(block), |&h| self.enclosing_loop(h));
        loops.take_while(|&around| around >= header).any(|around| around == header)
    }

    /// Adds the function's blocks to `dominators`. An exception counts as leaving a block before
    /// the block binds anything.
    pub fn add_dominators(&self, program: &Program, dominators: &mut Dominators) {
        dominators.add_root(self.blocks[0]);
        for (position, &block) in self.blocks.iter().enumerate().skip(1) {
            let sources = self.forward_edges(position).map(|from| self.blocks[from]).map(|from| {
                let raises = program.blocks[from].handler == Some(block);
                if raises { dominators.parent(from) } else { from }
            });
            if let Some(parent) = sources.reduce(|a, b| dominators.common(a, b)) {
                dominators.add(block, parent);
            }
        }
    }

    /// For each block of the main function, whether it runs at most once.
    pub fn runs_once(&self, program: &Program) -> Vec<bool> {
        let mut after_call = vec![false; self.blocks.len()];
        for (position, &block) in self.blocks.iter().enumerate() {
            let block = &program.blocks[block];
            // A loop may hold a call that comes later in the order.
            if after_call[position] || block.exit.is_call() || self.is_header(position) {
                block.successors().for_each(|next| after_call[program.position(next)] = true);
            }
        }
        let reentered = |block: usize| program.reentrant && after_call[block];
        (0..self.blocks.len()).map(|b| self.innermost_loop(b).is_none() && !reentered(b)).collect()
    }
}
