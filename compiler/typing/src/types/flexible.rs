//! Flexible records: the types of `{a, ...}` and `#a` while the other labels are unknown.
//!
//! A function over a flexible record may be polymorphic in the types of the fields, but not in
//! their labels, as it is compiled once. So each instance has fields of its own, and all instances
//! share one *spine*, which learns the row from whichever of them first meets a whole record.

use std::collections::BTreeMap;
use std::mem;

use cranelift_entity::{PrimaryMap, entity_impl};
use miniml_syntax::Span;

use super::unify::{Done, Unified};
use super::{Clash, Head, Label, Row, Type, TypeList, Types};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FlexibleId(u32);
entity_impl!(FlexibleId, "flexible");

#[derive(Clone, Copy, PartialEq, Eq)]
struct SpineId(u32);
entity_impl!(SpineId, "spine");

#[derive(Clone, Copy)]
enum Spine {
    Unknown,
    Known(Row),
    SameAs(SpineId),
}

#[derive(Clone)]
pub struct Flexible<'a> {
    fields: BTreeMap<Label<'a>, Type>,
    spine: SpineId,
    span: Span,
    pub equality: bool,
}

#[derive(Default)]
pub struct Flexibles<'a> {
    pub records: PrimaryMap<FlexibleId, Flexible<'a>>,
    spines: PrimaryMap<SpineId, Spine>,
    /// Those made since the last call of [`Types::settle_flexible_records`].
    open: Vec<Type>,
}

/// A flexible record that its context did not turn into a whole one.
pub enum Unsettled<'a> {
    Unknown { span: Span, ty: Type },
    MissingField { span: Span, label: Label<'a> },
}

impl<'a> Types<'a> {
    /// The type of a record that has at least these fields.
    pub fn flexible(&mut self, fields: BTreeMap<Label<'a>, Type>, span: Span) -> Type {
        let spine = self.flexibles.spines.push(Spine::Unknown);
        self.flexible_node(Flexible { fields, spine, span, equality: false })
    }

    fn flexible_node(&mut self, record: Flexible<'a>) -> Type {
        self.spend(record.fields.len());
        let id = self.flexibles.records.push(record);
        let ty = self.leaf(Head::Flexible(id));
        self.flexibles.open.push(ty);
        ty
    }

    /// An instance of a quantified flexible record, given the instances of its known fields.
    pub(super) fn flexible_instance(&mut self, id: FlexibleId, fields: &[Type]) -> Type {
        let mut record = self.flexibles.records[id].clone();
        record.fields.values_mut().zip(fields).for_each(|(field, &copy)| *field = copy);
        self.flexible_node(record)
    }

    pub fn known_fields(&self, id: FlexibleId) -> impl Iterator<Item = (Label<'a>, Type)> {
        self.flexibles.records[id].fields.iter().map(|(&label, &ty)| (label, ty))
    }

    /// The representative of a record's spine, and its row if that is known.
    fn spine(&mut self, id: FlexibleId) -> (SpineId, Option<Row>) {
        let spines = &mut self.flexibles.spines;
        let mut spine = self.flexibles.records[id].spine;
        loop {
            match spines[spine] {
                Spine::Unknown => return (spine, None),
                Spine::Known(row) => return (spine, Some(row)),
                Spine::SameAs(next) => {
                    if let further @ Spine::SameAs(_) = spines[next] {
                        spines[spine] = further;
                    }
                    spine = next;
                }
            }
        }
    }

