//! Hyperlinks. Each end is an atom with one link, whose value says which hyperlink it belongs to.

use smallvec::SmallVec;

use super::{AtomRef, Graph};
use crate::engine::Id;
use crate::lmntal::label::{Functor, Label};

#[derive(Clone)]
pub struct Hyperlink {
    /// Unlike its place in the table, the id is never used again.
    pub id: Id,
    pub attribute: Option<Label>,
    pub ends: SmallVec<[AtomRef; 4]>,
    /// Whether a `uniq` rule has recorded its id, so that no other can stand for it.
    pub is_recorded: bool,
    is_resized: bool,
}

/// The value of an end: its position among the ends, and its hyperlink.
fn value(place: u32, position: usize) -> i64 {
    (position as i64) << 32 | i64::from(place)
}

impl Graph {
    /// `None` also for a hyperlink that a guard has yet to make.
    pub fn hyperlink(&self, label: &Label) -> Option<&Hyperlink> {
        if let Label::Hyperlink(place) = label { self.hyperlinks.get(*place as usize) } else { None }
    }

    /// The whole table. An entry without ends is free to be used again.
    pub fn hyperlinks(&self) -> &[Hyperlink] {
        &self.hyperlinks
    }

    /// The place of the hyperlink that an atom is an end of.
    pub fn hyperlink_of(&self, atom: AtomRef) -> Option<u32> {
        (self.atom(atom).functor == Functor::HYPERLINK).then(|| self.atom(atom).value as u32)
    }

    /// Makes a hyperlink without ends.
    pub fn add_hyperlink(&mut self, attribute: Option<Label>) -> Label {
        let made =
            Hyperlink { id: self.fresh_id(), attribute, ends: SmallVec::new(), is_recorded: false, is_resized: false };
        let place = self.spare_hyperlinks.pop().unwrap_or(self.hyperlinks.len() as u32);
        match self.hyperlinks.get_mut(place as usize) {
            Some(spare) => *spare = made,
            None => self.hyperlinks.push(made),
        }
        self.note_resized(place);
        Label::Hyperlink(place)
    }

    pub fn record_hyperlink(&mut self, place: u32) {
        self.hyperlinks[place as usize].is_recorded = true;
    }

    /// Returns the value of the new end.
    pub(super) fn add_end(&mut self, place: u32, atom: AtomRef) -> i64 {
        self.note_resized(place);
        let ends = &mut self.hyperlinks[place as usize].ends;
        ends.push(atom);
        value(place, ends.len() - 1)
    }

    pub(super) fn remove_end(&mut self, atom: AtomRef) {
        let (place, position) = (self.atom(atom).value as u32, (self.atom(atom).value >> 32) as usize);
        self.note_resized(place);
        let ends = &mut self.hyperlinks[place as usize].ends;
        ends.swap_remove(position);
        if let Some(&moved) = ends.get(position) {
            self.atoms[moved as usize].value = value(place, position);
        }
    }

    /// Makes two hyperlinks one, with the attribute of the first. The ends of the smaller move.
    pub fn merge_hyperlinks(&mut self, first: u32, second: u32) {
        if first == second {
            return;
        }
        let size = |place: u32| self.hyperlinks[place as usize].ends.len();
        let (larger, smaller) = if size(first) >= size(second) { (first, second) } else { (second, first) };
        let attribute = self.hyperlinks[first as usize].attribute.clone();
        if std::mem::replace(&mut self.hyperlinks[larger as usize].attribute, attribute.clone()) != attribute {
            self.hyperlinks[larger as usize].ends.clone().into_iter().for_each(|end| self.touch_end(end));
        }
        self.note_resized(smaller);
        for end in std::mem::take(&mut self.hyperlinks[smaller as usize].ends) {
            self.atoms[end as usize].value = self.add_end(larger, end);
            self.touch_end(end);
        }
    }

    fn touch_end(&mut self, end: AtomRef) {
        self.touch(end);
        self.touch(self.peers(end)[0].atom);
    }

    fn note_resized(&mut self, place: u32) {
        if !std::mem::replace(&mut self.hyperlinks[place as usize].is_resized, true) {
            self.resized.push(place);
        }
    }

    /// The last hyperlink that gained or lost an end. It is freed if it has none left.
    pub fn pop_resized(&mut self) -> Option<u32> {
        let place = self.resized.pop()?;
        let hyperlink = &mut self.hyperlinks[place as usize];
        hyperlink.is_resized = false;
        self.spare_hyperlinks.extend(hyperlink.ends.is_empty().then_some(place));
        Some(place)
    }
}
