//! What an atom is called: a number, a string, an object, a hyperlink, or a name with an arity.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::object::Object;
use super::syntax::Name;

/// A name with an arity. All small integers share one, and so does each other kind of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Functor(pub u32);

impl Functor {
    pub const INT: Functor = Functor(0);
    pub const BIG: Functor = Functor(1);
    pub const FLOAT: Functor = Functor(2);
    pub const TEXT: Functor = Functor(3);
    pub const OBJECT: Functor = Functor(4);
    pub const HYPERLINK: Functor = Functor(5);
    /// `X = Y`, which lives only during a firing.
    pub const CONNECTOR: Functor = Functor(6);
    pub const NIL: Functor = Functor(7);
    pub const CONS: Functor = Functor(8);
    /// `+L`.
    pub const PLUS: Functor = Functor(9);
    /// The name of a membrane that has none.
    pub const UNNAMED: Functor = Functor(10);

    /// Whether atoms with this functor differ in their values.
    pub fn is_data(self) -> bool {
        self <= Functor::HYPERLINK
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Int(i64),
    /// Never fits an `Int`.
    Big(Rc<BigInt>),
    /// By its bits.
    Float(u64),
    Text(Rc<String>),
    Object(Rc<Object>),
    /// One end of the hyperlink at this place in the graph's table.
    Hyperlink(u32),
    Symbol(Functor),
}

impl Label {
    pub fn integer(number: BigInt) -> Label {
        number.to_i64().map_or_else(|| Label::Big(Rc::new(number)), Label::Int)
    }

    pub fn float(number: f64) -> Label {
        Label::Float(number.to_bits())
    }

    pub fn text(text: impl Into<String>) -> Label {
        Label::Text(Rc::new(text.into()))
    }

    pub fn object(object: Object) -> Label {
        Label::Object(Rc::new(object))
    }

    pub fn as_object(&self) -> Option<&Object> {
        if let Label::Object(object) = self { Some(object) } else { None }
    }

    /// An object that another label shares is copied first.
    pub fn object_mut(&mut self) -> Option<&mut Object> {
        if let Label::Object(object) = self { Some(Rc::make_mut(object)) } else { None }
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> u64 {
        16 + match self {
            Label::Big(big) => big.bits() / 8,
            Label::Text(text) => text.len() as u64,
            Label::Object(object) => object.bytes(),
            _ => 0,
        }
    }

    pub fn functor(&self) -> Functor {
        match self {
            Label::Int(_) => Functor::INT,
            Label::Big(_) => Functor::BIG,
            Label::Float(_) => Functor::FLOAT,
            Label::Text(_) => Functor::TEXT,
            Label::Object(_) => Functor::OBJECT,
            Label::Hyperlink(_) => Functor::HYPERLINK,
            Label::Symbol(functor) => *functor,
        }
    }

    /// Appends bytes that no other label's begin with. Hyperlinks are left for the caller to tell apart.
    pub fn encode(&self, code: &mut Vec<u8>) {
        encode_number(self.functor().0.into(), code);
        match self {
            Label::Int(number) => encode_number(((number << 1) ^ (number >> 63)) as u64, code),
            Label::Big(number) => encode_bytes(&number.to_signed_bytes_le(), code),
            Label::Float(bits) => encode_number(*bits, code),
            Label::Text(text) => encode_bytes(text.as_bytes(), code),
            Label::Object(object) => encode_bytes(&object.code(), code),
            Label::Hyperlink(_) | Label::Symbol(_) => {}
        }
    }
}

/// Seven bits a byte.
pub fn encode_number(mut number: u64, code: &mut Vec<u8>) {
    while number >= 0x80 {
        code.push(number as u8 | 0x80);
        number >>= 7;
    }
    code.push(number as u8);
}

pub fn encode_bytes(bytes: &[u8], code: &mut Vec<u8>) {
    encode_number(bytes.len() as u64, code);
    code.extend(bytes);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// Data, and a numeral with other than one link.
    Data,
    Name,
    /// `module.name`.
    Path,
    /// The far end of a link that occurs once in the program.
    FreeLink,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub name: Name,
    pub arity: u32,
    pub class: Class,
}

pub struct Symbols {
    all: Vec<Symbol>,
    known: FxHashMap<Symbol, Functor>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self { all: Vec::new(), known: FxHashMap::default() };
        for name in ["int", "int", "float", "string", "object", "hlink"] {
            symbols.all.push(Symbol { name: name.into(), arity: 1, class: Class::Data });
        }
        for (name, arity) in [("=", 2), ("[]", 1), (".", 3), ("+", 1), ("", 0)] {
            symbols.intern(&name.into(), arity, Class::Name);
        }
        symbols
    }
}

impl Symbols {
    pub fn intern(&mut self, name: &Name, arity: usize, class: Class) -> Functor {
        *self.known.entry(Symbol { name: name.clone(), arity: arity as u32, class }).or_insert_with_key(|symbol| {
            self.all.push(symbol.clone());
            Functor(self.all.len() as u32 - 1)
        })
    }

    pub fn find(&self, name: &Name, arity: u32) -> Option<Functor> {
        self.known.get(&Symbol { name: name.clone(), arity, class: Class::Name }).copied()
    }

    /// A name as it is, a number in digits, and a string without its quotes.
    pub fn spell(&self, label: &Label) -> String {
        match label {
            Label::Int(small) => small.to_string(),
            Label::Big(big) => big.to_string(),
            Label::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
            Label::Text(text) => text.to_string(),
            Label::Object(object) => object.describe(self, usize::MAX),
            Label::Hyperlink(place) => format!("!H{}", u64::from(*place) + 1),
            Label::Symbol(functor) => self[*functor].name.to_string(),
        }
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }
}

impl std::ops::Index<Functor> for Symbols {
    type Output = Symbol;

    fn index(&self, functor: Functor) -> &Symbol {
        &self.all[functor.0 as usize]
    }
}
