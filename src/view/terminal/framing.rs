//! Chooses one style and one camera position for a whole run, so that the picture keeps still.

use crate::engine::{Engine, Snapshot, Window};
use crate::view::layout::conjunctions;
use crate::view::layout::geometry::{Point, Rect};
use crate::view::layout::marks::all_cells;
use crate::view::layout::{Layout, LayoutStyle, Look};
use crate::view::text;

/// From the most like the paper to the smallest: the look, and whether it is two-sided.
const STYLES: [(Look, bool); 5] =
    [(Look::Nested, true), (Look::Compact, true), (Look::Nested, false), (Look::Compact, false), (Look::Rows, false)];

/// The most states in a preview.
pub const PREVIEWED: usize = 150;

/// The first states of a run, while they are small.
pub fn preview(engine: &dyn Engine, window: &Window, ascii: bool) -> Vec<Snapshot> {
    const CELLS: usize = 40;
    // Larger states may hold integers on which a single step takes long.
    const GROWTH: usize = 64 << 10;
    let most_bytes = engine.bytes() + GROWTH;
    let mut engine = engine.scout();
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
    /// For a state that is too wide in all of those.
    narrow_style: Option<LayoutStyle>,
    /// The columns and rows at hand.
    room: Point,
    /// All that the previewed states cover.
    pub stage: Rect,
}

impl Framing {
    /// Takes the first style with one of these looks in which the whole preview fits. Rows are least like
    /// the paper, so they replace boxes only if those are too wide, or would hide processes.
    pub fn new(preview: &[Snapshot], room: Point, looks: &[Look], ascii: bool) -> Self {
        let styles = STYLES.into_iter().filter(|style| looks.contains(&style.0));
        let styles = styles.map(|(look, two_sided)| LayoutStyle { look, two_sided, width: (room.x - 2).max(1), ascii });
        let mut styles: Vec<_> = styles.collect();
        let narrow_style = styles.pop_if(|style| looks.len() > 1 && style.look == Look::Rows);
        let mut framing = Framing { styles, narrow_style, room, stage: Rect::default() };
        while !framing.try_stage(preview) {
            if framing.styles.len() == 1 {
                return framing.or_rows(preview);
            }
            framing.styles.remove(0);
        }
        framing
    }

    /// Sets the stage for the first style, and says whether every state fits.
    fn try_stage(&mut self, preview: &[Snapshot]) -> bool {
        self.stage = Rect::default();
        preview.iter().all(|state| {
            let bounds = Layout::new(state, &self.styles[0]).bounds;
            self.stage = self.stage.union(bounds);
            self.fits(bounds)
        })
    }

    fn or_rows(self, preview: &[Snapshot]) -> Self {
        let Some(rows) = self.narrow_style else { return self };
        let bounds = |style| preview.iter().map(move |state| Layout::new(state, &style).bounds);
        let stage = bounds(rows).fold(Rect::default(), Rect::union);
        let has_processes = preview.iter().flat_map(|state| &state.cells).any(conjunctions::is_chain);
        if has_processes || stage.width <= self.room.x && bounds(self.styles[0]).any(|boxes| boxes.width > self.room.x)
        {
            return Framing { styles: vec![rows], narrow_style: None, stage, ..self };
        }
        self
    }

    pub fn lay_out(&self, snapshot: &Snapshot) -> (Layout, Look) {
        let with = |style: &LayoutStyle| (Layout::new(snapshot, style), style.look);
        let (last, others) = self.styles.split_last().expect("there is a look");
        let fitting =
            |style: &LayoutStyle| Some((Layout::fitting(snapshot, style, &|bounds| self.fits(bounds))?, style.look));
        let chosen = others.iter().find_map(fitting).unwrap_or_else(|| with(last));
        let is_too_wide = |(layout, _): &(Layout, Look)| layout.bounds.width > self.room.x;
        let narrower = self.narrow_style.as_ref().filter(|_| is_too_wide(&chosen)).map(with);
        narrower.filter(|narrower| !is_too_wide(narrower)).unwrap_or(chosen)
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
