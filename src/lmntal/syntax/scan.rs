//! What is checked before parsing: brackets, nesting, stray characters and features that we refuse.

use std::ops::Range;
use std::rc::Rc;

use crate::source::{Diagnostic, Source, Span};

pub const MOST_NESTING: usize = 500;
/// This bounds memory: the parser needs a few hundred bytes for each token.
const MOST_TOKENS: usize = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    /// White space or a comment.
    Gap,
    Word,
    Quoted,
    Sign(char),
    /// A comment, string or quoted name that the text ends in.
    Unclosed(&'static str),
}

fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (token, length) = first_token(&text[at..])?;
        at += length;
        Some((token, at - length..at))
    })
}

fn first_token(text: &str) -> Option<(Token, usize)> {
    let is_letter = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let until = |end: Option<usize>| end.unwrap_or(text.len());
    Some(match text.chars().next()? {
        '#' if let Some(code) = text.strip_prefix("#\"").and_then(|rest| rest.chars().next())
            && text[2 + code.len_utf8()..].starts_with('"') =>
        {
            (Token::Quoted, 3 + code.len_utf8())
        }
        '[' if text.starts_with("[:") => {
            text[2..].find(":]").map_or((Token::Unclosed("quoted name"), 2), |end| (Token::Quoted, end + 4))
        }
        '%' | '#' => (Token::Gap, until(text.find('\n'))),
        '/' if text.starts_with("//") => (Token::Gap, until(text.find('\n'))),
        '/' if text.starts_with("/*") => {
            text[2..].find("*/").map_or((Token::Unclosed("comment"), 2), |end| (Token::Gap, end + 4))
        }
        '\'' => match text[1..].find(['\'', '\n']) {
            Some(end) if text[end + 1..].starts_with('\'') => (Token::Quoted, end + 2),
            _ => (Token::Unclosed("quoted name"), 1),
        },
        '"' => {
            let mut escaped = true;
            let end = text.find(|letter| {
                let ends = letter == '"' && !escaped;
                escaped = letter == '\\' && !escaped;
                ends
            });
            end.map_or((Token::Unclosed("string"), 1), |end| (Token::Quoted, end + 1))
        }
        first if first.is_whitespace() => (Token::Gap, until(text.find(|letter: char| !letter.is_whitespace()))),
        first if is_letter(first) => (Token::Word, until(text.find(|letter| !is_letter(letter)))),
        first => (Token::Sign(first), first.len_utf8()),
    })
}

/// A piece of source without its comments and line breaks.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    for (token, bytes) in tokens(text) {
        match token {
            Token::Gap if line.ends_with(' ') => {}
            Token::Gap => line.push(' '),
            _ => line.extend(text[bytes].chars().map(|letter| if letter.is_control() { ' ' } else { letter })),
        }
    }
    line.trim().to_string()
}

/// The token that starts at `at`, and the last one before it.
pub fn tokens_around(text: &str, at: usize) -> (Option<Range<usize>>, Option<Range<usize>>) {
    let solid = || tokens(text).filter(|(token, _)| *token != Token::Gap).map(|(_, bytes)| bytes);
    (solid().take_while(|bytes| bytes.end <= at).last(), solid().find(|bytes| bytes.end > at))
}

pub fn check(source: &Rc<Source>) -> Result<(), Diagnostic> {
    let mut open: Vec<(char, Span)> = Vec::new();
    for (count, (token, bytes)) in tokens(&source.text).filter(|(token, _)| *token != Token::Gap).enumerate() {
        let span = Span::new(source, bytes);
        if count == MOST_TOKENS {
            let message = format!("the program has more than {MOST_TOKENS} tokens, a fixed limit");
            return Err(Diagnostic::error(message).at(&span, "the limit is reached here"));
        }
        refuse_feature(token, &span)?;
        match token {
            Token::Unclosed(what) => {
                return Err(Diagnostic::error(format!("this {what} never ends")).at(&span, "it starts here"));
            }
            Token::Quoted | Token::Sign(_) if span.text().contains(char::REPLACEMENT_CHARACTER) => {
                let error = Diagnostic::error("this is not UTF-8").at(&span, "a character could not be read");
                return Err(error.hint("save the file as UTF-8"));
            }
            Token::Sign('(' | '[' | '{') if open.len() == MOST_NESTING => {
                let message = format!("brackets are nested more than {MOST_NESTING} levels deep, a fixed limit");
                return Err(Diagnostic::error(message).at(&span, "one level too deep").hint("name a part with a link"));
            }
            Token::Sign('(') => open.push((')', span)),
            Token::Sign('[') => open.push((']', span)),
            Token::Sign('{') => open.push(('}', span)),
            Token::Sign(closer @ (')' | ']' | '}')) => close(open.pop(), closer, &span)?,
            Token::Sign(sign) if !sign.is_ascii_graphic() => return Err(stray(sign, &span)),
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |(closer, span)| {
        Err(Diagnostic::error(format!("this `{}` is never closed", span.text()))
            .at(&span, format!("needs a `{closer}`")))
    })
}

fn close(opener: Option<(char, Span)>, closer: char, span: &Span) -> Result<(), Diagnostic> {
    match opener {
        Some((wanted, _)) if wanted == closer => Ok(()),
        Some((wanted, opener)) => Err(Diagnostic::error(format!("expected `{wanted}`, but found `{closer}`"))
            .at(span, "the wrong bracket")
            .at(&opener, "this one is still open")),
        None => Err(Diagnostic::error(format!("this `{closer}` closes nothing")).at(span, "no bracket is open")),
    }
}

fn stray(sign: char, span: &Span) -> Diagnostic {
    let message = format!("the character `{}` (U+{:04X}) is not part of LMNtal", sign.escape_debug(), sign as u32);
    let hint = match sign {
        '−' | '–' | '—' => "write `-`",
        '‘' | '’' => "write `'`",
        '“' | '”' => "write `\"`",
        _ => "a name in single quotes may hold any character",
    };
    Diagnostic::error(message).at(span, "here").hint(hint)
}

fn refuse_feature(token: Token, span: &Span) -> Result<(), Diagnostic> {
    let text = &span.source.text[span.bytes().start..];
    let is_inline = ["[:", "[[", "'", "\""]
        .iter()
        .filter_map(|quote| text.strip_prefix(quote))
        .any(|rest| rest.starts_with("/*inline"));
    let (feature, label, hint) = match token {
        Token::Word if span.text() == "typedef" => {
            ("`typedef`", "it defines a type", "test the shape in the head of a rule")
        }
        _ if is_inline => ("inline code", "it is written in another language", "write the operation as rules"),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(format!("{feature} is not supported")).at(span, label).hint(hint))
}
