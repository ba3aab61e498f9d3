//! Says why a token does not fit.

use std::rc::Rc;

use super::layout::{Frame, Layout, Open, is_keyword};
use super::{Misfit, Rule};
use crate::source::{Diagnostic, Source, quoted};
use crate::syntax;
use crate::syntax::tokens::Token;

pub fn explain(source: &Rc<Source>, tokens: &[Token], misfit: &Misfit, rule: Rule) -> Diagnostic {
    let (index, rule) = (misfit.index, if rule == Rule::extended { Rule::declarations } else { rule });
    let layout = Layout::up_to(source, tokens, &misfit.ends, index).unwrap_or_default();
    let line = tokens.iter().take(index + 1).rposition(|token| token.starts_line).unwrap_or(0);
    let mut at_line = Layout::up_to(source, tokens, &misfit.ends, line).unwrap_or_default();
    if line > 0 {
        at_line.arrive(line, &misfit.ends);
    }
    let failure = Failure { source, tokens, index, context: Context { frames: layout.frames, line, at_line, rule } };
    failure
        .other_language()
        .or_else(|| failure.wrong_symbol())
        .or_else(|| failure.indentation())
        .or_else(|| failure.missing_part())
        .or_else(|| failure.misplaced())
        .or_else(|| failure.unfinished())
        .unwrap_or_else(|| failure.unexpected())
}

type Failure<'a> = syntax::failure::Failure<'a, Context<'a>>;

struct Context<'a> {
    frames: Vec<Frame>,
    /// The first token of the line, and the layout there.
    line: usize,
    at_line: Layout<'a>,
    rule: Rule,
}

