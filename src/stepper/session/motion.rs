//! Moving through a run.

use std::collections::BTreeSet;
use std::time::Duration;

use super::side::Side;
use super::state::Stepper;
use crate::engine::{Engine, Kind};
use crate::run::Watch;
use crate::run::history::Search;
use crate::stepper::controls::event::KeyCode::{Backspace, Char, End, Home, Left, PageDown, PageUp, Right};
use crate::stepper::controls::keys::{Keys, bind};
use crate::stepper::controls::prompt::Prompt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Later,
    Earlier,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Step(Direction),
    Start,
    Finish,
    BeforeEnd,
    Peak,
    GoTo,
    Over,
    Round,
    SkipControl,
    SkipPrelude,
    AskRule(Direction),
    ToRule(Direction),
    Breakpoint,
    ToBreakpoint(Direction),
    Play,
    Faster,
    Slower,
}

pub const KEYS: Keys<Motion> = Keys {
    title: "Moving (a number first repeats)",
    bindings: &[
        bind(&[Right, Char(' '), PageDown], Motion::Step(Direction::Later), "step"),
        bind(&[Left, PageUp, Backspace], Motion::Step(Direction::Earlier), "step back"),
        bind(&[Home], Motion::Start, "first state"),
        bind(&[End, Char('G')], Motion::Finish, "last state"),
        bind(&[Char('E')], Motion::BeforeEnd, "just before the end"),
        bind(&[Char('^')], Motion::Peak, "the largest state"),
        bind(&[Char('g')], Motion::GoTo, "go to a step, as in 120g"),
        bind(&[Char('o')], Motion::Over, "finish the next call"),
        bind(&[Char('a')], Motion::Round, "fire all as one round"),
        bind(&[Char('c')], Motion::SkipControl, "skip control steps"),
        bind(&[Char('P')], Motion::SkipPrelude, "open or close the prelude"),
        bind(&[Char('/')], Motion::AskRule(Direction::Later), "run until a rule fires"),
        bind(&[Char('\\')], Motion::AskRule(Direction::Earlier), "back until a rule fires"),
        bind(&[Char('n')], Motion::ToRule(Direction::Later), "that rule's next firing"),
        bind(&[Char('N')], Motion::ToRule(Direction::Earlier), "that rule's last firing"),
        bind(&[Char('b')], Motion::Breakpoint, "breakpoint on next rule"),
        bind(&[Char('r')], Motion::ToBreakpoint(Direction::Later), "run to a breakpoint"),
        bind(&[Char('R')], Motion::ToBreakpoint(Direction::Earlier), "back to a breakpoint"),
        bind(&[Char('p')], Motion::Play, "autoplay, or pause"),
        bind(&[Char('+'), Char('=')], Motion::Faster, "play faster"),
        bind(&[Char('-')], Motion::Slower, "play slower"),
    ],
};

/// Where moves stop.
#[derive(Default)]
pub struct Stops {
    pub skips_control: bool,
    pub skips_prelude: bool,
    pub breakpoints: BTreeSet<String>,
    /// The rule that was last searched for.
    pub rule: Option<String>,
}

impl Stops {
    /// A test, to be given consecutive states, of whether a step stops there or skips on.
    fn steps(&self) -> impl FnMut(&dyn Engine) -> bool {
        let mut was_in_prelude = false;
        move |engine| {
            let Some(next) = engine.upcoming() else { return true };
            let is_within_prelude = std::mem::replace(&mut was_in_prelude, next.in_prelude) && next.in_prelude;
            !(self.skips_control && next.kind == Kind::Control || self.skips_prelude && is_within_prelude)
        }
    }

    fn is_breakpoint(&self, engine: &dyn Engine) -> bool {
        engine
            .upcoming()
            .is_some_and(|next| [next.definition, next.rule].iter().any(|&name| self.breakpoints.contains(name)))
    }
}

pub struct Autoplay {
    pub is_on: bool,
    /// Steps a second.
    pub speed: f64,
}

impl Autoplay {
    pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.125..=64.0;

    pub fn pause(&self) -> Option<Duration> {
        self.is_on.then(|| Duration::from_secs_f64(1.0 / self.speed))
    }
}

