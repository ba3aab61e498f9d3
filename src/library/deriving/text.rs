//! Derived `Show` and `Read`. Both follow one spelling of each constructor.

use super::{Variant, is_operator};

/// A piece of a constructor's text.
enum Piece {
    /// One token.
    Token(String),
    Space,
    /// The field with this number, at this precedence.
    Field(usize, u8),
}

use Piece::{Field, Space};

fn token(text: &str) -> Piece {
    Piece::Token(text.to_owned())
}

fn name(text: &str) -> Vec<Piece> {
    if is_operator(text) { vec![token("("), token(text), token(")")] } else { vec![token(text)] }
}

/// The pieces of a constructor, and the highest precedence at which it needs no parentheses.
fn spelling(variant: &Variant) -> (Vec<Piece>, Option<u8>) {
    let fields = 1..=variant.fields.len();
    if variant.name.is_empty() {
        let mut pieces = vec![token("(")];
        for n in fields {
            pieces.extend((n > 1).then(|| token(",")));
            pieces.push(Field(n, 0));
        }
        pieces.push(token(")"));
        return (pieces, None);
    }
    if let Some(level) = variant.infix {
        let mut pieces = vec![Field(1, level + 1), Space];
        if is_operator(&variant.name) {
            pieces.push(token(&variant.name));
        } else {
            pieces.extend([token("`"), token(&variant.name), token("`")]);
        }
        pieces.extend([Space, Field(2, level + 1)]);
        return (pieces, Some(level));
    }
    let mut pieces = name(&variant.name);
    if variant.labels.is_empty() {
        pieces.extend(fields.flat_map(|n| [Space, Field(n, 11)]));
    } else {
        for (n, label) in fields.zip(&variant.labels) {
            pieces.extend(match n {
                1 => [Space, token("{")],
                _ => [token(","), Space],
            });
            pieces.extend(name(label));
            pieces.extend([Space, token("="), Space, Field(n, 0)]);
        }
        pieces.push(token("}"));
    }
    (pieces, (!variant.fields.is_empty()).then_some(10))
}

/// A name or an operator can hold a backslash, but no quote and no control character.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
}

pub fn showing(variants: &[Variant]) -> Vec<String> {
    if variants.is_empty() {
        return vec!["showsPrec _ !x = undefined".to_owned()];
    }
    variants.iter().map(shown).collect()
}

fn shown(variant: &Variant) -> String {
    let (pieces, level) = spelling(variant);
    let mut parts = Vec::new();
    let mut text = String::new();
    let flush = |text: &mut String| (!text.is_empty()).then(|| format!("showString {}", quoted(&std::mem::take(text))));
    for piece in pieces {
        match piece {
            Piece::Token(token) => text += &token,
            Space => text.push(' '),
            Field(n, level) => {
                parts.extend(flush(&mut text));
                parts.push(format!("showsPrec {level} x{n}"));
            }
        }
    }
    parts.extend(flush(&mut text));
    let (pattern, body) = (variant.pattern("x"), parts.join(" . "));
    match level {
        Some(level) => format!("showsPrec d {pattern} = showParen (d > {level}) ({body})"),
        None => format!("showsPrec _ {pattern} = {body}"),
    }
}

pub fn reading(variants: &[Variant]) -> Vec<String> {
    let readers: Vec<_> = variants.iter().map(reader).collect();
    vec![format!("readsPrec = readsBracketed (\\d s0 -> concat\n  [ {} ])", readers.join("\n  , "))]
}

/// A comprehension that reads the constructor from `s0` at precedence `d`.
fn reader(variant: &Variant) -> String {
    let (pieces, level) = spelling(variant);
    // A record is shown in parentheses as an argument, but is read without them too.
    let level = level.map(|level| level + u8::from(!variant.labels.is_empty()));
    let mut steps: Vec<_> = level.iter().map(|level| format!("d <= {level}")).collect();
    let mut at = 0;
    for piece in pieces {
        let (found, reader) = match piece {
            Piece::Token(token) => (quoted(&token), "lex".to_owned()),
            Field(n, level) => (format!("x{n}"), format!("readsPrec {level}")),
            Space => continue,
        };
        steps.push(format!("({found}, s{}) <- {reader} s{at}", at + 1));
        at += 1;
    }
    let value = variant.built(&variant.variables("x"));
    format!("[({value}, s{at}) | {}]", steps.join(", "))
}
