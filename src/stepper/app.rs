//! The stepper's state, and which component gets an event.

use crossterm::event::KeyCode::{Char, F};
use crossterm::event::{Event, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::choices::{Choices, Reply};
use super::graph_view::{self, GraphAction};
use super::input::Question;
use super::keys::{Keys, bind};
use super::motion::{self, Autoplay, Motion, Stops};
use super::overlay::Overlay;
use super::prompt::{Prompt, Typed};
use super::side::Side;
use super::theme::Theme;
use super::{Launch, command, help, inspect};
use crate::engine::{Id, Language, Settings, Strategy};
use crate::run::Watch;
use crate::view::layout::Look;
use crate::view::layout::geometry::Point;
use crate::view::layout::marks::all_cells;
use crate::view::terminal::boxes::Ink;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Derivation,
    Choose,
    Strategy,
    SideBySide,
    OtherSide,
    Explain,
    Source,
    Command,
    Help,
    Quit,
}

pub const KEYS: Keys<Action> = Keys {
    title: "The run",
    bindings: &[
        bind(&[Char('t')], Action::Derivation, "derivation, or firings"),
        bind(&[Char('e')], Action::Choose, "choose an enabled firing"),
        bind(&[Char('s')], Action::Strategy, "next strategy"),
        bind(&[Char('v')], Action::SideBySide, "strategies side by side"),
        bind(&[Char('w')], Action::OtherSide, "act on the other side"),
        bind(&[Char('x')], Action::Explain, "explain the step in full"),
        bind(&[Char('d')], Action::Source, "show or hide the source"),
        bind(&[Char(':')], Action::Command, "type a command"),
        bind(&[Char('?'), F(1)], Action::Help, "this help"),
        bind(&[Char('q')], Action::Quit, "quit; so does Ctrl-C"),
    ],
};

pub struct Stepper<'a> {
    pub launch: Launch<'a>,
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
    pub overlay: Option<Overlay>,
    pub choices: Option<Choices>,
    pub prompt: Option<Prompt>,
    pub question: Option<Question>,
    /// The digits typed before a key.
    pub count: Option<u64>,
    /// Stands in the last line until the next key.
    pub message: Option<(String, Ink)>,
    pub has_quit: bool,
    last_command: String,
    /// Where the mouse was when it was last pressed or dragged.
    last_mouse: Point,
}

