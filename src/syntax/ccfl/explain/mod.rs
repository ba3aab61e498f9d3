//! Says why a token does not fit.

mod haskell;

use std::rc::Rc;

use super::layout::{Frame, Layout, Open};
use crate::source::{Diagnostic, Source, Span, quoted};
use crate::syntax::Rule;
use crate::syntax::tokens::Token;

/// The message for the token at `index`, which is one past the last if the phrase stops too early.
pub fn explain(source: &Rc<Source>, tokens: &[Token], index: usize, is_query: bool) -> Diagnostic {
    let frames = Layout::up_to(source, tokens, index).map(|layout| layout.frames).unwrap_or_default();
    let failure = Failure { source, tokens, index, context: Context { frames, is_query } };
    failure
        .foreign_word()
        .or_else(|| failure.missing_keyword())
        .or_else(|| failure.foreign_symbol())
        .or_else(|| failure.missing_part())
        .or_else(|| failure.needs_parentheses())
        .or_else(|| failure.unfinished())
        .unwrap_or_else(|| failure.unexpected())
}

pub fn missing_separator(alternative: &Span) -> Diagnostic {
    Diagnostic::error("a `;` is missing before this alternative")
        .at(alternative, "")
        .hint("alternatives are separated by `;`, also across lines: `case n of 0 -> a ; m -> b`")
}

pub fn fraction(source: &Rc<Source>, token: &Token) -> Diagnostic {
    Diagnostic::error(format!("{} is not an `Int`, and CCFL has no other numbers", quoted(&token.text)))
        .at(&token.span(source), "")
        .hint("scale to whole numbers; `/` rounds down, and `mod` gives the remainder")
}

type Failure<'a> = crate::syntax::failure::Failure<'a, Context>;

struct Context {
    frames: Vec<Frame>,
    is_query: bool,
}

impl Failure<'_> {
    /// The innermost construct that cannot end here.
    fn waiting(&self) -> Option<&Frame> {
        self.context.frames.iter().rfind(|frame| !frame.can_end())
    }

    fn waits_in(&self, open: Open) -> bool {
        self.waiting().is_some_and(|frame| frame.open == open)
    }

    fn in_type(&self) -> bool {
        let before = &self.tokens[..self.index];
        self.tokens[0].is("data")
            || before.iter().rfind(|token| token.is("::") || token.is("in")).is_some_and(|token| token.is("::"))
    }

    fn is_after_operator(&self) -> bool {
        self.index > 0 && self.tokens[self.index - 1].rule == Rule::symbols
    }

    /// The token before asks for something that is not there.
    fn missing_part(&self) -> Option<Diagnostic> {
        let previous = self.previous();
        let in_data = self.tokens[0].is("data");
        let what = match previous {
            "" if self.context.is_query && self.tokens[0].starts_declaration() => return None,
            "" if self.context.is_query => "an expression",
            "" => {
                return Some(
                    self.expected("`def`, `fun` or `data`")
                        .hint("a file holds declarations; give a query at the prompt or with `-e`"),
                );
            }
            "def" | "fun" | "with" | "let" => "a name",
            "data" => "a type name that starts with a capital",
            "=" | "|" if in_data && !self.context.is_query => "a constructor name that starts with a capital",
            "::" | "->" | "(" | "[" | "," if self.in_type() && !self.waits_in(Open::Variables) => "a type",
            "::" => "a type",
            "," if self.waits_in(Open::Variables) => "a name",
            "\\" | "of" | "@" => "a pattern",
            ";" if self.waits_in(Open::Bindings) => "a binding",
            ";" => "a pattern",
            "|" => "a guard",
            "`" if self.tokens[..self.index].iter().filter(|token| token.is("`")).count() % 2 == 1 => {
                return Some(self.error("backticks go around one name").hint("write ``a `div` b``"));
            }
            "`" => return Some(self.expected("an expression")),
            "(" | "[" | ".." if self.found().is_empty() => return None,
            "if" | "then" | "else" | "case" | "in" | "," | "(" | "[" => "an expression",
            _ if self.is_after_operator() => "an expression",
            _ => return None,
        };
        let error = self.expected(&format!(
            "{what}{}",
            if previous.is_empty() { String::new() } else { format!(" after {}", quoted(previous)) }
        ));
        let is_keyword = what == "a name" && self.tokens.get(self.index).is_some_and(Token::is_keyword);
        Some(if is_keyword {
            error.hint(format!("`{}` is a keyword, so choose another name", self.found()))
        } else {
            error
        })
    }

    fn needs_parentheses(&self) -> Option<Diagnostic> {
        // On a line of its own it more likely follows a `let` that lacks its `in`.
        let is_elsewhere = self.in_type() || self.tokens.get(self.index)?.starts_line && self.waiting().is_some();
        (!is_elsewhere && matches!(self.found(), "\\" | "if" | "case" | "let" | "with")).then(|| self.bare_argument())
    }

    fn unfinished(&self) -> Option<Diagnostic> {
        let frame = self.waiting()?;
        let (what, hint) = match frame.open {
            Open::Parenthesis => ("`)`", None),
            Open::Bracket => ("`]`", None),
            Open::Condition => ("`then`", Some("write `if condition then a else b`")),
            Open::Consequence => ("`else`", Some("an `if` has a value either way, so it needs both branches")),
            Open::Subject => ("`of`", Some("write `case e of pattern -> a ; pattern -> b`")),
            Open::Pattern => ("`->`", Some("an alternative is `pattern -> expression`")),
            Open::Parameters => ("`->`", Some("a lambda is `\\x y -> expression`")),
            Open::Guard => ("`->`", Some("each alternative of a choice is `guard -> constraint`")),
            Open::Variables => ("`in`", Some("write `with x, y :: Int in constraint`")),
            Open::Bindings if !self.tokens[frame.token..self.index].iter().any(|token| token.is("=")) => {
                ("`=`", Some("write `let name = value in expression`"))
            }
            Open::Bindings if !frame.braced => {
                ("`in`", Some("write `let name = value in expression`; `def name = value` defines a name for good"))
            }
            _ => ("`}`", None),
        };
        Some(self.lacking(what, frame.token, hint))
    }

    fn unexpected(&self) -> Diagnostic {
        match self.found() {
            ")" | "]" | "}" => self.misfit(),
            "def" | "fun" | "data" => self
                .error("a declaration cannot be part of a query")
                .hint("put declarations in a file, or enter them at the prompt on their own"),
            _ if !self.context.is_query && !self.tokens[0].is("fun") && !self.has_passed("=") => self.expected("`=`"),
            ";" => self.error("this `;` belongs to no `case` or `let`"),
            _ => self.misfit(),
        }
    }
}
