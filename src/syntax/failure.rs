//! A token that does not fit, and what both languages say about one. Each has its own `explain`.

use std::rc::Rc;

use super::tokens::Token;
use crate::source::{Diagnostic, Source, Span, quoted};

pub struct Failure<'a, Context> {
    pub source: &'a Rc<Source>,
    pub tokens: &'a [Token<'a>],
    /// One past the last token if the phrase stops too early.
    pub index: usize,
    /// What the language's layout knows there.
    pub context: Context,
}

impl<Context> Failure<'_, Context> {
    /// The token that does not fit; empty at the end.
    pub fn found(&self) -> &str {
        self.tokens.get(self.index).map_or("", |token| &token.text)
    }

    pub fn previous(&self) -> &str {
        self.index.checked_sub(1).map_or("", |previous| &self.tokens[previous].text)
    }

    pub fn has_passed(&self, text: &str) -> bool {
        self.tokens[..self.index].iter().any(|token| token.is(text))
    }

    pub fn span(&self, index: usize) -> Span {
        let end = self.tokens.last().map_or(0, |last| last.end as usize);
        self.tokens.get(index).map_or_else(|| Span::new(self.source, end..end), |token| token.span(self.source))
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(&self.span(self.index), "")
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        match self.found() {
            "" => self.error(format!("expected {what}, but nothing follows")),
            found => self.error(format!("expected {what}, but found {}", quoted(found))),
        }
    }

    /// The construct that began with the token at `opener` still lacks `what`.
    pub fn lacking(&self, what: &str, opener: usize, hint: Option<&str>) -> Diagnostic {
        let error =
            self.expected(what).at(&self.span(opener), format!("to go with this `{}`", self.tokens[opener].text));
        hint.into_iter().fold(error, Diagnostic::hint)
    }

    /// The token begins a lambda, an `if` or the like.
    pub fn bare_argument(&self) -> Diagnostic {
        let what = if self.found() == "\\" { "a lambda".into() } else { quoted(self.found()) };
        self.error(format!("as an argument, {what} needs parentheses"))
            .hint("put it in parentheses, or write `$` before it")
    }

    /// When there is nothing better to say.
    pub fn misfit(&self) -> Diagnostic {
        match self.found() {
            ")" | "]" | "}" => self.error(format!("this `{}` closes nothing", self.found())),
            "," => self
                .error("this `,` is outside a list or a tuple")
                .hint("a tuple needs parentheses, and arguments are separated by spaces"),
            "" => self.error("this stops too early"),
            found => self.error(format!("{} does not fit here", quoted(found))),
        }
    }
}
