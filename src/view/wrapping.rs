//! Breaks an expression into rows where its structure is loosest.
//!
//! A state may be nested thousands deep. A printer that breaks and indents each level would give it as many rows, so
//! this fills each row, and ends it at the best of the breaks that fit.

use std::ops::Range;

use super::text;
use crate::engine::{Break, Gap, TermText};

/// The bytes of each row, with its indentation. Only what has no break in it overflows.
pub fn structured_lines(term: &TermText, columns: usize) -> Vec<(usize, Range<usize>)> {
    let text = &term.text;
    if term.breaks.is_empty() {
        let rows =
            text::line_ranges(text, if text::width(text) > columns { columns.saturating_sub(2) } else { columns })
                .into_iter()
                .enumerate();
        return rows.map(|(index, bytes)| (2 * usize::from(index > 0), bytes)).collect();
    }
    let end = Break { bytes: text.len()..text.len(), depth: 0, gap: Gap::Body, block: None };
    let (mut done, mut column) = (0, 0);
    let measured = term.breaks.iter().filter(|one| one.bytes.start < text.len()).chain([&end]).map(|one| {
        column += text::width(&text[std::mem::replace(&mut done, one.bytes.start)..one.bytes.start]);
        (column, one)
    });
    let all: Vec<_> = measured.collect();
    let (mut rows, mut rest, mut start, mut column, mut indent) = (Vec::new(), &all[..], 0, 0, 0);
    let mut item = None;
    while let Some(last) = rest.last() {
        // Far to the right a row takes more than its room, so that the rows stay few.
        let room = columns.saturating_sub(indent).max(columns / 3);
        let fitting = rest.partition_point(|next| next.0 <= column + room).max(1);
        // A row is at least a third full, unless it is a whole item.
        let ends_item = |one: &Break| matches!(one.gap, Gap::Body | Gap::Item);
        let is_full = |&index: &usize| rest[index].0 >= column + room / 3 || ends_item(rest[index].1);
        let best = (0..fitting).rev().filter(is_full).min_by_key(|&index| (rest[index].1.depth, rest[index].1.gap));
        let chosen = if last.0 <= column + room { rest.len() - 1 } else { best.unwrap_or(fitting - 1) };
        // Once the items of a block take several rows, each starts one.
        let next_item =
            rest[..chosen].iter().position(|next| ends_item(next.1) && Some((next.1.depth, next.1.block)) <= item);
        let chosen = next_item.unwrap_or(chosen);
        let (end, Break { bytes, depth, gap, block }) = rest[chosen];
        rows.push((indent, start..bytes.start));
        item = (*gap == Gap::Item).then_some((*depth, *block));
        let block = block.map(|block| column_of(block, &rows, text));
        indent = match (gap, block) {
            (Gap::Item, Some(block)) => block,
            (Gap::Body, None) if *depth == 0 => 0,
            _ => (2 + 2 * depth).min(columns / 3).max(block.map_or(0, |block| block + 2)),
        };
        (rest, start, column) = (&rest[chosen + 1..], bytes.end, end + bytes.len());
    }
    rows
}

fn column_of(byte: usize, rows: &[(usize, Range<usize>)], text: &str) -> usize {
    let (indent, row) = &rows[rows.partition_point(|row| row.1.start <= byte) - 1];
    indent + text::width(&text[row.start..byte])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Engine, Strategy, Window};
    use crate::machine::tests::{answer, load_haskell, start, under};

    fn wrapped(query: &str, columns: usize) -> Vec<String> {
        let program = load_haskell("first = id\nsecond = id");
        let term = start(&program, query, &under(Strategy::Need)).snapshot(&Window::whole()).term;
        let row = |(indent, bytes): (usize, Range<usize>)| " ".repeat(indent) + &term.text[bytes];
        structured_lines(&term, columns).into_iter().map(row).collect()
    }

    #[test]
    fn rows_end_outside_brackets_and_literals() {
        assert_eq!(wrapped("first (1 + 2) + second (3 + 4)", 26), ["first (1 + 2) +", "  second (3 + 4)"]);
        let bound = wrapped("let { a = max 1 2; b = min 3 4 } in a + b * a + b", 18);
        assert_eq!(bound, ["let b = min 3 4 ;", "    a = max 1 2", "in a + b * a + b"]);
        assert_eq!(wrapped("first [x | x <- [1,2], odd (x + 2)]", 28), ["first [x | x <- [1,2],", "    odd (x + 2)]"]);
        assert_eq!(wrapped("const \"a b c d e f\" ' '", 8), ["const", "  \"a b c d e f\"", "  ' '"]);
    }

    #[test]
    fn a_wrapped_expression_keeps_to_the_layout_rule() {
        let query = "first (\\n -> case n of { 0 -> (let { u = second 1 + second 2; v = second 3 } in u * v + u * v); \
            m | m > 1 + 1 -> (case m of { 3 -> first 30 + second 3; _ -> 4 }) | otherwise -> first 5 + first 6 }) 3";
        let program = load_haskell("first = id\nsecond = id");
        for columns in 10..130 {
            let rows = wrapped(query, columns).join("\n");
            assert_eq!(answer(&program, &rows, &under(Strategy::Need)), "33", "{rows}");
        }
    }
}
