//! The expression in a written line, which may have a label before it, a reason after it, and a `where`.

use std::ops::Range;
use std::rc::Rc;

use super::prose::{lambda_head, words};
use super::sheet::Written;
use super::signs::REASON_WORDS;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::Language;
use crate::syntax::ast::Expr;
use crate::types::Program;

/// How many ends of a line are tried as the start of a reason.
const MOST_ENDS: usize = 6;

/// One way to read a line.
pub struct Spelling {
    pub source: Rc<Source>,
    /// How much of the source stands before the line, if the rest is the line's own start.
    pub before: Option<usize>,
    /// Whether something is left out that only looks like a reason or a label.
    pub is_guess: bool,
}

impl Spelling {
    /// Rows that were wrapped to fit the page do not keep to the layout rule.
    pub fn parse(&self, language: Language) -> Result<Rc<Expr>, Diagnostic> {
        let whole = Span::new(&self.source, 0..self.source.text.len());
        language.parse_part(&whole, false).or_else(|error| {
            whole.text().contains('\n').then(|| language.parse_part(&whole, true).ok()).flatten().ok_or(error)
        })
    }
}

/// The longest comes first.
pub fn spellings(written: &Written, program: &Program) -> Vec<Spelling> {
    let (whole, at) = (written.span.text(), written.span.bytes().start);
    let mut spellings = Vec::new();
    for start in [0].into_iter().chain(after_label(whole, program)) {
        for (end, is_guess) in ends(&whole[start..], program) {
            let (text, is_guess) = (&whole[start..start + end], is_guess || start > 0);
            let margin = |offset| margin(&written.span.source.text, at + start + offset, text);
            let mut add =
                |text: String, before| spellings.push(Spelling { source: Source::new("", text), before, is_guess });
            for text in [text].into_iter().chain(with_backslashes(text).as_deref()) {
                add(margin(0) + text, (start == 0).then(|| margin(0).len()));
                if let Some(word) = where_in(text) {
                    let (body, bindings) = (text[..word.start].trim_end().trim_end_matches(','), &text[word.end..]);
                    add(format!("let\n{}{}\nin\n{}{body}", margin(word.end), separated(bindings), margin(0)), None);
                }
            }
        }
    }
    spellings
}

/// The text with `λx -> e` and `λx. e` as source, if it has any. Both keep their bytes, so a message finds its place.
fn with_backslashes(text: &str) -> Option<String> {
    let mut plain = text.to_string();
    for (start, end) in
        words(text).filter_map(|word| Some((word.start, word.start + lambda_head(&text[word.start..])?)))
    {
        let patterns = &text[start + 'λ'.len_utf8()..end];
        let head = if text[end..].starts_with('.') { format!("\\{patterns}->") } else { format!("\\ {patterns}") };
        plain.replace_range(start..start + head.len(), &head);
    }
    (plain != text).then_some(plain)
}

/// Spaces for what stands before a byte in its row, so that the rows of `text` stay aligned.
pub fn margin(file: &str, at: usize, text: &str) -> String {
    let row = text.contains('\n').then(|| file[..at].rsplit('\n').next()).flatten().unwrap_or_default();
    row.chars().take(1_000).map(|own| if own == '\t' { own } else { ' ' }).collect()
}

/// Where the expression starts after `Answer:` or `ghci>`, or after a reason that has the sign's row to itself.
fn after_label(text: &str, program: &Program) -> Option<usize> {
    let row = text.lines().next()?;
    let is_prose = |label: &str| {
        let first = label.split_whitespace().next().unwrap_or_default();
        first.chars().count() > 1
            && !program.knows(first)
            && label.chars().all(|own| own.is_alphanumeric() || own == ' ')
    };
    let is_reason = row.starts_with(['(', '[']) && group_before(row.trim_end()) == Some(0)
        || words(row).next().is_some_and(|word| word.start == 0 && is_reason_word(&row[word], program));
    let end = if is_reason { row.len() } else { row.find([':', '>']).filter(|&end| is_prose(&row[..end]))? + 1 };
    Some(text.len() - text[end..].trim_start().len()).filter(|&start| start < text.len())
}