impl<'a> Stepper<'a> {
    pub fn new(launch: Launch<'a>) -> Self {
        let mut side = Side::new(&launch, launch.settings);
        side.take_path(launch.path);
        let mut stepper = Stepper {
            shows_derivation: launch.settings.language == Language::Haskell && launch.has_strategies,
            theme: Theme { colour: launch.colour, ascii: launch.ascii },
            launch,
            sides: vec![side],
            active: 0,
            stops: Stops::default(),
            autoplay: Autoplay { is_on: false, speed: 2.0 },
            look: None,
            wants_source: None,
            shows_source: false,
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

    pub fn handle(&mut self, event: &Event, watch: Watch) {
        match *event {
            Event::Key(key) => self.key(key, watch),
            Event::Mouse(mouse) => self.mouse(mouse, watch),
            Event::Paste(ref text) => self.paste(text),
            _ => {}
        }
        self.finish_move(watch);
    }

    /// Readies what the next screen shows.
    pub fn finish_move(&mut self, watch: Watch) {
        self.sides.iter_mut().filter(|_| self.shows_derivation).for_each(|side| side.derive(watch));
        self.ask_if_needed();
    }

    /// Pasted text never acts as keys, so it neither enters a command nor starts a second one.
    fn paste(&mut self, text: &str) {
        match self.prompt.as_mut().or(self.question.as_mut().map(|question| &mut question.prompt)) {
            Some(prompt) => prompt.line.push_str(text.split(['\r', '\n']).find(|line| !line.is_empty()).unwrap_or("")),
            None => self.say("Pasted text was ignored. To paste a command, press `:` first."),
        }
    }

    fn key(&mut self, key: KeyEvent, watch: Watch) {
        self.message = None;
        if let Some(question) = self.question.take() {
            self.answer(question, key, watch);
        } else if key.modifiers == KeyModifiers::CONTROL && matches!(key.code, Char('c' | 'd')) {
            let closed = [self.prompt.take().is_some(), self.overlay.take().is_some(), self.choices.take().is_some()];
            self.has_quit = !std::mem::take(&mut self.autoplay.is_on) && !closed.contains(&true);
        } else if let Some(prompt) = &mut self.prompt {
            match prompt.key(key, &self.last_command) {
                Typed::More => {}
                Typed::Cancelled => self.prompt = None,
                Typed::Entered(line) => self.enter(line, watch),
            }
        } else if let Some(overlay) = &mut self.overlay {
            if !overlay.key(key) {
                self.overlay = None;
            }
        } else if let Some(choices) = &mut self.choices {
            let reply = choices.key(key);
            self.reply(reply, watch);
        } else {
            self.main_key(key, watch);
        }
    }

    fn main_key(&mut self, key: KeyEvent, watch: Watch) {
        let (count, motion) = (self.count.take(), motion::KEYS.action(key));
        if self.autoplay.is_on && !matches!(motion, Some(Motion::Faster | Motion::Slower)) {
            self.autoplay.is_on = false;
            if motion == Some(Motion::Play) || key.code == Char(' ') {
                return;
            }
        }
        if let Some(digit) = key.code.as_char().and_then(|digit| digit.to_digit(10)) {
            self.count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit.into()));
        } else if let Some(motion) = motion {
            self.perform(motion, count, watch);
        } else if let Some(action) = graph_view::KEYS.action(key) {
            self.act_on_graph(action, count);
        } else if let Some(action) = KEYS.action(key) {
            self.act(action, watch);
        }
    }

    fn act(&mut self, action: Action, watch: Watch) {
        let settings = self.side().settings;
        match action {
            Action::Derivation => self.shows_derivation ^= true,
            Action::Choose if self.side().has_ended() => self.complain("Nothing can fire in the last state."),
            Action::Choose => self.choices = Choices::new(self.side()),
            Action::Strategy if !self.launch.has_strategies => self.complain(NO_STRATEGIES),
            Action::Strategy => self.change_settings(Settings { strategy: self.next_strategy(), ..settings }, watch),
            Action::SideBySide if self.sides.len() == 1 => {
                // By need and by name differ only in sharing, so they are the pair to compare.
                let is_need = settings.strategy == Strategy::Need;
                self.open_beside(if is_need { Strategy::Outermost } else { self.next_strategy() }, watch)
            }
            Action::SideBySide => {
                self.sides.truncate(1);
                self.active = 0;
            }
            Action::OtherSide => self.active = self.sides.len() - 1 - self.active,
            Action::Explain => self.overlay = Some(inspect::step(self.side(), self.launch.has_strategies)),
            Action::Source => self.wants_source = Some(!self.shows_source),
            Action::Command => self.prompt = Some(Prompt::new("")),
            Action::Help => self.overlay = Some(help::overlay(self.theme)),
            Action::Quit => self.has_quit = true,
        }
    }

    fn enter(&mut self, line: String, watch: Watch) {
        self.prompt = None;
        if let Err(problem) = command::run(self, &line, watch) {
            self.complain(problem);
        }
        self.last_command = line;
    }

    fn reply(&mut self, reply: Reply, watch: Watch) {
        match reply {
            Reply::Stay => return,
            Reply::Close => {}
            Reply::Fire(index) => {
                self.sides[self.active].choose(index, watch);
                self.follow(self.active, watch);
            }
        }
        self.choices = None;
    }

    /// The first strategy after the active side's that no side shows.
    fn next_strategy(&self) -> Strategy {
        let now = self.side().settings.strategy;
        let later = Strategy::ALL.into_iter().cycle().skip_while(|&strategy| strategy != now).take(Strategy::ALL.len());
        let mut free = later.filter(|&strategy| self.sides.iter().all(|side| side.settings.strategy != strategy));
        free.next().unwrap_or(now)
    }

