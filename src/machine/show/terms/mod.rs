//! A state read back as a CCFL expression.
//!
//! The graph and the source forms of its functions become one `Document`, in which shared work and
//! local functions are bound by one `let` at the top. Printing then adds parentheses and picks names.

pub mod answer;
mod choices;
mod document;
mod haskell;
mod names;
mod pattern_bindings;
mod print;
mod sharing;
mod source;
mod state;
mod strings;
mod vicinity;
pub mod work_names;
mod writer;

use rustc_hash::FxHashSet;

use super::pictures::outline::Outline;
use super::terms::vicinity::Vicinity;
use crate::engine::{Strategy, TermText};
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom};
use state::Reader;

/// About the most characters of an expression in a message.
const QUOTED: usize = 60;
/// Most atoms take at least as many characters as `1 + ()`.
const USUAL_ATOM_WIDTH: usize = 6;
/// How far above a hidden redex a call is sought.
const MOST_CLIMBED: usize = 10_000;

impl Machine {
    /// The whole state if it fits into about `width` characters, else the part around `focus`.
    pub(super) fn term_around(&self, outline: &Outline, focus: usize, redex: Option<AtomId>, width: usize) -> TermText {
        let positions = outline.around(focus, most_atoms(width), &FxHashSet::default());
        let atoms = (positions.len() < outline.entries.len())
            .then(|| positions.iter().map(|&at| outline.entries[at].atom).collect());
        self.term_of(Vicinity { top: outline.entries[positions[0]].atom, atoms }, redex, width)
    }

    /// Like `term_around` at the redex, but at a cost in proportion to the text. It needs no outline, and takes
    /// more atoms only while they leave the width unfilled.
    pub(super) fn term_near(&self, redex: AtomId, width: usize) -> Option<TermText> {
        let mut most = width / USUAL_ATOM_WIDTH + 1;
        if self.graph.size <= most {
            return None;
        }
        loop {
            let vicinity = self.vicinity(redex, most)?;
            let is_last = most >= most_atoms(width) || vicinity.atoms.as_ref().is_none_or(|atoms| atoms.len() < most);
            let term = self.term_of(vicinity, Some(redex), width);
            if is_last || term.text.chars().count() >= width {
                return Some(term);
            }
            most = (2 * most).min(most_atoms(width));
        }
    }

    fn term_of(&self, Vicinity { top, atoms }: Vicinity, redex: Option<AtomId>, width: usize) -> TermText {
        let mut term = self.read_back(Reader::new(self, atoms, usize::MAX, width), Term::link(top), redex);
        if top != self.root().unwrap_or(answer_atom()) {
            let whole = 0..term.text.len();
            term = term.excerpt("… ", whole, " …");
        }
        term.cut(width)
    }

    pub(super) fn term_within(&self, width: usize) -> TermText {
        self.term_around(&Outline::of(self), 0, None, width)
    }

    /// A part of the state, with the next redex marked if it lies there.
    pub(in crate::machine) fn part_within(&self, part: Term, width: usize) -> TermText {
        let redex = self.end.is_none().then(|| self.redex()[0]);
        self.read_back(Reader::new(self, None, most_atoms(width), width), part, redex).cut(width)
    }

    /// A term for a message.
    pub(in crate::machine) fn quote(&self, term: Term) -> String {
        self.read_back(Reader::new(self, None, QUOTED / 2, QUOTED), term, None).cut(QUOTED).text
    }

    pub(in crate::machine) fn quote_atom(&self, atom: AtomId) -> String {
        self.quote(Term::link(atom))
    }

    fn read_back(&self, mut reader: Reader, top: Term, redex: Option<AtomId>) -> TermText {
        let body = reader.term(top);
        // The work of a guard does not read back, so the call that waits for it is marked.
        let consumers = std::iter::successors(redex, |&atom| match self.strategy {
            Strategy::None if reader.share_of(atom).is_none() => self.call_deciding_by(atom).map(|call| call.0),
            // Before rule C, no edge leads from the cell that it lifts.
            _ => self
                .graph
                .first_output(atom)
                .map(|edge| edge.consumer)
                .or((atom != self.next.atom && Some(atom) == redex).then_some(self.next.atom)),
        });
        let redex = consumers.take(MOST_CLIMBED).find_map(|atom| reader.share_of(atom));
        let mut document = reader.document;
        let is_whole = top == Term::link(self.root().unwrap_or(answer_atom()));
        strings::mark(&mut document, &self.fixed.code.program, body, is_whole.then_some(&self.fixed.ty));
        let root =
            sharing::bind_shared(&mut document, body, self.strategy == Strategy::Outermost, &self.fixed.code.program);
        print::print(&self.fixed.code.program, &document, root, redex)
    }
}

/// Each atom takes two characters at least, so no more of them can fit.
fn most_atoms(width: usize) -> usize {
    (width / 2).max(1)
}