    /// Unifies two record types, of which at least one is flexible.
    pub(super) fn unify_flexible(
        &mut self,
        expected: Type,
        found: Type,
        done: &mut Done,
    ) -> Unified<'a> {
        let known = |ty| match self.head(ty) {
            Head::Flexible(id) => self.flexibles.records[id].fields.len(),
            _ => usize::MAX,
        };
        let swapped = known(expected) > known(found);
        let (lesser, greater) = if swapped { (found, expected) } else { (expected, found) };
        let lesser = self.expand(lesser);
        let Head::Flexible(id) = self.nodes[lesser].head else { return Ok(()) };
        let common = match self.head(greater) {
            Head::Flexible(other) => self.merge(id, other, greater)?,
            Head::Record(row) => self.fields_in(id, row, greater)?,
            _ => return Ok(()),
        };
        for (own, other) in common {
            let (expected, found) = if swapped { (other, own) } else { (own, other) };
            self.unify_with(expected, found, done)?;
        }
        if self.find(lesser) != lesser {
            // Only if it occurs in one of the fields can the record have been bound by now.
            return Err(Clash::Circular);
        }
        if !self.join_spines(id, greater) {
            return Err(Clash::Different { expected, found });
        }
        self.bind(lesser, self.flexibles.records[id].equality, greater)
    }

    /// Pairs the known fields of a flexible record with those of a whole one.
    fn fields_in(
        &self,
        id: FlexibleId,
        row: Row,
        record: Type,
    ) -> Result<Vec<(Type, Type)>, Clash<'a>> {
        let pair = |(label, own)| match self.position(row, label) {
            Some(index) => Ok((own, self.parts(record)[index as usize])),
            None => Err(Clash::MissingField { label, record }),
        };
        self.known_fields(id).map(pair).collect()
    }

    /// Adds the fields of `id` to `other`, which is `target`, and pairs those that both have.
    fn merge(
        &mut self,
        id: FlexibleId,
        other: FlexibleId,
        target: Type,
    ) -> Result<Vec<(Type, Type)>, Clash<'a>> {
        let target = self.expand(target);
        let mut common = Vec::new();
        for (label, own) in self.known_fields(id).collect::<Vec<_>>() {
            self.start_walk();
            self.lower(own, self.nodes[target].level, Some(target))?;
            if self.flexibles.records[other].equality {
                self.require_equality(own)?;
            }
            common.push((own, *self.flexibles.records[other].fields.entry(label).or_insert(own)));
        }
        Ok(common)
    }

    /// Makes the labels of `id` those of `record`, unless they are known to differ.
    fn join_spines(&mut self, id: FlexibleId, record: Type) -> bool {
        let (spine, row) = self.spine(id);
        let (other, other_row) = match self.head(record) {
            Head::Flexible(other) => self.spine(other),
            Head::Record(row) => (spine, Some(row)),
            _ => return true,
        };
        if let (Some(row), Some(other_row)) = (row, other_row) {
            return row == other_row;
        }
        self.flexibles.spines[spine] = Spine::SameAs(other);
        self.flexibles.spines[other] = row.or(other_row).map_or(Spine::Unknown, Spine::Known);
        true
    }

    /// Where the first open flexible record is written whose labels nothing has told yet.
    pub fn unknown_record(&mut self) -> Option<Span> {
        (0..self.flexibles.open.len()).find_map(|index| {
            let Head::Flexible(id) = self.head(self.flexibles.open[index]) else { return None };
            self.spine(id).1.is_none().then(|| self.flexibles.records[id].span)
        })
    }

    /// Ends the context of every open flexible record: each becomes a whole record, or an error.
    pub fn settle_flexible_records(&mut self) -> Vec<Unsettled<'a>> {
        let mut unsettled = Vec::new();
        let mut reported = Vec::new();
        for ty in mem::take(&mut self.flexibles.open) {
            let ty = self.find(ty);
            let Head::Flexible(id) = self.nodes[ty].head else { continue };
            let span = self.flexibles.records[id].span;
            match self.spine(id) {
                (_, Some(row)) => unsettled.extend(self.complete(ty, id, row).err()),
                (spine, None) if unsettled.len() < 100 && !reported.contains(&spine) => {
                    reported.push(spine);
                    let fields = self.children(ty);
                    let likeness = self.flexible_instance(id, &fields);
                    unsettled.push(Unsettled::Unknown { span, ty: likeness });
                }
                (_, None) => {}
            }
            if self.find(ty) == ty {
                self.nodes[ty].link.set(Type::ERROR);
            }
        }
        self.flexibles.open.clear();
        unsettled
    }

    /// Gives a flexible record the rest of its row, with a new variable for each unknown field.
    fn complete(&mut self, ty: Type, id: FlexibleId, row: Row) -> Result<(), Unsettled<'a>> {
        let Flexible { fields, span, equality, .. } = self.flexibles.records[id].clone();
        if let Some(&label) = fields.keys().find(|&&label| self.position(row, label).is_none()) {
            return Err(Unsettled::MissingField { span, label });
        }
        if self.exhausted() {
            return Ok(());
        }
        let level = self.nodes[ty].level;
        let labels = self.labels(row);
        let field = |label| {
            let known = fields.get(label).copied();
            known.unwrap_or_else(|| self.node(Head::Var { equality }, level, &[]))
        };
        let parts: TypeList = labels.iter().map(field).collect();
        let record = self.record(row, &parts);
        self.nodes[ty].link.set(record);
        Ok(())
    }
}
