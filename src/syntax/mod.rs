//! Text to tree, with spans.
//!
//! `tokens` cuts the text, `layout` applies the column rule and the nesting limit, pest parses the
//! result, and `build` makes the tree. When pest fails, `explain` says why in the user's words.

pub mod ast;
mod build;
mod declarations;
mod explain;
pub mod fixity;
mod layout;
pub mod literal;
mod operators;
#[cfg(test)]
mod tests;
mod tokens;

use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;

use crate::source::{Diagnostic, Source, Span};
use ast::{Declaration, Expr};
use build::Builder;
use layout::Layout;
use tokens::{Token, Tokens};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar.pest"]
struct Grammar;

pub const MOST_NESTING: usize = 500;
/// After this many errors the rest are more noise than help.
pub const MOST_ERRORS: usize = 20;

type Parsed<T> = Result<T, Diagnostic>;

/// The declarations of a source, with adjacent equations joined into definitions.
pub fn parse_declarations(source: &Rc<Source>) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    let mut tokens = Tokens::new(source);
    let mut parts = Vec::new();
    let mut errors = Vec::new();
    while errors.len() < MOST_ERRORS {
        match tokens.next_declaration() {
            Ok(phrase) if phrase.is_empty() => break,
            Ok(phrase) => match parse(source, &phrase, Rule::declaration, |builder, pairs| builder.part(pairs)) {
                Ok(part) => parts.push(part),
                Err(error) => errors.push(error),
            },
            Err(error) => {
                errors.push(error);
                break;
            }
        }
    }
    if errors.is_empty() { declarations::join(parts).map_err(|error| vec![error]) } else { Err(errors) }
}

pub fn parse_query(source: &Rc<Source>) -> Parsed<Rc<Expr>> {
    let phrase = Tokens::new(source).rest()?;
    if phrase.is_empty() {
        return Err(Diagnostic::error("the query is empty").hint("give an expression, such as `1 + 2`"));
    }
    parse(source, &phrase, Rule::query, |builder, pairs| builder.query(pairs))
}

/// What an entry at the prompt is, going by its first token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Blank,
    Declarations,
    Query,
}

pub fn classify(source: &Rc<Source>) -> Entry {
    match Tokens::new(source).next() {
        Ok(None) => Entry::Blank,
        Ok(Some(token)) if token.starts_declaration() => Entry::Declarations,
        _ => Entry::Query,
    }
}

pub fn ends_in_comment(text: &str) -> bool {
    let source = Source::new("", text);
    let mut tokens = Tokens::new(&source);
    tokens.rest().is_err() && tokens.ended_in_comment()
}

/// Whether `text` is wrong only in that it stops too early, so that another line could complete it.
pub fn is_unfinished(text: &str) -> bool {
    let source = Source::new("", text);
    let mut tokens = Tokens::new(&source);
    let Ok(all) = tokens.rest() else { return tokens.ended_in_comment() };
    let last_start = all.iter().rposition(Token::starts_declaration);
    let rule = if last_start.is_some() { Rule::declaration } else { Rule::query };
    let phrase = &all[last_start.unwrap_or(0)..];
    let (Some(last), Ok(layout)) = (phrase.last(), Layout::new(&source, phrase)) else { return false };
    match with_room(&layout, || recognise(&layout, rule)) {
        Ok(_) => last.is(";") && layout.takes_alternative(),
        Err(failure) => failure == phrase.len(),
    }
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

fn parse<T>(
    source: &Rc<Source>,
    phrase: &[Token],
    rule: Rule,
    build: impl FnOnce(&Builder, Pairs) -> Parsed<T>,
) -> Parsed<T> {
    let layout = Layout::new(source, phrase)?;
    with_room(&layout, || match recognise(&layout, rule) {
        Ok(pairs) => build(&Builder { source, tokens: phrase, layout: &layout }, pairs),
        Err(failure) => Err(explain::explain(source, phrase, failure, rule == Rule::query)),
    })
}

/// The pairs, or the index of the first token that does not fit.
fn recognise(layout: &Layout, rule: Rule) -> Result<Pairs<'_>, usize> {
    Grammar::parse(rule, &layout.text).map_err(|error| {
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        layout.token_at(offset)
    })
}

/// pest and the builder recurse once for each level of nesting.
fn with_room<T>(layout: &Layout, work: impl FnOnce() -> T) -> T {
    let bytes = (layout.depth + 8) * 48 * 1024;
    stacker::maybe_grow(bytes, 2 * bytes, work)
}

pub fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("the nesting here is deeper than {MOST_NESTING} levels, a fixed limit"))
        .at(span, "one level too many")
        .hint("move an inner part into a definition of its own")
}
