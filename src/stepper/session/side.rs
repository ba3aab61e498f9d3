//! One run on the screen: its history, and the state that is shown.

use super::derived::Derived;
use super::sizes::Sizes;
use crate::commands::workspace::Subject;
use crate::engine::{Firing, Id, Settings, Snapshot, Tally, TermText, Window};
use crate::run::Watch;
use crate::run::history::History;
use crate::stepper::screen::forecast::{Forecast, Room};
use crate::stepper::screen::graph_view::GraphView;
use crate::view::layout::conjunctions;
use crate::view::layout::marks::Marks;
use crate::view::terminal::framing;
use crate::view::text;

/// The most atoms that are laid out at once.
const ATOMS: usize = 128;

/// The same at every terminal size, so that a resize needs no replay.
pub fn window() -> Window {
    Window { atoms: ATOMS, atom_width: 44, term_width: 800, ..Window::whole() }
}

/// How much a front end reads back of a state with this many cells.
pub type WindowFor = fn(usize) -> Window;

/// That of a terminal. It grows and shrinks with a large graph, so that its far edge, from which the cells are laid
/// out, moves only now and then.
pub fn steady_window(cells: usize) -> Window {
    const STRIDE: usize = ATOMS / 2;
    if cells <= ATOMS {
        // A small graph may leave most of the screen to the expression.
        return Window { term_width: 4_000, ..window() };
    }
    Window { atoms: ATOMS - STRIDE + cells % STRIDE, ..window() }
}

/// The bytes from which a state counts as large.
const LARGE: usize = 1 << 20;

pub struct Side {
    pub settings: Settings,
    pub history: History,
    /// The present state, around its redex and with nothing folded by hand.
    pub state: Snapshot,
    /// The state one move earlier.
    pub before: Option<Snapshot>,
    /// The revision of the history that those two were read from.
    revision: u64,
    /// How many firings are enabled, unless the state is too large to count them at every step.
    pub enabled: Option<usize>,
    pub tally: Tally,
    pub view: GraphView,
    pub sizes: Sizes,
    /// The lines up to the present state, while the derivation is shown.
    pub derived: Option<Derived>,
    /// Whether those lines open all calls.
    pub opens_all: bool,
    /// The goal of the last move, if that stopped before a step that lacks a line of input.
    pub held_back: Option<u64>,
    /// The present state with the user's folds and focus and with its chains of `&` joined, if it differs.
    custom: Option<Snapshot>,
    /// The state as drawn above a derivation, if its line has the values of some atoms already.
    pub beside_line: Option<Snapshot>,
    /// The first states of the run.
    pub preview: Vec<Snapshot>,
    forecast: Option<((Room, bool), Forecast)>,
    ascii: bool,
    pub window_for: WindowFor,
}

impl Side {
    pub fn new(subject: &Subject, settings: Settings, ascii: bool, window_for: WindowFor) -> Self {
        let engine = subject.start(&settings);
        let preview = framing::preview(&*engine, &Window { notation: settings.notation, ..window() }, ascii);
        let unwatched = subject.has_strategies().then(|| subject.start(&Settings { names_work: false, ..settings }));
        let (start, history) =
            (unwatched.unwrap_or_else(|| engine.duplicate()), History::new(engine, settings.max_steps));
        let mut side = Side {
            settings,
            sizes: Sizes::new(start, &history, settings.max_steps),
            history,
            state: preview[0].clone(),
            before: None,
            revision: 0,
            enabled: None,
            tally: Tally::default(),
            view: GraphView::default(),
            derived: None,
            opens_all: false,
            held_back: None,
            custom: None,
            beside_line: None,
            preview,
            forecast: None,
            ascii,
            window_for,
        };
        side.state = side.snapshot(side.usual_window());
        side.refresh();
        side
    }

    /// A side at the start of another run, which is shown like this one.
    pub fn like(&self, subject: &Subject, settings: Settings) -> Self {
        Self { opens_all: self.opens_all, ..Self::new(subject, settings, self.ascii, self.window_for) }
    }

    /// Goes on with the run of a side whose settings differ only in how it is shown.
    pub fn take_over(&mut self, other: &mut Side) {
        std::mem::swap(&mut self.history, &mut other.history);
        self.go(other.step(), &mut |_| true);
    }

    pub fn step(&self) -> u64 {
        self.state.step
    }

    pub fn has_ended(&self) -> bool {
        self.state.end.is_some()
    }

    pub fn is_large(&self) -> bool {
        self.history.engine().bytes() >= LARGE
    }

    pub fn fired(&self) -> Option<&Firing> {
        self.before.as_ref()?.next.as_ref()
    }

    /// The state as it is drawn.
    pub fn shown(&self) -> &Snapshot {
        self.beside_line.as_ref().or(self.custom.as_ref()).unwrap_or(&self.state)
    }

