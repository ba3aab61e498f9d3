//! The membranes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;

use crate::engine::Firing;
use crate::stepper::graph_view::DrawnGraph;
use crate::stepper::side::Side;
use crate::stepper::theme::Theme;
use crate::view::boxes::Canvas;
use crate::view::framing::Framing;
use crate::view::geometry::{Point, Rect};
use crate::view::layout::{Layout, Look};
use crate::view::marks::{Marks, all_cells, is_folded};
use crate::view::text;

/// A side's state, laid out for a pane of at most some size.
pub struct GraphPane {
    framing: Framing,
    layout: Layout,
    /// The rows of that size which the run does not need.
    pub spare_rows: u16,
}

impl GraphPane {
    pub fn new(side: &mut Side, room: Point, look: Option<Look>) -> Self {
        let framing = side.framing(room, look).clone();
        let layout = framing.lay_out(side.shown());
        let is_foreseen = side.preview.last().is_some_and(|last| last.end.is_some());
        let needed = framing.stage.height.max(layout.bounds.height).max(3) + 2;
        let spare_rows = if is_foreseen { (room.y - needed).max(0) as u16 } else { 0 };
        Self { framing, layout, spare_rows }
    }

    /// Marks `marked` in place of the next firing. Gives a note on what is out of view.
    pub fn draw(
        self,
        side: &mut Side,
        marked: Option<&Firing>,
        area: Area,
        theme: Theme,
        buffer: &mut Buffer,
    ) -> String {
        let mut marks = side.marks();
        if let Some(firing) = marked {
            marks.next.clone_from(&firing.redex);
        }
        let size = Point::new(area.width.into(), area.height.into());
        let viewport = match side.view.corner.filter(|_| marked.is_none()) {
            Some(corner) => Rect::new(corner.x, corner.y, size.x, size.y),
            None => self.framing.viewport(self.layout.bounds, self.target(&marks, size), size),
        };
        let canvas = Canvas::draw(&self.layout, &marks, viewport, theme.ascii);
        for (y, characters) in (area.y..area.bottom()).zip(canvas.rows()) {
            for (x, character) in
                (area.x..area.right()).zip(characters).filter(|(_, character)| !character.symbol.is_empty())
            {
                buffer[(x, y)].set_symbol(character.symbol).set_style(theme.shaded(character.ink, character.shade));
            }
        }
        let note = self.out_of_view(side, viewport, theme);
        let area = Rect::new(area.x.into(), area.y.into(), size.x, size.y);
        let is_compact = self.framing.look() == Look::Compact;
        side.view.drawn = DrawnGraph { layout: self.layout, viewport, area, is_compact };
        note
    }

    /// What the view must show: the selection, else the redex, else what changed.
    fn target(&self, marks: &Marks, size: Point) -> Option<Rect> {
        let fits = |rect: &Rect| rect.width <= size.x && rect.height <= size.y;
        let place = |id| {
            let around_atom = || self.layout.atom(id).map(|atom| atom.inflated(1, 1));
            self.layout.place(id).map(|place| Some(place).filter(fits).or_else(around_atom).unwrap_or(place))
        };
        if let Some(selected) = marks.selected.and_then(place) {
            return Some(selected);
        }
        let redex = marks.next.iter().filter_map(|&id| place(id));
        let whole = redex.reduce(|whole, part| Some(whole.union(part)).filter(fits).unwrap_or(whole));
        whole.or_else(|| place(*marks.changed.iter().max()?))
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
