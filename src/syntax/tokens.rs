//! A source as tokens, each in its plain spelling and with its column.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use pest::Parser;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::{Grammar, Language, Parsed, Rule, literal};
use crate::source::{Diagnostic, Source, Span, TAB_STOP};

/// These two keep the trees of the largest source within the memory that we promise.
const MOST_TOKENS: usize = 5_000_000;
const MOST_TOKENS_IN_A_DECLARATION: usize = 1_000_000;

/// A column as the eye sees it and as an editor counts it. They differ after a wide character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Column {
    pub cells: u32,
    pub characters: u32,
}

#[derive(Debug)]
pub struct Token<'a> {
    pub rule: Rule,
    pub text: Cow<'a, str>,
    pub start: u32,
    pub end: u32,
    pub column: Column,
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    /// In CCFL.
    pub fn starts_declaration(&self) -> bool {
        matches!(&*self.text, "def" | "fun" | "data")
    }

    /// In CCFL. `haskell/layout.rs` has the keywords of Haskell.
    pub fn is_keyword(&self) -> bool {
        self.starts_declaration()
            || matches!(&*self.text, "case" | "of" | "if" | "then" | "else" | "let" | "with" | "in")
    }

    /// About how many nodes of the tree it makes.
    fn weight(&self) -> usize {
        match self.rule {
            _ if self.is("=") || self.starts_declaration() => 0,
            Rule::symbols | Rule::haskell_symbols => 2,
            Rule::string => self.text.chars().count(),
            _ => 1,
        }
    }

    pub fn span(&self, source: &Rc<Source>) -> Span {
        Span::new(source, self.start as usize..self.end as usize)
    }
}

