//! Places the cells of a tree. A cell's first producer stands level with it and the others beneath
//! that one; but a short branch may hang beneath the cell itself, where it need never move.

use super::cell::CellLayouts;
use super::geometry::{Point, Rect};
use super::{Forest, Layout, LayoutStyle, Look, Role};
use crate::engine::{Link, Snapshot};
use crate::stack;

/// The most cells in a branch that hangs.
const HANGING: usize = 2;

/// A producer, and its link.
type Input<'a> = (usize, &'a Link);

/// A layout for each tree of the forest.
pub fn lay_out(snapshot: &Snapshot, forest: &Forest, style: &LayoutStyle) -> Vec<Layout> {
    let undirected = forest.other_links.iter().filter(|link| !link.directed);
    let cells = CellLayouts { style, wired: undirected.flat_map(|link| [link.from, link.to]).collect() };
    let sides = snapshot.cells.iter().zip(&forest.on_right);
    let blocks: Vec<_> = sides.map(|(cell, &on_right)| cells.outermost(cell, on_right)).collect();
    let has_boxes = blocks.iter().any(|block| !block.frames.is_empty());
    let row_gap = i32::from(!forest.other_links.is_empty() || !has_boxes);
    let names_links = style.look == Look::Nested && has_boxes;
    let mut placer = TreePlacer { forest, style, blocks, row_gap, names_links, tree: Layout::default() };
    forest.roots.iter().map(|&root| placer.place_tree(root)).collect()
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

struct TreePlacer<'a> {
    forest: &'a Forest<'a>,
    style: &'a LayoutStyle,
    /// The cells that are yet to be placed.
    blocks: Vec<Layout>,
    row_gap: i32,
    names_links: bool,
    tree: Layout,
}

#[derive(Clone, Copy)]
struct Placed {
    rect: Rect,
    /// The cell together with what hangs beneath it.
    column: Rect,
    /// The row at which arrows meet it.
    row: i32,
}

impl Placed {
    fn port(self, side: Heading) -> Point {
        Point::new(side.edge(self.rect), self.row)
    }
}

impl<'a> TreePlacer<'a> {
    fn place_tree(&mut self, root: usize) -> Layout {
        if self.style.two_sided {
            let edge = self.blocks[root].bounds.width / 2;
            let placed = self.put_column(root, &[], Point::new(edge, 0), Heading::Left);
            let (right, left): (Vec<_>, Vec<_>) =
                self.forest.producers[root].iter().partition(|(producer, _)| self.forest.on_right[*producer]);
            self.branch(placed, &left, Heading::Left);
            self.branch(placed, &right, Heading::Right);
        } else {
            self.wind(root);
        }
        std::mem::take(&mut self.tree)
    }

    /// Follows a chain of producers, turning into a new row at each margin.
    fn wind(&mut self, mut cell: usize) {
        let mut heading = Heading::Left;
        let mut placed = self.put(cell, Point::new(self.margin(Heading::Right), 0), heading);
        while let [input] = *self.producers(cell).0 {
            let gap = self.gap(&[input]);
            let width = self.column_width(input.0, &self.producers(input.0).1);
            let far = heading.edge(placed.column) + heading.sign() * (gap + width);
            if (self.margin(Heading::Left)..=self.margin(Heading::Right)).contains(&far) {
                placed = self.put_beside(placed, input, gap, placed.row, heading);
            } else {
                placed = self.put_after_turn(placed, input.0, heading);
                heading = heading.reversed();
            }
            cell = input.0;
        }
        self.branch(placed, self.producers(cell).0, heading);
    }

    /// The last column that a winding chain may use. Its turns take two more on each side.
    fn margin(&self, side: Heading) -> i32 {
        if side == Heading::Left { 2 - self.style.width } else { -1 }
    }

    /// Places the producers of one cell and all behind them, and gives the first row beneath them.
    fn branch(&mut self, consumer: Placed, inputs: &[Input], heading: Heading) -> i32 {
        let gap = self.gap(inputs);
        let mut bottom = None;
        for &input in inputs {
            let row = bottom.map_or(consumer.row, |bottom| bottom + self.row_gap + self.rise(input.0));
            let placed = self.put_beside(consumer, input, gap, row, heading);
            bottom = Some(stack::grow(|| self.branch(placed, self.producers(input.0).0, heading)));
        }
        bottom.unwrap_or(i32::MIN).max(consumer.column.bottom())
    }

