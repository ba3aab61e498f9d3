//! A part of the source on one line, as the reason for a step.

use crate::source::{Span, printable};

/// About the most characters of a quotation.
const LONGEST: usize = 110;

pub fn quotation(span: &Span) -> String {
    let (mut quoted, mut indent) = (String::new(), 0);
    let text = span.text();
    for line in text.strip_prefix("def ").unwrap_or(text).lines().take(LONGEST) {
        let code = without_comment(&line[..line.floor_char_boundary(8 * LONGEST)]);
        let own = code.len() - code.trim_start().len();
        if code.trim().is_empty() {
            continue;
        }
        // Haskell's layout parts the items of a block, and on one line that takes a semicolon.
        let starts_item =
            code.trim_start().starts_with(|first: char| first.is_alphanumeric() || "_([\"'".contains(first))
                && !matches!(code.split_whitespace().next(), Some("then" | "else" | "in" | "where" | "of"));
        let is_sibling = own == indent && own > 0 && starts_item && !quoted.ends_with([';', '|', '&', ',', '=']);
        quoted += if is_sibling { "; " } else { " " };
        quoted += &single_spaced(code.trim());
        indent = own;
    }
    let quoted = printable(quoted.trim());
    match quoted.char_indices().nth(LONGEST) {
        Some((end, _)) => {
            let kept = quoted[..end]
                .rsplit_once(" where ")
                .or(quoted[..end].rsplit_once(' '))
                .map_or(&quoted[..end], |parts| parts.0);
            format!("{kept} …")
        }
        None => quoted,
    }
}

/// Each byte, with whether it lies outside a string.
fn outside_strings(line: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let (mut inside, mut previous) = (false, ' ');
    line.char_indices().map(move |(at, character)| {
        inside ^= character == '"' && previous != '\\' && (inside || previous != '\'');
        previous = if previous == '\\' { ' ' } else { character };
        (at, character, !inside)
    })
}

fn without_comment(line: &str) -> &str {
    let starts_comment =
        |rest: &str| rest.starts_with("--") && !rest.trim_start_matches('-').starts_with(['>', '|', '<']);
    outside_strings(line)
        .find(|&(at, _, is_outside)| is_outside && starts_comment(&line[at..]))
        .map_or(line, |(at, ..)| &line[..at])
}

fn single_spaced(line: &str) -> String {
    let is_spare = |at: usize, character: char| character.is_whitespace() && line[..at].ends_with(char::is_whitespace);
    outside_strings(line)
        .filter(|&(at, character, is_outside)| !(is_outside && is_spare(at, character)))
        .map(|(_, character, _)| character)
        .collect()
}
