//! A state read back as an expression.
//!
//! The graph and the source forms of its functions become one `Document`, in which shared work and
//! local functions are bound by one `let` at the top. Printing then adds parentheses and picks names.

pub mod answer;
mod atoms;
mod call;
mod choices;
mod closed;
pub mod document;
mod effects;
mod evaluated;
mod pattern_bindings;
mod print;
mod sharing;
mod source;
mod state;
mod strings;
pub mod tree;
mod vicinity;
pub mod work_names;

use rustc_hash::FxHashSet;

use super::pictures::outline::Outline;
use crate::engine::{Detail, Notation, Strategy, TermText, Window, Written};
use crate::machine::calls::Plan;
use crate::machine::store::term::{AtomId, Term};
use crate::machine::{Machine, answer_atom};
use document::NodeId;
use state::Reader;
use vicinity::Vicinity;

/// About the most characters of an expression in a message.
const QUOTED: usize = 60;
/// Most atoms take at least as many characters as `1 + ()`.
const USUAL_ATOM_WIDTH: usize = 6;
/// How far above a hidden redex a call is sought.
const MOST_CLIMBED: usize = 10_000;

/// How a state is read back.
#[derive(Clone, Copy)]
pub struct Style {
    /// About the most characters.
    pub width: usize,
    /// As a textbook writes a line: with the brackets that substitution made, and without what is settled.
    pub is_line: bool,
    /// The inside of a closed call reads as its value.
    pub closes: bool,
    /// Each named part of a cycle is bound, as it is in any line.
    pub names_cycles: bool,
}

impl Style {
    pub fn exact(width: usize) -> Self {
        Self { width, is_line: false, closes: false, names_cycles: false }
    }
}

impl From<&Window> for Style {
    /// In source notation the boxes name the parts of a cycle, and the term beneath them must agree.
    fn from(window: &Window) -> Self {
        Self { names_cycles: window.notation == Notation::Source, ..Self::exact(window.term_width) }
    }
}

impl From<Detail> for Style {
    fn from(Detail { width, opens_all }: Detail) -> Self {
        Self { is_line: true, closes: !opens_all, ..Self::exact(width) }
    }
}

impl Machine {
    /// The whole state if it fits, else the part around `focus`.
    pub(super) fn term_around(&self, outline: &Outline, focus: usize, redex: Option<AtomId>, style: Style) -> Written {
        let positions = outline.around(focus, most_atoms(style.width), &FxHashSet::default());
        let atoms = (positions.len() < outline.entries.len())
            .then(|| positions.iter().map(|&at| outline.entries[at].atom).collect());
        self.term_of(Vicinity { top: outline.entries[positions[0]].atom, atoms }, redex, style)
    }

    /// Like `term_around` at the redex, but at a cost in proportion to the text. It needs no outline, and takes
    /// more atoms only while they leave the width unfilled.
    pub(super) fn term_near(&self, redex: AtomId, style: Style) -> Option<Written> {
        let (width, mut most) = (style.width, style.width / USUAL_ATOM_WIDTH + 1);
        if self.graph.size <= most {
            return None;
        }
        loop {
            let vicinity = self.vicinity(redex, most)?;
            let is_last = most >= most_atoms(width) || vicinity.atoms.as_ref().is_none_or(|atoms| atoms.len() < most);
            let written = self.term_of(vicinity, Some(redex), style);
            if is_last || written.term.text.chars().count() >= width {
                return Some(written);
            }
            most = (2 * most).min(most_atoms(width));
        }
    }

    fn term_of(&self, Vicinity { top, atoms }: Vicinity, redex: Option<AtomId>, style: Style) -> Written {
        let is_whole = top == self.root().unwrap_or(answer_atom());
        let Written { mut term, locals } =
            self.read_back(Reader::new(self, atoms, usize::MAX, style), Term::link(top), redex);
        if !is_whole {
            let all = 0..term.text.len();
            term = term.excerpt("… ", all, " …");
        }
        Written { locals: locals.filter(|_| is_whole && term.text.len() <= style.width), term: term.cut(style.width) }
    }

