//! An expression on one line, with what its printer knows of its structure. No view needs to parse the text.

use std::ops::Range;

use super::Id;

/// A state as an expression, or as an LMNtal process.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TermText {
    pub text: String,
    /// The bytes of the next redex.
    pub redex: Option<Range<usize>>,
    /// The bytes that each atom is written as.
    pub parts: Vec<(Id, Range<usize>)>,
    /// From left to right. Without any, the text may be broken like prose.
    pub breaks: Vec<Break>,
}

/// A place where a row may end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Break {
    /// The row ends at the start of these bytes, and the next begins at their end.
    pub bytes: Range<usize>,
    /// How many brackets are open.
    pub depth: usize,
    pub gap: Gap,
    /// Where the innermost block without braces begins. By the layout rule, no row may start further left.
    pub block: Option<usize>,
}

/// What a break lies between. The earlier here, the better the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Before the `in` of a `let`, and at the very end.
    Body,
    /// Before the first alternative of a `case`.
    Block,
    /// Between two items of the `block`, which start in one column.
    Item,
    /// Between two items in braces, or before a word such as `then`.
    Keyword,
    Comma,
    /// After an operator of this precedence.
    Operator(u8),
    /// After the element of a comprehension.
    Opening,
    Argument,
}

impl TermText {
    pub fn plain(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// With another text, in which each place has `moved`.
    fn with_text(&self, text: String, moved: impl Fn(usize) -> usize) -> Self {
        let range = |bytes: &Range<usize>| moved(bytes.start)..moved(bytes.end);
        let parts = self.parts.iter().map(|(id, bytes)| (*id, range(bytes))).filter(|(_, bytes)| !bytes.is_empty());
        let breaks =
            self.breaks.iter().map(|one| Break { bytes: range(&one.bytes), block: one.block.map(&moved), ..*one });
        Self { text, redex: self.redex.as_ref().map(range), parts: parts.collect(), breaks: breaks.collect() }
    }

    /// `respell` treats each character by itself.
    pub fn respelt(self, respell: impl Fn(&str) -> String) -> Self {
        let text = respell(&self.text);
        if text == self.text {
            return self;
        }
        let mut places = vec![0];
        for character in self.text.split_inclusive(|_| true) {
            places.resize(places.len() + character.len(), places[places.len() - 1] + respell(character).len());
        }
        self.with_text(text, |at| places[at])
    }

    /// Only these bytes of it, between two other texts.
    pub fn excerpt(mut self, before: &str, kept: Range<usize>, after: &str) -> Self {
        self.breaks.retain(|one| kept.start < one.bytes.start && one.bytes.end < kept.end);
        let text = format!("{before}{}{after}", &self.text[kept.clone()]);
        self.with_text(text, |at| at.clamp(kept.start, kept.end) - kept.start + before.len())
    }

    /// Keeps about `width` characters, with the start of the redex among them.
    pub fn cut(self, width: usize) -> Self {
        let text = &self.text;
        let length = if text.len() <= width { 0 } else { text.chars().count() };
        if length <= width {
            return self;
        }
        let count = |redex: Range<usize>| (text[..redex.start].chars().count(), text[redex].chars().count());
        let (before, inside) = self.redex.clone().map_or((0, 0), count);
        let first = before.saturating_sub(width.saturating_sub(inside).max(width / 3) / 2).min(length - width);
        let byte = |characters| text.char_indices().nth(characters).map_or(text.len(), |(byte, _)| byte);
        let (start, end) = (byte(first), byte(first + width));
        let [before, after] = [start > 0, end < text.len()].map(|is_cut| if is_cut { "…" } else { "" });
        self.excerpt(before, start..end, after)
    }
}
