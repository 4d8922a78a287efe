//! One compilation: a region of a function, to machine code and the entries to it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use miniml_runtime::tier::{Entry, EntryKind, Listing};

use crate::link::{Code, Refusal};
use crate::lower::{Advice, lower};
use crate::region::Region;

/// Cranelift's instructions and values together. A region has fewer unless its branches carry or store
/// a great many registers.
const MOST_SIZE: usize = 24_000;

pub struct Job {
    pub listing: Arc<Listing>,
    pub region: Region,
    /// For each instruction of the function.
    pub advice: Vec<Advice>,
}

pub struct Compiled {
    pub code: Code,
    pub entries: Vec<Entry>,
    pub time: Duration,
}

pub struct Compiler {
    isa: OwnedTargetIsa,
    context: Context,
    jobs: usize,
}

impl Compiler {
    /// Fails on a processor that Cranelift has no code for.
    pub fn new() -> Option<Self> {
        let mut flags = settings::builder();
        for (name, value) in [
            // The optimiser would reuse values across a transfer, which loses them.
            ("opt_level", "none"),
            ("enable_pinned_reg", "true"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).expect("Cranelift has that setting");
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        Some(Self { isa, context: Context::new(), jobs: 0 })
    }

    pub fn compile(&mut self, job: &Job) -> Result<Compiled, Refusal> {
        let started = Instant::now();
        self.context.clear();
        self.jobs += 1;
        let ways_in = lower(job, &mut self.context.func);
        let main = ways_in
            .iter()
            .find(|way| matches!(way.kind, EntryKind::Door(_)))
            .ok_or(Refusal::Unsuitable)?
            .transfer;
        let graph = &self.context.func.dfg;
        if graph.num_insts() + graph.num_values() > MOST_SIZE {
            return Err(Refusal::Unsuitable);
        }
        if let Err(error) = self.context.compile(&*self.isa, &mut ControlPlane::default()) {
            debug_assert!(false, "{error:?}");
            return Err(Refusal::Unsuitable);
        }
        let compiled = self.context.compiled_code().ok_or(Refusal::Unsuitable)?;
        let code = Code::link(compiled, &self.context.func, main, self.jobs)?;
        let entries = ways_in.iter().filter_map(|way| {
            Some(Entry { at: way.at, native: code.after(way.transfer)?, kind: way.kind })
        });
        Ok(Compiled { entries: entries.collect(), code, time: started.elapsed() })
    }
}
