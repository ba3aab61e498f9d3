//! How CCFL spells what a Haskell user may have meant.

use super::Failure;
use crate::source::{Diagnostic, abridged};
use crate::syntax::Rule;
use crate::syntax::ccfl::layout::Open;

/// A message and its hint.
type Advice = (&'static str, &'static str);

impl Failure<'_> {
    pub fn foreign_word(&self) -> Option<Diagnostic> {
        let hint = match self.found() {
            "where" => "bind local names first: `def f x = let y = x + 1 in y * y`",
            "deriving" => "leave it out: all data can be compared and printed",
            "import" | "module" => {
                "leave this line out: the prelude is always there, and several files can be loaded together"
            }
            "class" | "instance" => "there are no type classes; pass the functions that you need as arguments",
            "newtype" => "declare the type with `data`",
            "type" => "write the type out, or declare a new one with `data`",
            "do" => "there is no input or output; use `let` to name a result, and `&` to join constraints",
            "infix" | "infixl" | "infixr" => "leave it out: your own operators bind at level 9, to the left",
            _ => return None,
        };
        Some(self.error(format!("CCFL has no `{}`", self.found())).hint(hint))
    }

    /// A line such as `square x = x * x` or `square :: Int -> Int`. It parses as the end of the line above.
    pub fn missing_keyword(&self) -> Option<Diagnostic> {
        let start = self.tokens.iter().take(self.index + 1).rposition(|token| token.starts_line).unwrap_or(0);
        let length = 1 + self.tokens[start + 1..].iter().take_while(|token| !token.starts_line).count();
        let line = &self.tokens[start..start + length];
        let mark = line.iter().position(|token| token.is("=") || token.is("::"))?;
        let is_head =
            (line[0].rule == Rule::word || line[0].is("(")) && !line[..mark].iter().any(|token| token.is_keyword());
        let is_inside = self.context.frames.iter().any(|frame| frame.token < start && !frame.can_end());
        if !is_head || is_inside || self.index > start + mark {
            return None;
        }
        let (what, keyword) = if line[mark].is("=") { ("definition", "def") } else { ("signature", "fun") };
        let first = line[0].span(self.source);
        let written = abridged(first.to(&line[length - 1].span(self.source)).text());
        let error = Diagnostic::error(format!("a {what} starts with `{keyword}`")).at(&first, "");
        let error = error.hint(format!("write `{keyword} {written}`"));
        Some(if self.context.is_query && keyword == "def" { error.hint(OTHER_EQUALS) } else { error })
    }

    pub fn foreign_symbol(&self) -> Option<Diagnostic> {
        if self.tokens[0].is("fun") && !self.has_passed("::") && self.index > 1 {
            let hint = "`fun` starts a signature, `fun f :: Int -> Int`, and `def` an equation, `def f x = x`";
            return Some(self.expected("`::` and a type").hint(hint));
        }
        let (message, hint) = match self.found() {
            "=>" if self.in_type() => (
                "CCFL has no type classes",
                "leave out the context: `==` and `<` work on all data, and numbers are `Int`",
            ),
            "=>" => ("CCFL has no `=>`", "the arrow is `->`, and at least is `>=`"),
            "{" if self.tokens[0].is("data") => {
                ("CCFL has no records", "list the types of the fields: `data Point = Point Int Int`")
            }
            "|" | "<-" if self.waits_in(Open::Bracket) => {
                ("CCFL has no list comprehensions", "write `[f x | x <- xs, p x]` as `map f (filter p xs)`")
            }
            _ if self.in_type() || self.is_after_operator() => return None,
            "|" => self.bar()?,
            "::" => self.colons()?,
            "=" => self.equals()?,
            _ => return None,
        };
        Some(self.error(message).hint(hint))
    }

    fn bar(&self) -> Option<Advice> {
        if self.waits_in(Open::Pattern) || self.tokens[self.index..].iter().any(|token| token.is("=")) {
            let hint = "choose with `if`: `def sign n = if n < 0 then -1 else if n == 0 then 0 else 1`";
            return Some(("in CCFL only an equation after `def` has guards, and they come before its `=`", hint));
        }
        let hint = "or is `||`, and a committed choice is `guard -> c | guard -> c`";
        let is_guarded = self.context.frames.iter().any(|frame| frame.open == Open::Guarded);
        (!is_guarded).then_some(("this `|` does not follow a guarded alternative", hint))
    }

    fn colons(&self) -> Option<Advice> {
        if self.waits_in(Open::Bindings) {
            Some(("a binding of a `let` takes no signature", "leave it out, or annotate the value: `(e :: Int)`"))
        } else if self.tokens[0].is("def") && !self.has_passed("=") {
            Some(("a signature starts with `fun`", "write `fun name :: type`, then `def name ... = ...`"))
        } else {
            let hint = "write `(e :: Int)`; to put an element before a list, use `:`";
            (!self.waits_in(Open::Variables)).then_some(("an expression with a type needs parentheses", hint))
        }
    }

    fn equals(&self) -> Option<Advice> {
        match self.waiting().map(|frame| frame.open) {
            Some(Open::Pattern | Open::Parameters | Open::Variables) => None,
            _ if matches!(self.previous(), "let" | ";") || !self.context.is_query && !self.has_passed("=") => None,
            Some(Open::Bindings) => Some((
                "a `;` is missing before this binding",
                "bindings are separated by `;`, also across lines: `let a = 1 ; b = 2 in a + b`",
            )),
            _ => Some(("`=` belongs only in a definition or a binding", OTHER_EQUALS)),
        }
    }
}

const OTHER_EQUALS: &str = "`==` compares two values, and `=:=` unifies them";
