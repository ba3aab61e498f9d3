//! A state read back as a CCFL expression.
//!
//! The graph and the source forms of its functions become one `Document`, in which shared work and
//! local functions are bound by one `let` at the top. Printing then adds parentheses and picks names.

mod document;
mod names;
mod print;
mod sharing;
mod source;
mod state;

use rustc_hash::FxHashSet;

use super::outline::Outline;
use crate::engine::{self, Strategy};
use crate::machine::Machine;
use crate::machine::store::term::{AtomId, Term};
use state::Reader;

/// About the most characters of an expression in a message.
const QUOTED: usize = 60;

impl Machine {
    /// The whole state if it fits into about `width` characters, else the part around `focus`.
    pub(in crate::machine) fn term_around(
        &self,
        outline: &Outline,
        focus: usize,
        redex: Option<AtomId>,
        width: usize,
    ) -> engine::TermText {
        // Each atom takes two characters at least, so no more of them can fit.
        let positions = outline.around(focus, (width / 2).max(1), &FxHashSet::default());
        let shown = (positions.len() < outline.entries.len())
            .then(|| positions.iter().map(|&at| outline.entries[at].atom).collect());
        let top = Term::link(outline.entries[positions[0]].atom);
        let mut term = self.read_back(Reader::new(self, shown, usize::MAX, width), top, redex);
        if positions[0] > 0 {
            term = engine::TermText {
                text: format!("… {} …", term.text),
                redex: term.redex.map(|redex| shift(redex, "… ".len())),
            };
        }
        cut(term, width)
    }

    pub(super) fn term_within(&self, width: usize) -> engine::TermText {
        self.term_around(&Outline::of(self), 0, None, width)
    }

    /// A term for a message.
    pub(in crate::machine) fn quote(&self, term: Term) -> String {
        cut(self.read_back(Reader::new(self, None, QUOTED / 2, QUOTED), term, None), QUOTED).text
    }

    pub(in crate::machine) fn quote_atom(&self, atom: AtomId) -> String {
        self.quote(Term::link(atom))
    }

    fn read_back(&self, mut reader: Reader, top: Term, redex: Option<AtomId>) -> engine::TermText {
        let body = reader.term(top);
        let redex = redex.and_then(|atom| reader.share_of(atom));
        let mut document = reader.document;
        let root = sharing::bind_shared(&mut document, body, self.strategy == Strategy::Outermost);
        print::print(&document, root, redex)
    }
}

fn shift(range: std::ops::Range<usize>, by: usize) -> std::ops::Range<usize> {
    range.start + by..range.end + by
}

/// Keeps about `width` characters, with the start of the redex among them.
pub fn cut(term: engine::TermText, width: usize) -> engine::TermText {
    let engine::TermText { text, redex } = term;
    let length = if text.len() <= width { 0 } else { text.chars().count() };
    if length <= width {
        return engine::TermText { text, redex };
    }
    let (before, inside) =
        redex.clone().map_or((0, 0), |redex| (text[..redex.start].chars().count(), text[redex].chars().count()));
    let first = before.saturating_sub(width.saturating_sub(inside).max(width / 3) / 2).min(length - width);
    let byte = |characters| text.char_indices().nth(characters).map_or(text.len(), |(byte, _)| byte);
    let (start, end) = (byte(first), byte(first + width));
    let (opening, closing) = (if start > 0 { "…" } else { "" }, if end < text.len() { "…" } else { "" });
    let redex = redex
        .map(|redex| shift(redex.start.clamp(start, end) - start..redex.end.clamp(start, end) - start, opening.len()));
    engine::TermText { text: format!("{opening}{}{closing}", &text[start..end]), redex }
}