impl Stepper {
    pub fn perform(&mut self, motion: Motion, count: Option<u64>, watch: Watch) {
        let times = count.unwrap_or(1).max(1);
        match (motion, count) {
            (Motion::Step(direction), _) => self.step(direction, times, watch),
            (Motion::Start, _) => self.go(0, watch),
            (Motion::Finish | Motion::GoTo, Some(step)) => self.go(step, watch),
            (Motion::Finish, None) => self.go(u64::MAX, watch),
            (Motion::BeforeEnd, _) => self.go_before_end(watch),
            (Motion::Peak, _) => self.go_to_peak(watch),
            (Motion::GoTo, None) => self.prompt = Some(Prompt::new("goto ")),
            (Motion::Over, _) if self.shows_derivation => self.repeat(times, watch, Side::finish_underlined),
            (Motion::Over, _) => self.repeat(times, watch, step_over),
            (Motion::Round, _) => self.repeat(times, watch, fire_round),
            (Motion::SkipControl, _) => self.stops.skips_control ^= true,
            (Motion::SkipPrelude, _) if self.shows_derivation => self.toggle_open_calls(watch),
            (Motion::SkipPrelude, _) => self.stops.skips_prelude ^= true,
            (Motion::AskRule(Direction::Later), _) => self.prompt = Some(Prompt::new("until ")),
            (Motion::AskRule(Direction::Earlier), _) => self.prompt = Some(Prompt::new("back ")),
            (Motion::ToRule(direction), _) => self.run_to_rule(direction, times, watch),
            (Motion::Breakpoint, _) => self.break_at_next(),
            (Motion::ToBreakpoint(direction), _) => self.run_to_breakpoint(direction, times, watch),
            (Motion::Play, _) => self.autoplay.is_on = true,
            (Motion::Faster, _) => self.set_speed(self.autoplay.speed * 2.0),
            (Motion::Slower, _) => self.set_speed(self.autoplay.speed / 2.0),
        }
    }

    /// One step of autoplay.
    pub fn tick(&mut self, watch: Watch) {
        self.message = None;
        self.step(Direction::Later, 1, watch);
        let is_at_breakpoint = self.stops.is_breakpoint(self.sides[self.leader(Direction::Later)].history.engine());
        if is_at_breakpoint || self.message.is_some() || self.sides.iter().all(Side::has_ended) {
            self.autoplay.is_on = false;
        }
        self.finish_move(watch);
    }

    pub fn set_speed(&mut self, speed: f64) {
        self.autoplay.speed = speed.clamp(*Autoplay::SPEEDS.start(), *Autoplay::SPEEDS.end());
        self.say(format!("Autoplay takes {} steps a second.", self.autoplay.speed));
    }

    pub fn go(&mut self, step: u64, watch: Watch) {
        let mut goal = step;
        for index in 0..self.sides.len() {
            if !self.sides[index].go(goal, watch) {
                goal = self.sides[index].step();
                self.say(format!("Stopped at step {goal}."));
            }
        }
    }

    /// The side whose steps count for a move. The other follows it, as far as its own run goes.
    fn leader(&self, direction: Direction) -> usize {
        let (active, other) = (self.active, self.sides.len() - 1 - self.active);
        let gives_way = match direction {
            Direction::Later => self.sides[active].has_ended() && !self.sides[other].has_ended(),
            Direction::Earlier => self.sides[active].step() < self.sides[other].step(),
        };
        if gives_way { other } else { active }
    }

    /// Brings the other side to the step of this one, or to its line.
    pub fn follow(&mut self, leader: usize, watch: Watch) {
        if self.shows_derivation && self.sides.len() > 1 && self.follow_by_lines(leader, watch) {
            return;
        }
        let step = self.sides[leader].step();
        for side in self.sides.iter_mut().filter(|side| side.step() != step) {
            side.go(step, watch);
        }
    }

    fn step(&mut self, direction: Direction, times: u64, watch: Watch) {
        if direction == Direction::Later && self.sides.iter().all(Side::has_ended) {
            return;
        }
        if self.shows_derivation {
            return self.step_by_lines(direction, times, watch);
        }
        let leader = self.leader(direction);
        let side = &mut self.sides[leader];
        if self.stops.skips_control || self.stops.skips_prelude {
            let search = search(side, direction, times, &mut self.stops.steps(), watch);
            return self.settle(leader, search, if direction == Direction::Later { u64::MAX } else { 0 }, watch);
        }
        let goal = if direction == Direction::Later {
            side.history.later(times)
        } else {
            side.history.earlier(side.step(), times)
        };
        self.go(goal, watch);
    }

