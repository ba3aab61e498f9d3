//! The membranes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use crate::engine::{CellState, Firing, Id};
use crate::stepper::screen::forecast::Forecast;
use crate::stepper::screen::graph_view::DrawnGraph;
use crate::stepper::screen::heights::{self, Wish};
use crate::stepper::screen::theme::Theme;
use crate::stepper::session::side::Side;
use crate::view::layout::geometry::{Point, Rect};
use crate::view::layout::marks::{Marks, all_cells, is_folded};
use crate::view::layout::{Layout, Look};
use crate::view::terminal::boxes::Canvas;
use crate::view::terminal::framing::Framing;
use crate::view::text;

/// A side's state, laid out.
pub struct GraphPane {
    framing: Framing,
    layout: Layout,
    look: Look,
    marks: Marks,
    /// Whether the view goes to a marked firing, wherever the user had put it.
    is_guided: bool,
}

impl GraphPane {
    /// `marked` stands in for the next firing.
    pub fn new(side: &Side, marked: Option<&Firing>, forecast: &Forecast) -> Self {
        let (layout, look) = forecast.framing.lay_out(side.shown());
        Self { framing: forecast.framing.clone(), layout, look, marks: side.marks(marked), is_guided: marked.is_some() }
    }

    pub fn wish(&self, forecast: &Forecast) -> Wish {
        let height = |rect: Rect| rect.height.max(1) as usize;
        // An LMNtal membrane can be far larger than the redex in it.
        let redex = self.marks.next.first().and_then(|&chief| self.cell_of(chief)).map_or(0, height);
        let redex = redex.min(forecast.graph_rows.into());
        let steady = heights::rows(height(self.framing.stage) + 2).min(forecast.graph_rows);
        Wish::new(height(self.layout.bounds), 3, redex, forecast.graph_rows, steady)
    }

    /// Gives a note on what is out of view.
    pub fn draw(self, side: &mut Side, area: Area, theme: Theme, buffer: &mut Buffer) -> String {
        let size = Point::new(area.width.into(), area.height.into());
        let viewport = match side.view.corner.filter(|_| !self.is_guided) {
            Some(corner) => Rect::new(corner.x, corner.y, size.x, size.y),
            None => self.framing.viewport(self.layout.bounds, self.target(side, size), size),
        };
        let canvas = Canvas::draw(&self.layout, &self.marks, viewport, theme.ascii);
        for (y, characters) in (area.y..area.bottom()).zip(canvas.rows()) {
            for (x, character) in
                (area.x..area.right()).zip(characters).filter(|(_, character)| !character.symbol.is_empty())
            {
                buffer[(x, y)].set_symbol(character.symbol).set_style(theme.shaded(character.ink, character.shade));
            }
        }
        let note = self.out_of_view(side, viewport, theme);
        let area = Rect::new(area.x.into(), area.y.into(), size.x, size.y);
        side.view.drawn = DrawnGraph { layout: self.layout, viewport, area, look: Some(self.look) };
        note
    }

    /// Where a cell is, or the one around an atom.
    fn cell_of(&self, id: Id) -> Option<Rect> {
        let place = self.layout.place(id)?;
        Some(self.layout.cells.iter().rev().map(|cell| cell.1).find(|cell| cell.encloses(place)).unwrap_or(place))
    }

    /// What the view must show: the selection, else the redex and if possible the active cell, else what changed.
    fn target(&self, side: &Side, size: Point) -> Option<Rect> {
        let fits = |rect: &Rect| rect.width <= size.x && rect.height <= size.y;
        let place = |id| {
            let around_atom =
                || self.layout.atom(id).map(|atom| Some(atom.inflated(1, 1)).filter(fits).unwrap_or(atom));
            self.cell_of(id).filter(fits).or_else(around_atom).or_else(|| self.layout.place(id))
        };
        if let Some(selected) = self.marks.selected.and_then(place) {
            return Some(selected);
        }
        let active = side.shown().cells.iter().find(|cell| cell.state == CellState::Active { wrapped: false });
        let wanted = self.marks.next.iter().copied().chain(active.map(|cell| cell.id)).filter_map(place);
        let whole = wanted.reduce(|whole, part| Some(whole.union(part)).filter(fits).unwrap_or(whole));
        whole.or_else(|| place(*self.marks.changed.iter().max()?))
    }

    fn out_of_view(&self, side: &Side, viewport: Rect, theme: Theme) -> String {
        let bounds = self.layout.bounds;
        let beyond = [
            bounds.y < viewport.y,
            bounds.bottom() > viewport.bottom(),
            bounds.x < viewport.x,
            bounds.right() > viewport.right(),
        ];
        let arrows =
            theme.glyphs().heads.into_iter().zip(beyond).filter(|(_, is_beyond)| *is_beyond && !bounds.is_empty());
        let arrows: Vec<_> = arrows.map(|(arrow, _)| arrow).collect();
        let cells = text::count(side.tally.cells as u64, "cell");
        match arrows[..] {
            [] if all_cells(side.shown()).any(is_folded) => cells,
            [] => String::new(),
            _ => format!("{cells}, more {}", arrows.join(" ")),
        }
    }
}
