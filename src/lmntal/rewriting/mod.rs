//! The engine: it always holds its next firing, and picks another after each.

mod agenda;
mod fire;
pub mod found;
mod key;
mod pieces;
mod search;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rustc_hash::FxHashSet;

use super::arithmetic::Fault;
use super::graph::{Graph, MembraneRef};
use super::label::Label;
use super::rules::plan::Start;
use super::rules::{RuleId, Rules};
use super::show::{self, Terms};
use crate::engine::{End, Engine, Firing, Id, Kind, Limit, Order, Settings, Snapshot, Tally, Upcoming, Window};
use crate::source::Diagnostic;
use agenda::{Agenda, holds};
use fire::Changes;
use found::Match;
use search::{MOST_TRIES, Notes, Query, search};

/// A list of the enabled firings holds no more than this.
const MOST_ENABLED: usize = 500_000;
/// After this much work, `advance` lets its caller look for an interrupt.
const PAUSE_AFTER: u64 = 2_000_000;

#[derive(Clone)]
pub struct Rewriter {
    rules: Rc<Rules>,
    settings: Settings,
    graph: Graph,
    agenda: Agenda,
    /// Its match is the next firing.
    notes: Notes,
    changes: Changes,
    end: Option<End>,
    turn: Turn,
    /// The rest of the round, each with the ids that its redex had.
    round: VecDeque<(Match, Vec<Id>)>,
    enabled: OnceCell<Rc<Vec<Match>>>,
    random: Option<Box<ChaCha8Rng>>,
    used_seed: bool,
    steps: u64,
    /// By rule: how often it fired, and the last step at which it did.
    fired: Vec<(u64, u64)>,
    peak_cells: usize,
}

/// Why the next firing is next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    InOrder,
    Chosen,
    InRound,
}

impl Rewriter {
    pub fn new(rules: Rc<Rules>, settings: &Settings) -> Rewriter {
        let mut changes = Changes::default();
        let mut rewriter = Rewriter {
            graph: fire::first_state(&rules, &mut changes),
            fired: vec![(0, 0); rules.all.len()],
            rules,
            settings: *settings,
            agenda: Agenda::default(),
            notes: Notes::default(),
            changes,
            end: None,
            turn: Turn::InOrder,
            round: VecDeque::new(),
            enabled: OnceCell::new(),
            random: (settings.order == Order::Random).then(|| Box::new(ChaCha8Rng::seed_from_u64(settings.seed))),
            used_seed: false,
            steps: 0,
            peak_cells: 0,
        };
        rewriter.pick();
        rewriter
    }

    fn next(&self) -> Option<&Match> {
        self.end.is_none().then_some(&self.notes.found)
    }

    fn step(&mut self) {
        self.enabled.take();
        let found = &self.notes.found;
        let is_too_long = |value: &Label| matches!(value, Label::Big(big) if big.bits() > Limit::INTEGER_BITS);
        let values = &found.values[..self.rules.rule(found.rule).guard.types.len()];
        if let Some(fault) = found.fault.or_else(|| values.iter().any(is_too_long).then_some(Fault::TooLarge)) {
            self.end = Some(self.explain_fault(fault));
        } else if fire::fire(&mut self.graph, &self.rules, found, self.settings.max_size, &mut self.changes).is_err() {
            self.end = Some(End::Limit(Limit::Size(self.settings.max_size)));
        } else {
            self.steps += 1;
            let fired = &mut self.fired[found.rule as usize];
            *fired = (fired.0 + 1, self.steps);
            self.pick();
        }
    }

    fn pick(&mut self) {
        if self.turn != Turn::InOrder {
            self.agenda.reorder(&self.graph);
        }
        self.notes.tries = self.agenda.notice(&mut self.graph, &self.rules, &mut self.changes);
        self.peak_cells = self.peak_cells.max(self.graph.count_membranes());
        if self.graph.size > self.settings.max_size {
            self.end = Some(End::Limit(Limit::Size(self.settings.max_size)));
        } else if !self.resume_round() {
            self.pick_in_order();
        }
    }

