//! Rewrites a faulty text by the rules of `repairs.txt`, until one makes it right.

use std::ops::Range;
use std::rc::Rc;

use super::layout::is_keyword;
use crate::source::{Source, Span, abridged};
use crate::syntax::ast::is_operator;
use crate::syntax::tokens::{Token, Tokens};
use crate::syntax::{Language, Rule};

/// These bound the search for one error.
const MOST_TRIALS: usize = 200;
const MOST_BYTES_TRIED: usize = 200_000;
const LONGEST_TEXT: usize = 10_000;
const MOST_TOKENS_MATCHED: usize = 100;

/// A hint with the first repair of `text` that `fits`. The error is at `fault`.
pub fn repair(text: &Span, fault: &Span, fits: impl Fn(&Rc<Source>) -> bool) -> Option<String> {
    let (whole, bytes) = (&text.source.text, text.bytes());
    let line = whole[..bytes.start].rfind('\n').map_or(0, |end| end + 1);
    (text.contains(fault) && bytes.end - line <= LONGEST_TEXT).then_some(())?;
    // The margin keeps the layout as it was.
    let margin = whole[line..bytes.start].replace(|character| character != '\t', " ");
    let fits = |text: String| fits(&Source::new("", format!("{margin}{text}")));
    (!fits(text.text().into())).then_some(())?;
    let tokens = Tokens::within(&text.source, bytes.clone(), Language::Haskell).rest().ok()?;
    let (phrase, fault) = (Phrase { whole, tokens: &tokens }, fault.bytes());
    let candidates = rules().flat_map(|(pattern, template, cause)| {
        let (is_far, pattern) = pattern.strip_prefix("far ").map_or((false, pattern), |rest| (true, rest));
        let mut edits: Vec<_> =
            (0..tokens.len()).filter_map(|start| phrase.rewrite(start, pattern, template)).collect();
        edits.retain(|(old, _)| is_far || old.start < fault.end && fault.start < old.end);
        edits.sort_by_key(|(old, _)| old.start.abs_diff(fault.start));
        edits
            .into_iter()
            .map(move |(old, new)| (&whole[bytes.start..old.start], new, &whole[old.end..bytes.end], cause))
    });
    let (before, new, after, cause) = candidates
        .take(MOST_TRIALS.min(MOST_BYTES_TRIED / (bytes.end - line + 1)))
        .find(|(before, new, after, _)| fits([before, &*new.replace('…', "undefined"), after].concat()))?;
    let line = [before.rsplit('\n').next()?, &new, after.split('\n').next()?].concat();
    let shown = if abridged(line.trim()) == line.trim() { line.trim().into() } else { abridged(&new) };
    Some(if shown.contains('`') { format!("{cause}; try ``{shown}``") } else { format!("{cause}; try `{shown}`") })
}

/// Each pattern, with its template and the cause.
fn rules() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    include_str!("repairs.txt").split("\n\n").filter(|group| !group.starts_with('#')).flat_map(|group| {
        let (cause, rules) = group.split_once('\n').unwrap_or_default();
        rules.lines().filter_map(|rule| rule.split_once(" ==> ")).map(move |(from, to)| (from.trim(), to, cause))
    })
}

struct Phrase<'a> {
    whole: &'a str,
    tokens: &'a [Token<'a>],
}

impl Phrase<'_> {
    /// The end of the name, the literal or the brackets that start at a token.
    fn atom(&self, start: usize) -> Option<usize> {
        let token = self.tokens.get(start)?;
        if !token.is("(") && !token.is("[") {
            let is_name =
                token.rule == Rule::haskell_word && (token.is("_") || !is_keyword(token)) && !is_operator(&token.text);
            let is_literal =
                matches!(token.rule, Rule::haskell_integer | Rule::decimal | Rule::string | Rule::character);
            return (is_name || is_literal).then_some(start + 1);
        }
        let mut depth = 0;
        let length = self.tokens[start..].iter().take(MOST_TOKENS_MATCHED).position(|token| {
            depth += i32::from(token.is("(") || token.is("[")) - i32::from(token.is(")") || token.is("]"));
            depth == 0
        });
        Some(start + length? + 1)
    }

    fn is_operator(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        token.is("`")
            || token.rule == Rule::haskell_symbols && !["=", "|", "->", "<-", "::", "..", "\\"].contains(&&*token.text)
    }

    /// The end of the longest run of atoms on a line, with or without `operators` between them.
    fn run(&self, start: usize, operators: bool) -> Option<usize> {
        let mut end = self.atom(start)?;
        while self.tokens.get(end).is_some_and(|token| !token.starts_line && end - start < MOST_TOKENS_MATCHED)
            && let Some(next) = self.atom(end).or((operators && self.is_operator(end)).then_some(end + 1))
        {
            end = next;
        }
        Some(end)
    }

    /// The bytes that the pattern matches from this token on, and what the template makes of them.
    fn rewrite(&self, start: usize, pattern: &str, template: &str) -> Option<(Range<usize>, String)> {
        let bytes = |from: usize, to: usize| self.tokens[from].start as usize..self.tokens[to - 1].end as usize;
        // A run that starts a pattern is not the rest of a longer one.
        if let Some(previous) = start.checked_sub(1).filter(|_| !self.tokens[start].starts_line) {
            let is_atom = matches!(&*self.tokens[previous].text, ")" | "]") || self.atom(previous) == Some(start);
            (!(pattern.starts_with(['E', 'R']) && is_atom || pattern.starts_with('R') && self.is_operator(previous)))
                .then_some(())?;
        }
        let (mut at, mut parts, mut template) = (start, Vec::new(), template.to_string());
        for word in pattern.split(' ') {
            let token = self.tokens.get(at).filter(|token| at == start || !token.starts_line)?;
            let is_sign = || {
                self.whole[..token.start as usize].ends_with(' ') && !self.whole[token.end as usize..].starts_with(' ')
            };
            let end = match word {
                "A" | "B" | "C" | "D" => self.atom(at),
                "E" | "F" => self.run(at, false),
                "G" => self.run(at, false).filter(|_| !token.is("[")),
                "R" | "S" | "T" => self.run(at, true),
                "N" => self.atom(at).filter(|_| token.text.starts_with(char::is_lowercase)),
                "U" => self.atom(at).filter(|_| !self.tokens[..at].iter().any(|earlier| earlier.text == token.text)),
                "K" => self.atom(at).filter(|_| token.text.starts_with(char::is_numeric)),
                "Q" => {
                    self.atom(at).filter(|_| token.text.starts_with(['"', '\'']) && token.text.ends_with(['"', '\'']))
                }
                "O" => self.is_operator(at).then_some(at + 1),
                "M" => (token.is("-") && is_sign()).then_some(at + 1),
                _ => token.is(word).then_some(at + 1),
            }?;
            if let Some(letter) = word.chars().next().filter(char::is_ascii_uppercase) {
                let text = &self.whole[bytes(at, end)];
                parts.push((letter, if letter == 'Q' { &text[1..text.len() - 1] } else { text }));
                if self.atom(at) == Some(end) {
                    template = template.replace(&format!("({word})"), word);
                }
            }
            at = end;
        }
        let filled =
            |letter| parts.iter().find(|part| part.0 == letter).map_or(String::from(letter), |part| part.1.into());
        Some((bytes(start, at), template.chars().map(filled).collect()))
    }
}
