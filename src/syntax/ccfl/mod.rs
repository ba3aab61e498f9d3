//! CCFL text to the tree.
//!
//! `layout` applies the column rule and the nesting limit to the tokens, pest parses the result, and
//! `build` makes the tree. When pest fails, `explain` says why in the user's words.

mod build;
mod explain;
mod layout;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;

use super::ast::{Declaration, Expr};
use super::tokens::{Token, Tokens};
use super::{Entry, Grammar, Language, MOST_ERRORS, Parsed, Rule, declarations, with_room};
use crate::source::{Diagnostic, Source};
use build::Builder;
use layout::Layout;
pub use layout::cases_ended_by_layout;

/// The declarations of a source, with adjacent equations joined into definitions.
pub fn parse_declarations(source: &Rc<Source>) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    let mut tokens = Tokens::new(source, Language::Ccfl);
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
    if errors.is_empty() { declarations::join(parts, Language::Ccfl).map_err(|error| vec![error]) } else { Err(errors) }
}

pub fn parse_expression(source: &Rc<Source>, phrase: &[Token]) -> Parsed<Rc<Expr>> {
    parse(source, phrase, Rule::query, |builder, pairs| builder.query(pairs))
}

pub fn classify(source: &Rc<Source>) -> Entry {
    match Tokens::new(source, Language::Ccfl).next() {
        Ok(None) => Entry::Blank,
        Ok(Some(token)) if token.starts_declaration() => Entry::Declarations,
        _ => Entry::Query,
    }
}

pub fn is_unfinished(text: &str) -> bool {
    let source = Source::new("", text);
    let mut tokens = Tokens::new(&source, Language::Ccfl);
    let Ok(all) = tokens.rest() else { return tokens.ended_in_comment() };
    let last_start = all.iter().rposition(Token::starts_declaration);
    let rule = if last_start.is_some() { Rule::declaration } else { Rule::query };
    let phrase = &all[last_start.unwrap_or(0)..];
    let (Some(last), Ok(layout)) = (phrase.last(), Layout::new(&source, phrase)) else { return false };
    match with_room(layout.depth, || recognise(&layout, rule)) {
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
    with_room(layout.depth, || match recognise(&layout, rule) {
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