impl Failure<'_> {
    fn innermost(&self) -> Option<&Frame> {
        self.context.frames.iter().rfind(|frame| frame.open != Open::Body)
    }

    /// Whether the innermost open construct began with this token.
    fn is_in(&self, opener: &str) -> bool {
        self.innermost().is_some_and(|frame| self.tokens[frame.token].is(opener))
    }

    fn in_type(&self) -> bool {
        let mark = self.tokens[..self.index].iter().rfind(|token| matches!(&*token.text, "::" | "=" | "<-" | "where"));
        matches!(&*self.tokens[0].text, "data" | "newtype" | "type") || mark.is_some_and(|mark| mark.is("::"))
    }

    /// Syntax that has no place here.
    fn other_language(&self) -> Option<Diagnostic> {
        match (&*self.tokens[0].text, self.previous(), self.found()) {
            ("foreign", ..) => Some(self.error("the foreign function interface is not supported")),
            (_, "", "module") if self.context.rule != Rule::query => {
                Some(self.error("the `module` line comes first in a file, before the imports"))
            }
            _ => None,
        }
    }

    /// A token that stands in the place of another, or is one too many.
    fn wrong_symbol(&self) -> Option<Diagnostic> {
        let text = |index: usize| self.tokens.get(index).map_or("", |token| &token.text);
        let opener = self.context.frames.last().map_or(self.tokens.len(), |frame| frame.token);
        let in_parameters = text(opener) == "\\" && !self.tokens[opener..self.index].iter().any(|token| token.is("->"));
        let is_outside = self.innermost().is_none() && self.context.rule == Rule::declarations;
        let in_head = self.innermost().is_some_and(|frame| matches!(frame.open, Open::Block { in_head: true, .. }));
        let is_bar_above = |token: &Token| token.is("|") && token.column == self.tokens[self.context.line].column;
        let is_tight = |next: &Token| next.start == self.tokens[self.index].end;
        let (message, hint) = match (self.previous(), self.found()) {
            ("", "//" | "/*" | "#" | "%") => {
                ("a comment starts with `--`", "one of several lines stands between `{-` and `-}`")
            }
            (_, ",") if is_outside && self.has_passed("deriving") => {
                ("several derived classes need parentheses", "write `deriving (Eq, Show)`")
            }
            ("deriving" | "(" | ",", found) if self.has_passed("deriving") && found.starts_with(char::is_lowercase) => {
                ("the name of a class starts with a capital", "write `deriving (Eq, Show)`")
            }
            (_, ",") if is_outside && text(1) == "::" => {
                ("the parameters of a function are separated by `->`", "write `f :: Int -> Int -> Int`")
            }
            (_, "->" | "=>") if is_outside && text(1) == ":" => ("a signature has two colons", "write `name :: type`"),
            (_, "deriving") if text(0) == "type" => (
                "`type` only gives another name to a type, so it derives nothing",
                "leave `deriving` out, or declare a new type with `data`",
            ),
            _ if self.in_type() => return None,
            (_, "=")
                if is_outside
                    && self.tokens[..self.context.line].iter().any(is_bar_above)
                    && text(self.context.line) != "|" =>
            {
                ("this guard lacks its `|`", "each guard is `| condition = value`")
            }
            (_, "|") if self.has_passed("|") && self.has_passed("where") && self.index == self.context.line => {
                ("a `where` comes after all the guards", "move it below the last one; its names hold in all of them")
            }
            (_, ",") if self.is_in("let") && !self.has_passed("[") => (
                "the bindings of a `let` are not separated by commas",
                "write each on its own line, or `let x = 1; y = 2`",
            ),
            ("=" | "->", "|") if !self.is_in("[") => (
                if self.previous() == "=" {
                    "there is no `=` before the first guard"
                } else {
                    "there is no `->` before the first guard"
                },
                "remove it; each guard has its own, as in `f x | x > 0 = 1`",
            ),
            ("|", "else") => ("`else` belongs only to an `if`", "the last guard is `| otherwise = value`"),
            (_, "=" | "=>") if in_parameters => ("a lambda has `->` after its parameters", "write `\\x -> x + 1`"),
            (_, ":") if in_parameters => ("a pattern with `:` needs parentheses", "write `\\(x:xs) -> x`"),
            (_, "->" | "=>") if self.is_in("(") => ("a lambda starts with a backslash", "write `(\\x -> x + 1)`"),
            (_, "->") if is_outside && !self.has_passed("=") || in_head && self.is_in("where") => {
                ("an equation has `=`, not `->`", "write `f x = value`, or `f x | condition = value`")
            }
            (_, "<-") if self.is_in("let") && in_head => {
                ("`let` and `<-` do not go together", "write `x <- action` for a result, or `let x = value`")
            }
            (_, "<-") if self.is_in("if") && self.tokens.get(self.index + 1).is_some_and(is_tight) => {
                ("`<-` is one symbol", "compare with a negative number as in `x < -3`")
            }
            (_, "in" | "=")
                if self.is_in("[") && self.previous() != "|" && text(self.index.saturating_sub(2)) == "|" =>
            {
                ("a generator has `<-`", "write `[x * 2 | x <- xs]`")
            }
            _ => return None,
        };
        Some(self.error(message).hint(hint))
    }

    fn indentation(&self) -> Option<Diagnostic> {
        let first = &self.tokens[self.context.line];
        let at_start = |message| Diagnostic::error(message).at(&self.span(self.context.line), "");
        if self.context.line == 0 {
            let goes_on =
                matches!(&*first.text, "|" | "where" | "=" | "then" | "else" | "in" | "deriving" | "," | ")" | "]");
            return (self.index == 0
                && self.context.rule == Rule::declarations
                && (goes_on || first.rule == syntax::Rule::haskell_symbols))
                .then(|| {
                    at_start("this line goes on with the one above, so it must be indented")
                        .hint("a line that is not indented starts a new declaration")
                });
        }
        let block = self.context.at_line.frames.iter().rfind(|frame| frame.open != Open::Body);
        let column = match block.map(|frame| frame.open) {
            Some(Open::Block { column, .. }) => column,
            None if self.found() == "<-" => return None,
            None => self.tokens[0].column.characters,
            Some(_) => return None,
        };
        let is_item = self.index == self.context.line
            && (first.rule == syntax::Rule::haskell_word && !is_keyword(first) || first.is("let"));
        let is_declaration = self.index == self.context.line
            && matches!(&*first.text, "data" | "type" | "newtype" | "class" | "instance" | "import");
        let has_mark = matches!(self.found(), "=" | "::" | "<-" | "->")
            && !is_keyword(first)
            && first.rule != syntax::Rule::haskell_symbols;
        let error = match self.context.at_line.outdented {
            _ if first.column.characters == column => return None,
            Some(ended) if is_item || has_mark => {
                at_start("this line is indented less than those before it in its block")
                    .at(&self.span(ended.token + 1), "the block starts in this column")
            }
            _ if (has_mark || is_declaration) && self.context.frames.len() <= self.context.at_line.frames.len() => {
                at_start("this line is indented too far, so it goes on with the one above")
                    .at(&self.span(block.map_or(0, |block| block.token + 1)), "line it up with this")
            }
            _ => return None,
        };
        let error = error.hint("all items of a block, and all declarations of a file, start in the same column");
        let has_tabs = self.source.text[self.tokens[0].start as usize..first.start as usize].contains('\t');
        Some(if has_tabs {
            error.hint("a tab goes to the next multiple of 8 columns, whatever your editor shows")
        } else {
            error
        })
    }

    /// The token before asks for something that is not there.
    fn missing_part(&self) -> Option<Diagnostic> {
        let previous = &self.tokens[self.index.checked_sub(1)?];
        let what = match &*previous.text {
            "import" | "module" | "qualified" => "the name of a module",
            "data" | "newtype" | "type" | "class" | "instance" => "a name that starts with a capital",
            "=" | "|" if self.tokens[0].is("data") || self.tokens[0].is("newtype") => "a constructor",
            "::" | "=>" => "a type",
            "->" | "=" | "," if self.in_type() => "a type",
            "\\" | "@" => "a pattern",
            "|" if !self.is_in("[") => "a guard",
            ".." => return None,
            "if" | "then" | "else" | "case" | "in" | "," => "an expression",
            _ if previous.rule == syntax::Rule::haskell_symbols => "an expression",
            _ => return None,
        };
        let error = self.expected(&format!("{what} after {}", quoted(&previous.text)));
        Some(match self.tokens.get(self.index) {
            None if self.context.rule == Rule::declarations => {
                error.hint("if it goes on in the next line, indent that line")
            }
            Some(token) if token.starts_line => {
                error.hint("if this line goes on with the one above, indent it further")
            }
            Some(token) if is_keyword(token) => error.hint(format!("`{}` is a keyword", token.text)),
            Some(token) if token.rule == syntax::Rule::haskell_symbols && previous.rule == token.rule => {
                error.hint("each operator needs both its operands, as in `x >= 0 && x <= 9`")
            }
            _ => error,
        })
    }

    fn misplaced(&self) -> Option<Diagnostic> {
        let (message, hint) = match self.found() {
            _ if self.in_type() => return None,
            "\\" | "if" | "case" | "let" | "do" if !self.tokens[self.index].starts_line => {
                return Some(self.bare_argument());
            }
            "=" if self.is_in("do") => {
                ("a definition in a `do` starts with `let`", "write `let x = value`, or `x <- action`")
            }
            "=" if self.is_in("of") => {
                ("an alternative of a `case` has `->`, not `=`", "write `pattern -> expression`")
            }
            "=" if self.is_in("{") || self.is_in("(") && !self.has_passed("=") && self.context.rule != Rule::query => {
                return None;
            }
            "=" => ("`=` belongs only in a definition", "`==` compares two values"),
            "<-" if self.context.rule == Rule::query && self.context.frames.is_empty() => {
                ("`<-` is a statement, not an expression", "put it in a `do`: `do { x <- action; print x }`")
            }
            "<-" => {
                ("`<-` belongs in a `do`, a comprehension or a guard", "is a `do` missing before the first statement?")
            }
            "|" if self.has_passed("=") && !self.is_in("[") => {
                ("a guard comes before the `=`", "write `f x | condition = value`, with no `=` after `f x`")
            }
            _ => return None,
        };
        Some(self.error(message).hint(hint))
    }

    fn unfinished(&self) -> Option<Diagnostic> {
        let frame = self.innermost()?;
        let opener = &*self.tokens[frame.token].text;
        let (what, hint) = match (frame.open, opener) {
            (Open::Condition, _) => ("`then`", Some("write `if condition then a else b`")),
            (Open::Consequence, _) if self.has_passed("do") => {
                ("`else`", Some("an `if` needs both branches; to do nothing, write `else return ()`"))
            }
            (Open::Consequence, _) => ("`else`", Some("an `if` has a value either way, so it needs both branches")),
            (Open::Subject, _) => ("`of`", Some("write `case e of`, and then an alternative on each line")),
            (Open::Bracket, "(") => ("`)`", None),
            (Open::Bracket, "[") => ("`]`", None),
            (Open::Bracket, _) => ("`}`", None),
            (Open::Block { in_head: true, .. }, "of" | "case") => {
                ("`->`", Some("an alternative is `pattern -> expression`"))
            }
            (Open::Block { in_head: true, .. }, _) => ("`=`", Some("a binding is `name = value`")),
            _ => return None,
        };
        Some(self.lacking(what, frame.token, hint))
    }

    fn unexpected(&self) -> Diagnostic {
        match self.found() {
            ")" | "]" | "}" => self.misfit(),
            _ if self.context.rule == Rule::header => self.expected("`where`").hint("write `module Name where`"),
            "" if self.context.rule == Rule::declarations
                && !is_keyword(&self.tokens[0])
                && (!self.has_passed("=") || self.has_passed("|")) =>
            {
                self.expected("`=`").hint(match self.has_passed("|") {
                    true => "each guard is `| condition = value`",
                    false => "a file holds definitions; a line that goes on with the one above must be indented",
                })
            }
            found if self.tokens.get(self.index).is_some_and(is_keyword) => {
                self.error(format!("the keyword `{found}` does not fit here"))
            }
            _ => self.misfit(),
        }
    }
}
