//! The parts of a snapshot, put together.

use super::pictures::cells::Picture;
use super::pictures::outline::{Knots, Outline};
use super::terms::Style;
use crate::engine::{Snapshot, TermText, Window};
use crate::machine::Machine;

impl Machine {
    pub(in crate::machine) fn take_snapshot(&self, window: &Window) -> Snapshot {
        let redex = self.end.is_none().then(|| self.redex()[0]);
        let style = Style::exact(window.term_width);
        if let Some(term) = redex.filter(|_| window.atoms == 0).and_then(|redex| self.term_near(redex, style)) {
            return self.without_cells(term.term, &Knots::default(), window);
        }
        let outline = Outline::of(self);
        let position = |atom: Option<_>| outline.position(atom?);
        let at_redex = position(redex.or(Some(self.next.atom))).unwrap_or(0);
        let focus = position(window.focus.and_then(|id| self.atom_with(id))).unwrap_or(at_redex);
        let Picture { cells, links, .. } = Picture::new(self, &outline, focus, window);
        let term = self.as_answer(self.term_around(&outline, at_redex, redex, style).term, window.term_width);
        Snapshot { cells, links, ..self.without_cells(term, &outline.knots, window) }
    }

    fn without_cells(&self, term: TermText, knots: &Knots, window: &Window) -> Snapshot {
        Snapshot {
            step: self.meter.steps(),
            cells: Vec::new(),
            links: Vec::new(),
            rules: Vec::new(),
            term,
            bindings: self.bindings((window.atom_width / 2 + self.fixed.variables.len()) as u64),
            news: self.explain_news(knots),
            next: self.end.is_none().then(|| self.explain_next(knots)),
            end: self.end.clone(),
        }
    }
}
