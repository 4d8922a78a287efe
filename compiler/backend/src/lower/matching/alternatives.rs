//! Or-patterns. A row that has one becomes a row for each alternative, so that one branch sorts
//! them all. That copies the row's other tests, so it draws on the match's budget. Past that, the
//! alternatives are a match of their own, which copies nothing.

use std::collections::VecDeque;

use miniml_core::{PatId, PatKind};

use super::{Failure, Lowering, Part, Parts, Row, Tree};
use crate::ir::BlockId;

impl Lowering<'_> {
    fn alternatives(&self, pat: PatId) -> &[PatId] {
        if let PatKind::Or(alternatives) = &self.source.pats[pat].kind { alternatives } else { &[] }
    }

    pub(super) fn is_or(&self, pat: PatId) -> bool {
        !self.alternatives(pat).is_empty()
    }

    /// Spreads the alternatives that `rows` have for `subject`, and says whether it spread any.
    pub(super) fn spread(
        &mut self,
        tree: &mut Tree,
        rows: &mut VecDeque<Row>,
        subject: Part,
    ) -> bool {
        let position = |this: &Self, row: &Row| {
            row.tests.iter().position(|&(part, pat)| part == subject && this.is_or(pat))
        };
        if rows.iter().all(|row| position(self, row).is_none()) {
            return false;
        }
        let (mut pending, mut parts) = (std::mem::take(rows), Parts::default());
        let mut has_spread = false;
        while let Some(mut row) = pending.pop_front() {
            let affordable = position(self, &row).and_then(|at| {
                let alternatives = self.alternatives(row.tests[at].1).to_vec();
                let cost = if row.tests.len() > 1 { alternatives.len() } else { 0 };
                tree.copy_budget = tree.copy_budget.checked_sub(cost)?;
                Some((at, alternatives))
            });
            let Some((at, alternatives)) = affordable else {
                rows.push_back(row);
                continue;
            };
            row.tests.remove(at);
            for &alternative in alternatives.iter().rev() {
                let mut copy = row.clone();
                self.expand(&mut copy, subject, alternative, &mut parts);
                pending.push_front(copy);
            }
            has_spread = true;
        }
        has_spread
    }

    /// Makes the first test of `row`, the or-pattern `pat`, and goes to `retry` if that fails.
    /// Gives what is left of the row.
    pub(super) fn match_alone(
        &mut self,
        mut row: Row,
        subject: Part,
        pat: PatId,
        retry: BlockId,
    ) -> Row {
        let alone = Row { tests: [(subject, pat)].into(), ..Row::default() };
        let mut tree = Tree { leaves: vec![None], copy_budget: 0 };
        self.decide(&mut tree, [alone].into(), Failure::Retry(retry));
        let (leaf, vars) = tree.leaves.pop().flatten().expect("the first alternative can match");
        row.tests.pop_front();
        row.bindings.extend(vars.into_iter().zip(self.enter(leaf)));
        row
    }
}