    fn repeat(&mut self, times: u64, watch: Watch, act: fn(&mut Side, Watch) -> bool) {
        let leader = self.leader(Direction::Later);
        let side = &mut self.sides[leader];
        if side.has_ended() {
            return;
        }
        let mut goes_on = true;
        for _ in 0..times {
            goes_on = act(side, watch) && watch(side.history.step());
            if !goes_on || side.history.has_ended() {
                break;
            }
        }
        let search = if goes_on { Search::Found(side.history.step()) } else { Search::Stopped };
        self.settle(leader, search, 0, watch);
    }

    pub fn run_to_rule(&mut self, direction: Direction, times: u64, watch: Watch) {
        let Some(rule) = self.stops.rule.clone() else {
            return self.perform(Motion::AskRule(direction), None, watch);
        };
        let leader = self.leader(direction);
        let here = self.sides[leader].step();
        let mut is_named = |engine: &dyn Engine| engine.upcoming().is_some_and(|next| next.rule == rule);
        let search = search(&mut self.sides[leader], direction, times, &mut is_named, watch);
        self.settle(leader, search, here, watch);
        if search == Search::Exhausted {
            let often = if times > 1 { " that often" } else { "" };
            let side = if direction == Direction::Later { "after" } else { "before" };
            self.complain(format!("No rule `{rule}` fires{often} {side} this one."));
        }
    }

    fn run_to_breakpoint(&mut self, direction: Direction, times: u64, watch: Watch) {
        if self.stops.breakpoints.is_empty() {
            return self.complain("There is no breakpoint: `b` or `:break NAME` sets one.");
        }
        let (leader, stops) = (self.leader(direction), &self.stops);
        let search =
            search(&mut self.sides[leader], direction, times, &mut |engine| stops.is_breakpoint(engine), watch);
        self.settle(leader, search, if direction == Direction::Later { u64::MAX } else { 0 }, watch);
        if search == Search::Exhausted && self.message.is_none() {
            self.say("No breakpoint lay on the way.");
        }
    }

    fn break_at_next(&mut self) {
        match self.side().history.engine().upcoming().map(|next| next.definition.to_string()) {
            Some(name) => self.toggle_breakpoint(&name),
            None => self.complain("Nothing fires next: `:break NAME` sets a breakpoint by name."),
        }
    }

    pub fn toggle_breakpoint(&mut self, name: &str) {
        if self.stops.breakpoints.remove(name) {
            self.say(format!("Cleared the breakpoint on `{name}`."));
        } else {
            self.stops.breakpoints.insert(name.to_string());
            self.say(format!("Set a breakpoint on `{name}`: `r` runs to it, `R` goes back to it."));
        }
    }

    /// Shows the state that a search found, or `otherwise` if there is none.
    fn settle(&mut self, leader: usize, search: Search, otherwise: u64, watch: Watch) {
        let side = &mut self.sides[leader];
        let has_arrived = match search {
            // A search cannot pass a line that has yet to be typed.
            _ if side.history.lacks_input() => side.go(side.history.step(), watch),
            Search::Found(step) => side.go(step, watch),
            Search::Exhausted => side.go(otherwise, watch),
            // One step more costs less than a replay to learn what the last one was.
            Search::Stopped => {
                side.go(side.history.step() + 1, watch);
                false
            }
        };
        if !has_arrived {
            let message = format!("Stopped at step {}.", side.step());
            self.say(message);
        }
        self.follow(leader, watch);
    }
}

fn search(
    side: &mut Side,
    direction: Direction,
    times: u64,
    wanted: &mut dyn FnMut(&dyn Engine) -> bool,
    watch: Watch,
) -> Search {
    if direction == Direction::Earlier {
        return side.history.find_earlier(times, wanted, watch);
    }
    let (here, mut missing) = (side.step(), times);
    let mut is_last = |engine: &dyn Engine| {
        missing -= u64::from(wanted(engine) && engine.steps() > here);
        missing == 0
    };
    side.history.find_later(&mut is_last, watch)
}

fn step_over(side: &mut Side, watch: Watch) -> bool {
    let Some(call) = side.history.engine().upcoming().map(|next| next.call) else { return true };
    side.history.find_later(&mut |engine| !engine.is_running(call), watch) != Search::Stopped
}

fn fire_round(side: &mut Side, watch: Watch) -> bool {
    side.history.fire_round(watch);
    !side.history.engine().in_round() || side.history.has_ended()
}