    fn pick_in_order(&mut self) {
        self.turn = Turn::InOrder;
        let rank = ranking(self.settings.order, &self.fired);
        if !self.agenda.find(&self.graph, &self.rules, rank, &mut self.notes) {
            let most = self.settings.print_limit;
            let is_cut = self.graph.size > most && show::count_printed(&self.graph) > most;
            self.end = Some(if is_cut { End::Limit(Limit::Print(most)) } else { End::Value });
        } else if self.notes.tries > MOST_TRIES {
            let rule = self.rules.rule(self.notes.found.rule);
            let message = format!("the search for a firing gave up after {MOST_TRIES} tries, a fixed limit");
            let error = Diagnostic::error(message).at(&rule.span, "while matching this rule");
            self.end = Some(End::Error(error.hint("link the atoms of the head, or match fewer at once")));
        } else if self.random.is_none() {
            // The next search need not pass again what this one passed.
            self.notes.far_atoms.iter().for_each(|&atom| self.graph.list_atom_first(atom));
            self.notes.far_membranes.iter().for_each(|&membrane| self.graph.list_membrane_first(membrane));
        } else {
            let count = self.matches().len();
            self.notes.tries += 20 * count as u64;
            if let Some(random) = self.random.as_mut().filter(|_| count > 1) {
                let index = ((u128::from(random.next_u64()) * count as u128) >> 64) as usize;
                self.used_seed = true;
                self.choose(index);
            }
        }
    }

    /// Shows `accept` the matches that `queries` have, and returns the membranes that are not stable.
    /// When `accept` returns true, the search goes on with the next query.
    fn survey(&self, queries: Vec<Query>, mut accept: impl FnMut(&Match) -> bool) -> FxHashSet<MembraneRef> {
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
        busy
    }

    fn candidates(&self) -> Vec<Query> {
        self.agenda.candidates(&self.graph, &self.rules, ranking(self.settings.order, &self.fired))
    }

    fn matches(&self) -> &Rc<Vec<Match>> {
        self.enabled.get_or_init(|| {
            let (mut all, mut room) = (Vec::new(), 64 * MOST_ENABLED);
            if self.end.is_none() {
                self.survey(self.candidates(), |found| {
                    let is_full = all.len() == MOST_ENABLED || room == 0;
                    if !is_full {
                        room = room.saturating_sub(found.all_atoms(self.rules.rule(found.rule)).count());
                        all.push(found.trimmed(self.rules.rule(found.rule)));
                    }
                    is_full
                });
            }
            // The tries can run out before they reach the one match that is known.
            all.extend(self.next().filter(|_| all.is_empty()).cloned());
            Rc::new(all)
        })
    }

    fn ids(&self, found: &Match) -> Vec<Id> {
        let atoms = &found.atoms[..self.rules.rule(found.rule).head.atoms.len()];
        let membranes = found.membranes.iter().map(|&membrane| self.graph.membrane(membrane).id);
        atoms.iter().map(|&atom| self.graph.atom(atom).id).chain(membranes).collect()
    }

