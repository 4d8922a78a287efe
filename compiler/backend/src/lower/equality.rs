//! Lowers `=` by what the type checker knows of its operands.
//!
//! A record is compared field by field, so one that is built only to be compared is never built.
//! Deeper data is left to the machine, which walks it faster than bytecode could.

use miniml_core::{Compared, Equality};

use super::Lowering;
use crate::ir::*;

impl Lowering<'_> {
    /// Ends the block with the comparison, and gives the blocks for true and for false.
    pub(super) fn equal(&mut self, equality: Equality, operands: [Atom; 2]) -> [BlockId; 2] {
        let fields: Vec<Compared> = match equality {
            Equality::Whole(how) => return self.equal_whole(how, operands),
            Equality::Record(fields) => fields.into_iter().flatten().collect(),
        };
        let [equal, unequal] = [self.block(0), self.block(0)];
        // Identity saves nothing if every field is compared in one step.
        let is_opaque =
            |atom: &Atom| atom.var().is_some_and(|var| !self.records.contains_key(&var));
        if fields.iter().any(|&how| how != Compared::ByIdentity) && operands.iter().all(is_opaque) {
            let [same, other] = self.test(Test::Same, &operands);
            self.forward(same, equal, &[]);
            self.enter(other);
        }
        let mut order: Vec<u32> = (0..fields.len() as u32).collect();
        order.sort_by_key(|&index| fields[index as usize] == Compared::Structurally);
        for index in order {
            let pair = operands.map(|record| self.field(record, index, fields.len() as u32));
            let [yes, no] = self.equal_whole(fields[index as usize], pair);
            self.forward(no, unequal, &[]);
            self.enter(yes);
        }
        self.close(Exit::jump(equal, &[]));
        [equal, unequal]
    }

    fn equal_whole(&mut self, how: Compared, operands: [Atom; 2]) -> [BlockId; 2] {
        let bare = match how {
            Compared::ByIdentity => return self.test(Test::Same, &operands),
            Compared::AsStrings => return self.test(Test::StringEqual, &operands),
            Compared::Structurally => return self.test(Test::Equal, &operands),
            Compared::AsWord64 => Bare::Word64,
            Compared::AsInt64 => Bare::Int64,
        };
        let longs = operands.map(|operand| self.emit(bare.unboxing(), &[operand]));
        self.test(Test::LongSame, &longs)
    }
}
