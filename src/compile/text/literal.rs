//! Characters and strings, written so that they parse back.

use crate::syntax::literal::CONTROL_NAMES;

/// `show` writes the codes 7 to 13 as these letters, and not by name.
const CONTROL_LETTERS: [char; 7] = ['a', 'b', 't', 'n', 'v', 'f', 'r'];

/// What to do with letters beyond ASCII. Answers follow `show`; pictures are for reading.
#[derive(Clone, Copy, PartialEq)]
pub enum Letters {
    Escaped,
    Plain,
}

/// Appends one character of a literal. `previous` is the one before it, whose escape it must not extend.
pub fn push_escaped(text: &mut String, character: char, previous: Option<char>, quote: char, letters: Letters) {
    let is_numeric =
        |character: char| !character.is_ascii() && (letters == Letters::Escaped || !character.is_alphanumeric());
    if previous.is_some_and(|previous| {
        (is_numeric(previous) && character.is_ascii_digit()) || (previous, character) == ('\x0e', 'H')
    }) {
        text.push_str("\\&");
    }
    match character {
        '\x07'..='\x0d' => text.extend(['\\', CONTROL_LETTERS[character as usize - 7]]),
        '\0'..='\x1f' => text.extend(["\\", CONTROL_NAMES[character as usize]]),
        '\x7f' => text.push_str("\\DEL"),
        _ if character == quote || character == '\\' => text.extend(['\\', character]),
        _ if is_numeric(character) => text.push_str(&format!("\\{}", character as u32)),
        _ => text.push(character),
    }
}

pub fn quoted(characters: impl IntoIterator<Item = char>, quote: char, letters: Letters) -> String {
    let mut text = String::from(quote);
    let mut previous = None;
    for character in characters {
        push_escaped(&mut text, character, previous.replace(character), quote, letters);
    }
    text.push(quote);
    text
}

/// A surrogate is a character in Haskell, but not in Rust.
pub fn show_surrogate(code: u32) -> String {
    format!("'\\{code}'")
}

pub fn show_char(character: char) -> String {
    quoted([character], '\'', Letters::Plain)
}

pub fn show_text(text: &str) -> String {
    quoted(text.chars(), '"', Letters::Plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_those_of_show() {
        let show = |text: &str| quoted(text.chars(), '"', Letters::Escaped);
        assert_eq!(show("a'\"\\\n\x01\x7f"), r#""a'\"\\\n\SOH\DEL""#);
        assert_eq!(show("é1\x0eH"), r#""\233\&1\SO\&H""#);
        assert_eq!(show("\x06\x07\x08\t\x0b\x0c\r\x0f"), r#""\ACK\a\b\t\v\f\r\SI""#);
        assert_eq!(show_text("é1"), "\"é1\"");
        assert_eq!(show_char('\''), r"'\''");
    }
}
