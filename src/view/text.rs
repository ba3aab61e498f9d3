//! Text measured in terminal columns.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::engine::{Cell, Firing, Kind, Snapshot, TermText};
use crate::{source, stack};

pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.graphemes(true).map(UnicodeWidthStr::width).sum() }
}

pub fn ellipsis(ascii: bool) -> &'static str {
    if ascii { "..." } else { "…" }
}

/// The longest start of `text` that fits in `columns`.
pub fn head(text: &str, columns: usize) -> &str {
    // In printable ASCII a byte is a column. The next byte must be ASCII too, or it might be an accent.
    let (fitting, next) = (columns.min(text.len()), columns.saturating_add(1).min(text.len()));
    if text.as_bytes()[..next].iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return &text[..fitting];
    }
    let mut used = 0;
    let beyond = text.grapheme_indices(true).find(|(_, grapheme)| {
        used += grapheme.width();
        used > columns
    });
    &text[..beyond.map_or(text.len(), |(at, _)| at)]
}

/// The longest end of `text` that fits in `columns`.
pub fn tail(text: &str, columns: usize) -> &str {
    let mut used = 0;
    let beyond = text.grapheme_indices(true).rev().find(|(_, grapheme)| {
        used += grapheme.width();
        used > columns
    });
    &text[beyond.map_or(0, |(at, grapheme)| at + grapheme.len())..]
}

pub fn cut(text: &str, columns: usize, ascii: bool) -> String {
    if head(text, columns).len() == text.len() {
        return text.to_string();
    }
    let dots = head(ellipsis(ascii), columns);
    format!("{}{dots}", head(text, columns - width(dots)))
}

pub fn padded(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// The text before the redex, the redex and the text after it, cut around the redex to `columns`.
pub fn around_redex(term: &TermText, columns: usize, ascii: bool) -> [String; 3] {
    let [before, redex, after] = split(term);
    let spare = columns.saturating_sub(width(redex));
    // A redex that must be cut anyway leaves a little room for what comes before it.
    let least_before =
        if spare < 2 * width(ellipsis(ascii)) && spare < width(before) + width(after) { columns / 6 } else { 0 };
    let room_before = spare.saturating_sub(width(after)).max(spare / 2).max(least_before).min(width(before));
    let before = if room_before < width(before) {
        let dots = head(ellipsis(ascii), room_before);
        format!("{dots}{}", tail(before, room_before - width(dots)))
    } else {
        before.to_string()
    };
    let room = columns - width(&before);
    if width(redex) + width(after).min(width(ellipsis(ascii))) > room {
        return [before, cut(&format!("{redex}{after}"), room, ascii), String::new()];
    }
    let redex = redex.to_string();
    let after = cut(after, room - width(&redex), ascii);
    [before, redex, after]
}

/// The text before the redex, the redex and the text after it.
pub fn split(term: &TermText) -> [&str; 3] {
    let text = term.text.as_str();
    match term.redex.clone().and_then(|redex| Some((redex.clone(), text.get(redex)?))) {
        Some((bytes, redex)) => [&text[..bytes.start], redex, &text[bytes.end..]],
        None => ["", "", text],
    }
}

/// The part of `line` before, within and after the `marked` bytes of a text.
pub fn around<'a>(text: &'a str, line: Range<usize>, marked: &Range<usize>) -> [&'a str; 3] {
    let [start, end] = [marked.start, marked.end].map(|at| at.clamp(line.start, line.end));
    [line.start..start, start..end, end..line.end].map(|part| &text[part])
}

/// Breaks at spaces, and within a word only if it is longer than a line.
pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    line_ranges(text, columns).into_iter().map(|line| text[line].to_string()).collect()
}

/// As [`wrap`], but never beside the `=` of an equation.
pub fn wrap_equations(text: &str, columns: usize) -> Vec<String> {
    // A stand-in of the same length, so that the places of the breaks hold for the text itself.
    line_ranges(&text.replace(" = ", "_=_"), columns).into_iter().map(|line| text[line].to_string()).collect()
}

/// The bytes of each line that [`wrap`] gives.
pub fn line_ranges(text: &str, columns: usize) -> Vec<Range<usize>> {
    let (text, mut lines) = (text.trim_end(), Vec::new());
    let mut rest = text;
    while let Some(first) = rest.graphemes(true).next() {
        let fitting = head(rest, columns);
        let at_space = fitting.len() == rest.len() || rest[fitting.len()..].starts_with(' ');
        // A word that must be broken anyway begins in this line.
        let is_long =
            |at: usize| rest[at + 1..].chars().take(columns + 1).take_while(|&next| next != ' ').count() > columns;
        let end = if at_space { None } else { fitting.rfind(' ').filter(|&at| at > 0 && !is_long(at)) };
        let (start, length) = (text.len() - rest.len(), end.unwrap_or(fitting.len()).max(first.len()));
        lines.push(start..start + rest[..length].trim_end().len());
        rest = rest[length..].trim_start();
    }
    lines
}

