//! Text to one tree, with spans, from either language.
//!
//! `tokens` cuts the text; `ccfl` and `haskell` each take it from there.

pub mod ast;
pub mod ccfl;
pub mod declarations;
mod failure;
pub mod fixity;
pub mod forms;
pub mod haskell;
pub mod literal;
pub mod operators;
mod pairs;
mod quotation;
mod tokens;

use std::path::Path;
use std::rc::Rc;

use crate::source::{Diagnostic, Source, Span, has_extension};
use ast::Expr;
pub use quotation::quotation;
use tokens::Column;
pub use tokens::{Tokens, plain_symbol};

/// CCFL's grammar, and the tokens of both languages.
#[derive(pest_derive::Parser)]
#[grammar = "../grammar.pest"]
#[grammar = "syntax/haskell/tokens.pest"]
struct Grammar;

pub const MOST_NESTING: usize = 500;
/// After this many errors the rest are more noise than help.
pub const MOST_ERRORS: usize = 20;

type Parsed<T> = Result<T, Diagnostic>;

/// What an entry at the prompt is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Blank,
    Declarations,
    Query,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    Ccfl,
    Haskell,
}

impl Language {
    pub fn of_file(path: impl AsRef<Path>) -> Language {
        if has_extension(path, &["hs", "lhs"]) { Language::Haskell } else { Language::Ccfl }
    }

    pub fn parse_query(self, source: &Rc<Source>) -> Parsed<Rc<Expr>> {
        let whole = Span::new(source, 0..source.text.len());
        self.parse_part(&whole, false).map_err(|error| {
            match self == Language::Ccfl && (Language::Haskell.parse_part(&whole, false).is_ok() || is_haskell(source))
            {
                true => error
                    .hint("this is Haskell; `:set language haskell`, or `--language haskell`, makes that the language"),
                false => error,
            }
        })
    }

    /// The expression in a part of a source. If `is_flat`, it is read as though it stood on one line.
    pub fn parse_part(self, part: &Span, is_flat: bool) -> Parsed<Rc<Expr>> {
        let mut phrase = Tokens::within(&part.source, part.bytes(), self).rest()?;
        if phrase.is_empty() {
            return Err(Diagnostic::error("the query is empty").hint("give an expression, such as `1 + 2`"));
        }
        for token in phrase.iter_mut().skip(1).filter(|_| is_flat) {
            (token.starts_line, token.column) = (false, Column { cells: token.start, characters: token.start });
        }
        match self {
            Language::Ccfl => ccfl::parse_expression(&part.source, &phrase),
            Language::Haskell => haskell::parse_expression(&part.source, &phrase),
        }
    }

    pub fn classify(self, source: &Rc<Source>) -> Entry {
        match self {
            Language::Ccfl => ccfl::classify(source),
            Language::Haskell => haskell::classify(source),
        }
    }

    /// Whether `text` is wrong only in that it stops too early, so that another line could complete it.
    pub fn is_unfinished(self, text: &str) -> bool {
        match self {
            Language::Ccfl => ccfl::is_unfinished(text),
            Language::Haskell => haskell::is_unfinished(text),
        }
    }

    pub fn ends_in_comment(self, text: &str) -> bool {
        let source = Source::new("", text);
        let mut tokens = Tokens::new(&source, self);
        tokens.rest().is_err() && tokens.ended_in_comment()
    }
}

/// The declarations of a CCFL source. If it turns out to be Haskell, the first message says so.
pub fn parse_ccfl(source: &Rc<Source>) -> Result<Vec<ast::Declaration>, Vec<Diagnostic>> {
    ccfl::parse_declarations(source).map_err(|mut errors| {
        if is_haskell(source) {
            let how = match source.name.starts_with('<') {
                true => "`:set language haskell` makes that the language".to_string(),
                false => format!(
                    "to load it as Haskell, rename it to `{}`",
                    Path::new(&source.name).with_extension("hs").display()
                ),
            };
            let first = errors.swap_remove(0);
            let error = Diagnostic::error(format!("this is Haskell; as CCFL it has an error: {}", first.message));
            errors = vec![Diagnostic { labels: first.labels, hints: [vec![how], first.hints].concat(), ..error }];
        }
        errors
    })
}

/// Whether a source holds declarations of Haskell. `def f x = x` would too, of a function `def`.
fn is_haskell(source: &Rc<Source>) -> bool {
    !source.text.split_whitespace().any(|word| matches!(word, "def" | "fun")) && haskell::parse_module(source).is_ok()
}

/// pest and the builders recurse once for each level of nesting.
fn with_room<T>(depth: usize, work: impl FnOnce() -> T) -> T {
    crate::stack::with_room((depth + 8) * 48 * 1024, work)
}

pub fn too_deep(span: &Span) -> Diagnostic {
    Diagnostic::error(format!("the nesting here is deeper than {MOST_NESTING} levels, a fixed limit"))
        .at(span, "one level too many")
        .hint("move an inner part into a definition of its own")
}
