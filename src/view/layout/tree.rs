//! Places the cells of a tree: the first producer level with its consumer, the others beneath it.

use super::cell::Cells;
use super::{Forest, Layout, Look, Role, Style};
use crate::engine::{Link, Snapshot};
use crate::stack;
use crate::view::geometry::{Point, Rect};

/// A layout for each tree of the forest.
pub fn plant(snapshot: &Snapshot, forest: &Forest, style: &Style) -> Vec<Layout> {
    let undirected = forest.other_links.iter().filter(|link| !link.directed);
    let cells = Cells { style, wired: undirected.flat_map(|link| [link.from, link.to]).collect() };
    let sides = snapshot.cells.iter().zip(&forest.on_right);
    let blocks: Vec<_> = sides.map(|(cell, &on_right)| cells.outermost(cell, on_right)).collect();
    let is_airy = !forest.other_links.is_empty() || blocks.iter().all(|block| block.frames.is_empty());
    let row_gap = i32::from(is_airy || style.look == Look::Paper);
    let mut planter = Planter { forest, style, blocks, row_gap, tree: Layout::default() };
    forest.roots.iter().map(|&root| planter.plant(root)).collect()
}

/// The way in which a branch grows from its root.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heading {
    Left,
    Right,
}

impl Heading {
    fn sign(self) -> i32 {
        if self == Heading::Left { -1 } else { 1 }
    }

    fn reversed(self) -> Heading {
        if self == Heading::Left { Heading::Right } else { Heading::Left }
    }

    /// The last column of `rect` in this direction.
    fn edge(self, rect: Rect) -> i32 {
        if self == Heading::Left { rect.x } else { rect.right() - 1 }
    }
}

struct Planter<'a> {
    forest: &'a Forest<'a>,
    style: &'a Style,
    /// The cells that are yet to be placed.
    blocks: Vec<Layout>,
    row_gap: i32,
    tree: Layout,
}

/// A cell that has been placed, and the row at which its arrows meet it.
#[derive(Clone, Copy)]
struct Placed {
    rect: Rect,
    row: i32,
}

impl Planter<'_> {
    fn plant(&mut self, root: usize) -> Layout {
        let edge = if self.style.two_sided { self.blocks[root].bounds.width / 2 } else { -1 };
        let placed = self.put(root, Point::new(edge, 0), Heading::Left);
        if self.style.two_sided {
            let (right, left): (Vec<_>, Vec<_>) =
                self.forest.producers[root].iter().partition(|(producer, _)| self.forest.on_right[*producer]);
            self.branch(placed, &left, Heading::Left);
            self.branch(placed, &right, Heading::Right);
        } else {
            self.wind(root, placed);
        }
        std::mem::take(&mut self.tree)
    }

    /// Follows a chain of single producers, turning into a new row at each margin.
    fn wind(&mut self, mut cell: usize, mut placed: Placed) {
        let forest = self.forest;
        let mut heading = Heading::Left;
        while let [(producer, link)] = forest.producers[cell][..] {
            let gap = self.gap(&[(producer, link)]);
            let far = heading.edge(placed.rect) + heading.sign() * (gap + self.blocks[producer].bounds.width);
            placed = if (-self.style.width..0).contains(&far) {
                self.put_beside(placed, (producer, link), gap, placed.row, heading)
            } else {
                heading = heading.reversed();
                self.put_beneath(placed, producer, heading)
            };
            cell = producer;
        }
        self.branch(placed, &forest.producers[cell], heading);
    }

    /// Places the producers of one cell and all behind them, and gives the first row beneath them.
    fn branch(&mut self, consumer: Placed, producers: &[(usize, &Link)], heading: Heading) -> i32 {
        let forest = self.forest;
        let gap = self.gap(producers);
        let mut bottom = None;
        for &(producer, link) in producers {
            let row = bottom.map_or(consumer.row, |bottom| bottom + self.row_gap + self.rise(producer));
            let placed = self.put_beside(consumer, (producer, link), gap, row, heading);
            bottom = Some(stack::grow(|| self.branch(placed, &forest.producers[producer], heading)));
        }
        bottom.unwrap_or(i32::MIN).max(consumer.rect.bottom())
    }

    /// How far a cell, and those that may stand level with it, reach above their arrows.
    fn rise(&self, cell: usize) -> i32 {
        let level = std::iter::successors(Some(cell), |&cell| Some(self.forest.producers[cell].first()?.0));
        level.map(|cell| arrow_row(&self.blocks[cell])).max().unwrap_or(0)
    }

    /// The columns between a cell and its producers.
    fn gap(&self, producers: &[(usize, &Link)]) -> i32 {
        let name = producers.iter().map(|(_, link)| self.style.measure(&link.name)).max().unwrap_or(0);
        match (self.style.look, producers.len()) {
            (Look::Nested, 1) => (name + 1).max(3),
            (Look::Nested, _) => name + 4,
            (Look::Paper, 1) => 2,
            (Look::Paper, _) => 4,
            (Look::Compact, _) => 3,
        }
    }

    /// Places a cell so that its arrow leaves at `port`, and it extends from there along `heading`.
    fn put(&mut self, cell: usize, port: Point, heading: Heading) -> Placed {
        let block = std::mem::take(&mut self.blocks[cell]);
        let x = if heading == Heading::Left { port.x + 1 - block.bounds.width } else { port.x };
        let y = port.y - arrow_row(&block);
        Placed { rect: self.tree.add(block, Point::new(x, y)), row: port.y }
    }

    fn put_beside(&mut self, consumer: Placed, input: (usize, &Link), gap: i32, row: i32, heading: Heading) -> Placed {
        let end = Point::new(heading.edge(consumer.rect), consumer.row);
        let start = Point::new(end.x + heading.sign() * (gap + 1), row);
        let placed = self.put(input.0, start, heading);
        let bus = end.x + heading.sign() * if self.style.look == Look::Paper { 3 } else { 2 };
        let bends = [Point::new(bus, row), Point::new(bus, end.y)].into_iter().filter(|_| row != end.y);
        self.tree.add_wire([start].into_iter().chain(bends).chain([end]).collect(), true);
        if self.style.look == Look::Nested && !self.tree.frames.is_empty() {
            let width = self.style.measure(&input.1.name);
            let x = if heading == Heading::Left { start.x + 2 } else { start.x - 1 - width };
            self.tree.add(Layout::of_text(input.1.name.clone(), width, Role::LinkName), Point::new(x, row - 1));
        }
        placed
    }

    fn put_beneath(&mut self, consumer: Placed, cell: usize, heading: Heading) -> Placed {
        let edge = heading.reversed().edge(consumer.rect);
        let row = self.tree.bounds.bottom() + 1 + self.row_gap + self.rise(cell);
        let placed = self.put(cell, Point::new(edge, row), heading);
        let narrower = placed.rect.width.min(consumer.rect.width);
        let x = edge + heading.sign() * (narrower / 2);
        self.tree.add_wire(vec![Point::new(x, placed.rect.y), Point::new(x, consumer.rect.bottom() - 1)], true);
        placed
    }
}

/// The row of a block, from its top, at which arrows meet it.
fn arrow_row(block: &Layout) -> i32 {
    (block.bounds.height - 1).max(0) / 2
}
