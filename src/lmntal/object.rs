//! Values of the standard modules that one atom holds, whatever their size: arrays, sets and string ports.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::graph::Packed;
use super::label::{Label, Symbols, encode_bytes, encode_number};
use super::reader::Reader;

#[derive(Clone)]
pub enum Object {
    Array(Array),
    Set(Set),
    Reader(Reader),
    Writer(String),
}

#[derive(Clone)]
pub struct Array {
    elements: Vec<Label>,
    bytes: u64,
}

#[derive(Clone, Default)]
pub struct Set {
    /// By a code that is the same exactly for equal elements.
    elements: BTreeMap<Vec<u8>, Rc<Packed>>,
    bytes: u64,
}

impl Array {
    /// `None` if it would take more than `room` bytes.
    pub fn new(length: usize, element: Label, room: u64) -> Option<Array> {
        let bytes = element.bytes().checked_mul(length as u64).filter(|&bytes| bytes <= room)?;
        let mut elements = Vec::new();
        elements.try_reserve_exact(length).ok()?;
        elements.resize(length, element);
        Some(Array { elements, bytes })
    }

    pub fn elements(&self) -> &[Label] {
        &self.elements
    }

    /// Replaces an element, or appends one if `index` is the length.
    pub fn put(&mut self, index: usize, element: Label) {
        self.bytes += element.bytes();
        match self.elements.get_mut(index) {
            Some(old) => self.bytes -= std::mem::replace(old, element).bytes(),
            None => self.elements.push(element),
        }
    }
}

impl Set {
    pub fn elements(&self) -> &BTreeMap<Vec<u8>, Rc<Packed>> {
        &self.elements
    }

    pub fn insert(&mut self, code: Vec<u8>, element: Rc<Packed>) {
        self.elements.entry(code).or_insert_with(|| {
            self.bytes += element.bytes();
            element
        });
    }

    pub fn remove(&mut self, code: &[u8]) {
        self.bytes -= self.elements.remove(code).map_or(0, |element| element.bytes());
    }
}

impl Object {
    /// What the guard `class` calls it.
    pub fn class(&self) -> &'static str {
        match self {
            Object::Array(_) => "array",
            Object::Set(_) => "set",
            Object::Reader(_) | Object::Writer(_) => "port",
        }
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> u64 {
        match self {
            Object::Array(Array { bytes, .. }) | Object::Set(Set { bytes, .. }) => *bytes,
            Object::Reader(reader) => reader.bytes(),
            Object::Writer(text) => text.len() as u64,
        }
    }

    /// The same exactly for equal objects.
    pub fn code(&self) -> Vec<u8> {
        let mut code = Vec::new();
        let kind = match self {
            Object::Array(array) => {
                array.elements.iter().for_each(|element| element.encode(&mut code));
                0
            }
            Object::Set(set) => {
                set.elements.keys().for_each(|element| encode_bytes(element, &mut code));
                1
            }
            Object::Reader(reader) => {
                code.extend(reader.rest());
                2
            }
            Object::Writer(text) => {
                code.extend(text.bytes());
                3
            }
        };
        encode_number(kind, &mut code);
        code
    }

    /// It stops soon after `most` bytes.
    pub fn describe(&self, symbols: &Symbols, most: usize) -> String {
        let atom = |label: &Label| match label {
            Label::Text(text) => format!("{text:?}"),
            _ => symbols.spell(label),
        };
        let member = |element: &Rc<Packed>| match element.root() {
            Some((label, 1)) => atom(label),
            Some((label, _)) => format!("{}(…)", super::quote(&atom(label))),
            None => "{…}".into(),
        };
        let (mut text, parts): (String, Box<dyn Iterator<Item = String>>) = match self {
            Object::Array(array) => ("<".into(), Box::new(array.elements.iter().map(atom))),
            Object::Set(set) => ("<set ".into(), Box::new(set.elements.values().map(member))),
            Object::Reader(_) => return "'<input string>'".into(),
            Object::Writer(_) => return "'<output string>'".into(),
        };
        for (at, part) in parts.enumerate() {
            text.extend([if at == 0 { "" } else { "," }, &part]);
            if text.len() > most {
                break;
            }
        }
        text + ">"
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Object) -> bool {
        self.code() == other.code()
    }
}

impl Eq for Object {}

impl Hash for Object {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.code().hash(state);
    }
}

impl std::fmt::Debug for Object {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.class())
    }
}
