//! Cutting input into bytes, characters, tokens and lines.

use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Byte,
    Character,
    Token,
    Line,
}

/// Gives the text that follows, unless the input has ended.
pub type More<'a> = &'a mut dyn FnMut() -> Option<Rc<str>>;

#[derive(Clone, Default)]
pub struct Reader {
    text: Rc<str>,
    at: usize,
    /// The bytes that were put back, of which the last is read first.
    unread: Vec<u8>,
}

impl Reader {
    pub fn new(text: &str) -> Reader {
        Reader { text: text.into(), ..Reader::default() }
    }

    /// `None` at the end of the input. The blank or the line break that ends a token or a line is read with it.
    pub fn read(&mut self, unit: Unit, more: More) -> Option<Vec<u8>> {
        let is_gap = |byte: u8| matches!(byte, b'\n' | b'\r') || (unit == Unit::Token && matches!(byte, b' ' | b'\t'));
        let mut first = self.next(more)?;
        while unit == Unit::Token && is_gap(first) {
            first = self.next(more)?;
        }
        if let Unit::Byte | Unit::Character = unit {
            let length = if unit == Unit::Byte { 1 } else { first.leading_ones().clamp(1, 4) };
            return Some([first].into_iter().chain((1..length).map_while(|_| self.next(more))).collect());
        }
        let (mut bytes, mut next) = (Vec::new(), Some(first));
        while let Some(byte) = next.filter(|&byte| !is_gap(byte)) {
            bytes.push(byte);
            next = self.next(more);
        }
        if next == Some(b'\r')
            && let Some(other) = self.next(more).filter(|&byte| byte != b'\n')
        {
            self.put_back(other);
        }
        Some(bytes)
    }

    pub fn put_back(&mut self, byte: u8) {
        self.unread.push(byte);
    }

    fn next(&mut self, more: More) -> Option<u8> {
        if let Some(byte) = self.unread.pop() {
            return Some(byte);
        }
        while self.at == self.text.len() {
            (self.text, self.at) = (more()?, 0);
        }
        self.at += 1;
        Some(self.text.as_bytes()[self.at - 1])
    }

    /// What can be read without asking for more.
    pub fn rest(&self) -> impl Iterator<Item = &u8> {
        self.unread.iter().rev().chain(&self.text.as_bytes()[self.at..])
    }

    pub fn bytes(&self) -> u64 {
        (self.text.len() + self.unread.len()) as u64
    }
}
