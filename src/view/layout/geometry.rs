//! Points and rectangles on a grid of characters. They may lie outside any screen.

use std::ops::Add;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The unit step towards a point in the same row or column.
    pub fn towards(self, other: Point) -> Point {
        Point::new((other.x - self.x).signum(), (other.y - self.y).signum())
    }

    pub fn reversed(self) -> Point {
        Point::new(-self.x, -self.y)
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    pub fn at(point: Point) -> Self {
        Self::new(point.x, point.y, 1, 1)
    }

    /// The first column beyond it.
    pub fn right(self) -> i32 {
        self.x + self.width
    }

    /// The first row beneath it.
    pub fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub fn centre(self) -> Point {
        Point::new(self.x + (self.width - 1) / 2, self.y + (self.height - 1) / 2)
    }

    pub fn is_empty(self) -> bool {
        self.width <= 0 || self.height <= 0
    }

    pub fn shifted(self, by: Point) -> Rect {
        Rect { x: self.x + by.x, y: self.y + by.y, ..self }
    }

    pub fn inflated(self, columns: i32, rows: i32) -> Rect {
        Rect::new(self.x - columns, self.y - rows, self.width + 2 * columns, self.height + 2 * rows)
    }

    pub fn union(self, other: Rect) -> Rect {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Rect::new(x, y, self.right().max(other.right()) - x, self.bottom().max(other.bottom()) - y)
    }

    pub fn intersection(self, other: Rect) -> Rect {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        Rect::new(x, y, self.right().min(other.right()) - x, self.bottom().min(other.bottom()) - y)
    }

    pub fn overlaps(self, other: Rect) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn contains(self, point: Point) -> bool {
        self.x <= point.x && point.x < self.right() && self.y <= point.y && point.y < self.bottom()
    }

    pub fn encloses(self, other: Rect) -> bool {
        self.intersection(other) == other
    }

    /// The distance to a point, along rows and columns.
    pub fn distance(self, point: Point) -> i32 {
        (self.x - point.x).max(point.x + 1 - self.right()).max(0)
            + (self.y - point.y).max(point.y + 1 - self.bottom()).max(0)
    }

    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.y..self.bottom()).flat_map(move |y| (self.x..self.right()).map(move |x| Point::new(x, y)))
    }

    /// Its top, bottom, left and right side, each without the corners.
    pub fn sides(self) -> [Rect; 4] {
        let row = |y| Rect::new(self.x + 1, y, self.width - 2, 1);
        let column = |x| Rect::new(x, self.y + 1, 1, self.height - 2);
        [row(self.y), row(self.bottom() - 1), column(self.x), column(self.right() - 1)]
    }

    /// Top left, top right, bottom left, bottom right.
    pub fn corners(self) -> [Point; 4] {
        let (right, bottom) = (self.right() - 1, self.bottom() - 1);
        [(self.x, self.y), (right, self.y), (self.x, bottom), (right, bottom)].map(|(x, y)| Point::new(x, y))
    }
}
