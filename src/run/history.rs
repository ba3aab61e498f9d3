//! A run that can go back: copies of the engine now and then, and replay from the nearest.

use std::collections::{BTreeMap, VecDeque};

use super::decisions::{Decision, Decisions};
use super::{Survey, Watch};
use crate::engine::{End, Engine, Limit};

/// The bytes that all checkpoints may take together, and their number.
const BUDGET: usize = 160 << 20;
const MOST_CHECKPOINTS: usize = 256;

/// A state of this size needs the memory of the checkpoints, which are all far behind it.
const CROWDING: usize = 512 << 20;

/// The steps between two checkpoints of a small state.
const INTERVAL: u64 = 1 << 14;

/// A large state is copied less often: once in as many steps as it has bytes, divided by this.
const BYTES_A_STEP: usize = 32;

/// The fewest steps back that one checkpoint should serve.
const NEAR: u64 = 256;
/// The bytes of all checkpoints that were made only to be near some step. The latest stays whatever its size.
const NEAR_BUDGET: usize = 8 << 20;
/// The steps between two looks at the watch, while a checkpoint is prepared.
const SLICE: u64 = 1 << 10;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Found(u64),
    /// It came to the run's first or last state.
    Exhausted,
    Stopped,
}

pub struct History {
    engine: Box<dyn Engine>,
    origin: Box<dyn Engine>,
    /// States as they were reached, before any decision.
    checkpoints: BTreeMap<u64, Box<dyn Engine>>,
    /// The steps of those that were made only to be near, the oldest first.
    near: VecDeque<u64>,
    /// A copy on its way to becoming one.
    unfinished: Option<Box<dyn Engine>>,
    decisions: Decisions,
    /// The first and the last step of each round.
    rounds: Vec<(u64, u64)>,
    /// How many decisions were ever made.
    revision: u64,
    /// The steps asked for since the last checkpoint. A costly step, on which the engine returns
    /// early, thus counts as many.
    effort: u64,
    budget: usize,
    max_steps: u64,
}

impl History {
    pub fn new(engine: Box<dyn Engine>, max_steps: u64) -> Self {
        Self {
            origin: engine.duplicate(),
            engine,
            checkpoints: BTreeMap::new(),
            near: VecDeque::new(),
            unfinished: None,
            decisions: Decisions::default(),
            rounds: Vec::new(),
            revision: 0,
            effort: 0,
            budget: BUDGET,
            max_steps,
        }
    }

    /// The same run at its start, to be played forward once.
    pub fn replay(&self) -> History {
        let fresh = History::new(self.origin.duplicate(), self.max_steps);
        let mut replay = History { decisions: self.decisions.clone(), budget: 0, ..fresh };
        replay.decisions.apply(&mut *replay.engine);
        replay
    }

    /// The same run with the decisions made so far, from a first state that need not be fit for showing.
    pub fn survey(&self, start: &dyn Engine) -> Survey {
        Survey::new(start, self.decisions.clone())
    }

    pub fn engine(&self) -> &dyn Engine {
        &*self.engine
    }

    pub fn step(&self) -> u64 {
        self.engine.steps()
    }

    pub fn end(&self) -> Option<End> {
        let limit = (self.step() >= self.max_steps).then_some(End::Limit(Limit::Steps(self.max_steps)));
        self.engine.end().cloned().or(limit)
    }

    pub fn has_ended(&self) -> bool {
        self.engine.end().is_some() || self.step() >= self.max_steps
    }

    /// Whether the last step was given up, because a line of input was withheld.
    pub fn lacks_input(&self) -> bool {
        matches!(self.engine.end(), Some(End::Interrupted))
    }

