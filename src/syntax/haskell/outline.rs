//! A module of the library, read no further than its names, so that the prompt appears at once.
//!
//! The library keeps to a form that a scan by lines can follow: each declaration starts in the first
//! column, each function has its own signature right above it, and the head of an instance is one line.

use std::ops::Range;
use std::rc::Rc;

use super::file::{body, header};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::Language;
use crate::syntax::ast::{Declaration, Ident, Instance, Module};
use crate::syntax::tokens::Tokens;

/// The declarations in some whole lines of a source.
pub fn parse_lines(lines: &Span) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    body(&lines.source, Tokens::within(&lines.source, lines.bytes(), Language::Haskell))
}

pub fn outline(source: &Rc<Source>) -> Result<Module, Vec<Diagnostic>> {
    let mut module = Module::default();
    for bytes in paragraphs(&source.text) {
        let span = Span::new(source, bytes.clone());
        let first_line = span.text().lines().next().unwrap_or_default();
        if let Some(name) = signed_name(first_line) {
            module.declarations.push(Declaration::Unread(Ident { name: name.into(), span: span.clone() }, span));
        } else if first_line.starts_with("module ") {
            module =
                header(source, &mut Tokens::within(source, bytes, Language::Haskell)).map_err(|error| vec![error])?;
        } else if first_line.starts_with("instance ") {
            for declaration in parse_lines(&Span::new(source, bytes.start..bytes.start + first_line.len()))? {
                let Declaration::Instance(head) = declaration else { continue };
                let unread = |head| Rc::new(Instance { methods: None, span: span.clone(), ..head });
                module.declarations.extend(Rc::into_inner(head).map(unread).map(Declaration::Instance));
            }
        } else {
            module.declarations.extend(parse_lines(&span)?);
        }
    }
    Ok(module)
}

/// The name, if the line is a signature or declares a primitive.
fn signed_name(line: &str) -> Option<&str> {
    let (name, _) = line.split_once(" ::")?;
    let name = if line.starts_with("foreign ") { name.trim_end().rsplit(' ').next()? } else { name.trim_end() };
    (!name.contains(' ')).then(|| name.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name))
}

/// The bytes of each declaration. A function runs from its signature to its last equation.
fn paragraphs(text: &str) -> Vec<Range<usize>> {
    const STARTS: [&str; 11] =
        ["module", "import", "deriving", "data", "newtype", "type", "class", "instance", "infix", "infixl", "infixr"];
    let (mut paragraphs, mut start) = (Vec::<Range<usize>>::new(), 0);
    for line in text.split_inclusive('\n') {
        let bytes = start..start + line.trim_end().len();
        start += line.len();
        if bytes.is_empty() || line.starts_with("--") || line.starts_with("{-#") {
            continue;
        }
        let is_first = line.split(' ').next().is_some_and(|word| STARTS.contains(&word)) || signed_name(line).is_some();
        match paragraphs.last_mut() {
            Some(last) if !is_first => last.end = bytes.end,
            _ => paragraphs.push(bytes),
        }
    }
    paragraphs
}
