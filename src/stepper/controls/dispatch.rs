//! Which component gets an event.

use ratatui::layout::Position;

use super::command;
use super::event::KeyCode::{Char, F1};
use super::event::{Event, Gesture, Key};
use super::keys::{Keys, bind};
use super::prompt::{Prompt, Typed};
use crate::engine::Id;
use crate::run::Watch;
use crate::stepper::Stepper;
use crate::stepper::screen::choices::{Choices, Reply};
use crate::stepper::screen::graph_view::{self, GraphAction};
use crate::stepper::screen::{help, inspect};
use crate::stepper::session::motion::{self, Motion};
use crate::stepper::session::side::Side;
use crate::view::layout::geometry::Point;
use crate::view::layout::marks::all_cells;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Derivation,
    Choose,
    Strategy,
    SideBySide,
    OtherSide,
    Explain,
    Source,
    Membranes,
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
        bind(&[Char('m')], Action::Membranes, "membranes above the lines"),
        bind(&[Char(':')], Action::Command, "type a command"),
        bind(&[Char('?'), F1], Action::Help, "this help"),
        bind(&[Char('q')], Action::Quit, "quit; so does Ctrl-C"),
    ],
};

impl Stepper {
    pub fn handle(&mut self, event: &Event, watch: Watch) {
        match *event {
            Event::Key(key) => self.key(key, watch),
            Event::Mouse(gesture, position) => self.mouse(gesture, position, watch),
            Event::Paste(ref text) => self.paste(text),
            Event::Other => {}
        }
        self.finish_move(watch);
    }

    /// Pasted text never acts as keys, so it neither enters a command nor starts a second one.
    fn paste(&mut self, text: &str) {
        match self.prompt.as_mut().or(self.question.as_mut().map(|question| &mut question.prompt)) {
            Some(prompt) => prompt.line.push_str(text.split(['\r', '\n']).find(|line| !line.is_empty()).unwrap_or("")),
            None => self.say("Pasted text was ignored. To paste a command, press `:` first."),
        }
    }

    fn key(&mut self, key: Key, watch: Watch) {
        self.message = None;
        if let Some(question) = self.question.take() {
            self.answer(question, key, watch);
        } else if key.is_control() && matches!(key.code, Char('c' | 'd')) {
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

    fn main_key(&mut self, key: Key, watch: Watch) {
        let (count, motion) = (self.count.take(), motion::KEYS.action(key));
        if self.autoplay.is_on && !matches!(motion, Some(Motion::Faster | Motion::Slower)) {
            self.autoplay.is_on = false;
            if motion == Some(Motion::Play) || key.code == Char(' ') {
                return;
            }
        }
        if let Some(digit) = key.digit() {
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
        match action {
            Action::Derivation => self.shows_derivation ^= true,
            Action::Choose if self.side().has_ended() => self.complain("Nothing can fire in the last state."),
            Action::Choose => self.choices = Choices::new(self.side()),
            Action::Strategy => self.switch_strategy(watch),
            Action::SideBySide => self.toggle_beside(watch),
            Action::OtherSide => self.active = self.sides.len() - 1 - self.active,
            Action::Explain => self.overlay = Some(inspect::step(self.side(), self.subject.has_strategies())),
            Action::Source => self.wants_source = Some(!self.shows_source),
            Action::Membranes if self.shows_derivation => self.hides_membranes ^= true,
            Action::Membranes => self.say("Only the derivation can go without the membranes: `t` shows it."),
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
            Reply::Fire(index) => self.fire(index, watch),
        }
        self.choices = None;
    }

    fn mouse(&mut self, gesture: Gesture, position: Position, watch: Watch) {
        let point = Point::new(position.x.into(), position.y.into());
        let is_click = matches!(gesture, Gesture::Click | Gesture::RightClick);
        let wheel = if let Gesture::Wheel(wheel) = gesture { wheel } else { Point::default() };
        if let Some(overlay) = &mut self.overlay {
            overlay.scroll(3 * wheel.y as isize);
            self.overlay.take_if(|_| is_click);
        } else if let Some(choices) = &mut self.choices {
            let atoms = atoms_at(&self.sides[self.active], point);
            let reply = if is_click { choices.click(position, &atoms) } else { choices.turn(wheel.y as isize) };
            self.reply(reply, watch);
        } else if self.prompt.is_none()
            && self.question.is_none()
            && !(gesture == Gesture::Click && self.click_strip(position, watch))
        {
            self.point_at_graph(gesture, point);
        }
        self.last_mouse = point;
    }

    fn point_at_graph(&mut self, gesture: Gesture, point: Point) {
        let under = self.sides.iter().position(|side| side.view.drawn.area.contains(point));
        self.active = under.filter(|_| gesture != Gesture::Drag).unwrap_or(self.active);
        let side = &mut self.sides[self.active];
        match (gesture, side.view.drawn.cell_at(point)) {
            (Gesture::Drag, _) => side.view.pan(self.last_mouse + point.reversed()),
            (Gesture::Wheel(wheel), _) => side.view.pan(Point::new(4 * wheel.x, 2 * wheel.y)),
            (_, Some(cell)) => {
                self.autoplay.is_on = false;
                let was_selected = side.view.selected == Some(cell);
                side.view.select(cell);
                side.view.pan(Point::default());
                if gesture == Gesture::RightClick {
                    self.act_on_graph(GraphAction::Fold, None);
                } else if was_selected {
                    self.act_on_graph(GraphAction::Inspect, None);
                }
            }
            (_, None) => side.view.selected = None,
        }
    }
}

/// The cell at a point of the screen, and its atoms.
fn atoms_at(side: &Side, point: Point) -> Vec<Id> {
    let id = side.view.drawn.cell_at(point);
    let cell = all_cells(side.shown()).find(|cell| Some(cell.id) == id);
    cell.into_iter().flat_map(|cell| &cell.atoms).map(|atom| atom.id).chain(id).collect()
}
