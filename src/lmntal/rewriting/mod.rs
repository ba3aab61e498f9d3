//! The engine: it always holds its next firing, and picks another after each.

mod agenda;
mod census;
mod engine;
mod fire;
pub mod found;
mod guards;
pub mod inspect;
mod key;
mod listing;
mod natives;
mod pieces;
mod search;
#[cfg(test)]
mod tests;
mod world;
mod zerostep;

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::arithmetic::Fault;
use super::graph::{Graph, ROOT};
use super::label::Label;
use super::rules::index::Change;
use super::rules::{Reach, RuleId, Rules};
use super::show;
use crate::engine::{End, Engine, Id, Input, Kind, Limit, Order, Settings};
use crate::source::Diagnostic;
use agenda::Agenda;
use fire::Changes;
use found::Match;
use listing::Listing;
use natives::Natives;
use search::{MOST_TRIES, Notes};
use world::World;

/// After this much work, `advance` lets its caller look for an interrupt.
const PAUSE_AFTER: u64 = 2_000_000;
/// The initial rules cannot be interrupted, so they get this many times that work.
const INITIAL_PAUSES: usize = 100;

#[derive(Clone)]
pub struct Rewriter {
    rules: Rc<Rules>,
    settings: Settings,
    graph: Graph,
    agenda: Agenda,
    /// `notes.found` is the next firing.
    notes: Notes,
    changes: Changes,
    end: Option<End>,
    turn: Turn,
    /// The rest of the round, each with the ids that its redex had.
    round: VecDeque<(Vec<Id>, Match)>,
    enabled: OnceCell<Rc<Listing>>,
    world: World,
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
    pub fn new(rules: Rc<Rules>, input: Rc<Input>, settings: &Settings) -> Rewriter {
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
            world: World { seed: settings.seed, input, ..World::default() },
            random: (settings.order == Order::Random).then(|| Box::new(ChaCha8Rng::seed_from_u64(settings.seed))),
            used_seed: false,
            steps: 0,
            peak_cells: 0,
        };
        rewriter.run_natives();
        if rewriter.rules.all.iter().any(|rule| matches!(rule.reach, Reach::InitialTop | Reach::InitialEverywhere)) {
            rewriter.run_initial_rules();
        }
        if rewriter.end.is_none() {
            rewriter.pick();
        }
        rewriter
    }

    /// They make the first state, so they take no steps of the run.
    fn run_initial_rules(&mut self) {
        let settings = self.settings;
        let random = self.random.take();
        self.settings = Settings { order: Order::Text, print_limit: u64::MAX, ..settings };
        self.graph.is_initial = true;
        self.changes.note(Change::GivenRules, [ROOT]);
        self.pick();
        (0..INITIAL_PAUSES).for_each(|_| self.advance(u64::MAX));
        self.end = match self.end.take() {
            Some(End::Value) => None,
            Some(end) => Some(end),
            None => {
                let error = Diagnostic::error(format!(
                    "the initial rules have not ended after {} steps, a fixed limit",
                    self.steps
                ));
                Some(End::Error(error.at(&self.rules.rule(self.notes.found.rule).span, "this one still applies")))
            }
        };
        (self.settings, self.random, self.steps, self.graph.is_initial) = (settings, random, 0, false);
        self.fired.fill((0, 0));
        self.changes.note(Change::GivenRules, self.graph.with_descendants(vec![ROOT]));
    }

    /// Says whether the run goes on.
    fn run_natives(&mut self) -> bool {
        // An object that only the graph holds can be changed in place.
        self.notes.found.values.fill(Label::Int(0));
        let Rewriter { graph, changes, world, rules, .. } = self;
        let (symbols, max_size, step) = (&rules.symbols, self.settings.max_size, self.steps);
        if (Natives { graph, rules, symbols, changes, world, max_size, step }).run() {
            changes.membranes.retain(|&(membrane, _)| graph.membrane_is_live(membrane));
            self.agenda.has_instant = true;
            self.agenda.reorder(graph);
        }
        self.end = world.end.take();
        self.end.is_none()
    }

    fn next(&self) -> Option<&Match> {
        self.end.is_none().then_some(&self.notes.found)
    }

    fn take_steps(&mut self, steps: u64, mut after_each: impl FnMut(&Self)) {
        let (last, mut work) = (self.steps.saturating_add(steps.max(1)), 0);
        while self.end.is_none() && self.steps < last && work < PAUSE_AFTER {
            let size = self.graph.size;
            self.step();
            after_each(self);
            work += 10 + self.notes.tries + self.graph.size.abs_diff(size) + std::mem::take(&mut self.world.effort);
        }
    }

    fn step(&mut self) {
        self.enabled.take();
        if self.fire() {
            self.steps += 1;
            let fired = &mut self.fired[self.notes.found.rule as usize];
            *fired = (fired.0 + 1, self.steps);
            self.world.printed_before = self.world.printed.len();
            if self.changes.natives.is_empty() || self.run_natives() {
                self.pick();
            }
        }
    }

    /// Fires the match in `notes`, or else ends the run. Says whether it fired.
    #[inline(always)]
    fn fire(&mut self) -> bool {
        let found = &self.notes.found;
        let is_too_long = |value: &Label| matches!(value, Label::Big(big) if big.bits() > Limit::INTEGER_BITS);
        let values = &found.values[..self.rules.rule(found.rule).guard.types.len()];
        if let Some(fault) = found.fault.or_else(|| values.iter().any(is_too_long).then_some(Fault::TooLarge)) {
            self.end = Some(self.explain_fault(fault));
        } else if fire::fire(&mut self.graph, &self.rules, found, self.settings.max_size, &mut self.changes).is_err() {
            self.end = Some(End::Limit(Limit::Size(self.settings.max_size)));
        }
        self.end.is_none()
    }

    fn pick(&mut self) {
        if self.turn != Turn::InOrder {
            self.agenda.reorder(&self.graph);
        }
        self.notes.tries = self.agenda.notice(&mut self.graph, &self.rules, &mut self.changes);
        if self.agenda.is_urgent() {
            self.fire_instant_rules();
            if self.end.is_some() {
                return;
            }
        }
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
            self.end = Some(self.explain_fault(Fault::GaveUp));
        } else if self.random.is_none() {
            // The next search starts where this one succeeded, and so skips the candidates that failed.
            self.notes.far_atoms.iter().for_each(|&atom| self.graph.list_atom_first(atom));
            self.notes.far_membranes.iter().for_each(|&membrane| self.graph.list_membrane_first(membrane));
        } else {
            let Listing { count, gave_up, .. } = **self.listing();
            self.notes.tries += 20 * count as u64;
            if gave_up {
                self.choose(count - 1);
            } else if let Some(random) = self.random.as_mut().filter(|_| count > 1) {
                let index = ((u128::from(random.next_u64()) * count as u128) >> 64) as usize;
                self.used_seed = true;
                self.choose(index);
            }
        }
    }

    fn explain_fault(&self, fault: Fault) -> End {
        let (found, rule) = (&self.notes.found, self.rules.rule(self.notes.found.rule));
        let message = match fault {
            Fault::TooLarge => return End::Limit(Limit::IntegerBits),
            Fault::GaveUp => {
                let message = format!("the search for a firing gave up after {MOST_TRIES} tries, a fixed limit");
                let error = Diagnostic::error(message).at(&rule.span, "while matching this rule");
                return End::Error(error.hint("link the atoms of the head, or match fewer at once"));
            }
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
