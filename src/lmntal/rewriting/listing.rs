//! All the enabled firings of a state, and firing them as one round.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::agenda::holds;
use super::found::Match;
use super::search::{MOST_TRIES, Notes, Query, search};
use super::{Rewriter, Turn, ranking};
use crate::engine::Id;
use crate::lmntal::arithmetic::Fault;
use crate::lmntal::graph::MembraneRef;
use crate::lmntal::rules::plan::Start;

/// There may be too many matches to keep, so they are found again a page at a time.
const PAGE: usize = 2_000;
const MOST_IN_ROUND: usize = 500_000;
/// No more atoms than this are kept for the matches of a page or a round.
const MOST_ATOMS: usize = 32_000_000;

pub struct Listing {
    pub count: usize,
    /// Whether the search ran out of tries. The last firing then ends the run with that error.
    pub gave_up: bool,
    /// The matches from an index on. Copies of an engine share them.
    page: RefCell<(usize, Vec<Match>)>,
}

impl Rewriter {
    /// Shows `accept` the matches that `queries` have. Returns the membranes that are not stable, and
    /// the tries that it took.
    /// When `accept` returns true, the search goes on with the next query.
    pub(super) fn survey(
        &self,
        queries: Vec<Query>,
        mut accept: impl FnMut(&Match) -> bool,
    ) -> (FxHashSet<MembraneRef>, u64) {
        let (mut busy, mut notes) = (FxHashSet::default(), Notes::default());
        for query in queries {
            let mut has_match = false;
            search((&self.graph, &self.rules), query, &busy, &mut notes, &mut |found| {
                has_match = true;
                accept(found)
            });
            notes.clear();
            if has_match {
                self.graph.outwards(query.home).all(|around| busy.insert(around));
            }
        }
        (busy, notes.tries)
    }

    fn candidates(&self) -> Vec<Query> {
        self.agenda.candidates(&self.graph, &self.rules, ranking(self.settings.order, &self.fired))
    }

    /// Counts the matches, and keeps up to `most` of them, from an index on.
    fn list(&self, first: usize, most: usize) -> Listing {
        let (mut page, mut count, mut room) = (Vec::new(), 0, MOST_ATOMS);
        let candidates = if self.end.is_none() { self.candidates() } else { Vec::new() };
        let (_, tries) = self.survey(candidates, |found| {
            if count >= first && page.len() < most && room > 0 {
                let rule = self.rules.rule(found.rule);
                room = room.saturating_sub(found.all_atoms(rule).count());
                page.push(found.trimmed(rule));
            }
            count += 1;
            false
        });
        let gave_up = tries > MOST_TRIES;
        if gave_up && first + page.len() == count {
            page.push(Match { fault: Some(Fault::GaveUp), ..self.notes.found.clone() });
        }
        Listing { count: count + usize::from(gave_up), gave_up, page: RefCell::new((first, page)) }
    }

    pub(super) fn listing(&self) -> &Rc<Listing> {
        self.enabled.get_or_init(|| Rc::new(self.list(0, PAGE)))
    }

    pub(super) fn nth_enabled(&self, index: usize) -> Option<Match> {
        let listing = Some(self.listing()).filter(|listing| index < listing.count)?;
        let page = &mut *listing.page.borrow_mut();
        if !(page.0..page.0 + page.1.len()).contains(&index) {
            *page = self.list(index, PAGE).page.into_inner();
        }
        page.1.get(index - page.0).cloned()
    }

    pub(super) fn plan_round(&mut self) {
        let (_, matches) = self.list(0, MOST_IN_ROUND).page.into_inner();
        self.round = matches.into_iter().map(|found| (self.ids(&found), found)).collect();
        if let Some((_, first)) = self.round.pop_front() {
            self.notes.found = first;
            self.turn = Turn::InRound;
        }
    }

    fn ids(&self, found: &Match) -> Vec<Id> {
        let atoms = &found.atoms[..self.rules.rule(found.rule).head.atoms.len()];
        let membranes = found.membranes.iter().map(|&membrane| self.graph.membrane(membrane).id);
        atoms.iter().map(|&atom| self.graph.atom(atom).id).chain(membranes).collect()
    }

    /// Takes the first firing of the round that is still enabled.
    pub(super) fn resume_round(&mut self) -> bool {
        while let Some((ids, planned)) = self.round.pop_front() {
            let (rule, home) = (self.rules.rule(planned.rule), planned.membranes[0]);
            let is_there = self.graph.membrane_is_live(home) && holds(&self.graph, home, rule);
            if !is_there || self.ids(&planned) != ids {
                continue;
            }
            let mut inside = Vec::new();
            if rule.head.membranes.iter().any(|membrane| membrane.is_stable) {
                inside = self.candidates();
                inside.retain(|query| {
                    self.graph.outwards(query.home).any(|around| planned.membranes[1..].contains(&around))
                });
            }
            let (busy, _) = self.survey(inside, |_| true);
            let atoms = rule.head.atoms.len();
            let (start, given) = match planned.membranes.get(1) {
                _ if atoms > 0 => (Start::Atom(0), planned.atoms[0]),
                Some(&membrane) => (Start::Membrane(1), membrane),
                None => (Start::Anywhere, home),
            };
            let mut is_planned = |found: &Match| {
                found.atoms[..atoms] == planned.atoms[..atoms]
                    && found.membranes == planned.membranes
                    && found.crossings.starts_with(&planned.crossings)
            };
            let query = Query { rule: planned.rule, home, start, given };
            self.notes.tries = 0;
            self.notes.clear();
            if search((&self.graph, &self.rules), query, &busy, &mut self.notes, &mut is_planned)
                && self.notes.tries <= MOST_TRIES
            {
                self.turn = Turn::InRound;
                return true;
            }
        }
        false
    }
}
