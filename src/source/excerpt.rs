//! The few lines that a message shows, cut to a width that a terminal can hold.

use std::ops::Range;
use std::rc::Rc;

use codespan_reporting::files::{Error, Files};

use super::{Source, Span};

const MOST_CHARACTERS: usize = 140;
/// How much of a cut line stays before its mark.
const LEAD: usize = 40;

/// One excerpt for each source. Their lines keep the numbers and columns that they have there.
#[derive(Default)]
pub struct Excerpts(Vec<Excerpt>);

struct Excerpt {
    source: Rc<Source>,
    text: String,
    lines: Vec<Line>,
}

#[derive(Clone, Default)]
struct Line {
    number: usize,
    /// Its bytes in the source.
    from: Range<usize>,
    /// Where it starts in the excerpt, and where the source's part of it does.
    start: usize,
    content: usize,
    columns_cut: usize,
}

impl Excerpts {
    /// Shows the first line of a span. Spans of one source must come in order.
    pub fn add(&mut self, span: &Span, ellipsis: &str) -> (usize, Range<usize>) {
        let known = self.0.iter().position(|excerpt| Rc::ptr_eq(&excerpt.source, &span.source));
        let id = known.unwrap_or_else(|| {
            self.0.push(Excerpt { source: span.source.clone(), text: String::new(), lines: Vec::new() });
            self.0.len() - 1
        });
        let (excerpt, bytes) = (&mut self.0[id], span.bytes());
        if excerpt.lines.last().is_none_or(|line| bytes.start > line.from.end) {
            excerpt.add_line(span, ellipsis);
        }
        let line = &excerpt.lines[excerpt.lines.len() - 1];
        let place = |offset: usize| line.content + offset.min(line.from.end) - line.from.start;
        (id, place(bytes.start)..place(bytes.end))
    }

    fn line(&self, id: usize, index: usize) -> Result<&Line, Error> {
        self.0[id].lines.get(index).ok_or(Error::LineTooLarge { given: index, max: self.0[id].lines.len() })
    }
}

impl Excerpt {
    fn add_line(&mut self, span: &Span, ellipsis: &str) {
        let (text, mark, number) = (&span.source.text, span.bytes().start, span.line());
        let start = text[..mark].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[mark..].find('\n').map_or(text.len(), |newline| mark + newline);
        let after = |from: usize| text[from..end].char_indices().nth(MOST_CHARACTERS).map_or(end, |(at, _)| from + at);
        let lead = text[start..mark].char_indices().nth_back(LEAD).map_or(start, |(at, _)| start + at);
        let first = if after(start) == end { start } else { lead };
        if self.lines.last().is_some_and(|previous| previous.number + 1 != number) {
            // The renderer marks a gap of two lines or more as a break.
            for _ in 0..2 {
                self.lines.push(Line { start: self.text.len(), ..Line::default() });
                self.text.push('\n');
            }
        }
        let (from, line_start) = (first..after(first), self.text.len());
        self.text.push_str(if from.start > start { ellipsis } else { "" });
        let content = self.text.len();
        self.text.push_str(&harmless(&text[from.clone()]));
        self.text.push_str(if from.end < end { ellipsis } else { "" });
        self.text.push('\n');
        self.lines.push(Line {
            number,
            from,
            start: line_start,
            content,
            columns_cut: text[start..first].chars().count(),
        });
    }
}

/// The text with as many bytes, but nothing that a terminal would obey.
pub fn harmless(text: &str) -> String {
    let stand_in = |character: char| match character {
        '\t' | '\n' => character,
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_ascii_control() => '?',
        _ if character.is_control() => '¿',
        _ => character,
    };
    text.chars().map(stand_in).collect()
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&self, id: usize) -> Result<String, Error> {
        Ok(harmless(&self.0[id].source.name))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&self, id: usize, byte: usize) -> Result<usize, Error> {
        Ok(self.0[id].lines.partition_point(|line| line.start <= byte) - 1)
    }

    fn line_range(&self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(id, index)?.start..self.line(id, index + 1).map_or(self.0[id].text.len(), |next| next.start))
    }

    fn line_number(&self, id: usize, index: usize) -> Result<usize, Error> {
        Ok(self.line(id, index)?.number)
    }

    fn column_number(&self, id: usize, index: usize, byte: usize) -> Result<usize, Error> {
        let line = self.line(id, index)?;
        Ok(1 + line.columns_cut + self.0[id].text[line.content..byte].chars().count())
    }
}
