//! One run as the page holds it, within its share of the page's bytes.

use serde_json::{Value, json};

use super::lines::item;
use super::shapes::{Shapes, rounded};
use super::sources::Sources;
use super::state::{DETAILS, describe, heading, is_tangled};
use super::{FRAME_BYTES, MOST_BYTES, cut, embedded, fill};
use crate::engine::{Control, Engine, Notation, Snapshot, Window};
use crate::run::Line;
use crate::view::document::window;
use crate::view::figures::shapes::Drawing;
use crate::view::figures::svg::{self, escape};
use crate::view::layout::conjunctions;
use crate::view::text;

/// There is always room for this many states, the first and 200 steps.
const SURE_STATES: usize = 201;
/// The bytes of a page that are for sources.
const SOURCE_BYTES: usize = 90_000;
/// The room for a figure, in its own units.
const FIGURE_WIDTH: f64 = 546.0;

pub struct Recording {
    /// An LMNtal program has none.
    strategy: Option<Control>,
    notation: Notation,
    states: Vec<String>,
    shapes: Shapes,
    sources: Sources,
    /// The derivation, and the first figure, as markup.
    lines: String,
    figure: String,
    /// The bytes for all states, and those that are left.
    share: usize,
    room: usize,
    /// The step of the last state, and the length of its output.
    last: (u64, usize),
    notice: String,
}

impl Recording {
    /// About the most characters of a term.
    pub const TERM_WIDTH: usize = DETAILS[0].2;

    /// For one of this many `runs` on a page.
    pub fn new(query: &str, strategy: Option<Control>, notation: Notation, runs: usize) -> Self {
        let share = (MOST_BYTES - FRAME_BYTES - SOURCE_BYTES) / runs;
        let (states, shapes, lines, figure, last, notice) = Default::default();
        let sources = Sources::new(query, SOURCE_BYTES / runs);
        Self { strategy, notation, states, shapes, sources, lines, figure, share, room: share, last, notice }
    }

    /// The step of the last state, if there is one.
    pub fn last_step(&self) -> Option<u64> {
        (!self.states.is_empty()).then_some(self.last.0)
    }

    /// Adds a state with the lines that it completes. Says whether there was room.
    pub fn add(&mut self, engine: &dyn Engine, lines: &[Line]) -> bool {
        // A state may take up to three times its part of what is left, since most runs are short or begin small.
        let (to_come, usual) = (SURE_STATES.saturating_sub(self.states.len() + 1), self.share / SURE_STATES);
        if self.states.len() >= SURE_STATES && self.room < usual {
            return false;
        }
        let part = if to_come == 0 { usual } else { 3 * self.room / (to_come + 1) };
        let allowed = part.min(self.room.saturating_sub(to_come * usual * 3 / 4));
        for (atoms, atom_width, width) in DETAILS {
            let window = Window { notation: self.notation, ..window(atoms, atom_width, width) };
            let snapshot = text::tidy(engine.snapshot(&window), false);
            if is_tangled(&snapshot, atoms) {
                continue;
            }
            let joined = conjunctions::join(&snapshot);
            let drawing = Drawing::new(joined.as_ref().unwrap_or(&snapshot), self.states.is_empty(), &[], FIGURE_WIDTH);
            let placed = self.shapes.place(&drawing);
            let mut state = self.describe(&snapshot, &engine.output()[self.last.1..], width);
            (state["bounds"], state["shapes"]) = (drawing.bounds.map(rounded).into(), json!(placed.indices));
            let (state, lines) = (embedded(&state), lines.iter().map(|line| item(line, width)).collect::<String>());
            let bytes = state.len() + 1 + placed.bytes() + lines.len();
            if bytes <= allowed || (atoms <= 2 && bytes <= self.room) {
                if self.states.is_empty() {
                    self.figure = Some(svg::picture(&drawing))
                        .filter(|markup| markup.len() < FRAME_BYTES / 4)
                        .unwrap_or_default();
                }
                self.shapes.keep(placed);
                self.states.push(state);
                self.lines += &lines;
                (self.room, self.last) = (self.room - bytes, (snapshot.step, engine.output().len()));
                return true;
            }
        }
        false
    }

    /// Says beneath the derivation why it stops short.
    pub fn give_notice(&mut self, notice: &str) {
        self.notice = format!("<p class=\"notice\">{}</p>", escape(&cut(notice, 300)));
    }

    fn describe(&mut self, snapshot: &Snapshot, printed: &str, width: usize) -> Value {
        let (mut state, span) = describe(snapshot, self.strategy.is_some(), width);
        if let Some(place) = span.and_then(|span| self.sources.locate(span)) {
            state["source"] = json!(place);
        }
        let head = &printed[..printed.floor_char_boundary(8 * width)];
        let printed = format!("{head}{}", if head.len() < printed.len() { "…\n" } else { "" });
        if !printed.is_empty() {
            state["printed"] = printed.into();
        }
        state
    }

    pub(super) fn section(self) -> String {
        let first = self.sources.first();
        let recording = format!(
            "{{\"firstSource\":{},\"sources\":{},\"shapes\":{},\"states\":[{}]}}",
            json!(first.map(|first| first.0)),
            self.sources.json(),
            self.shapes.json(),
            self.states.join(",")
        );
        let (_, name, source) = first.unwrap_or_default();
        fill(
            include_str!("run.html"),
            &[
                ("heading", &escape(heading(self.strategy))),
                ("figure", &self.figure),
                ("lines", &self.lines),
                ("notice", &self.notice),
                ("without source", if first.is_none() { " hidden" } else { "" }),
                ("source name", &escape(name)),
                ("source", &escape(source)),
                ("recording", &recording),
            ],
        )
    }
}