fn is_reason_word(word: &str, program: &Program) -> bool {
    REASON_WORDS.iter().any(|reason| reason.eq_ignore_ascii_case(word)) && !program.knows(word)
}

/// Where the expression may end, each with whether that is a guess. A comment or a reason in braces is none.
fn ends(text: &str, program: &Program) -> Vec<(usize, bool)> {
    let (mut ends, mut is_guess) = (vec![(text.len(), false)], false);
    while let Some(&(end, _)) = ends.last().filter(|_| ends.len() < MOST_ENDS) {
        let rest = &text[..end];
        let last_row = rest.rfind('\n').map_or(0, |at| at + 1);
        let comment = ["--", "//", "#"].iter().filter_map(|mark| starts(rest, last_row, mark).next()).min();
        let braces = rest.ends_with('}').then(|| group_before(rest)).flatten();
        let reason = words(rest).filter(|word| word.start >= last_row && is_reason_word(&rest[word.clone()], program));
        let reason = reason.take(MOST_ENDS).map(|word| word.start).find(|&start| is_outside_brackets(&rest[..start]));
        let group = rest.ends_with([')', ']']).then(|| group_before(rest)).flatten();
        let group = group.filter(|&start| rest[..start].ends_with(char::is_whitespace));
        let stop = rest.strip_suffix(['.', ',', ';', ':', '✓', '✔', '∎', '□']).map(str::len);
        // A remark in a column of its own starts with a word.
        let is_remark = |&at: &usize| rest[at..].trim_start().starts_with(char::is_alphabetic);
        let gap = ["  ", "\t"].iter().filter_map(|gap| Some(last_row + rest[last_row..].rfind(gap)?)).filter(is_remark);
        let gap = gap.max().filter(|&at| !rest[last_row..at].trim().is_empty());
        is_guess |= braces.is_none() && comment.is_none();
        let start = comment.or(braces).or(reason).or(stop).or(group).or(gap);
        match start.map(|start| text[..start].trim_end().len()) {
            Some(shorter @ 1..) => ends.push((shorter, is_guess)),
            _ => break,
        }
    }
    ends
}

/// Where a mark stands after a space and outside brackets and strings, from a byte on.
fn starts<'a>(text: &'a str, from: usize, mark: &'a str) -> impl Iterator<Item = usize> + 'a {
    let places = text[from..].match_indices(mark).take(MOST_ENDS).map(move |(at, _)| from + at);
    let is_quoted = move |at: usize| text[from..at].matches('"').count() % 2 == 1;
    let is_braced = move |at: usize| text[..at].matches('{').count() > text[..at].matches('}').count();
    places.filter(move |&at| text[..at].ends_with(char::is_whitespace) && !is_quoted(at) && !is_braced(at))
}

fn is_outside_brackets(before: &str) -> bool {
    before.matches(['(', '[', '{']).count() <= before.matches([')', ']', '}']).count()
}

/// The start of the brackets that a text ends in. A reason is free text, so quotes do not count.
fn group_before(text: &str) -> Option<usize> {
    let pair = [['(', ')'], ['[', ']'], ['{', '}']].into_iter().find(|pair| text.ends_with(pair[1]))?;
    let mut depth = 0;
    text.rmatch_indices(pair).map(|(at, _)| at).find(|&at| {
        depth += if text[at..].starts_with(pair[1]) { 1 } else { -1 };
        depth == 0
    })
}

fn where_in(text: &str) -> Option<Range<usize>> {
    let mut found = words(text).filter(|word| &text[word.clone()] == "where").take(MOST_ENDS);
    found.find(|word| is_outside_brackets(&text[..word.start]))
}

/// `a = 1, b = 2` and `a = 1 and b = 2` with semicolons.
fn separated(bindings: &str) -> String {
    let mut text = bindings.to_string();
    for word in words(bindings).take(1_000) {
        let (before, after) = (bindings[..word.start].trim_end(), bindings[word.end..].trim_start());
        let mark = [",", " and"].into_iter().find(|mark| before.ends_with(mark));
        if let Some(mark) =
            mark.filter(|_| after.starts_with('=') && !after.starts_with("==") && is_outside_brackets(before))
        {
            text.replace_range(before.len() - mark.len()..before.len(), &format!("{:1$}", ";", mark.len()));
        }
    }
    text
}
