//! The built-in rules on characters and strings.

use pest::unicode::*;

use crate::compile::{Shape, ShapeId};
use crate::machine::Fixed;
use crate::machine::store::graph::Graph;
use crate::machine::store::term::{Term, View};
use crate::tree::Builtin;

/// In the order of Haskell's `GeneralCategory`, up to the one for what is not assigned.
#[rustfmt::skip]
const CATEGORIES: [fn(char) -> bool; 29] = [
    UPPERCASE_LETTER, LOWERCASE_LETTER, TITLECASE_LETTER, MODIFIER_LETTER, OTHER_LETTER,
    NONSPACING_MARK, SPACING_MARK, ENCLOSING_MARK, DECIMAL_NUMBER, LETTER_NUMBER, OTHER_NUMBER,
    CONNECTOR_PUNCTUATION, DASH_PUNCTUATION, OPEN_PUNCTUATION, CLOSE_PUNCTUATION, INITIAL_PUNCTUATION,
    FINAL_PUNCTUATION, OTHER_PUNCTUATION, MATH_SYMBOL, CURRENCY_SYMBOL, MODIFIER_SYMBOL, OTHER_SYMBOL,
    SPACE_SEPARATOR, LINE_SEPARATOR, PARAGRAPH_SEPARATOR, CONTROL, FORMAT, SURROGATE, PRIVATE_USE,
];
const SURROGATES: u32 = 27;

/// A rule whose operand is the character with this code.
pub(super) fn on_character(operator: Builtin, code: u32) -> Term {
    // A letter whose other case is several letters stays as it is.
    let single = |mut letters: &mut dyn ExactSizeIterator<Item = char>| match letters.len() {
        1 => Iterator::next(&mut letters).map_or(code, u32::from),
        _ => code,
    };
    match (operator, char::from_u32(code)) {
        // These have a single letter for it too: the dotted I, and Greek vowels with an iota below.
        (Builtin::ToLower, Some('İ')) => Term::char('i'),
        (Builtin::ToUpper, Some('\u{1F80}'..='\u{1FAF}')) => Term::code(code | 8),
        (Builtin::ToUpper, Some('ᾳ' | 'ῃ' | 'ῳ')) => Term::code(code + 9),
        (Builtin::ToUpper, Some(letter)) => Term::code(single(&mut letter.to_uppercase())),
        (Builtin::ToLower, Some(letter)) => Term::code(single(&mut letter.to_lowercase())),
        (Builtin::ToUpper | Builtin::ToLower, None) => Term::code(code),
        (Builtin::Category, Some(letter)) => {
            Term::small(CATEGORIES.iter().take_while(|has| !has(letter)).count() as u32)
        }
        (Builtin::Category, None) => Term::small(SURROGATES),
        _ => Term::small(code),
    }
}

impl Graph {
    /// The characters of `text`, and then `tail`.
    pub fn add_text(&mut self, text: &str, tail: Term) -> Term {
        text.chars().rfold(tail, |tail, letter| self.data(ShapeId::CONS, &[Term::char(letter), tail]))
    }

    /// A list of strings.
    pub fn add_texts(&mut self, texts: &[impl AsRef<str>]) -> Term {
        let nil = Term::symbol(ShapeId::NIL);
        texts.iter().rfold(nil, |rest, text| {
            let text = self.add_text(text.as_ref(), nil);
            self.data(ShapeId::CONS, &[text, rest])
        })
    }

    /// The strings in a list that is evaluated, up to about `most` bytes in all. A cycle has no end.
    pub fn texts_of(&self, mut list: Term, mut most: usize) -> Vec<String> {
        let mut texts = Vec::new();
        while let Some((_, &[head, tail])) = self.shape_and_fields(self.follow(list)).filter(|_| most > 0) {
            let (text, _) = self.text_of(head, most);
            (list, most) = (tail, most.saturating_sub(text.len() + 1));
            texts.push(text);
        }
        texts
    }

    /// The evaluated characters at the start of a string, up to about `most` bytes, and the rest of it.
    pub fn text_of(&self, string: Term, most: usize) -> (String, Term) {
        let (mut text, mut rest) = (String::new(), self.follow(string));
        while let Some((_, &[head, tail])) = self.shape_and_fields(rest).filter(|_| text.len() < most) {
            match self.follow(head).view() {
                View::Char(letter) => text.push(letter),
                View::Surrogate(_) => text.push(char::REPLACEMENT_CHARACTER),
                _ => break,
            }
            rest = self.follow(tail);
        }
        (text, rest)
    }

    /// The position of a value's constructor in its type.
    pub(super) fn tag(&self, fixed: &Fixed, value: Term) -> Term {
        let program = &fixed.code.program;
        match self.shape_and_fields(value).map(|(shape, _)| fixed.code[shape]) {
            Some(Shape::Constructor(id)) => {
                Term::small(id.0 - program.constructors_of(program.constructor(id).data)[0].0)
            }
            _ => Term::small(0),
        }
    }
}
