//! The text of an expression while it is printed, with its breaks and the places of its parts.
//!
//! A bound variable gets its name only at the end, so all places are worked out then.

use crate::engine::{Break, Gap, TermText};
use crate::machine::document::{Binder, Document, ShareId};
use crate::tree::Name;

enum Piece {
    Name(Binder),
    Start(ShareId),
    End(ShareId),
    Break { gap: Gap, depth: usize, has_space: bool },
    BlockStart,
    BlockEnd,
}

#[derive(Default)]
pub struct Writer {
    text: String,
    pieces: Vec<(usize, Piece)>,
    /// How many brackets are open.
    pub depth: usize,
}

impl std::ops::AddAssign<&str> for Writer {
    fn add_assign(&mut self, text: &str) {
        self.text += text;
    }
}

impl Writer {
    fn piece(&mut self, piece: Piece) {
        self.pieces.push((self.text.len(), piece));
    }

    pub fn name(&mut self, binder: Binder) {
        self.piece(Piece::Name(binder));
    }

    pub fn start(&mut self, shares: &[ShareId]) {
        shares.iter().for_each(|&share| self.piece(Piece::Start(share)));
    }

    pub fn end(&mut self, shares: &[ShareId]) {
        shares.iter().for_each(|&share| self.piece(Piece::End(share)));
    }

    /// A space at which a row may end.
    pub fn space(&mut self, gap: Gap) {
        self.piece(Piece::Break { gap, depth: self.depth, has_space: true });
        self.text.push(' ');
    }

    /// A comma without a space, after which a row may end.
    pub fn comma(&mut self) {
        self.text.push(',');
        self.piece(Piece::Break { gap: Gap::Comma, depth: self.depth, has_space: false });
    }

    pub fn start_block(&mut self) {
        self.piece(Piece::BlockStart);
    }

    pub fn end_block(&mut self) {
        self.piece(Piece::BlockEnd);
    }

    pub fn finish(self, names: &[Name], document: &Document, redex: Option<ShareId>) -> TermText {
        let (mut term, mut copied) = (TermText::default(), 0);
        let (mut starts, mut blocks) = (vec![0; document.shares.len()], Vec::new());
        term.text.reserve(self.text.len());
        for (place, piece) in self.pieces {
            term.text += &self.text[std::mem::replace(&mut copied, place)..place];
            let here = term.text.len();
            match piece {
                Piece::Name(binder) => term.text += &names[binder.0],
                Piece::Start(share) => starts[share.0] = here,
                Piece::End(share) => {
                    let bytes = starts[share.0]..here;
                    // By name a part may be written twice; the first is marked.
                    term.redex = term.redex.or((redex == Some(share)).then(|| bytes.clone()));
                    term.parts.extend(document.shares[share.0].atom.map(|atom| (atom, bytes)));
                }
                Piece::Break { gap, depth, has_space } => {
                    let bytes = here..here + usize::from(has_space);
                    term.breaks.push(Break { bytes, depth, gap, block: blocks.last().copied() });
                }
                Piece::BlockStart => blocks.push(here),
                Piece::BlockEnd => drop(blocks.pop()),
            }
        }
        term.text += &self.text[copied..];
        let end = term.text.len();
        term.breaks.extend(term.breaks.is_empty().then_some(Break {
            bytes: end..end,
            depth: 0,
            gap: Gap::Body,
            block: None,
        }));
        term
    }
}
