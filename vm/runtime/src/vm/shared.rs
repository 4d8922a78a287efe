//! The shared globals, as the owner of a machine sees them between runs.
//!
//! A slot that nothing has written holds `()`, which is also the integer 0.

use miniml_host::shape::Shape;
use miniml_host::show::{self, ShowError};

use super::Vm;
use crate::memory::Value;
use crate::ops::Inspector;

impl Vm {
    /// What a slot holds, if that is a small integer.
    pub fn shared_int(&self, slot: u32) -> Option<i64> {
        let value = self.shared(slot);
        value.is_int().then(|| value.as_int())
    }

    /// What a slot holds, in Standard ML's notation. What is left of the fuel pays for it.
    pub fn show_shared(
        &mut self,
        slot: u32,
        shape: &Shape,
        options: &show::Options,
    ) -> Result<String, ShowError> {
        let value = self.shared(slot);
        show::value(&Inspector::default(), value.into(), shape, options, &mut self.state.host.meter)
    }

    pub fn copy_shared(&mut self, from: u32, to: u32) {
        let value = self.shared(from);
        let fresh = || self.state.immortal.new_globals(1)[0];
        let target = *self.loader.shared_globals.entry(to).or_insert_with(fresh);
        self.state.heap.store_at_rest(target, value);
    }

    /// Lets go of what a slot holds.
    pub fn clear_shared(&mut self, slot: u32) {
        if let Some(global) = self.loader.shared_globals.get(&slot) {
            global.clear();
        }
    }

    fn shared(&self, slot: u32) -> Value {
        self.loader.shared_globals.get(&slot).map_or(Value::UNIT, |global| global.get())
    }
}
