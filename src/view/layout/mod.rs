//! A snapshot laid out on a grid. The layout is a function of the snapshot and the style alone.
//!
//! Producers stand beside their consumer, so a small graph is the paper's row and a larger one is a
//! tree on its side. Links that are no part of that tree are routed around the boxes.

mod cell;
pub mod conjunctions;
mod forest;
pub mod geometry;
pub mod marks;
mod route;
mod rows;
mod tree;

use forest::Ends;
pub use forest::Forest;

use self::geometry::{Point, Rect};
use super::text;
use crate::engine::{CellState, Id, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// A box for each membrane.
    Nested,
    /// One box for each cell; a double line stands for two membranes.
    Compact,
    /// One row for each cell, between two bars. It is for CCFL only.
    Rows,
    /// Room for ellipses and a proportional font.
    Paper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LayoutStyle {
    pub look: Look,
    /// Whether the root has producers on both sides, as in the paper. Else all are on its left.
    pub two_sided: bool,
    /// The columns at which rows of atoms, of goals and of a chain of cells are broken.
    pub width: i32,
    pub ascii: bool,
}

impl LayoutStyle {
    fn measure(&self, text: &str) -> i32 {
        match self.look {
            Look::Paper => super::figures::shapes::columns(text),
            Look::Nested | Look::Compact | Look::Rows => text::width(text) as i32,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Each comes before those inside it.
    pub frames: Vec<Frame>,
    pub texts: Vec<Text>,
    pub wires: Vec<Wire>,
    /// Where each cell is, with all its membranes. Each comes before those inside it.
    pub cells: Vec<(Id, Rect)>,
    pub bounds: Rect,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub rect: Rect,
    pub kind: FrameKind,
    pub cell: Id,
    pub title: String,
    pub footer: String,
    /// Whether it has only its left and right side.
    pub is_open: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    /// One of the membranes of a protected cell, or an LMNtal membrane.
    Plain,
    /// The membrane that holds `@rules` and an active cell.
    Wrapper,
    Active,
    Lifted,
    /// Both membranes of a protected cell.
    Double,
    Folded,
}

#[derive(Clone, Debug)]
pub struct Text {
    /// One row. That of an atom has a spare column at each end, for marks.
    pub rect: Rect,
    pub text: String,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Atom(Id),
    Rule,
    /// What an atom waits for.
    Note,
    LinkName,
}

/// A link. Its first point is on the edge of the producer and its last on that of the consumer.
#[derive(Clone, Debug)]
pub struct Wire {
    pub corners: Vec<Point>,
    pub directed: bool,
}

impl Wire {
    /// Every point on it, in order.
    pub fn points(&self) -> Vec<Point> {
        let mut points = vec![self.corners[0]];
        for &corner in &self.corners[1..] {
            while let Some(&last) = points.last().filter(|&&last| last != corner) {
                points.push(last + last.towards(corner));
            }
        }
        points
    }
}

impl Layout {
    /// The root's row is row 0, and it stays at column 0, so that states can be laid over each other.
    pub fn new(snapshot: &Snapshot, style: &LayoutStyle) -> Layout {
        let (layout, links) = Layout::placed(snapshot, style);
        route::route(layout, &links)
    }

    /// The same, if its bounds fit. Routing takes longest, so it is not begun for boxes that are too large already.
    pub fn fitting(snapshot: &Snapshot, style: &LayoutStyle, fits: &dyn Fn(Rect) -> bool) -> Option<Layout> {
        let (layout, links) = Some(Layout::placed(snapshot, style)).filter(|placed| fits(placed.0.bounds))?;
        Some(route::route(layout, &links)).filter(|layout| fits(layout.bounds))
    }

    /// The boxes and the links of the tree, and the links that are yet to be routed.
    fn placed(snapshot: &Snapshot, style: &LayoutStyle) -> (Layout, Vec<Ends>) {
        let forest = Forest::new(snapshot, style.two_sided);
        if style.look == Look::Rows {
            return (rows::lay_out(snapshot, &forest, style), Vec::new());
        }
        let is_routed = !forest.other_links.is_empty();
        let mut trees = tree::lay_out(snapshot, &forest, style);
        let has_root = snapshot.cells.iter().any(|cell| is_ccfl(&cell.state)) || forest.has_branches();
        let mut layout = match trees.pop() {
            Some(only) if trees.is_empty() && has_root => only,
            last => {
                trees.extend(last);
                let row_gap = i32::from(is_routed || style.look == Look::Paper);
                flow(trees, style.width, Point::new(2 + i32::from(is_routed), row_gap))
            }
        };
        if has_root && forest.roots.len() > 1 {
            let left = if style.two_sided { -layout.bounds.width / 2 } else { -style.width };
            layout.shift(Point::new(left, -1 - i32::from(style.look == Look::Nested)));
        }
        let rules = cell::rules(&snapshot.rules, style.width, style);
        layout.add(rules, Point::new(layout.bounds.x, layout.bounds.bottom() + 1));
        (layout, forest.other_links)
    }

    /// Where an atom or cell is; for the root atom of a cell, where the cell is.
    pub fn place(&self, id: Id) -> Option<Rect> {
        self.cells.iter().find(|cell| cell.0 == id).map(|cell| cell.1).or_else(|| self.atom(id))
    }

    pub fn atom(&self, id: Id) -> Option<Rect> {
        self.texts.iter().find(|text| text.role == Role::Atom(id)).map(|text| text.rect)
    }

    /// The innermost cell at a point.
    pub fn cell_at(&self, point: Point) -> Option<Id> {
        self.cells.iter().rev().find(|cell| cell.1.contains(point)).map(|cell| cell.0)
    }

    fn of_text(text: String, width: i32, role: Role) -> Layout {
        let rect = Rect::new(0, 0, width, 1);
        Layout { texts: vec![Text { rect, text, role }], bounds: rect, ..Layout::default() }
    }

    fn shift(&mut self, by: Point) {
        let frames = self.frames.iter_mut().map(|frame| &mut frame.rect);
        let texts = self.texts.iter_mut().map(|text| &mut text.rect);
        let cells = self.cells.iter_mut().map(|cell| &mut cell.1);
        frames.chain(texts).chain(cells).chain([&mut self.bounds]).for_each(|rect| *rect = rect.shifted(by));
        self.wires.iter_mut().flat_map(|wire| &mut wire.corners).for_each(|corner| *corner = *corner + by);
    }

    /// Adds `part` with its top left corner at `corner`, and says where it is.
    fn add(&mut self, mut part: Layout, corner: Point) -> Rect {
        part.shift(Point::new(corner.x - part.bounds.x, corner.y - part.bounds.y));
        self.frames.append(&mut part.frames);
        self.texts.append(&mut part.texts);
        self.wires.append(&mut part.wires);
        self.cells.append(&mut part.cells);
        self.bounds = self.bounds.union(part.bounds);
        part.bounds
    }

    fn add_wire(&mut self, corners: Vec<Point>, directed: bool) {
        self.bounds = corners.iter().fold(self.bounds, |bounds, &corner| bounds.union(Rect::at(corner)));
        self.wires.push(Wire { corners, directed });
    }
}

fn is_ccfl(state: &CellState) -> bool {
    matches!(state, CellState::Active { .. } | CellState::Lifted | CellState::Protected)
}

/// Sets parts like words in a paragraph, from the origin.
fn flow(parts: Vec<Layout>, width: i32, gap: Point) -> Layout {
    let mut rows: Vec<Vec<Layout>> = Vec::new();
    let mut used = 0;
    for part in parts.into_iter().filter(|part| !part.bounds.is_empty()) {
        used += gap.x + part.bounds.width;
        match rows.last_mut() {
            Some(row) if used <= width => row.push(part),
            _ => {
                used = part.bounds.width;
                rows.push(vec![part]);
            }
        }
    }
    let mut whole = Layout::default();
    let mut top = 0;
    for row in rows {
        // A line of text stands level with the first line inside the boxes beside it.
        let has_boxes = row.iter().any(|part| !part.frames.is_empty());
        let mut x = 0;
        for part in row {
            let y = top + i32::from(has_boxes && part.frames.is_empty());
            x = whole.add(part, Point::new(x, y)).right() + gap.x;
        }
        top = whole.bounds.bottom() + gap.y;
    }
    whole
}

#[cfg(test)]
pub mod tests;