pub struct Tokens<'a> {
    source: &'a Rc<Source>,
    language: Language,
    ready: VecDeque<Token<'a>>,
    /// The bytes that are yet to be cut.
    uncut: Range<usize>,
    /// The start of the last token, and its column.
    measured: Option<(usize, Column)>,
    count: usize,
    /// A stray character is passed on, since a missing extension may give it a meaning.
    pub is_lenient: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Rc<Source>, language: Language) -> Self {
        Self::within(source, 0..source.text.len(), language)
    }

    /// The tokens in a part of a source.
    pub fn within(source: &'a Rc<Source>, uncut: Range<usize>, language: Language) -> Self {
        Self { source, language, ready: VecDeque::new(), uncut, measured: None, count: 0, is_lenient: false }
    }

    pub fn next(&mut self) -> Parsed<Option<Token<'a>>> {
        let (source, language, is_lenient) = (self.source, self.language, self.is_lenient);
        match self.peek() {
            // Past an open quote or comment, nobody can tell what is a token.
            Some(token) if token.rule == Rule::open_comment || token.rule == Rule::stray && !is_lenient => {
                Err(bad_token(source, token, language))
            }
            _ => Ok(self.ready.pop_front()),
        }
    }

    pub fn ended_in_comment(&self) -> bool {
        self.ready.front().is_some_and(|token| token.rule == Rule::open_comment)
    }

    /// The tokens up to the next `def`, `fun` or `data`; none at the end.
    pub fn next_declaration(&mut self) -> Parsed<Vec<Token<'a>>> {
        self.take_until(Token::starts_declaration)
    }

    pub fn rest(&mut self) -> Parsed<Vec<Token<'a>>> {
        self.take_until(|_| false)
    }

    /// The next token and those after it, up to one that `stops`. That is asked of each token once.
    pub fn take_until(&mut self, mut stops: impl FnMut(&Token<'a>) -> bool) -> Parsed<Vec<Token<'a>>> {
        let (mut phrase, earlier) = (Vec::new(), self.count);
        while let Some(token) = self.next()? {
            self.count += token.weight();
            if self.count > MOST_TOKENS {
                return Err(self.too_long(&token, "source", MOST_TOKENS, "split it into several files"));
            }
            if self.count - earlier > MOST_TOKENS_IN_A_DECLARATION {
                let advice = "split it into several definitions";
                return Err(self.too_long(&token, "declaration or query", MOST_TOKENS_IN_A_DECLARATION, advice));
            }
            phrase.push(token);
            if self.peek().is_some_and(&mut stops) {
                break;
            }
        }
        Ok(phrase)
    }

    fn too_long(&self, token: &Token, what: &str, most: usize, advice: &str) -> Diagnostic {
        Diagnostic::error(format!("this {what} has more than {most} tokens, a fixed limit"))
            .at(&token.span(self.source), "the limit is reached here")
            .hint(format!("{advice}; an operator counts twice, and a string once for each character"))
    }

    pub fn peek(&mut self) -> Option<&Token<'a>> {
        if self.ready.is_empty() {
            self.cut_more();
        }
        self.ready.front()
    }

    fn cut_more(&mut self) {
        let base = self.uncut.start;
        let rest: &'a str = &self.source.text[self.uncut.clone()];
        if rest.is_empty() {
            return;
        }
        if let Some((rule, bytes)) = plain_token(rest).filter(|_| self.language == Language::Haskell) {
            self.push(rule, base + bytes.start..base + bytes.end);
            self.uncut.start += bytes.end;
            return;
        }
        let rule = if self.language == Language::Ccfl { Rule::tokens } else { Rule::haskell_tokens };
        // Any character is at least a stray token, so this rule cannot fail.
        let Some(batch) = Grammar::parse(rule, rest).ok().and_then(|mut pairs| pairs.next()) else { return };
        let length = batch.as_span().end();
        for pair in batch.into_inner() {
            self.push(pair.as_rule(), base + pair.as_span().start()..base + pair.as_span().end());
        }
        self.uncut.start += length;
    }

    fn push(&mut self, rule: Rule, bytes: Range<usize>) {
        let (column, starts_line) = self.measure(bytes.start);
        let (text, start, end) =
            (plain_spelling(rule, &self.source.text[bytes.clone()]), bytes.start as u32, bytes.end as u32);
        self.ready.push_back(Token { rule, text, start, end, column, starts_line });
    }

    fn measure(&mut self, start: usize) -> (Column, bool) {
        let line_start = || self.source.text[..self.uncut.start].rfind('\n').map_or(0, |end| end + 1);
        let (from, mut column) = self.measured.unwrap_or_else(|| (line_start(), Column::default()));
        let mut starts_line = self.measured.is_none();
        let next_stop = |column: u32| column + TAB_STOP as u32 - column % TAB_STOP as u32;
        for character in self.source.text[from..start].chars() {
            starts_line |= character == '\n';
            column = match character {
                '\n' => Column::default(),
                '\t' => Column { cells: next_stop(column.cells), characters: next_stop(column.characters) },
                _ => Column {
                    cells: column.cells + character.width().unwrap_or(0) as u32,
                    characters: column.characters + 1,
                },
            };
        }
        self.measured = Some((start, column));
        (column, starts_line)
    }
}

/// The first token of Haskell text, if that is plainly a word, a number, a bracket or an operator. Those are most of the
/// library, and pest takes many times as long for them.
fn plain_token(text: &str) -> Option<(Rule, Range<usize>)> {
    let bytes = text.as_bytes();
    let start = bytes.iter().position(|byte| !matches!(byte, b' ' | b'\n'))?;
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    let is_symbol = |byte: &u8| b"!#$%&*+-./:<=>?@\\^|~".contains(byte);
    let (rule, goes_on): (_, &dyn Fn(&u8) -> bool) = match bytes[start] {
        b'(' | b')' | b'[' | b']' | b',' | b';' | b'`' | b'}' => return Some((Rule::punctuation, start..start + 1)),
        b'a'..=b'z' | b'A'..=b'Z' | b'_' => (Rule::haskell_word, &is_letter),
        b'0'..=b'9' => (Rule::haskell_integer, &u8::is_ascii_digit),
        first if is_symbol(&first) && !text[start..].starts_with("--") => (Rule::haskell_symbols, &is_symbol),
        _ => return None,
    };
    let end = start + bytes[start..].iter().take_while(|byte| goes_on(byte)).count();
    let may_go_on = |next: &u8| !next.is_ascii() || rule != Rule::haskell_symbols && (*next == b'.' || is_letter(next));
    (!bytes.get(end).is_some_and(may_go_on)).then_some((rule, start..end))
}