/// The first `rows` lines. The last of them takes as much of the rest as fits.
pub fn first_lines(mut lines: Vec<String>, columns: usize, rows: usize, ascii: bool) -> Vec<String> {
    if lines.len() > rows {
        let rest = lines.split_off(rows.saturating_sub(1));
        let rest: Vec<_> = rest.iter().map(|line| line.trim_start()).collect();
        lines.extend((rows > 0).then(|| cut(&rest.join(" "), columns, ascii)));
    }
    lines
}

/// One line that cannot move the cursor or change the terminal's state.
pub fn printable(text: &str, ascii: bool) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.to_string();
    }
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '…' => line.push_str(ellipsis(ascii)),
            '\n' | '\t' => line.push(' '),
            _ if character.is_control() => line.extend(character.escape_default()),
            _ => line.push(character),
        }
    }
    line
}

/// Makes the texts that get measured [`printable`].
pub fn tidy(mut snapshot: Snapshot, ascii: bool) -> Snapshot {
    fn tidy_cells(cells: &mut [Cell], ascii: bool) {
        for cell in cells {
            let texts = cell.atoms.iter_mut().map(|atom| &mut atom.text).chain(&mut cell.rules);
            texts.for_each(|text| *text = printable(text, ascii));
            stack::grow(|| tidy_cells(&mut cell.cells, ascii));
        }
    }
    tidy_cells(&mut snapshot.cells, ascii);
    snapshot.rules.iter_mut().for_each(|rule| *rule = printable(rule, ascii));
    snapshot.term = snapshot.term.respelt(|text| printable(text, ascii));
    snapshot
}

/// The name of a firing's rule; that of a control rule is in brackets, as in the paper's figures.
pub fn rule_name(firing: &Firing) -> String {
    let name = printable(&firing.rule, false);
    if firing.kind == Kind::Control { format!("({name})") } else { name }
}

/// A program's output, or the text of a `Show` instance, for a row of a table.
pub fn one_line(text: &str) -> String {
    text.replace('\n', "\\n")
}

/// `x = 7, y = [1,2]`
pub fn equations(bindings: &[(String, String)]) -> String {
    bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

/// `1 cell`, `12,000 cells`
pub fn count(number: u64, noun: &str) -> String {
    source::counted(grouped(number), noun)
}

/// A number whose digits are in groups of three, if it has five or more.
pub fn grouped(number: u64) -> String {
    let mut digits = number.to_string();
    if digits.len() > 4 {
        (1..=digits.len() - 3).rev().step_by(3).for_each(|at| digits.insert(at, ','));
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cutting_counts_columns() {
        assert_eq!(cut("日本語です", 6, false), "日本…");
        assert_eq!(cut("abcdef", 5, true), "ab...");
        assert_eq!(cut("abcdef", 6, true), "abcdef");
        assert_eq!(cut("abcdef", 0, false), "");
    }

    #[test]
    fn a_long_term_is_cut_around_its_redex() {
        let term = TermText {
            text: format!("{}f 1{}", "(".repeat(50), ")".repeat(50)),
            redex: Some(50..53),
            ..TermText::default()
        };
        assert_eq!(around_redex(&term, 11, false), ["…(((", "f 1", ")))…"]);
        let long =
            TermText { text: format!("a + b + {} + c", "f".repeat(20)), redex: Some(8..28), ..TermText::default() };
        assert_eq!(around_redex(&long, 22, false), ["…", &"f".repeat(20), "…"]);
        assert_eq!(around_redex(&long, 12, false).concat(), "… fffffffff…");
        for columns in 0..120 {
            assert_eq!(width(&around_redex(&term, columns, true).concat()), columns.min(103));
        }
    }

    #[test]
    fn wrapping_prefers_spaces_and_always_advances() {
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
        assert_eq!(wrap("abcdef g", 4), ["abcd", "ef g"]);
        assert_eq!(wrap("日本", 0), ["日", "本"]);
    }

    #[test]
    fn control_characters_never_reach_the_terminal() {
        assert_eq!(printable("a\u{1b}[2J\n…", true), "a\\u{1b}[2J ...");
    }

    #[test]
    fn long_numbers_are_grouped() {
        assert_eq!([1234, 12345, 123456, 1234567].map(grouped), ["1234", "12,345", "123,456", "1,234,567"]);
    }
}