    /// What is left of a query that is stuck.
    pub(super) fn term_within(&self, width: usize) -> TermText {
        self.term_around(&Outline::of(self), 0, None, Style { is_line: true, ..Style::exact(width) }).term
    }

    pub(in crate::machine) fn state_as_line(&self, detail: Detail) -> Written {
        let (redex, style) = (self.redex_of_line(detail), Style::from(detail));
        let written = redex.and_then(|redex| self.term_near(redex, style)).unwrap_or_else(|| {
            let outline = Outline::of(self);
            self.term_around(&outline, outline.position(redex.unwrap_or(self.next.atom)).unwrap_or(0), redex, style)
        });
        Written { term: self.as_answer(written.term, detail.width), ..written }
    }

    /// A part of the state, with the next redex marked if it lies there.
    pub(in crate::machine) fn part_as_line(&self, part: Term, detail: Detail) -> Written {
        let reader = Reader::new(self, None, most_atoms(detail.width), detail.into());
        let Written { term, locals } = self.read_back(reader, part, self.redex_of_line(detail));
        Written { locals: locals.filter(|_| term.text.len() <= detail.width), term: term.cut(detail.width) }
    }

    fn redex_of_line(&self, detail: Detail) -> Option<AtomId> {
        match self.end.is_none().then(|| self.plan(self.next.atom, self.next.step))? {
            Plan::Close { atom, .. } if !detail.opens_all && !self.next.step.is_control() => Some(atom),
            _ => Some(self.redex()[0]),
        }
    }

    /// A term for a message.
    pub(in crate::machine) fn quote(&self, term: Term) -> String {
        let reader = Reader { is_quotation: true, ..Reader::new(self, None, QUOTED / 2, Style::exact(QUOTED)) };
        self.read_back(reader, term, None).term.cut(QUOTED).text
    }

    pub(in crate::machine) fn quote_atom(&self, atom: AtomId) -> String {
        self.quote(Term::link(atom))
    }

    /// A term for the reason of a line.
    pub(super) fn quote_as_line(&self, term: Term, detail: Detail) -> Option<String> {
        self.quote_in(Detail { width: QUOTED, ..detail }.into(), |reader| reader.term(term))
    }

    /// `None` if it is too long or needs a `let`. Local functions go by their names, since the line above has them.
    fn quote_in(&self, style: Style, read: impl FnOnce(&mut Reader) -> NodeId) -> Option<String> {
        let mut reader = Reader { is_quotation: true, ..Reader::new(self, None, style.width / 2, style) };
        let body = read(&mut reader);
        let (Written { term, locals }, binds_values) = reader.print(body, None, None);
        let text = locals.map_or(term, |locals| locals.1).text;
        (!binds_values && text.chars().count() <= style.width).then_some(text)
    }

    fn read_back(&self, mut reader: Reader, top: Term, redex: Option<AtomId>) -> Written {
        let body = reader.term(top);
        // The work of a guard or of a held call does not read back, so the call is marked.
        let consumers = std::iter::successors(redex, |&atom| match self.strategy {
            Strategy::None if reader.share_of(Term::link(atom)).is_none() => {
                self.guard_around(atom, false).and_then(|guard| self.atom_with(guard.call))
            }
            // Before rule C, no edge leads from the cell that it lifts.
            _ => self
                .graph
                .first_output(atom)
                .map(|edge| edge.consumer)
                .or((atom != self.next.atom && Some(atom) == redex).then_some(self.next.atom)),
        });
        let held = |atom| self.calls.holder(&self.graph, atom).map(|index| self.calls.held[index].result);
        let redex = consumers.take(MOST_CLIMBED).find_map(|atom| {
            reader.share_of(Term::link(atom)).or_else(|| reader.share_of(held(atom).filter(|_| reader.style.closes)?))
        });
        let is_whole = top == Term::link(self.root().unwrap_or(answer_atom()));
        reader.print(body, is_whole.then_some(&self.fixed.ty), redex).0
    }
}

/// Each atom takes two characters at least, so no more of them can fit.
fn most_atoms(width: usize) -> usize {
    (width / 2).max(1)
}