    /// Starts the active side again, unless the run stays the same.
    pub fn change_settings(&mut self, settings: Settings, watch: Watch) {
        let side = &mut self.sides[self.active];
        let (max_steps, max_states) = (settings.max_steps, settings.max_states);
        if settings == (Settings { max_steps, max_states, ..side.settings }) && max_steps >= side.step() {
            side.settings = settings;
            side.history.set_max_steps(max_steps);
            side.derived = None;
            side.refresh();
        } else {
            *side = Side::new(&self.launch, settings);
            self.follow(self.active, watch);
        }
    }

    pub fn open_beside(&mut self, strategy: Strategy, watch: Watch) {
        if !self.launch.has_strategies {
            return self.complain(NO_STRATEGIES);
        }
        self.sides.truncate(1);
        self.sides.push(Side::new(&self.launch, Settings { strategy, ..self.sides[0].settings }));
        self.active = 1;
        self.follow(0, watch);
    }

    fn mouse(&mut self, mouse: MouseEvent, watch: Watch) {
        let point = Point::new(mouse.column.into(), mouse.row.into());
        let is_click = matches!(mouse.kind, MouseEventKind::Down(_));
        let wheel = match mouse.kind {
            MouseEventKind::ScrollUp => Point::new(0, -1),
            MouseEventKind::ScrollDown => Point::new(0, 1),
            MouseEventKind::ScrollLeft => Point::new(-1, 0),
            MouseEventKind::ScrollRight => Point::new(1, 0),
            _ => Point::default(),
        };
        if let Some(overlay) = &mut self.overlay {
            overlay.scroll(3 * wheel.y as isize);
            self.overlay.take_if(|_| is_click);
        } else if let Some(choices) = &mut self.choices {
            let atoms = atoms_at(&self.sides[self.active], point);
            let position = Position::new(mouse.column, mouse.row);
            let reply = if is_click { choices.click(position, &atoms) } else { choices.turn(wheel.y as isize) };
            self.reply(reply, watch);
        } else if self.prompt.is_none() && self.question.is_none() {
            self.point_at_graph(mouse.kind, point, wheel);
        }
        self.last_mouse = point;
    }

    fn point_at_graph(&mut self, kind: MouseEventKind, point: Point, wheel: Point) {
        let under = self.sides.iter().position(|side| side.view.drawn.area.contains(point));
        self.active = under.filter(|_| !matches!(kind, MouseEventKind::Drag(_))).unwrap_or(self.active);
        let side = &mut self.sides[self.active];
        match (kind, side.view.drawn.cell_at(point)) {
            (MouseEventKind::Drag(_), _) => side.view.pan(self.last_mouse + point.reversed()),
            (MouseEventKind::Down(button), Some(cell)) => {
                self.autoplay.is_on = false;
                let was_selected = side.view.selected == Some(cell);
                side.view.select(cell);
                side.view.pan(Point::default());
                if button == MouseButton::Right {
                    self.act_on_graph(GraphAction::Fold, None);
                } else if was_selected {
                    self.act_on_graph(GraphAction::Inspect, None);
                }
            }
            (MouseEventKind::Down(_), None) => side.view.selected = None,
            _ => side.view.pan(Point::new(4 * wheel.x, 2 * wheel.y)),
        }
    }
}

const NO_STRATEGIES: &str = "An LMNtal program has no strategy but its own rules.";

/// The cell at a point of the screen, and its atoms.
fn atoms_at(side: &Side, point: Point) -> Vec<Id> {
    let id = side.view.drawn.cell_at(point);
    let cell = all_cells(side.shown()).find(|cell| Some(cell.id) == id);
    cell.into_iter().flat_map(|cell| &cell.atoms).map(|atom| atom.id).chain(id).collect()
}
