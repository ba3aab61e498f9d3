//! Haskell text to the tree.
//!
//! Each top-level declaration is parsed alone: `layout` writes out its braces, pest parses the result,
//! and `expressions`, `types`, `data` and `items` make the tree. When pest fails, `explain` says why.

mod data;
mod explain;
mod expressions;
mod extensions;
mod file;
mod items;
mod layout;
mod outline;
mod preprocessor;
mod repair;
#[cfg(test)]
mod tests;
mod types;

use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;

use super::ast::{Expr, Ident, Name};
use super::pairs::{last, last_if, next, next_if};
use super::tokens::{Token, Tokens};
use super::{Entry, Language, Parsed, with_room};
use crate::source::{Diagnostic, Source, Span};
pub use extensions::{Extension, Extensions, check_is_on_at_prompt};
pub use file::{parse_entry, parse_module, parse_with_labels};
pub use layout::layout_marks;
use layout::{Layout, opens_block};
pub use outline::{outline, parse_lines};
pub use repair::repair;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/haskell/grammar.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

/// Each block that only a parse error ends costs another parse, so their tokens are bounded together.
const MOST_PARSED_AGAIN: usize = 2_000_000;

pub fn parse_expression(source: &Rc<Source>, phrase: &[Token]) -> Parsed<Rc<Expr>> {
    parse(source, phrase, Rule::query, |builder, mut pairs| builder.expr(next(&mut pairs)))
}

pub fn parse_type(source: &Rc<Source>) -> Parsed<Rc<crate::syntax::ast::Type>> {
    let phrase = Tokens::new(source, Language::Haskell).rest()?;
    if phrase.is_empty() {
        return Err(Diagnostic::error("a type is missing here"));
    }
    parse(source, &phrase, Rule::lone_type, |builder, mut pairs| builder.ty(next(&mut pairs)).map(Rc::new))
}

pub fn classify(source: &Rc<Source>) -> Entry {
    match Tokens::new(source, Language::Haskell).rest() {
        Ok(phrase) if phrase.is_empty() => Entry::Blank,
        Ok(phrase) if declares(source, &phrase) => Entry::Declarations,
        _ => Entry::Query,
    }
}

fn declares(source: &Rc<Source>, phrase: &[Token]) -> bool {
    let layout = || Layout::new(source, phrase, &[]).ok();
    match &*phrase[0].text {
        "import" | "data" | "newtype" | "type" | "class" | "instance" | "deriving" | "default" | "module" => true,
        "infix" | "infixl" | "infixr" => true,
        "let" => phrase.len() > 1 && layout().is_some_and(|layout| !layout.has_body),
        _ => layout().is_some_and(|layout| layout.defines),
    }
}

pub fn is_unfinished(text: &str) -> bool {
    let source = Source::new("", text);
    let mut tokens = Tokens::new(&source, Language::Haskell);
    let Ok(all) = tokens.rest() else { return tokens.ended_in_comment() };
    let Some(first) = all.first() else { return false };
    let (phrase, rule) = if !first.is("let") && declares(&source, &all) {
        let starts = |token: &Token| token.starts_line && token.column.characters <= first.column.characters;
        (&all[all.iter().rposition(starts).unwrap_or(0)..], Rule::declarations)
    } else {
        (&all[..], Rule::query)
    };
    opens_block(phrase, phrase.len() - 1)
        || matches!(recognise(&source, phrase, rule, |_, _| Ok(())), Ok(Err(failure)) if failure.index == phrase.len())
}

/// The first token that does not fit, and the blocks that were ended on the way to it.
struct Misfit {
    index: usize,
    ends: Vec<usize>,
}

fn parse<T>(
    source: &Rc<Source>,
    phrase: &[Token],
    rule: Rule,
    build: impl Fn(&Builder, Pairs) -> Parsed<T>,
) -> Parsed<T> {
    recognise(source, phrase, rule, build)?.map_err(|misfit| explain::explain(source, phrase, &misfit, rule))
}

fn recognise<T>(
    source: &Rc<Source>,
    tokens: &[Token],
    rule: Rule,
    build: impl Fn(&Builder, Pairs) -> Parsed<T>,
) -> Parsed<Result<T, Misfit>> {
    let mut ends = Vec::new();
    loop {
        let layout = Layout::new(source, tokens, &ends)?;
        let parsed = with_room(2 * layout.depth, || match Grammar::parse(rule, &layout.text) {
            Ok(pairs) => Ok(build(
                &Builder { source, tokens, layout: &layout, dialect: Dialect::USUAL, in_pattern: false },
                pairs,
            )),
            Err(error) => Err(error.location),
        });
        let offset = match parsed {
            Ok(built) => return built.map(Ok),
            Err(InputLocation::Pos(offset) | InputLocation::Span((offset, _))) => offset,
        };
        let index = layout.token_at(offset);
        let may_end_block = layout.is_written(offset) && ends.len() * tokens.len() < MOST_PARSED_AGAIN && {
            let mut before = Layout::up_to(source, tokens, &ends, index)?;
            before.arrive(index, &ends);
            before.is_in_block() && ends.last().is_none_or(|&last| last <= index)
        };
        if !may_end_block {
            // Ending a block made the parse go no further, so the error is the first one.
            let index = ends.last().map_or(index, |&last| index.max(last));
            ends.retain(|&end| end < index);
            return Ok(Err(Misfit { index, ends }));
        }
        ends.push(index);
    }
}

#[derive(Clone, Copy)]
struct Dialect<'a> {
    extensions: Extensions,
    /// Gives the fields of a constructor, for `C {..}`.
    labels: &'a dyn Fn(&str) -> Vec<Name>,
}

impl Dialect<'_> {
    const USUAL: Dialect<'static> = Dialect { extensions: Extensions::USUAL, labels: &|_| Vec::new() };
}

/// Turns pest's pairs into the tree.
#[derive(Clone, Copy)]
struct Builder<'a> {
    source: &'a Rc<Source>,
    tokens: &'a [Token<'a>],
    layout: &'a Layout<'a>,
    dialect: Dialect<'a>,
    in_pattern: bool,
}

impl Builder<'_> {
    /// The first token of a pair.
    fn token(&self, pair: &Pair) -> &Token<'_> {
        &self.tokens[self.layout.token_at(pair.as_span().start())]
    }

    fn span(&self, pair: &Pair) -> Span {
        let last = &self.tokens[self.layout.token_at(pair.as_span().end()) - 1];
        Span::new(self.source, self.token(pair).start as usize..last.end as usize)
    }

    /// A name, also one in backticks.
    fn ident(&self, pair: Pair) -> Ident {
        let token = self.token(&pair.clone().into_inner().next().unwrap_or(pair));
        Ident { name: (*token.text).into(), span: token.span(self.source) }
    }

    fn needs(&self, extension: Extension, span: &Span) -> Parsed<()> {
        if self.dialect.extensions.has(extension) {
            return Ok(());
        }
        Err(Diagnostic::error(format!("this needs the extension `{extension:?}`"))
            .at(span, "")
            .hint(format!("write `{{-# LANGUAGE {extension:?} #-}}` at the top of the file")))
    }

    fn error(&self, pair: &Pair, message: &str) -> Diagnostic {
        Diagnostic::error(message).at(&self.span(pair), "")
    }
}