/// The message for a token that fits nowhere.
fn bad_token(source: &Rc<Source>, token: &Token, language: Language) -> Diagnostic {
    let span = token.span(source);
    match token.text.chars().next().unwrap_or_default() {
        '{' => Diagnostic::error("this comment is never closed")
            .at(&span, "")
            .hint("end it with `-}`; comments nest, so each `{-` needs its own"),
        '"' | '“' | '”' => Diagnostic::error("this string is never closed")
            .at(&span, "it starts here")
            .hint("end it with `\"` on the same line; write a line break as `\\n`"),
        '\'' | '‘' | '’' => {
            // Between two operands, a word in quotes is meant as an operator.
            let (before, after) = (&source.text[..token.start as usize], &source.text[token.end as usize..]);
            let is_operand = |character: char| character.is_alphanumeric() || "()[]".contains(character);
            let word = after.trim_start_matches(char::is_alphanumeric);
            let is_infix = before.trim_end_matches(' ').ends_with(is_operand)
                && word
                    .strip_prefix(['\'', '’'])
                    .is_some_and(|rest| rest.trim_start_matches(' ').starts_with(is_operand));
            let error = literal::not_one_character(&span);
            if is_infix { error.hint("a function between its arguments stands in backticks: a `div` b") } else { error }
        }
        char::REPLACEMENT_CHARACTER => literal::not_unicode(&span),
        stray => {
            let language = if language == Language::Ccfl { "CCFL" } else { "Haskell" };
            let shown = if stray.is_control() { String::new() } else { format!("`{stray}` ") };
            Diagnostic::error(format!("the character {shown}(U+{:04X}) has no meaning in {language}", stray as u32))
                .at(&span, "")
                .hint("if it came with copied text, delete it or type it again")
        }
    }
}

/// Undoes what typesetting does to names and operators.
fn plain_spelling(rule: Rule, text: &str) -> Cow<'_, str> {
    match rule {
        _ if text.is_ascii() => text.into(),
        Rule::word => text.nfkc().collect::<String>().replace('’', "'").into(),
        // In Haskell, `xⁿ` is not `xn`. Only a ligature is no letter of its own.
        Rule::haskell_word => {
            let plain = |letter| {
                if ('ﬀ'..='ﬆ').contains(&letter) {
                    [letter].into_iter().nfkc().collect()
                } else {
                    String::from(letter)
                }
            };
            text.nfc().map(plain).collect::<String>().replace('’', "'").into()
        }
        Rule::symbols => text.split_inclusive(|_| true).map(plain_symbol).collect::<String>().into(),
        // Haskell lets a program define the others, so they are looked up as written first.
        Rule::haskell_symbols if matches!(text, "−" | "–" | "→" | "←" | "⇒" | "∣" | "∷" | "…") => {
            plain_symbol(text).into()
        }
        _ => text.into(),
    }
}

/// The operator that a typeset symbol stands for.
pub fn plain_symbol(symbol: &str) -> &str {
    match symbol {
        "−" | "–" => "-",
        "→" => "->",
        "←" => "<-",
        "⇒" => "=>",
        "⧺" => "++",
        "∗" | "×" => "*",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "/=",
        "∣" => "|",
        "∷" => "::",
        "∘" => ".",
        "…" => "..",
        "∧" => "&&",
        "∨" => "||",
        plain => plain,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_token_is_the_one_that_the_grammar_cuts() {
        let text = "f' x_1 = M.x A.B. [1..2] 0x1F 1e3 1_0 2.5 `op` \\y->y --> -- c\n {- c -} x₁ +∘ -− a.b 'c' \"s\" {x};#!$%&*/:<?@^|~";
        let mut count = 0;
        for rest in text.char_indices().map(|(at, _)| &text[at..]) {
            let Some(plain) = plain_token(rest) else { continue };
            let token =
                Grammar::parse(Rule::haskell_tokens, rest).unwrap().next().unwrap().into_inner().next().unwrap();
            assert_eq!(plain, (token.as_rule(), token.as_span().start()..token.as_span().end()), "{rest}");
            count += 1;
        }
        assert!(count > 50);
    }
}
