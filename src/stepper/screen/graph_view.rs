//! Looking at a graph: panning, selecting and folding.

use super::{forecast, inspect};
use crate::engine::{Cell, Id, Link};
use crate::stepper::Stepper;
use crate::stepper::controls::event::KeyCode::{BackTab, Char, Down, Enter, Esc, Tab, Up};
use crate::stepper::controls::keys::{Keys, bind};
use crate::stepper::session::side::Side;
use crate::view::layout::conjunctions;
use crate::view::layout::geometry::{Point, Rect};
use crate::view::layout::marks::{all_cells, is_folded};
use crate::view::layout::{Layout, Look};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GraphAction {
    Pan(i32, i32),
    Follow,
    Return,
    SelectNext,
    SelectPrevious,
    Inspect,
    Fold,
    UnfoldAll,
    Zoom,
    Conjunctions,
}

pub const KEYS: Keys<GraphAction> = Keys {
    title: "The graph",
    bindings: &[
        bind(&[Char('h')], GraphAction::Pan(-8, 0), "pan left"),
        bind(&[Char('l')], GraphAction::Pan(8, 0), "pan right"),
        bind(&[Char('k'), Up], GraphAction::Pan(0, -3), "pan up"),
        bind(&[Char('j'), Down], GraphAction::Pan(0, 3), "pan down"),
        bind(&[Esc], GraphAction::Return, "return to the redex"),
        bind(&[Char('.')], GraphAction::Follow, "hold the view, or follow"),
        bind(&[Tab], GraphAction::SelectNext, "select the next cell"),
        bind(&[BackTab], GraphAction::SelectPrevious, "select the one before"),
        bind(&[Enter, Char('i')], GraphAction::Inspect, "inspect the cell"),
        bind(&[Char('f')], GraphAction::Fold, "fold or unfold the cell"),
        bind(&[Char('F')], GraphAction::UnfoldAll, "unfold all"),
        bind(&[Char('z')], GraphAction::Zoom, "nested, compact or rows"),
        bind(&[Char('&')], GraphAction::Conjunctions, "spread or join chains of &"),
    ],
};

pub const MOUSE: [(&str, &str); 3] =
    [("click", "select, then inspect"), ("right click", "fold or unfold a cell"), ("drag, wheel", "pan")];

/// How the user looks at one side.
#[derive(Default)]
pub struct GraphView {
    pub selected: Option<Id>,
    /// The cell to unfold the graph around, in place of the redex.
    pub focus: Option<Id>,
    pub folded: Vec<Id>,
    /// The top left corner of the view, if the user has put it somewhere.
    pub corner: Option<Point>,
    /// Whether it stays there when the run moves.
    pub is_held: bool,
    /// Whether each `&` of a chain has its own cell.
    pub spreads_conjunctions: bool,
    pub drawn: DrawnGraph,
}

/// What was last drawn, for keys and the mouse to refer to.
#[derive(Default)]
pub struct DrawnGraph {
    pub layout: Layout,
    pub viewport: Rect,
    /// Where the viewport is on the screen.
    pub area: Rect,
    pub look: Option<Look>,
}

impl DrawnGraph {
    pub fn cell_at(&self, on_screen: Point) -> Option<Id> {
        let offset = Point::new(self.viewport.x - self.area.x, self.viewport.y - self.area.y);
        self.layout.cell_at(on_screen + offset).filter(|_| self.area.contains(on_screen))
    }
}

impl GraphView {
    pub fn follow_move(&mut self) {
        self.selected = None;
        if !self.is_held {
            (self.focus, self.corner) = (None, None);
        }
    }

    /// Moves the view, but not beyond the graph.
    pub fn pan(&mut self, by: Point) {
        let (view, bounds) = (self.drawn.viewport, self.drawn.layout.bounds.inflated(1, 1));
        let along = |start: i32, by: i32, length: i32, first: i32, beyond: i32| {
            let (least, most) = (first.min(beyond - length), first.max(beyond - length));
            start.saturating_add(by).clamp(least.min(start), most.max(start))
        };
        let x = along(view.x, by.x, view.width, bounds.x, bounds.right());
        self.corner = Some(Point::new(x, along(view.y, by.y, view.height, bounds.y, bounds.bottom())));
    }

