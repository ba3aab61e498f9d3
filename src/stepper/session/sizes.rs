//! The size of each side's whole run, and the moves that need it.

use ratatui::layout::{Position, Rect};

use super::side::Side;
use super::state::Stepper;
use crate::engine::Engine;
use crate::run::history::History;
use crate::run::{Survey, Watch};
use crate::stepper::screen::panes::strip;
use crate::view::text::grouped;

/// The strides of a survey that the first screen waits for.
const FIRST_STRIDES: u32 = 8;
/// How far a survey goes unasked, in idle time.
const IDLE_STEPS: u64 = 20_000_000;
const IDLE_BYTES: usize = 32 << 20;

pub struct Sizes {
    /// The first state of the run, with nothing kept for showing it.
    start: Box<dyn Engine>,
    pub survey: Survey,
    /// The revision of the history that the survey is of.
    revision: u64,
    /// Where the strip was drawn.
    pub area: Rect,
}

impl Sizes {
    pub fn new(start: Box<dyn Engine>, history: &History, max_steps: u64) -> Self {
        let survey = first_survey(&*start, history, max_steps);
        Self { start, survey, revision: history.revision(), area: Rect::default() }
    }
}

fn first_survey(start: &dyn Engine, history: &History, max_steps: u64) -> Survey {
    let (mut survey, mut strides) = (history.survey(start), 0..FIRST_STRIDES);
    survey.extend(max_steps, IDLE_BYTES, &mut |_| strides.next().is_some());
    survey
}

impl Side {
    /// Starts again after a choice, or once the input that the survey lacked is there.
    pub fn renew_survey(&mut self) {
        let (Sizes { start, survey, revision, .. }, history) = (&mut self.sizes, &self.history);
        let is_passed = survey.lacks_input && history.step() >= survey.steps;
        if *revision != history.revision() || is_passed || survey.steps > self.settings.max_steps {
            (*survey, *revision) = (first_survey(&**start, history, self.settings.max_steps), history.revision());
        }
    }

    pub fn is_surveyed(&self) -> bool {
        self.sizes.survey.has_ended() || self.sizes.survey.steps >= self.settings.max_steps
    }

    /// The last step of the strip.
    pub fn horizon(&self) -> u64 {
        self.sizes.survey.steps.max(self.step())
    }
}

impl Stepper {
    /// Work for idle time. Says whether a strip has changed.
    pub fn survey_ahead(&mut self, watch: Watch) -> bool {
        let mut has_changed = false;
        for side in &mut self.sides {
            let (before, goal) = (side.sizes.survey.steps, IDLE_STEPS.max(side.step()).min(side.settings.max_steps));
            side.sizes.survey.extend(goal, IDLE_BYTES, watch);
            has_changed |= side.sizes.survey.steps != before;
        }
        has_changed
    }

    /// Surveys the active side to its end, unless the watch stops that.
    fn survey_all(&mut self, watch: Watch) -> Option<&Survey> {
        let side = &mut self.sides[self.active];
        if !side.sizes.survey.extend(side.settings.max_steps, usize::MAX, watch) {
            self.say("Stopped before the end of the run was known.");
            return None;
        }
        Some(&self.side().sizes.survey)
    }

    pub fn go_to_peak(&mut self, watch: Watch) {
        let Some(survey) = self.survey_all(watch) else { return };
        let ((step, size), so_far) = (survey.curve().peak(), if survey.lacks_input { " so far" } else { "" });
        self.say(format!("The size is greatest{so_far} here: {}.", grouped(size)));
        self.go(step, watch);
    }

    /// Goes to the state whose firing ends the run.
    pub fn go_before_end(&mut self, watch: Watch) {
        let Some(last) = self.survey_all(watch).map(|survey| survey.steps) else { return };
        self.go(last.saturating_sub(1), watch);
    }

    /// Says whether the click was on a strip.
    pub fn click_strip(&mut self, position: Position, watch: Watch) -> bool {
        let Some(index) = self.sides.iter().position(|side| side.sizes.area.contains(position)) else { return false };
        (self.active, self.autoplay.is_on) = (index, false);
        self.go(strip::step_at(self.side(), position.x), watch);
        true
    }
}
