//! The values of literals, with Haskell's escapes.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::ast::{Expr, Kind};
use super::{Language, Parsed};
use crate::source::{Diagnostic, Span};

/// The escapes of the codes 0 to 32.
pub const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

pub const MOST_INTEGER_BITS: u64 = 1 << 24;
/// Reducing a longer fraction would take too long.
const MOST_DIGITS: usize = 2_000;

pub fn integer(span: &Span) -> Parsed<BigInt> {
    let (radix, digits) = match span.text().as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &span.text()[2..]),
        [b'0', b'o' | b'O', ..] => (8, &span.text()[2..]),
        [b'0', b'b' | b'B', ..] => (2, &span.text()[2..]),
        _ => (10, span.text()),
    };
    let digits = digits.replace('_', "");
    let digits = digits.trim_start_matches('0').as_bytes();
    let least_bits = digits.len().saturating_sub(1) as f64 * f64::from(radix).log2();
    (least_bits <= MOST_INTEGER_BITS as f64)
        .then(|| by_halves(digits, radix))
        .filter(|value| value.bits() <= MOST_INTEGER_BITS)
        .ok_or_else(|| Diagnostic::error("this integer has more than 2^24 bits, a fixed limit").at(span, ""))
}

/// Reading digit by digit would take minutes at the limit.
fn by_halves(digits: &[u8], radix: u32) -> BigInt {
    if digits.len() <= 10_000 || radix.is_power_of_two() {
        return BigInt::parse_bytes(digits, radix).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    by_halves(high, radix) * BigInt::from(radix).pow(low.len() as u32) + by_halves(low, radix)
}

/// `2.5e-3`, exactly.
pub fn fraction(span: &Span) -> Parsed<BigRational> {
    let text = span.text().replace('_', "");
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, part) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i16>().ok().filter(|exponent| exponent.unsigned_abs() as usize <= MOST_DIGITS);
    let Some(exponent) = exponent.filter(|_| digits.len() <= MOST_DIGITS) else {
        let message = format!("a fraction has at most {MOST_DIGITS} digits, and no larger an exponent, a fixed limit");
        return Err(Diagnostic::error(message).at(span, ""));
    };
    let scale = BigRational::from_integer(10.into()).pow(i32::from(exponent) - part.len() as i32);
    Ok(scale * by_halves([whole, part].concat().as_bytes(), 10))
}

/// The character or the string in quotes.
pub fn quoted(span: &Span, language: Language) -> Parsed<Kind> {
    let codes = codes(span, language)?;
    if !span.text().starts_with(['"', '“', '”']) {
        return if let [only] = codes[..] { Ok(Kind::Char(only)) } else { Err(not_one_character(span)) };
    }
    // A string of Rust cannot hold a surrogate.
    Ok(match codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>() {
        Some(text) => Kind::Text(text.into()),
        None => Kind::List(codes.into_iter().map(|code| Expr::new(Kind::Char(code), span.clone())).collect()),
    })
}

pub fn not_one_character(span: &Span) -> Diagnostic {
    Diagnostic::error("single quotes hold exactly one character")
        .at(span, "")
        .hint("write a character as `'a'`, and text in double quotes, as `\"abc\"`")
}

pub fn not_unicode(span: &Span) -> Diagnostic {
    Diagnostic::error("this holds bytes that are not valid UTF-8").at(span, "").hint("save the file as UTF-8")
}

/// What stands between the quotes.
fn codes(span: &Span, language: Language) -> Parsed<Vec<u32>> {
    if span.text().contains(char::REPLACEMENT_CHARACTER) {
        return Err(not_unicode(span));
    }
    let mut inside = span.text().chars();
    inside.next();
    let end = span.bytes().end - inside.next_back().map_or(0, char::len_utf8);
    let mut rest = inside.as_str();
    let mut codes = Vec::new();
    let is_character =
        |code| char::from_u32(code).is_some() || language == Language::Haskell && code <= char::MAX.into();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        codes.extend(plain.chars().map(u32::from));
        let Some((meaning, length)) = escape(escaped).filter(|(code, _)| code.is_none_or(is_character)) else {
            let start = end - escaped.len();
            let first = escaped.chars().next().map_or(0, char::len_utf8);
            return Err(Diagnostic::error("this escape stands for no character")
                .at(&Span::new(&span.source, start - 1..start + first), "")
                .hint("escapes are Haskell's, such as `\\n`, `\\\"` and `\\955`; a backslash itself is `\\\\`"));
        };
        codes.extend(meaning);
        rest = &escaped[length..];
    }
    codes.extend(rest.chars().map(u32::from));
    Ok(codes)
}

/// The code, if any, that the text after a backslash stands for, and how long the escape is.
fn escape(text: &str) -> Option<(Option<u32>, usize)> {
    let first = text.chars().next()?;
    if let Some(at) = "abfnrtv\\\"'".find(first) {
        return Some(("\x07\x08\x0c\n\r\t\x0b\\\"'".chars().nth(at).map(u32::from), 1));
    }
    match first {
        '&' => Some((None, 1)),
        '^' => {
            text.as_bytes().get(1).filter(|key| (b'@'..=b'_').contains(key)).map(|key| (Some((key - b'@').into()), 2))
        }
        'x' => code(text, 1, 16),
        'o' => code(text, 1, 8),
        '0'..='9' => code(text, 0, 10),
        _ if first.is_whitespace() => text.trim_start().strip_prefix('\\').map(|rest| (None, text.len() - rest.len())),
        _ if text.starts_with("DEL") => Some((Some(0x7f), 3)),
        // `SOH` is listed before `SO`, so the longer name wins.
        _ => (0..)
            .zip(CONTROL_NAMES)
            .find(|(_, name)| text.starts_with(name))
            .map(|(code, name)| (Some(code), name.len())),
    }
}

fn code(text: &str, start: usize, radix: u32) -> Option<(Option<u32>, usize)> {
    let end = start + text[start..].chars().take_while(|digit| digit.is_digit(radix)).count();
    Some((Some(u32::from_str_radix(&text[start..end], radix).ok()?), end))
}
