//! Moving through a run.

use std::collections::BTreeSet;
use std::time::Duration;

use crossterm::event::KeyCode::{Backspace, Char, End, Home, Left, PageDown, PageUp, Right};

use super::app::Stepper;
use super::keys::{Keys, bind};
use super::lane::Lane;
use super::prompt::Prompt;
use crate::engine::{Engine, Kind};
use crate::run::Watch;
use crate::run::history::Search;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Later,
    Earlier,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Step(Way),
    Start,
    Finish,
    GoTo,
    Over,
    Round,
    SkipControl,
    SkipPrelude,
    AskRule(Way),
    ToRule(Way),
    Breakpoint,
    ToBreakpoint(Way),
    Play,
    Faster,
    Slower,
}

pub const KEYS: Keys<Motion> = Keys {
    title: "Moving (a number first repeats)",
    bindings: &[
        bind(&[Right, Char(' '), PageDown], Motion::Step(Way::Later), "step"),
        bind(&[Left, PageUp, Backspace], Motion::Step(Way::Earlier), "step back"),
        bind(&[Home], Motion::Start, "first state"),
        bind(&[End, Char('G')], Motion::Finish, "last state"),
        bind(&[Char('g')], Motion::GoTo, "go to a step, as in 120g"),
        bind(&[Char('o')], Motion::Over, "step over the next call"),
        bind(&[Char('a')], Motion::Round, "fire all as one round"),
        bind(&[Char('c')], Motion::SkipControl, "skip control steps"),
        bind(&[Char('P')], Motion::SkipPrelude, "prelude calls as one step"),
        bind(&[Char('/')], Motion::AskRule(Way::Later), "run until a rule fires"),
        bind(&[Char('\\')], Motion::AskRule(Way::Earlier), "back until a rule fires"),
        bind(&[Char('n')], Motion::ToRule(Way::Later), "that rule's next firing"),
        bind(&[Char('N')], Motion::ToRule(Way::Earlier), "that rule's last firing"),
        bind(&[Char('b')], Motion::Breakpoint, "breakpoint on next rule"),
        bind(&[Char('r')], Motion::ToBreakpoint(Way::Later), "run to a breakpoint"),
        bind(&[Char('R')], Motion::ToBreakpoint(Way::Earlier), "back to a breakpoint"),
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
    /// Whether a step stops at each state of a sequence.
    fn steps(&self) -> impl FnMut(&dyn Engine) -> bool {
        let mut was_in_prelude = false;
        move |engine| {
            let Some(next) = engine.upcoming() else { return true };
            let is_within_prelude = std::mem::replace(&mut was_in_prelude, next.in_prelude) && next.in_prelude;
            !(self.skips_control && next.kind == Kind::Control || self.skips_prelude && is_within_prelude)
        }
    }

    fn is_breakpoint(&self, engine: &dyn Engine) -> bool {
        engine.upcoming().is_some_and(|next| self.breakpoints.contains(next.definition))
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

impl Stepper<'_> {
    pub fn perform(&mut self, motion: Motion, count: Option<u64>, watch: Watch) {
        let times = count.unwrap_or(1).max(1);
        match (motion, count) {
            (Motion::Step(way), _) => self.step(way, times, watch),
            (Motion::Start, _) => self.go(0, watch),
            (Motion::Finish | Motion::GoTo, Some(step)) => self.go(step, watch),
            (Motion::Finish, None) => self.go(u64::MAX, watch),
            (Motion::GoTo, None) => self.prompt = Some(Prompt::new("goto ")),
            (Motion::Over, _) => self.repeat(times, watch, step_over),
            (Motion::Round, _) => self.repeat(times, watch, fire_round),
            (Motion::SkipControl, _) => self.stops.skips_control ^= true,
            (Motion::SkipPrelude, _) => self.stops.skips_prelude ^= true,
            (Motion::AskRule(Way::Later), _) => self.prompt = Some(Prompt::new("until ")),
            (Motion::AskRule(Way::Earlier), _) => self.prompt = Some(Prompt::new("back ")),
            (Motion::ToRule(way), _) => self.run_to_rule(way, times, watch),
            (Motion::Breakpoint, _) => self.break_at_next(),
            (Motion::ToBreakpoint(way), _) => self.run_to_breakpoint(way, times, watch),
            (Motion::Play, _) => self.autoplay.is_on = true,
            (Motion::Faster, _) => self.set_speed(self.autoplay.speed * 2.0),
            (Motion::Slower, _) => self.set_speed(self.autoplay.speed / 2.0),
        }
    }

    /// One step of autoplay.
    pub fn tick(&mut self, watch: Watch) {
        self.message = None;
        self.step(Way::Later, 1, watch);
        let is_at_breakpoint = self.stops.is_breakpoint(self.lanes[self.leader(Way::Later)].history.engine());
        if is_at_breakpoint || self.message.is_some() || self.lanes.iter().all(Lane::has_ended) {
            self.autoplay.is_on = false;
        }
    }

    pub fn set_speed(&mut self, speed: f64) {
        self.autoplay.speed = speed.clamp(*Autoplay::SPEEDS.start(), *Autoplay::SPEEDS.end());
        self.say(format!("Autoplay takes {} steps a second.", self.autoplay.speed));
    }

    pub fn go(&mut self, step: u64, watch: Watch) {
        let mut goal = step;
        for index in 0..self.lanes.len() {
            if !self.lanes[index].go(goal, watch) {
                goal = self.lanes[index].step();
                self.say(format!("Stopped at step {goal}."));
            }
        }
    }

    /// The lane whose steps count for a move. The other follows it, as far as its own run goes.
    fn leader(&self, way: Way) -> usize {
        let (active, other) = (self.active, self.lanes.len() - 1 - self.active);
        let gives_way = match way {
            Way::Later => self.lanes[active].has_ended() && !self.lanes[other].has_ended(),
            Way::Earlier => self.lanes[active].step() < self.lanes[other].step(),
        };
        if gives_way { other } else { active }
    }

    /// Brings the other lane to the step of this one.
    pub fn follow(&mut self, leader: usize, watch: Watch) {
        let step = self.lanes[leader].step();
        for lane in self.lanes.iter_mut().filter(|lane| lane.step() != step) {
            lane.go(step, watch);
        }
    }

    fn step(&mut self, way: Way, times: u64, watch: Watch) {
        if way == Way::Later && self.lanes.iter().all(Lane::has_ended) {
            return;
        }
        let leader = self.leader(way);
        let lane = &mut self.lanes[leader];
        if self.stops.skips_control || self.stops.skips_prelude {
            let search = search(lane, way, times, &mut self.stops.steps(), watch);
            return self.settle(leader, search, if way == Way::Later { u64::MAX } else { 0 }, watch);
        }
        let goal = if way == Way::Later { lane.history.later(times) } else { lane.history.earlier(lane.step(), times) };
        self.go(goal, watch);
    }

    fn repeat(&mut self, times: u64, watch: Watch, act: fn(&mut Lane, Watch) -> bool) {
        let leader = self.leader(Way::Later);
        let lane = &mut self.lanes[leader];
        if lane.has_ended() {
            return;
        }
        let mut goes_on = true;
        for _ in 0..times {
            goes_on = act(lane, watch) && watch(lane.history.step());
            if !goes_on || lane.history.has_ended() {
                break;
            }
        }
        let search = if goes_on { Search::Found(lane.history.step()) } else { Search::Stopped };
        self.settle(leader, search, 0, watch);
    }

    pub fn run_to_rule(&mut self, way: Way, times: u64, watch: Watch) {
        let Some(rule) = self.stops.rule.clone() else {
            return self.perform(Motion::AskRule(way), None, watch);
        };
        let leader = self.leader(way);
        let here = self.lanes[leader].step();
        let mut is_named = |engine: &dyn Engine| engine.upcoming().is_some_and(|next| next.rule == rule);
        let search = search(&mut self.lanes[leader], way, times, &mut is_named, watch);
        self.settle(leader, search, here, watch);
        if search == Search::Exhausted {
            let often = if times > 1 { " that often" } else { "" };
            let side = if way == Way::Later { "after" } else { "before" };
            self.complain(format!("No rule `{rule}` fires{often} {side} this one."));
        }
    }

    fn run_to_breakpoint(&mut self, way: Way, times: u64, watch: Watch) {
        if self.stops.breakpoints.is_empty() {
            return self.complain("There is no breakpoint: `b` or `:break NAME` sets one.");
        }
        let (leader, stops) = (self.leader(way), &self.stops);
        let search = search(&mut self.lanes[leader], way, times, &mut |engine| stops.is_breakpoint(engine), watch);
        self.settle(leader, search, if way == Way::Later { u64::MAX } else { 0 }, watch);
        if search == Search::Exhausted && self.message.is_none() {
            self.say("No breakpoint lay on the way.");
        }
    }

    fn break_at_next(&mut self) {
        match self.lane().history.engine().upcoming().map(|next| next.definition.to_string()) {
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
        let lane = &mut self.lanes[leader];
        let has_arrived = match search {
            Search::Found(step) => lane.go(step, watch),
            Search::Exhausted => lane.go(otherwise, watch),
            // One step more costs less than a replay to learn what the last one was.
            Search::Stopped => {
                lane.go(lane.history.step() + 1, watch);
                false
            }
        };
        if !has_arrived {
            let message = format!("Stopped at step {}.", lane.step());
            self.say(message);
        }
        self.follow(leader, watch);
    }
}

fn search(lane: &mut Lane, way: Way, times: u64, wanted: &mut dyn FnMut(&dyn Engine) -> bool, watch: Watch) -> Search {
    if way == Way::Earlier {
        return lane.history.find_earlier(times, wanted, watch);
    }
    let (here, mut missing) = (lane.step(), times);
    let mut is_last = |engine: &dyn Engine| {
        missing -= u64::from(wanted(engine) && engine.steps() > here);
        missing == 0
    };
    lane.history.find_later(&mut is_last, watch)
}

fn step_over(lane: &mut Lane, watch: Watch) -> bool {
    let Some(call) = lane.history.engine().upcoming().map(|next| next.call) else { return true };
    lane.history.find_later(&mut |engine| !engine.is_running(call), watch) != Search::Stopped
}

fn fire_round(lane: &mut Lane, watch: Watch) -> bool {
    lane.history.fire_round(watch);
    !lane.history.engine().in_round() || lane.history.has_ended()
}
