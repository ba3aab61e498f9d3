//! Places the cells of a tree one to a row, like a list of processes. A cell's producers are listed
//! beneath it, or beside it if they are a chain that fits. A shared link shows by its name alone.

use super::cell::CellLayouts;
use super::geometry::Point;
use super::{Forest, Layout, LayoutStyle};
use crate::engine::Snapshot;
use crate::stack;

/// The columns by which a producer is indented, and those of an arrow between neighbours.
const INDENT: i32 = 3;
const ARROW: i32 = 2;

struct RowPlacer<'a> {
    forest: &'a Forest<'a>,
    width: i32,
    /// The cells that are yet to be placed.
    blocks: Vec<Layout>,
    layout: Layout,
}

pub fn lay_out(snapshot: &Snapshot, forest: &Forest, style: &LayoutStyle) -> Layout {
    let cells = CellLayouts { style, wired: Default::default() };
    let blocks = snapshot.cells.iter().map(|cell| cells.open(cell)).collect();
    let mut placer = RowPlacer { forest, width: style.width, blocks, layout: Layout::default() };
    for &root in &forest.roots {
        placer.place(root, Point::new(0, placer.layout.bounds.bottom()));
    }
    placer.layout
}

impl RowPlacer<'_> {
    fn place(&mut self, cell: usize, corner: Point) {
        let is_beside = self.fits_in_a_row(cell, self.width - corner.x);
        let rect = self.layout.add(std::mem::take(&mut self.blocks[cell]), corner);
        for &(producer, _) in &self.forest.producers[cell] {
            let wire = if is_beside {
                vec![Point::new(rect.right() + ARROW, rect.y), Point::new(rect.right() - 1, rect.y)]
            } else {
                let (rail, row) = (rect.x + 1, self.layout.bounds.bottom());
                vec![Point::new(rect.x + INDENT, row), Point::new(rail, row), Point::new(rail, rect.bottom() - 1)]
            };
            stack::grow(|| self.place(producer, wire[0]));
            self.layout.add_wire(wire, true);
        }
    }

    /// Whether a cell and all behind it are a chain that fits in these columns.
    fn fits_in_a_row(&self, mut cell: usize, mut columns: i32) -> bool {
        loop {
            let block = &self.blocks[cell];
            columns -= block.bounds.width;
            // A note stands where the arrow would.
            let has_note = block.cells.first().is_some_and(|cell| cell.1 != block.bounds);
            match self.forest.producers[cell][..] {
                _ if columns < 0 || block.bounds.height > 1 => return false,
                [] => return true,
                [(producer, _)] if !has_note => (cell, columns) = (producer, columns - ARROW),
                _ => return false,
            }
        }
    }
}
