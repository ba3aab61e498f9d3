//! Breaks an expression into lines where its structure is loosest.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

/// A place where a line may end.
struct Break {
    /// The line ends at the start, and the next begins at the end.
    gap: Range<usize>,
    column: usize,
    /// How many brackets are open.
    depth: usize,
    /// The lower, the better.
    rank: usize,
}

fn breaks(text: &str) -> Vec<Break> {
    let (mut found, mut depth, mut column, mut quote, mut is_escaped) = (Vec::new(), 0usize, 0, None, false);
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        match (quote, character) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| character != open),
            (None, '"') => quote = Some('"'),
            (None, '\'') if !before.ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last)) => {
                quote = Some('\'')
            }
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, ',') if !after.starts_with(' ') => {
                found.push(Break { gap: at + 1..at + 1, column: column + 1, depth, rank: 2 })
            }
            // A line that started with a sign or a brace could be taken for a new step or a reason.
            (None, ' ') if after.starts_with(|next: char| next.is_alphanumeric() || "([\"'\\_…".contains(next)) => {
                let rank = match () {
                    _ if before.ends_with(';') || after.starts_with("in ") || after.starts_with("since ") => 0,
                    // The element of a comprehension stays with its first generator.
                    _ if before.ends_with(" |") && depth > 0 => 4,
                    _ if ["then ", "else ", "where "].iter().any(|word| after.starts_with(word))
                        || before.ends_with(['|', '&']) =>
                    {
                        1
                    }
                    _ if before.ends_with(|last: char| last.is_alphanumeric() || ")]\"'_".contains(last)) => 5,
                    _ if before.ends_with(" =") || before.ends_with("->") => 4,
                    _ if before.ends_with(',') => 2,
                    _ => 3,
                };
                found.push(Break { gap: at..at + 1, column, depth, rank });
            }
            _ => {}
        }
        column += character.width().unwrap_or(0);
    }
    found.push(Break { gap: text.len()..text.len(), column, depth: 0, rank: 0 });
    found
}

/// The bytes of each line, with its indentation. Only a word or a literal that is too long overflows.
pub fn structured_lines(text: &str, columns: usize) -> Vec<(usize, Range<usize>)> {
    let (all, mut lines) = (breaks(text), Vec::new());
    let (mut rest, mut start, mut column, mut indent) = (&all[..], 0, 0, 0);
    while let Some(last) = rest.last() {
        let room = columns.saturating_sub(indent);
        let fitting = rest.partition_point(|next| next.column <= column + room).max(1);
        // A line is at least a third full, so that the number of lines follows the length.
        let earliest = rest.partition_point(|next| next.column < column + room / 3).min(fitting - 1);
        let best = (earliest..fitting).rev().min_by_key(|&index| (rest[index].depth, rest[index].rank)).unwrap_or(0);
        let chosen = if last.column <= column + room { rest.len() - 1 } else { best };
        let Break { gap, column: end, depth, rank } = &rest[chosen];
        lines.push((indent, start..gap.start));
        let is_let_body = *depth == 0 && text[gap.end..].starts_with("in ");
        indent = if is_let_body { 0 } else { (if *rank == 0 { 4 } else { 2 } + 2 * depth).min(columns / 3) };
        (rest, start, column) = (&rest[chosen + 1..], gap.end, end + gap.len());
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &str, columns: usize) -> Vec<String> {
        structured_lines(text, columns).into_iter().map(|(indent, bytes)| " ".repeat(indent) + &text[bytes]).collect()
    }

    #[test]
    fn lines_end_outside_brackets_and_literals() {
        assert_eq!(wrapped("first (a + b) ++ second (c + d)", 26), ["first (a + b) ++", "  second (c + d)"]);
        assert_eq!(wrapped("let a = f 1 2 ; b = g 3 4 in a + b", 16), ["let a = f 1 2 ;", "    b = g 3 4", "in a + b"]);
        assert_eq!(wrapped("f [x | x <- xs, x `mod` 2 == 0]", 24), ["f [x | x <- xs,", "    x `mod` 2 == 0]"]);
        assert_eq!(wrapped("f \"a b c d e f\" ' '", 8), ["f", "  \"a b c d e f\"", "  ' '"]);
    }
}
