//! The stepper's state, and the strategies that its sides show.

use std::rc::Rc;

use super::motion::{Autoplay, Stops};
use super::side::{Side, WindowFor};
use crate::commands::workspace::Subject;
use crate::engine::{Control, Language, Reading, Settings, Strategy};
use crate::host::Host;
use crate::run::Watch;
use crate::stepper::controls::prompt::Prompt;
use crate::stepper::controls::question::Question;
use crate::stepper::screen::choices::Choices;
use crate::stepper::screen::overlay::Overlay;
use crate::stepper::screen::theme::Theme;
use crate::view::layout::Look;
use crate::view::layout::geometry::Point;
use crate::view::terminal::boxes::Ink;

pub struct Stepper {
    pub host: Rc<dyn Host>,
    pub subject: Subject,
    pub theme: Theme,
    /// One, or two side by side.
    pub sides: Vec<Side>,
    /// The side that keys act on.
    pub active: usize,
    pub stops: Stops,
    pub autoplay: Autoplay,
    /// The user's choice; else the first that fits.
    pub look: Option<Look>,
    /// The user's choice; else the source is shown if there is room.
    pub wants_source: Option<bool>,
    pub shows_source: bool,
    /// The derivation stands in for the expression, and a step is one of its lines.
    pub shows_derivation: bool,
    /// Whether the derivation has the screen without them.
    pub hides_membranes: bool,
    pub overlay: Option<Overlay>,
    pub choices: Option<Choices>,
    pub prompt: Option<Prompt>,
    pub question: Option<Question>,
    /// The digits typed before a key.
    pub count: Option<u64>,
    /// Stands in the last line until the next key.
    pub message: Option<(String, Ink)>,
    pub has_quit: bool,
    pub last_command: String,
    /// Where the mouse was when it was last pressed or dragged.
    pub last_mouse: Point,
}

impl Stepper {
    /// `path` has the index of the enabled firing to take at each step. The session begins at its end.
    pub fn new(
        host: Rc<dyn Host>,
        subject: Subject,
        settings: Settings,
        theme: Theme,
        window_for: WindowFor,
        path: &[usize],
    ) -> Self {
        // A line that is not there yet is withheld, so that the stepper can ask for it.
        subject.input().inspect(|input| input.connect(Rc::new(|_| Reading::Withheld)));
        let mut side = Side::new(&subject, settings, theme.ascii, window_for);
        side.take_path(path);
        let mut stepper = Stepper {
            shows_derivation: settings.language == Language::Haskell && subject.has_strategies(),
            host,
            subject,
            theme,
            sides: vec![side],
            active: 0,
            stops: Stops::default(),
            autoplay: Autoplay { is_on: false, speed: 2.0 },
            look: None,
            wants_source: None,
            shows_source: false,
            hides_membranes: false,
            overlay: None,
            choices: None,
            prompt: None,
            question: None,
            count: None,
            message: None,
            has_quit: false,
            last_command: String::new(),
            last_mouse: Point::default(),
        };
        stepper.finish_move(&mut |_| true);
        stepper
    }

    pub fn side(&self) -> &Side {
        &self.sides[self.active]
    }

    pub fn say(&mut self, message: impl Into<String>) {
        self.message = Some((message.into(), Ink::Plain));
    }

    pub fn complain(&mut self, message: impl Into<String>) {
        self.message = Some((message.into(), Ink::Failure));
    }

    /// Readies what the next screen shows.
    pub fn finish_move(&mut self, watch: Watch) {
        for side in &mut self.sides {
            side.renew_survey();
            if self.shows_derivation {
                side.derive(watch);
                side.match_boxes_to_line(self.theme.ascii);
            } else {
                side.beside_line = None;
            }
        }
        self.ask_if_needed();
    }

    /// Fires the enabled firing at this index on the active side.
    pub fn fire(&mut self, index: usize, watch: Watch) {
        self.sides[self.active].choose(index, watch);
        self.follow(self.active, watch);
    }

    pub fn switch_strategy(&mut self, watch: Watch) {
        if !self.subject.has_strategies() {
            return self.complain(NO_STRATEGIES);
        }
        self.change_settings(self.side().settings.under(self.next_strategy().into()), watch);
    }

    /// Opens a second side, or closes it.
    pub fn toggle_beside(&mut self, watch: Watch) {
        if self.sides.len() == 1 {
            // By need and by name differ only in sharing, so they are the pair to compare.
            let is_need = self.side().settings.control() == Strategy::Need.into();
            self.open_beside((if is_need { Strategy::Outermost } else { self.next_strategy() }).into(), watch)
        } else {
            self.sides.truncate(1);
            self.active = 0;
        }
    }

    /// The first strategy after the active side's that no side shows.
    fn next_strategy(&self) -> Strategy {
        let now = self.side().settings.strategy;
        let later = Strategy::ALL.into_iter().cycle().skip_while(|&strategy| strategy != now).take(Strategy::ALL.len());
        let mut free =
            later.filter(|&strategy| self.sides.iter().all(|side| side.settings.control() != strategy.into()));
        free.next().unwrap_or(now)
    }

    /// Starts the active side again, unless the run stays the same.
    pub fn change_settings(&mut self, settings: Settings, watch: Watch) {
        for side in self.sides.iter_mut().filter(|side| side.settings.notation != settings.notation) {
            let settings = Settings { notation: settings.notation, ..side.settings };
            let mut old = std::mem::replace(side, side.like(&self.subject, settings));
            side.take_over(&mut old);
        }
        let side = &mut self.sides[self.active];
        let (max_steps, max_states) = (settings.max_steps, settings.max_states);
        if settings == (Settings { max_steps, max_states, ..side.settings }) && max_steps >= side.step() {
            side.settings = settings;
            side.history.set_max_steps(max_steps);
            side.derived = None;
            side.refresh();
        } else {
            *side = side.like(&self.subject, settings);
            self.follow(self.active, watch);
        }
    }

    pub fn open_beside(&mut self, strategy: Control, watch: Watch) {
        if !self.subject.has_strategies() {
            return self.complain(NO_STRATEGIES);
        }
        self.sides.truncate(1);
        self.sides.push(self.sides[0].like(&self.subject, self.sides[0].settings.under(strategy)));
        self.active = 1;
        self.follow(0, watch);
    }
}

const NO_STRATEGIES: &str = "An LMNtal program has no strategy but its own rules.";