    /// Changes whenever the state at some step may have changed.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn set_max_steps(&mut self, max_steps: u64) {
        self.max_steps = max_steps;
    }

    /// Fires up to `steps` times, and at least once unless the run has ended.
    pub fn advance(&mut self, steps: u64) {
        self.advance_and_keep(steps, None);
    }

    /// Goes to a step, or to the end if that comes first. Says whether the watch let it.
    pub fn seek(&mut self, goal: u64, watch: Watch) -> bool {
        let nearest = self.checkpoint_before(goal);
        if goal < self.step() || nearest > self.step() {
            self.restore(nearest);
        }
        let (distance, mut has_kept) = (goal - self.step(), false);
        while self.step() < goal && !self.has_ended() {
            // The state may grow on the way.
            let lead = self.lead();
            let near = (!has_kept && distance > 4 * lead).then(|| (goal - lead).max(self.step() + 1));
            self.advance_and_keep((near.unwrap_or(goal) - self.step()).min(INTERVAL), near);
            has_kept |= near == Some(self.step());
            if self.step() < goal && !watch(self.step()) {
                return false;
            }
        }
        true
    }

    /// Makes a checkpoint shortly before the present if none is near, so that a step back has little to replay. This
    /// is for idle time: work that the watch stops goes on at the next call.
    pub fn prepare(&mut self, watch: Watch) {
        let lead = self.lead();
        let (goal, nearest) =
            (self.step().saturating_sub(lead), self.checkpoint_before(self.step().saturating_sub(lead / 2)));
        let unfinished = self.unfinished.take().filter(|copy| (nearest..=goal).contains(&copy.steps()));
        if goal <= nearest + 3 * lead || self.engine.bytes() > self.budget {
            return;
        }
        let mut copy = unfinished.unwrap_or_else(|| self.checkpoints.get(&nearest).unwrap_or(&self.origin).duplicate());
        while copy.steps() < goal && copy.end().is_none() {
            if !watch(copy.steps()) {
                return self.unfinished = Some(copy);
            }
            self.decisions.apply(&mut *copy);
            let next = goal.min(self.decisions.first_after(copy.steps()));
            copy.advance(SLICE.min(next - copy.steps()));
        }
        if self.make_room_near(copy.steps(), copy.bytes()) {
            self.checkpoints.insert(copy.steps(), copy);
        }
    }

    /// How far before the present a checkpoint should lie. The longer a state takes to copy, the more steps back one
    /// copy should serve.
    fn lead(&self) -> u64 {
        NEAR.max(self.engine.bytes() as u64 / 16_384)
    }

    /// The step of the last checkpoint that is not after `step`.
    fn checkpoint_before(&self, step: u64) -> u64 {
        self.checkpoints.range(..=step).next_back().map_or(0, |(&step, _)| step)
    }

    /// Goes forward to the next state that `wanted` accepts. It is shown the present state first,
    /// and then each in turn.
    pub fn find_later(&mut self, wanted: &mut dyn FnMut(&dyn Engine) -> bool, watch: Watch) -> Search {
        wanted(self.engine());
        while !self.has_ended() {
            self.advance(1);
            if wanted(self.engine()) {
                return Search::Found(self.step());
            }
            if !watch(self.step()) {
                return Search::Stopped;
            }
        }
        Search::Exhausted
    }

    /// Finds the `count`th earlier state that `wanted` accepts, and is left anywhere before the
    /// present one. Each state but the run's first is shown right after the one before it.
    pub fn find_earlier(&mut self, count: u64, wanted: &mut dyn FnMut(&dyn Engine) -> bool, watch: Watch) -> Search {
        let (mut beyond, mut span, mut missing) = (self.step(), 64, count.max(1));
        while beyond > 0 {
            let first = beyond.saturating_sub(span);
            if !self.seek(first.saturating_sub(1), watch) {
                return Search::Stopped;
            }
            let mut found = Vec::new();
            while self.step() < beyond && !self.has_ended() {
                if wanted(self.engine()) && self.step() >= first {
                    found.push(self.step());
                }
                self.advance(1);
                if !watch(self.step()) {
                    return Search::Stopped;
                }
            }
            match (found.len() as u64).checked_sub(missing) {
                Some(index) => return Search::Found(found[index as usize]),
                None => missing -= found.len() as u64,
            }
            (beyond, span) = (first, (span * 4).min(1 << 20));
        }
        Search::Exhausted
    }

    /// Makes an enabled firing the next one, and forgets the future that the run had before.
    pub fn choose(&mut self, index: usize) {
        self.decide(Decision::Choose(index));
    }

    /// Fires all that is enabled now.
    pub fn fire_round(&mut self, watch: Watch) {
        let first = self.step();
        self.decide(Decision::Round);
        while !self.has_ended() {
            self.advance(1);
            if !self.engine.in_round() || !watch(self.step()) {
                break;
            }
        }
        if self.step() > first + 1 {
            self.rounds.push((first, self.step()));
        }
    }

    /// The step that many moves after the present one. A round is one move.
    pub fn later(&self, moves: u64) -> u64 {
        let rounds = self.rounds.iter().filter(|round| round.0 >= self.step());
        rounds.fold(self.step().saturating_add(moves), |goal, &(first, last)| {
            if first < goal { goal.saturating_add(last - first - 1) } else { goal }
        })
    }

    /// The step that many moves before `step`.
    pub fn earlier(&self, step: u64, moves: u64) -> u64 {
        let rounds = self.rounds.iter().rev().filter(|round| round.1 <= step);
        rounds.fold(
            step.saturating_sub(moves),
            |goal, &(first, last)| {
                if last > goal { goal.saturating_sub(last - first - 1) } else { goal }
            },
        )
    }

    fn decide(&mut self, decision: Decision) {
        let step = self.step();
        self.checkpoints.split_off(&(step + 1));
        self.unfinished = None;
        self.revision += 1;
        self.rounds.retain(|round| round.1 <= step);
        self.decisions.make(decision, &mut *self.engine);
    }

    fn advance_and_keep(&mut self, steps: u64, keep: Option<u64>) {
        if self.has_ended() {
            return;
        }
        let step = self.step();
        let steps = steps.min(self.decisions.first_after(step).min(self.max_steps) - step);
        self.engine.advance(steps);
        self.effort += steps;
        if self.effort >= INTERVAL || keep == Some(self.step()) {
            let bytes = self.engine.bytes();
            if bytes > CROWDING {
                (self.checkpoints, self.unfinished) = Default::default();
            }
            let is_due = self.effort >= INTERVAL.max((bytes / BYTES_A_STEP) as u64);
            if is_due || keep == Some(self.step()) {
                self.keep(bytes, is_due);
            }
        }
        self.decisions.apply(&mut *self.engine);
    }

    fn restore(&mut self, step: u64) {
        if self.engine.bytes() > BUDGET / 4 {
            // So large a state must go before another is made.
            self.engine = self.origin.duplicate();
        }
        self.checkpoints.get(&step).unwrap_or(&self.origin).duplicate_over(&mut self.engine);
        self.effort = 0;
        self.decisions.apply(&mut *self.engine);
    }

    /// A checkpoint that is not due yet is only made to be near.
    fn keep(&mut self, bytes: usize, is_due: bool) {
        self.effort = if is_due { 0 } else { self.effort };
        // A step that lacked input must be taken anew once that is there.
        let is_wanted = !self.lacks_input() && !self.checkpoints.contains_key(&self.step());
        if is_wanted && if is_due { self.make_room(bytes) } else { self.make_room_near(self.step(), bytes) } {
            self.checkpoints.insert(self.step(), self.engine.duplicate());
        }
    }

    /// Lets earlier near checkpoints go, which would otherwise fill the budget with copies of a large state.
    fn make_room_near(&mut self, step: u64, bytes: usize) -> bool {
        self.near.retain(|step| self.checkpoints.contains_key(step));
        let spare = self.near.len().saturating_sub((NEAR_BUDGET / bytes.max(1)).saturating_sub(1));
        self.near.drain(..spare).for_each(|step| drop(self.checkpoints.remove(&step)));
        self.near.push_back(step);
        self.make_room(bytes)
    }

    /// Says whether a state of this size can be kept at all.
    fn make_room(&mut self, bytes: usize) -> bool {
        while bytes <= self.budget && (self.checkpoints.len() >= MOST_CHECKPOINTS || self.bytes() + bytes > self.budget)
        {
            self.evict();
        }
        bytes <= self.budget
    }

    fn bytes(&self) -> usize {
        self.checkpoints.values().map(|checkpoint| checkpoint.bytes()).sum()
    }

    /// Drops the checkpoint that leaves the smallest gap. A gap counts for less far from the present.
    fn evict(&mut self) {
        let now = self.step();
        let mut steps: Vec<_> = [0].into_iter().chain(self.checkpoints.keys().copied()).collect();
        steps.push(now.max(steps[steps.len() - 1]));
        let loss = |around: &[u64]| (around[2] - around[0]) as f64 / (around[1].abs_diff(now) as f64).sqrt();
        if let Some(around) = steps.windows(3).min_by(|one, other| loss(one).total_cmp(&loss(other))) {
            self.checkpoints.remove(&around[1]);
        }
    }
}

#[cfg(test)]
mod tests;