    /// The view stays where it is if it shows the cell.
    pub fn select(&mut self, cell: Id) {
        let view = self.drawn.viewport;
        let is_in_view = self.drawn.layout.place(cell).is_some_and(|place| view.encloses(place));
        self.selected = Some(cell);
        self.corner = is_in_view.then_some(Point::new(view.x, view.y));
    }
}

impl Side {
    /// The selected cell, else the one that holds the redex. If the user has panned away from those, it
    /// is one in view, and a folded one if there is any.
    pub fn chosen_cell(&self) -> Option<&Cell> {
        let DrawnGraph { layout, viewport, .. } = &self.view.drawn;
        let is_in_view = |id: Id| layout.place(id).is_some_and(|place| place.overlaps(*viewport));
        let mut candidates = self.view.selected.into_iter().chain(self.marks(None).next.first().copied());
        let wanted = candidates.find(|&id| self.view.corner.is_none() || is_in_view(id));
        let holds = |cell: &&Cell| Some(cell.id) == wanted || cell.atoms.iter().any(|atom| Some(atom.id) == wanted);
        all_cells(self.shown())
            .find(holds)
            .or_else(|| all_cells(self.shown()).min_by_key(|cell| (!is_in_view(cell.id), !is_folded(cell))))
    }

    /// Goes through the cells as they are read, from the one that holds the redex.
    fn select_neighbour(&mut self, offset: i64) {
        let mut cells = self.view.drawn.layout.cells.clone();
        cells.sort_by_key(|(_, place)| (place.centre().y, place.x));
        let chosen = self.chosen_cell().map(|cell| cell.id);
        let Some(index) = cells.iter().position(|cell| Some(cell.0) == chosen).or(cells.first().map(|_| 0)) else {
            return;
        };
        let offset = if self.view.selected.is_some() { offset } else { offset - offset.signum() };
        self.view.select(cells[(index as i64 + offset).rem_euclid(cells.len() as i64) as usize].0);
    }

    fn toggle_fold(&mut self) {
        let Some((id, is_folded)) = self.chosen_cell().map(|cell| (cell.id, is_folded(cell))) else { return };
        (self.view.selected, self.view.corner) = (Some(id), None);
        if !is_folded {
            self.view.folded.push(id);
        } else if self.view.folded.contains(&id) {
            self.view.folded.retain(|&folded| folded != id);
        } else {
            // It was folded for being far away, so the window moves to the atom beside it.
            let beyond = |link: &Link| (link.from == id).then_some(link.to).or((link.to == id).then_some(link.from));
            let focus = self.shown().links.iter().filter(|link| link.directed).find_map(beyond).or(Some(id));
            (self.view.focus, self.view.selected) = (focus, focus);
        }
        self.refold();
    }
}

impl Stepper {
    pub fn act_on_graph(&mut self, action: GraphAction, count: Option<u64>) {
        let times = count.unwrap_or(1).clamp(1, 10_000) as i32;
        let side = &mut self.sides[self.active];
        match action {
            GraphAction::Pan(x, y) => side.view.pan(Point::new(x * times, y * times)),
            GraphAction::Follow if !side.view.is_held => {
                side.view.is_held = true;
                side.view.pan(Point::default());
            }
            GraphAction::Follow | GraphAction::Return => {
                side.view.is_held = false;
                side.view.follow_move();
                side.refold();
            }
            GraphAction::SelectNext => side.select_neighbour(times.into()),
            GraphAction::SelectPrevious => side.select_neighbour((-times).into()),
            GraphAction::Inspect => self.overlay = inspect::cell(side),
            GraphAction::UnfoldAll => {
                side.view.folded.clear();
                side.view.corner = None;
                side.refold();
            }
            GraphAction::Zoom => {
                side.view.corner = None;
                let looks = forecast::looks(self.subject.has_strategies());
                let now = looks.iter().position(|&look| Some(look) == side.view.drawn.look);
                self.look = Some(looks[now.map_or(0, |now| (now + 1) % looks.len())]);
            }
            GraphAction::Fold if side.chosen_cell().is_some_and(conjunctions::is_chain) => {
                self.act_on_graph(GraphAction::Conjunctions, None);
                self.say("Each `&` has its own cell now; the key `&` joins them again.");
            }
            GraphAction::Fold => side.toggle_fold(),
            GraphAction::Conjunctions => {
                side.view.spreads_conjunctions ^= true;
                side.view.corner = None;
                side.refold();
            }
        }
    }
}
