//! The parts of a snapshot, put together.

use super::pictures::cells::Picture;
use super::pictures::notation::Labels;
use super::pictures::outline::Outline;
use super::terms::Style;
use crate::engine::{Snapshot, TermText, Window};
use crate::machine::Machine;

impl Machine {
    pub(in crate::machine) fn take_snapshot(&self, window: &Window) -> Snapshot {
        let redex = self.end.is_none().then(|| self.redex()[0]);
        let style = Style::from(window);
        if let Some(term) = redex.filter(|_| window.atoms == 0).and_then(|redex| self.term_near(redex, style)) {
            return self.without_cells(term.term, &Labels::plain(window.notation), window);
        }
        let outline = Outline::of(self);
        let position = |atom: Option<_>| outline.position(atom?);
        let at_redex = position(redex.or(Some(self.next.atom))).unwrap_or(0);
        let focus = position(window.focus.and_then(|id| self.atom_with(id))).unwrap_or(at_redex);
        let labels = Labels::new(self, &outline, focus, window.notation);
        let Picture { cells, links, .. } = Picture::new(self, &outline, &labels, focus, window);
        let term = self.as_answer(self.term_around(&outline, at_redex, redex, style).term, window.term_width);
        Snapshot { cells, links, ..self.without_cells(term, &labels, window) }
    }

    fn without_cells(&self, term: TermText, labels: &Labels, window: &Window) -> Snapshot {
        Snapshot {
            step: self.meter.steps(),
            cells: Vec::new(),
            links: Vec::new(),
            rules: Vec::new(),
            term,
            bindings: self.bindings((window.atom_width / 2 + self.fixed.variables.len()) as u64),
            news: self.explain_news(labels),
            next: self.end.is_none().then(|| self.explain_next(labels)),
            end: self.end.clone(),
        }
    }
}
