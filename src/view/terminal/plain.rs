//! The two traces in plain text.

use std::io::{self, Write};

use super::boxes::Canvas;
use super::framing::{self, Framing};
use super::glyphs::Glyphs;
use crate::engine::{Engine, Notation, Window};
use crate::view::document::{FormatWriter, TracedState, window};
use crate::view::layout::Look;
use crate::view::layout::geometry::{Point, Rect};
use crate::view::layout::marks::Marks;
use crate::view::text;

/// Lines are as wide as this wherever they are written, so that a recorded session replays exactly.
const COLUMNS: usize = 80;

fn picture_window() -> Window {
    window(16, 40, 240)
}

/// The rule, the membranes and the expression of each step.
pub struct Pictures {
    framing: Framing,
    ascii: bool,
    has_begun: bool,
}

impl Pictures {
    pub fn new(engine: &dyn Engine, notation: Notation, ascii: bool) -> Self {
        let preview = framing::preview(engine, &Window { notation, ..picture_window() }, ascii);
        let framing = Framing::new(&preview, Point::new(COLUMNS as i32, 16), &[Look::Nested, Look::Compact], ascii);
        Self { framing, ascii, has_begun: false }
    }

    fn heading(&self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        let step = format!("step {}", state.snapshot.step);
        let Some(fired) = state.fired() else { return writeln!(out, "{step}") };
        let mut lead = format!("{step}  {}  ", text::rule_name(fired));
        let indent = text::width(&lead).min(COLUMNS / 2);
        for sentence in [&fired.sentence].into_iter().chain(&state.snapshot.news) {
            for line in text::wrap(&text::printable(sentence, self.ascii), COLUMNS - indent) {
                writeln!(out, "{lead}{line}")?;
                lead = " ".repeat(indent);
            }
        }
        if lead.trim().is_empty() { Ok(()) } else { writeln!(out, "{}", lead.trim_end()) }
    }

    fn membranes(&self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        let (layout, _) = self.framing.lay_out(state.snapshot);
        let marks = Marks::new(state.snapshot, state.before);
        let (bounds, stage) = (layout.bounds, self.framing.stage);
        // The root keeps its column from step to step, as far as the width allows.
        let left = stage.x.max(bounds.right() - COLUMNS as i32).min(bounds.x);
        let viewport = Rect::new(left, bounds.y, bounds.right() - left, bounds.height);
        Canvas::draw(&layout, &marks, viewport, self.ascii).lines().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn expression(&self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        let [before, redex, after] = text::around_redex(&state.snapshot.term, COLUMNS - 2, self.ascii);
        writeln!(out, "  {before}{redex}{after}")?;
        if !redex.is_empty() {
            let mark = Glyphs::new(self.ascii).overline.repeat(text::width(&redex));
            writeln!(out, "  {}{mark}", " ".repeat(text::width(&before)))?;
        }
        if !state.snapshot.bindings.is_empty() {
            let bindings = text::printable(&text::equations(&state.snapshot.bindings), self.ascii);
            writeln!(out, "  {}", text::cut(&format!("with {bindings}"), COLUMNS - 2, self.ascii))?;
        }
        Ok(())
    }
}

impl FormatWriter for Pictures {
    fn window(&self, _: &dyn Engine) -> Window {
        picture_window()
    }

    fn state(&mut self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            writeln!(out)?;
        }
        self.heading(state, out)?;
        self.membranes(state, out)?;
        self.expression(state, out)
    }
}

/// A line a step: its number, its rule and the expression.
pub struct TermLines {
    pub ascii: bool,
}

impl FormatWriter for TermLines {
    fn window(&self, _: &dyn Engine) -> Window {
        Window::term_only(1000)
    }

    fn state(&mut self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        let rule = text::padded(&state.fired().map(text::rule_name).unwrap_or_default(), 10);
        let printed = if state.printed.is_empty() { "" } else { &format!("  -- wrote {:?}", state.printed) };
        let printed = text::printable(printed, self.ascii);
        writeln!(out, "{:>4}  {rule}  {}{printed}", state.snapshot.step, state.snapshot.term.text)
    }
}
