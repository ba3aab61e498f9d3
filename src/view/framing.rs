//! Chooses one style and one camera position for a whole run, so that the picture keeps still.

use super::geometry::{Point, Rect};
use super::layout::{Layout, LayoutStyle, Look};
use super::marks::all_cells;
use super::text;
use crate::engine::{Engine, Snapshot, Window};

/// From the most like the paper to the most thrifty: the look, and whether it is two-sided.
const STYLES: [(Look, bool); 4] =
    [(Look::Nested, true), (Look::Compact, true), (Look::Nested, false), (Look::Compact, false)];

/// The most states in a preview.
pub const PREVIEWED: usize = 150;

/// The first states of a run, while they are small.
pub fn preview(engine: &dyn Engine, window: &Window, ascii: bool) -> Vec<Snapshot> {
    const CELLS: usize = 40;
    // Larger states may hold integers on which a single step takes long.
    const GROWTH: usize = 64 << 10;
    let most_bytes = engine.bytes() + GROWTH;
    let mut engine = engine.duplicate();
    let mut states = Vec::new();
    loop {
        let state = text::tidy(engine.snapshot(window), ascii);
        let is_large = all_cells(&state).count() > CELLS || engine.bytes() > most_bytes;
        states.push(state);
        if is_large || states.len() == PREVIEWED || engine.end().is_some() {
            return states;
        }
        engine.advance(1);
    }
}

#[derive(Clone, Debug)]
pub struct Framing {
    /// The styles to try for a state, in order.
    styles: Vec<LayoutStyle>,
    /// The columns and rows at hand.
    room: Point,
    /// All that the previewed states cover.
    pub stage: Rect,
}

impl Framing {
    /// Takes the first style, of the given look if there is one, in which the whole preview fits.
    pub fn new(preview: &[Snapshot], room: Point, look: Option<Look>, ascii: bool) -> Self {
        let styles = STYLES.into_iter().filter(|style| look.is_none_or(|look| look == style.0));
        let styles = styles.map(|(look, two_sided)| LayoutStyle { look, two_sided, width: (room.x - 2).max(1), ascii });
        let mut framing = Framing { styles: styles.collect(), room, stage: Rect::default() };
        loop {
            let is_last = framing.styles.len() == 1;
            let mut stage = Rect::default();
            let all_fit = preview.iter().all(|state| {
                let bounds = Layout::new(state, &framing.styles[0]).bounds;
                stage = stage.union(bounds);
                framing.fits(bounds)
            });
            if all_fit || is_last {
                return Framing { stage, ..framing };
            }
            framing.styles.remove(0);
        }
    }

    pub fn look(&self) -> Look {
        self.styles[0].look
    }

    pub fn lay_out(&self, snapshot: &Snapshot) -> Layout {
        let mut layout = Layout::default();
        for style in &self.styles {
            layout = Layout::new(snapshot, style);
            if self.fits(layout.bounds) {
                break;
            }
        }
        layout
    }

    fn fits(&self, bounds: Rect) -> bool {
        bounds.width <= self.room.x && bounds.height <= self.room.y
    }

    /// What a pane of this size shows: the whole layout if it can, else the part around `target`.
    pub fn viewport(&self, bounds: Rect, target: Option<Rect>, size: Point) -> Rect {
        let target = target.unwrap_or(Rect::at(Point::default()).intersection(bounds));
        let columns = |rect: Rect| (rect.x, rect.right());
        let rows = |rect: Rect| (rect.y, rect.bottom());
        // A tree grows to the left and downwards from its root.
        let stage = self.stage;
        let left = stage.right() - size.x + ((size.x - stage.width) / 2).max(1);
        let top = stage.y - ((size.y - stage.height) / 2).max(0);
        let x = follow(left, size.x, columns(bounds), columns(target));
        let y = follow(top, size.y, rows(bounds), rows(target));
        Rect::new(x, y, size.x, size.y)
    }
}

/// Along one axis: where a view of `length` starts, as near to `home` as shows what matters.
fn follow(home: i32, length: i32, all: (i32, i32), target: (i32, i32)) -> i32 {
    if all.1 - all.0 <= length {
        return home.clamp(all.1 - length, all.0);
    }
    // It moves in strides, so that it rests while the target moves a little.
    let stride = (length / 3).max(1);
    let margin = ((length - (target.1 - target.0) - stride) / 2).clamp(0, length / 4);
    let (least, most) = (target.1 + margin - length, target.0 - margin);
    let strides = |distance: i32| (distance + stride - 1) / stride * stride;
    let start = if home > most { home - strides(home - most) } else { home + strides((least - home).max(0)) };
    start.max(target.1 - length).min(target.0).clamp(all.0, all.1 - length)
}
