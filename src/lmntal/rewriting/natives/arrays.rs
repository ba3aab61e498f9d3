//! The operations of the module `array`. An array that nothing else holds is changed in place.

use super::{Natives, clamped, storable};
use crate::lmntal::graph::AtomRef;
use crate::lmntal::label::Label;
use crate::lmntal::object::{Array, Object};
use crate::lmntal::rules::native::ArrayOperation;

impl Natives<'_> {
    /// One that fails leaves the graph as it was, and says why.
    pub(super) fn use_array(&mut self, atom: AtomRef, operation: ArrayOperation) -> Result<(), String> {
        let length = elements(&self.operand(atom, 0)).len();
        match operation {
            ArrayOperation::New => {
                let (length, element) = (self.operand(atom, 0), storable(self.operand(atom, 1), "an array")?);
                let refusal = |_| format!("an array cannot have {} elements", self.symbols.spell(&length));
                let length = usize::try_from(clamped(&length)).map_err(refusal)?;
                let Some(array) = Array::new(length, element, self.max_size.saturating_mul(64)) else {
                    self.overflow();
                    return Ok(());
                };
                self.take::<2>(atom);
                self.give(atom, [Label::object(Object::Array(array))]);
            }
            ArrayOperation::Size => {
                let [array] = self.take(atom);
                self.give(atom, [Label::Int(length as i64), array]);
            }
            ArrayOperation::Get => {
                let index = self.index(atom, length)?;
                let [array, _] = self.take(atom);
                self.give(atom, [elements(&array)[index].clone(), array]);
            }
            ArrayOperation::Put => {
                let (index, element) = (self.index(atom, length)?, storable(self.operand(atom, 2), "an array")?);
                let [array, ..] = self.take::<3>(atom);
                self.store(atom, array, index, element);
            }
            ArrayOperation::Push => {
                let element = storable(self.operand(atom, 1), "an array")?;
                let [array, _] = self.take(atom);
                self.store(atom, array, length, element);
            }
        }
        Ok(())
    }

    fn index(&self, atom: AtomRef, length: usize) -> Result<usize, String> {
        let index = self.operand(atom, 1);
        let refusal = || format!("an array of size {length} has no index {}", self.symbols.spell(&index));
        usize::try_from(clamped(&index)).ok().filter(|&index| index < length).ok_or_else(refusal)
    }

    fn store(&mut self, atom: AtomRef, mut array: Label, index: usize, element: Label) {
        if let Some(Object::Array(array)) = self.change(&mut array) {
            array.put(index, element);
        }
        self.give(atom, [array]);
    }
}

fn elements(label: &Label) -> &[Label] {
    if let Some(Object::Array(array)) = label.as_object() { array.elements() } else { &[] }
}