    /// The producers that stand beside a cell, and the chain that hangs beneath it.
    fn producers(&self, cell: usize) -> (&'a [Input<'a>], Vec<Input<'a>>) {
        let producers = &self.forest.producers;
        let ends = [producers[cell].split_last(), producers[cell].split_first()].into_iter().flatten();
        let mut splits = ends.filter(|(_, others)| !others.is_empty()).map(|(&end, others)| {
            let behind = std::iter::successors(Some(end), |input| producers[input.0].first().copied());
            (others, behind.take(HANGING + 1).collect::<Vec<_>>())
        });
        let is_short =
            |chain: &[Input]| chain.len() <= HANGING && chain.iter().all(|input| producers[input.0].len() <= 1);
        splits.find(|(_, chain)| is_short(chain)).unwrap_or((&producers[cell], Vec::new()))
    }

    /// How far a cell, and those that may stand level with it, reach above their arrows.
    fn rise(&self, cell: usize) -> i32 {
        let level = std::iter::successors(Some(cell), |&cell| Some(self.producers(cell).0.first()?.0));
        level.map(|cell| arrow_row(&self.blocks[cell])).max().unwrap_or(0).max(i32::from(self.names_links))
    }

    /// The columns between a cell and its producers.
    fn gap(&self, inputs: &[Input]) -> i32 {
        let name = inputs.iter().map(|(_, link)| self.style.measure(&link.name)).max().unwrap_or(0);
        match (self.style.look, inputs.len()) {
            (Look::Paper, 1) => 2,
            (Look::Paper, _) => 4,
            (_, 1) if self.names_links => (name + 1).max(3),
            _ if self.names_links => name + 4,
            _ => 3,
        }
    }

    fn column_width(&self, cell: usize, hanging: &[Input]) -> i32 {
        hanging.iter().map(|input| self.blocks[input.0].bounds.width).fold(self.blocks[cell].bounds.width, i32::max)
    }

    /// Places a cell, and what hangs from it, from the column of `start` along `heading`.
    fn put(&mut self, cell: usize, start: Point, heading: Heading) -> Placed {
        self.put_column(cell, &self.producers(cell).1, start, heading)
    }

    fn put_column(&mut self, cell: usize, hanging: &[Input], start: Point, heading: Heading) -> Placed {
        let width = self.column_width(cell, hanging);
        let left = if heading == Heading::Left { start.x + 1 - width } else { start.x };
        let middle = left + (width - 1) / 2;
        let rect = self.put_centred(cell, Point::new(middle, start.y - arrow_row(&self.blocks[cell])));
        let mut column = rect;
        for &(producer, _) in hanging {
            let end = Point::new(middle, column.bottom() - 1);
            let start = Point::new(middle, end.y + 2 + self.row_gap);
            column = column.union(self.put_centred(producer, start));
            self.tree.add_wire(vec![start, end], true);
        }
        Placed { rect, column, row: start.y }
    }

    fn put_centred(&mut self, cell: usize, top: Point) -> Rect {
        let block = std::mem::take(&mut self.blocks[cell]);
        let left = top.x - (block.bounds.width - 1) / 2;
        self.tree.add(block, Point::new(left, top.y))
    }

    fn put_beside(&mut self, consumer: Placed, input: Input, gap: i32, row: i32, heading: Heading) -> Placed {
        let edge = heading.edge(consumer.column);
        let near = edge + heading.sign() * (gap + 1);
        let placed = self.put(input.0, Point::new(near, row), heading);
        let bus = edge + heading.sign() * if self.style.look == Look::Paper { 3 } else { 2 };
        self.join(placed.port(heading.reversed()), bus, consumer.port(heading));
        if self.names_links {
            let width = self.style.measure(&input.1.name);
            let x = if heading == Heading::Left { near + 2 } else { near - 1 - width };
            self.tree.add(Layout::of_text(input.1.name.clone(), width, Role::LinkName), Point::new(x, row - 1));
        }
        placed
    }

    /// Begins a new row beneath the consumer, against `heading`.
    fn put_after_turn(&mut self, consumer: Placed, cell: usize, heading: Heading) -> Placed {
        let edge = heading.sign()
            * (heading.sign() * heading.edge(consumer.column)).max(heading.sign() * self.margin(heading));
        let row = self.tree.bounds.bottom() + self.row_gap + self.rise(cell);
        let placed = self.put(cell, Point::new(edge, row), heading.reversed());
        self.join(placed.port(heading), edge + 2 * heading.sign(), consumer.port(heading));
        placed
    }

    /// An arrow that changes its row, if it must, in the column `bus`.
    fn join(&mut self, start: Point, bus: i32, end: Point) {
        let bends = [Point::new(bus, start.y), Point::new(bus, end.y)].into_iter().filter(|_| start.y != end.y);
        self.tree.add_wire([start].into_iter().chain(bends).chain([end]).collect(), true);
    }
}

/// The row of a block, from its top, at which arrows meet it.
fn arrow_row(block: &Layout) -> i32 {
    (block.bounds.height - 1).max(0) / 2
}
