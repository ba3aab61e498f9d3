//! A derivation as a person wrote it, cut into its lines.

use std::ops::Range;
use std::rc::Rc;

use super::line::LONGEST_PARSED;
use super::prose::Asides;
use super::signs::{REASON_WORDS, Sign, Signs, Strength};
use super::spellings::margin;
use crate::source::{Source, Span};
use crate::types::Program;

/// The query is sought in this many rows.
const MOST_HEADINGS: usize = 200;
/// After this many signs and rows, the rest of a file is one line.
const MOST_SIGNS: usize = 200_000;

/// One line of a derivation, which may take several rows.
pub struct Written {
    pub span: Span,
    /// The lines that it is instead, if its rows or its `==` turn out to separate lines.
    pub parts: Vec<Written>,
}

impl Written {
    /// All that decides how it reads.
    pub fn text(&self) -> String {
        margin(&self.span.source.text, self.span.bytes().start, self.span.text()) + self.span.text()
    }

    /// The line, and then each shorter reading of its beginning.
    pub fn starts(&self) -> impl Iterator<Item = &Written> {
        std::iter::successors(Some(self), |written| written.parts.first())
    }
}

/// What stands between two signs.
struct Piece {
    before: Sign,
    bytes: Range<usize>,
}

pub struct Sheet<'a> {
    source: &'a Rc<Source>,
    program: &'a Program,
    asides: Asides<'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(source: &'a Rc<Source>, program: &'a Program) -> Self {
        Self { source, program, asides: Asides::new(&source.text) }
    }

    /// The lines from the first row that starts with the query. If none does, they start after the prose.
    pub fn lines(&self, mut is_query: impl FnMut(&Written) -> bool) -> Vec<Written> {
        let (text, mut row, mut after_prose) = (self.asides.text, 0, None);
        let mut room = 4 * LONGEST_PARSED;
        for _ in 0..MOST_HEADINGS {
            let start = self.asides.skip(row, true);
            let is_own = |piece: &Piece| piece.before.strength != Strength::Sure || piece.before.bytes.start == start;
            let first: Vec<_> = self.pieces(start).take_while(is_own).take(MOST_HEADINGS).collect();
            let end = first.last().map_or(start, |last| last.bytes.end);
            if first.first().is_none_or(|first| first.before.leads) || start == text.len() || end > start + room {
                break;
            }
            if self.joined(&first, Strength::Sure).iter().flat_map(Written::starts).any(&mut is_query) {
                return self.lines_from(start);
            }
            room -= end - start;
            let heading = first[0].bytes.clone();
            after_prose = after_prose.or((!self.is_heading(&text[heading.clone()])).then_some(start));
            row = self.asides.row_end(start);
            // A row such as `Evaluate f 1 = 2` is prose, but goes on with a line.
            after_prose = after_prose.or((end < row && self.asides.skip(end, false) < row).then_some(end));
        }
        self.lines_from(after_prose.unwrap_or(row))
    }

    pub fn lines_from(&self, start: usize) -> Vec<Written> {
        let mut pieces: Vec<_> = self.pieces(start).collect();
        // Where nothing else separates lines, the first operator at an edge of a row does.
        let sign = |piece: &Piece| &self.asides.text[piece.before.bytes.clone()];
        let strongest = pieces.iter().min_by_key(|piece| piece.before.strength);
        if let Some(first) = strongest.filter(|piece| piece.before.strength == Strength::Edge).map(sign) {
            let same =
                pieces.iter_mut().filter(|piece| piece.before.strength == Strength::Edge && sign(piece) == first);
            same.for_each(|piece| piece.before.strength = Strength::Sure);
        }
        self.joined(&pieces, Strength::Sure)
    }

    fn pieces(&self, start: usize) -> impl Iterator<Item = Piece> {
        let mut signs = Signs::new(&self.asides, self.program, start);
        let (mut next, mut count) = (signs.next(), 0);
        std::iter::from_fn(move || {
            let before = next.take()?;
            count += 1;
            next = (count < MOST_SIGNS).then(|| signs.next()).flatten();
            let end = if count < MOST_SIGNS { signs.filled } else { self.asides.text.len() };
            let start = if end > before.bytes.end { self.asides.skip(before.bytes.end, false) } else { end };
            let bytes = if start < end { start..end } else { before.bytes.end..before.bytes.end };
            Some(Piece { before, bytes })
        })
    }

    /// The lines that the signs of at least this strength make. Only a sign that starts a row must have one after it.
    fn joined(&self, pieces: &[Piece], strength: Strength) -> Vec<Written> {
        let line = |pieces: &[Piece]| {
            let (first, filled) = (&pieces[0], || pieces.iter().filter(|piece| !piece.bytes.is_empty()));
            let Some((start, end)) = filled().next().zip(filled().next_back()) else {
                let span = Span::new(self.source, first.bytes.clone());
                return (first.before.leads && strength == Strength::Sure)
                    .then_some(Written { span, parts: Vec::new() });
            };
            let span = Span::new(self.source, start.bytes.start..end.bytes.end);
            let finer = filled()
                .skip(1)
                .map(|piece| piece.before.strength)
                .chain(
                    pieces[1..]
                        .iter()
                        .filter(|piece| piece.bytes.is_empty() && piece.before.strength == Strength::Edge)
                        .map(|piece| piece.before.strength),
                )
                .min();
            let is_remark =
                strength == Strength::Row && first.before.strength == Strength::Row && self.is_remark(span.text());
            (!is_remark).then(|| Written { span, parts: finer.map_or(Vec::new(), |finer| self.joined(pieces, finer)) })
        };
        pieces.chunk_by(|_, next| next.before.strength > strength).filter_map(line).collect()
    }

    /// The first word of a row, if the program does not know it.
    fn unknown_start<'r>(&self, row: &'r str) -> Option<&'r str> {
        let word = row.split(|own: char| !own.is_alphanumeric() && !"_'.".contains(own)).next()?;
        let is_keyword = matches!(word, "let" | "if" | "case" | "do" | "with");
        (word.starts_with(char::is_alphabetic) && !is_keyword && !self.program.knows(word)).then_some(word)
    }

    fn is_heading(&self, row: &str) -> bool {
        let is_plain = |word: &str| word.starts_with(char::is_alphabetic) && !word.contains(['(', '[']);
        let is_prose = |first: &str| {
            first.starts_with(char::is_uppercase)
                || row[first.len()..].starts_with(':')
                || row.split_whitespace().all(is_plain)
        };
        row.is_empty() || is_serial_number(row) || self.unknown_start(row).is_some_and(is_prose)
    }

    /// Whether a row without a sign is a sentence or a reason, and no line.
    fn is_remark(&self, row: &str) -> bool {
        let is_sentence = row.split_whitespace().take(3).filter(|word| word.starts_with(char::is_alphabetic)).count()
            == 3
            || row.chars().all(|own| own.is_alphabetic() || " .!".contains(own));
        let is_remark =
            |first: &str| REASON_WORDS.contains(&first) || first.starts_with(char::is_uppercase) && is_sentence;
        self.unknown_start(row).is_some_and(is_remark)
    }
}

/// A student's number, or a date.
pub fn is_serial_number(row: &str) -> bool {
    row.len() > 4 && row.chars().all(|own| own.is_ascii_digit() || "-./".contains(own))
}
