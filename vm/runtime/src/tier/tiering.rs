//! The machine's side of its dealings with a tier: it gives notices, and installs entries.

use std::time::Duration;

use miniml_bytecode::{FunctionId, Label};

use super::layout::WORD;
use super::{
    Address, Door, Entry, EntryKind, Gates, Listing, LoadedModule, Patience, RETURNS_PER_NOTICE,
    Tier,
};
use crate::code::{Pc, ReturnAddress};
use crate::ops::Count;

/// A door that the running machine has come to.
pub struct Notice<'a> {
    /// The same for all the doors of one function, and for no other.
    pub key: Address,
    pub door: Door,
    function: FunctionId,
    module: &'a LoadedModule,
    unusual: &'a Marks,
}

impl Notice<'_> {
    /// The function. Its ops are listed as they are now, so ask before any entry to it is finished.
    pub fn listing(&self) -> Option<Listing> {
        // SAFETY: a notice is only lent, by the machine that has the module.
        unsafe { self.module.list(self.function) }
    }

    /// Listing the function takes time in proportion to this.
    pub fn length(&self) -> usize {
        self.module.length(self.function)
    }

    /// Whether the op at an address may have taken its uncommon path.
    pub fn is_unusual(&self, op: Address) -> bool {
        self.unusual.0[Marks::index(op)]
    }

    /// Whether a frame that waits at a return address may have been copied back from the heap.
    pub fn is_thrown_to(&self, return_address: Address) -> bool {
        self.is_unusual(return_address - WORD as Address)
    }
}

/// A set of ops, which may seem to have more than were put in it.
struct Marks([bool; 4096]);

impl Marks {
    #[inline(always)]
    fn index(op: Address) -> usize {
        op as usize / WORD % size_of::<Self>()
    }
}

/// A machine's tier, if it has one, and the modules that the tier may compile.
pub struct Tiering {
    tier: Option<Box<dyn Tier>>,
    pub(crate) gates: Gates,
    /// In order of address.
    modules: Vec<LoadedModule>,
    returns_left: u32,
    unusual: Marks,
}

impl Tiering {
    pub(crate) fn new(tier: Option<Box<dyn Tier>>) -> Self {
        let gates = tier.as_ref().map_or(Gates::NONE, |tier| tier.gates());
        let (returns_left, unusual) = (RETURNS_PER_NOTICE, Marks([false; _]));
        Self { tier, gates, modules: Vec::new(), returns_left, unusual }
    }

    pub(crate) fn is_on(&self) -> bool {
        self.tier.is_some()
    }

    pub(crate) fn effort(&self) -> (u64, Duration) {
        self.tier.as_ref().map(|tier| tier.effort()).unwrap_or_default()
    }

    /// The op for a head. The fused sequences have it, so a machine with no tier may too.
    pub(crate) fn count(&mut self, head: Label) -> Option<Count> {
        let left = self.tier.as_mut().map_or(u32::MAX, |tier| tier.first_patience());
        (self.is_on() || cfg!(any(threaded, feature = "count-ops")))
            .then(|| Count::new(head, left, self.gates.interpret_head))
    }

    pub(crate) fn admit(&mut self, module: LoadedModule) {
        let index = self.modules.partition_point(|other| other.start() < module.start());
        self.modules.insert(index, module);
    }

    /// Notes that an op has taken a path which native code has only where it is needed.
    #[inline(always)]
    pub(crate) fn note_unusual(&mut self, op: Pc) {
        self.unusual.0[Marks::index(op.to_bits())] = true;
    }

    #[inline(always)]
    pub(crate) fn note_thrown_to(&mut self, address: ReturnAddress) {
        self.unusual.0[Marks::index(address.pc().to_bits() - WORD as Address)] = true;
    }

    /// Counts a return from native code to the interpreter, unless a notice is due.
    #[inline(always)]
    pub(crate) fn count_return(&mut self) -> bool {
        self.returns_left.checked_sub(1).map(|left| self.returns_left = left).is_none()
    }

    #[inline(never)]
    pub(crate) fn notice_return(&mut self, pc: Pc) {
        self.returns_left = RETURNS_PER_NOTICE;
        self.notice(pc, |module, function| Door::Return(module.label_at(function, pc.to_bits())));
    }

    pub(crate) fn notice_head(&mut self, pc: Pc, head: Label) -> Patience {
        self.notice(pc, |_, _| Door::Head(head)).unwrap_or(Patience::ENDLESS)
    }

    /// Tells the tier of the door at `pc`, if it may compile that, and installs what it has finished.
    fn notice(
        &mut self,
        pc: Pc,
        door: impl FnOnce(&LoadedModule, FunctionId) -> Door,
    ) -> Option<Patience> {
        let before = self.modules.partition_point(|module| module.start() <= pc.to_bits());
        let module = self.modules[..before].last()?;
        let (function, key) = module.function_at(pc.to_bits())?;
        let notice =
            Notice { key, door: door(module, function), function, module, unusual: &self.unusual };
        let mut finished = Vec::new();
        let patience = self.tier.as_mut()?.notice(notice, &mut finished);
        // SAFETY: by the contract of `Tier`.
        finished.into_iter().for_each(|entry| unsafe { self.install(entry) });
        Some(patience)
    }

    /// # Safety
    /// The entry must be right for a head or a return address of this machine, as its kind says.
    unsafe fn install(&self, Entry { at, native, kind }: Entry) {
        // SAFETY: the caller's promise. No return point is borrowed while a notice is given.
        unsafe {
            let pc = Pc::from_bits(at);
            match kind {
                EntryKind::Door(Door::Head(_)) => pc.operands::<Count>().open(native),
                EntryKind::Door(Door::Return(_)) => {
                    ReturnAddress::new(pc).change_point(|point| point.native = native);
                    pc.set_handler(self.gates.enter_at_return);
                }
                EntryKind::Resume => {
                    ReturnAddress::new(pc).change_point(|point| point.resume = native)
                }
                EntryKind::StubHead => pc.operands::<Count>().native.set(native),
                EntryKind::StubReturn => {
                    ReturnAddress::new(pc).change_point(|point| point.native = native)
                }
            }
        }
    }
}
