//! `'$callback'(zerostep)`: rules that fire at once, within the step that enables them.

use super::fire::hold;
use super::natives::Natives;
use super::pieces::Content;
use super::search::MOST_TRIES;
use super::{Rewriter, agenda};
use crate::engine::{End, Limit};
use crate::lmntal::arithmetic::Fault;
use crate::lmntal::graph::{AtomRef, Held, ROOT};
use crate::lmntal::rules::index::Change;
use crate::source::Diagnostic;

/// The most in one step, which cannot be interrupted. Tests get a low bound, since many generated programs reach it.
const MOST_FIRINGS: u64 = if cfg!(test) { 500 } else { 1_000_000 };

impl Natives<'_> {
    /// The callback's membrane hands its rules to the one around it, and vanishes unless a link holds it.
    pub(super) fn lift_rules(&mut self, callback: AtomRef) {
        let (graph, rules) = (&mut *self.graph, self.rules);
        let membrane = graph.atom(callback).membrane;
        let parent = if membrane == ROOT { ROOT } else { graph.membrane(membrane).parent };
        graph.remove_atom(graph.peers(callback)[0].atom);
        graph.remove_atom(callback);
        for held in std::mem::take(&mut graph.membrane_mut(membrane).rules) {
            // A standard module may have to wait for input, which only a step can do.
            let is_instant = !rules.sets[held.set as usize].rules.iter().any(|&rule| rules.rule(rule).is_standard);
            hold(&mut graph.membrane_mut(parent).rules, Held { is_instant, ..held }, rules);
        }
        graph.size += graph.membrane(parent).rules.len().saturating_sub(16) as u64;
        self.changes.note(Change::Replaced, [membrane]);
        self.changes.note(Change::GivenRules, [parent]);
        if membrane != ROOT {
            let content = Content::of_membrane(graph, membrane);
            if content.ends.is_empty() {
                content.remove(graph);
            }
        }
    }
}

impl Rewriter {
    /// Fires them until none applies.
    #[cold]
    pub(super) fn fire_instant_rules(&mut self) {
        let (mut firings, mut work) = (0, 0);
        while self.end.is_none() && self.find_instant(&mut work) {
            let (rule, size) = (self.rules.rule(self.notes.found.rule), self.graph.size);
            let moves_membranes = rule.head.membranes.len() > 1;
            if self.notes.tries > MOST_TRIES {
                self.end = Some(self.explain_fault(Fault::GaveUp));
            } else if size > self.settings.max_size {
                self.end = Some(End::Limit(Limit::Size(self.settings.max_size)));
            } else if firings == MOST_FIRINGS || work > MOST_TRIES {
                let message = format!("the zerostep rules have not ended after {firings} firings, a fixed limit");
                self.end = Some(End::Error(Diagnostic::error(message).at(&rule.span, "this one still applies")));
            } else if self.fire() {
                firings += 1;
                self.run_natives();
                if moves_membranes {
                    self.agenda.reorder(&self.graph);
                }
                work += self.agenda.notice(&mut self.graph, &self.rules, &mut self.changes);
                work += 10 + self.graph.size.abs_diff(size);
            }
        }
        self.notes.tries = 0;
        self.world.effort += work;
        if firings > 0 {
            let times = if firings == 1 { "once".into() } else { format!("{firings} times") };
            self.world.tell(self.steps, format!("zerostep rules fired {times}"));
        }
    }

    /// Leaves the match in `notes`.
    fn find_instant(&mut self, work: &mut u64) -> bool {
        self.notes.tries = 0;
        let is_found = self.agenda.find_instant(&self.graph, &self.rules, &mut self.notes);
        *work += self.notes.tries;
        if is_found || !self.agenda.is_urgent() {
            return is_found;
        }
        // The rules that are left ask for stable membranes, and only a look at all rules shows which those are.
        let (graph, rules, mut first) = (&self.graph, &self.rules, None);
        let candidates = self.agenda.candidates(graph, rules, |_| 0);
        *work += 10 * candidates.len() as u64;
        let (_, tries) = self.survey(candidates, |found| {
            let rule = rules.rule(found.rule);
            if first.is_none() && agenda::is_instant(graph, found.membranes[0], rule) {
                first = Some(found.trimmed(rule));
            }
            true
        });
        *work += tries;
        first.map(|found| self.notes.found = found).is_some()
    }
}