    /// Takes the first firing of the round that is still enabled.
    fn resume_round(&mut self) -> bool {
        while let Some((planned, ids)) = self.round.pop_front() {
            let (rule, home) = (self.rules.rule(planned.rule), planned.membranes[0]);
            let is_there = self.graph.membrane_is_live(home) && holds(&self.graph, &self.rules, home, rule.set);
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
            let busy = self.survey(inside, |_| true);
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

    fn explain_fault(&self, fault: Fault) -> End {
        let (found, rule) = (&self.notes.found, self.rules.rule(self.notes.found.rule));
        let message = match fault {
            Fault::TooLarge => return End::Limit(Limit::IntegerBits),
            Fault::DivisionByZero => "division by zero",
            Fault::NotFinite => "a float grew too large",
        };
        let error = Diagnostic::error(message);
        End::Error(match rule.kind {
            Kind::Builtin => {
                error.at(&self.rules.places[self.graph.atom(found.atoms[0]).value as usize], "written here")
            }
            _ => error.at(&rule.span, "in the guard of this rule"),
        })
    }
}

/// Among the rules of a membrane the one of lowest rank goes first, and of those the first written.
fn ranking(order: Order, fired: &[(u64, u64)]) -> impl Fn(RuleId) -> u64 {
    move |rule| if order == Order::Text { 0 } else { fired[rule as usize].1 }
}

impl Engine for Rewriter {
    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn advance(&mut self, steps: u64) {
        let (last, mut work) = (self.steps.saturating_add(steps.max(1)), 0);
        while self.end.is_none() && self.steps < last && work < PAUSE_AFTER {
            let size = self.graph.size;
            self.step();
            work += 10 + self.notes.tries + self.graph.size.abs_diff(size);
        }
    }

    fn upcoming(&self) -> Option<Upcoming<'_>> {
        let found = self.next()?;
        let rule = self.rules.rule(found.rule);
        let chief = found.membranes.get(1).unwrap_or(&found.membranes[0]);
        let call = if rule.head.atoms.is_empty() {
            self.graph.membrane(*chief).id
        } else {
            self.graph.atom(found.atoms[0]).id
        };
        Some(Upcoming { rule: &rule.name, kind: rule.kind, definition: &rule.name, in_prelude: false, call })
    }

    fn rule_names(&self) -> Vec<&str> {
        self.rules.all.iter().map(|rule| &*rule.name).collect()
    }

    /// LMNtal has no calls: a firing is over in one step.
    fn is_running(&self, _call: Id) -> bool {
        false
    }

    fn enabled(&self, most: usize) -> Vec<Firing> {
        let terms = Terms::new(&self.graph, &self.rules);
        self.matches().iter().take(most).map(|found| terms.explain(found)).collect()
    }

    fn count_enabled(&self) -> usize {
        self.matches().len()
    }

    fn choose(&mut self, index: usize) {
        if let Some(chosen) = self.matches().get(index) {
            self.notes.found = chosen.clone();
            self.turn = Turn::Chosen;
            self.round.clear();
        }
    }

    fn begin_round(&mut self) {
        self.round = self.matches().iter().map(|found| (found.clone(), self.ids(found))).collect();
        if let Some((first, _)) = self.round.pop_front() {
            self.notes.found = first;
            self.turn = Turn::InRound;
        }
    }

    fn in_round(&self) -> bool {
        self.turn == Turn::InRound && self.end.is_none()
    }

    fn snapshot(&self, window: &Window) -> Snapshot {
        let snapshot = Terms::new(&self.graph, &self.rules).snapshot(self.next(), window, self.settings.hide_rules);
        Snapshot { step: self.steps, end: self.end.clone(), ..snapshot }
    }

    fn answer(&self) -> String {
        Terms::new(&self.graph, &self.rules).answer(&self.settings)
    }

    fn key(&self) -> Vec<u8> {
        let mut key = key::key(&self.graph);
        // A firing that fails leaves the graph as it was.
        key.push(u8::from(!matches!(self.end, None | Some(End::Value))));
        key
    }

    fn tally(&self) -> Tally {
        let mut rules: Vec<(String, Kind, u64)> = Vec::new();
        let mut places = rustc_hash::FxHashMap::default();
        for (rule, &(count, _)) in self.rules.all.iter().zip(&self.fired).filter(|(_, fired)| fired.0 > 0) {
            let at = *places.entry(&rule.name).or_insert(rules.len());
            rules.extend((at == rules.len()).then(|| (rule.name.to_string(), rule.kind, 0)));
            rules[at].2 += count;
        }
        Tally { rules, cells: self.graph.count_membranes(), peak_cells: self.peak_cells }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.graph.bytes()
            + self.agenda.bytes()
            + size_of_val(&self.fired[..])
            + self.round.len() * 256
    }

    fn used_seed(&self) -> bool {
        self.used_seed
    }
}