    /// `marked` stands in for the next firing.
    pub fn marks(&self, marked: Option<&Firing>) -> Marks {
        let mut marks = Marks { selected: self.view.selected, ..Marks::new(&self.state, self.before.as_ref()) };
        if let Some(firing) = marked {
            marks.next.clone_from(&firing.redex);
        }
        if let Some(custom) = &self.custom {
            marks.fold(&self.state, custom);
        }
        marks
    }

    /// The term with the part of the selected cell marked in place of the redex, if a cell is selected. Work that the
    /// term does not show, such as that of a guard, marks what it is done for.
    pub fn with_selection(&self, term: &TermText) -> Option<TermText> {
        let links = &self.shown().links;
        let consumer = |id: &Id| Some(links.iter().find(|link| link.directed && link.from == *id)?.to);
        let mut outwards = std::iter::successors(self.view.selected, consumer).take(ATOMS);
        let (_, bytes) = outwards.find_map(|id| term.parts.iter().find(|part| part.0 == id))?;
        Some(TermText { redex: Some(bytes.clone()), ..term.clone() })
    }

    pub fn forecast(&mut self, room: Room) -> &Forecast {
        let key = (room, self.view.spreads_conjunctions);
        let known = self.forecast.take().filter(|known| known.0 == key);
        &self.forecast.insert(known.unwrap_or_else(|| (key, Forecast::new(&self.preview, room, !key.1)))).1
    }

    /// Shows a step, or the end if that comes first, or the step at which the watch stops it. Says
    /// whether the watch let it get there.
    pub fn go(&mut self, goal: u64, watch: Watch) -> bool {
        let has_arrived = self.go_as_far_as_possible(goal, watch);
        if self.history.lacks_input() {
            self.held_back = Some(goal);
            self.go_as_far_as_possible(self.history.step() - 1, &mut |_| true);
        }
        has_arrived
    }

    fn go_as_far_as_possible(&mut self, goal: u64, watch: Watch) -> bool {
        if goal >= self.step() && self.has_ended() && self.history.step() == self.step() {
            return true;
        }
        // The step that led to a state is known only to the state before it.
        let earlier = self.history.earlier(goal, 1);
        let mut before = self.known(earlier).filter(|_| goal > 0 && self.history.step() == goal).cloned();
        let mut has_arrived = true;
        if before.is_none() {
            has_arrived = self.history.seek(earlier, watch);
            if goal > 0 && self.history.has_ended() {
                return self.go_as_far_as_possible(self.history.step(), watch);
            }
            before = (goal > 0).then(|| self.read());
            self.history.seek(if has_arrived { goal } else { self.history.step() + 1 }, &mut |_| true);
        }
        (self.state, self.before) = (self.read(), before);
        self.revision = self.history.revision();
        self.view.follow_move();
        self.refresh();
        has_arrived
    }

    /// Fires the enabled firing at each of these indices in turn.
    pub fn take_path(&mut self, path: &[usize]) {
        for &index in path {
            if self.history.has_ended() {
                break;
            }
            self.history.choose(index);
            self.history.advance(1);
        }
        self.go(self.history.step(), &mut |_| true);
    }

    /// Fires an enabled firing in place of the one that was next.
    pub fn choose(&mut self, index: usize, watch: Watch) {
        self.history.choose(index);
        self.go(self.step() + 1, watch);
    }

    pub fn snapshot(&self, window: Window) -> Snapshot {
        text::tidy(self.history.engine().snapshot(&Window { notation: self.settings.notation, ..window }), self.ascii)
    }

    pub fn usual_window(&self) -> Window {
        (self.window_for)(self.history.engine().tally().cells)
    }

    /// The state that the history is at.
    fn read(&self) -> Snapshot {
        self.known(self.history.step()).cloned().unwrap_or_else(|| self.snapshot(self.usual_window()))
    }

    /// After a single step, one of the two states that are needed has been read already.
    fn known(&self, step: u64) -> Option<&Snapshot> {
        let known = self.before.iter().chain([&self.state]).find(|known| known.step == step);
        known.filter(|_| self.revision == self.history.revision())
    }

    /// Brings all that goes with the present state up to date.
    pub fn refresh(&mut self) {
        let engine = self.history.engine();
        self.state.end = self.history.end();
        self.enabled = (!self.has_ended() && !self.is_large()).then(|| engine.count_enabled());
        self.tally = self.history.engine().tally();
        self.refold();
    }

    /// Reads the present state again after a change of folds or focus.
    pub fn refold(&mut self) {
        let (focus, folded) = (self.view.focus, self.view.folded.clone());
        self.beside_line = None;
        let is_custom = focus.is_some() || !folded.is_empty();
        self.custom = is_custom.then(|| self.snapshot(Window { focus, folded, ..self.usual_window() }));
        if !self.view.spreads_conjunctions
            && let Some(joined) = conjunctions::join(self.shown())
        {
            self.custom = Some(joined);
        }
    }
}
