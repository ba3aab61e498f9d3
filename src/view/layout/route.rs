//! Finds a way between the boxes for each link that is not part of the tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Layout;
use super::forest::Ends;
use super::geometry::{Point, Rect};
use crate::view::text;

const UP: Point = Point::new(0, -1);
const DOWN: Point = Point::new(0, 1);
const LEFT: Point = Point::new(-1, 0);
const RIGHT: Point = Point::new(1, 0);

/// Costs, against 2 for a step.
const STEP: i32 = 2;
const BEND: i32 = 6;
const GRAZING: i32 = 6;
const CROSSING: i32 = 8;
const BEND_AT_HEAD: i32 = 16;
const OVERLAP: i32 = 60;

/// The most places to try for one layout. In a tangle that needs more, the remaining links show by
/// their names alone.
const EFFORT: usize = 60_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Obstacle {
    /// Text, or the corner of a box.
    Solid,
    /// A side of a box, where a wire may end.
    Side {
        is_level: bool,
    },
    Wire {
        level: bool,
        upright: bool,
    },
}

/// A place, and the direction in which it was entered.
type Move = (Point, Point);

pub fn route(mut layout: Layout, links: &[Ends]) -> Layout {
    if links.is_empty() {
        return layout;
    }
    let mut router = Router::new(&layout, links.len());
    let places = |ends: &Ends| Some((layout.place(ends.from)?, layout.place(ends.to)?, ends.directed));
    let mut links: Vec<_> = links.iter().filter_map(places).collect();
    // Short links first: they have the fewest good ways to go.
    links.sort_by_key(|(from, to, _)| to.distance(from.centre()));
    for (from, to, directed) in links {
        if let Some(points) = router.search(from, to, directed) {
            router.lay(&points);
            layout.add_wire(corners(&points), directed);
        }
    }
    layout
}

/// What lies at each point of an area, row by row.
struct Obstacles {
    area: Rect,
    points: Vec<Option<Obstacle>>,
}

impl Obstacles {
    fn index(&self, point: Point) -> Option<usize> {
        let (x, y, Rect { width, height, .. }) = (point.x - self.area.x, point.y - self.area.y, self.area);
        (x >= 0 && x < width && y >= 0 && y < height).then(|| y as usize * width as usize + x as usize)
    }

    fn at(&self, point: Point) -> Option<Obstacle> {
        self.points[self.index(point)?]
    }

    fn put(&mut self, rect: Rect, obstacle: Obstacle) {
        for point in rect.points() {
            self.index(point).into_iter().for_each(|index| self.points[index] = Some(obstacle));
        }
    }
}

struct Router {
    obstacles: Obstacles,
    frames: Vec<Rect>,
    effort: usize,
    /// What a step is guessed to cost. Guessing high finds a worse way, but sooner.
    guess: i32,
}

impl Router {
    fn new(layout: &Layout, links: usize) -> Self {
        let area = layout.bounds.inflated(4, 4);
        let mut obstacles = Obstacles { area, points: vec![None; area.width as usize * area.height as usize] };
        for frame in &layout.frames {
            for (side, is_level) in frame.rect.sides().into_iter().zip([true, true, false, false]) {
                obstacles.put(side, Obstacle::Side { is_level });
            }
            let captions = [(&frame.title, frame.rect.y), (&frame.footer, frame.rect.bottom() - 1)];
            let captions = captions.into_iter().filter(|(caption, _)| !caption.is_empty()).map(|(caption, y)| {
                Rect::new(frame.rect.x, y, text::width(caption) as i32 + 4, 1).intersection(frame.rect)
            });
            captions.chain(frame.rect.corners().map(Rect::at)).for_each(|rect| obstacles.put(rect, Obstacle::Solid));
        }
        layout.texts.iter().for_each(|text| obstacles.put(text.rect, Obstacle::Solid));
        let frames = layout.frames.iter().map(|frame| frame.rect).collect();
        let guess = if links <= 6 { STEP } else { 2 * STEP };
        let mut router = Router { obstacles, frames, effort: EFFORT, guess };
        layout.wires.iter().for_each(|wire| router.lay(&wire.points()));
        router
    }

    fn lay(&mut self, points: &[Point]) {
        for (index, around) in points.windows(3).enumerate() {
            // Nothing may cross a wire where it meets a box: its head could be hidden.
            let is_end = index == 0 || index + 3 == points.len();
            let level = is_end || around[0].y == around[1].y || around[1].y == around[2].y;
            let upright = is_end || around[0].x == around[1].x || around[1].x == around[2].x;
            let Some(place) = self.obstacles.index(around[1]) else { continue };
            let obstacle = self.obstacles.points[place].get_or_insert(Obstacle::Wire { level, upright });
            if let Obstacle::Wire { level: was_level, upright: was_upright } = obstacle {
                *was_level |= level;
                *was_upright |= upright;
            }
        }
    }

    /// The cheapest way, by A*, from the edge of `from` to the edge of `to`.
    fn search(&mut self, from: Rect, to: Rect, directed: bool) -> Option<Vec<Point>> {
        // A loop leaves on the right of its cell and returns on the left, so that it shows as one.
        let is_loop = from == to;
        let starts = self.ports(from).filter(|(port, _)| !is_loop || port.x > from.centre().x + from.width / 5);
        let goals = self.ports(to).filter(|(port, _)| !is_loop || port.x <= to.centre().x - to.width / 5);
        let goals: FxHashMap<Move, i32> =
            goals.map(|port| ((port.0, port.1.reversed()), off_centre(to, port, directed))).collect();
        let goal = |step: Move| if to.contains(step.0) { goals.get(&step) } else { None };
        let guess = self.guess;
        let estimate = |point: Point| to.distance(point) * guess;
        let mut reached: FxHashMap<Move, (i32, Option<Move>)> = FxHashMap::default();
        let mut open = BinaryHeap::new();
        for start in starts {
            let cost = off_centre(from, start, directed);
            reached.insert(start, (cost, None));
            open.push(Reverse((cost + estimate(start.0), cost, start)));
        }
        while let Some(Reverse((_, cost, here))) = open.pop() {
            self.effort = self.effort.checked_sub(1)?;
            let (best, before) = reached[&here];
            if best < cost {
                continue;
            }
            if goal(here).is_some() {
                let way = std::iter::successors(Some(here), |step| reached[step].1);
                let mut points: Vec<_> = way.map(|step| step.0).collect();
                points.reverse();
                return Some(points);
            }
            for heading in [UP, DOWN, LEFT, RIGHT] {
                let is_bend = heading != here.1;
                if heading == here.1.reversed() || (is_bend && before.is_none()) {
                    continue;
                }
                let next = (here.0 + heading, heading);
                let price = match goal(next) {
                    Some(_) if before.is_none() => None,
                    Some(price) => Some(price + if directed { self.head_price(here.0, is_bend) } else { 0 }),
                    None => self.price(next, from, to),
                };
                let Some(price) = price else { continue };
                let cost = cost + STEP + price + if is_bend { self.bend_price(here.0) } else { 0 };
                if reached.get(&next).is_none_or(|known| cost < known.0) {
                    reached.insert(next, (cost, Some(here)));
                    open.push(Reverse((cost + estimate(next.0), cost, next)));
                }
            }
        }
        None
    }

    /// The places on the edge of a box or an atom where a wire can leave it, and in which direction.
    fn ports(&self, rect: Rect) -> impl Iterator<Item = Move> {
        let is_box = self.frames.contains(&rect);
        let [top, bottom, left, right] = rect.sides();
        let [left, right] = if is_box { [left, right] } else { [0, 1].map(|end| Rect::at(rect.corners()[end])) };
        let sides = [(top, UP), (bottom, DOWN), (left, LEFT), (right, RIGHT)].into_iter();
        let ports = sides.flat_map(|(side, heading)| side.points().map(move |point| (point, heading)));
        ports.filter(move |(point, _)| !is_box || self.obstacles.at(*point) != Some(Obstacle::Solid))
    }

    /// What it costs to enter a place, if a wire between these ends may.
    fn price(&self, (point, heading): Move, from: Rect, to: Rect) -> Option<i32> {
        if !self.obstacles.area.contains(point) || from.contains(point) || to.contains(point) {
            return None;
        }
        let goes_level = heading.y == 0;
        match self.obstacles.at(point) {
            None => Some(if !goes_level && self.grazes(point) { GRAZING } else { 0 }),
            Some(Obstacle::Solid | Obstacle::Side { .. }) => None,
            Some(Obstacle::Wire { level, upright }) => {
                Some(if (goes_level && level) || (!goes_level && upright) { OVERLAP } else { CROSSING })
            }
        }
    }

    /// Whether an upright wire here would run along a box or another wire.
    fn grazes(&self, point: Point) -> bool {
        [LEFT, RIGHT].into_iter().filter_map(|side| self.obstacles.at(point + side)).any(|obstacle| {
            matches!(obstacle, Obstacle::Side { is_level: false } | Obstacle::Wire { upright: true, .. })
        })
    }

    fn head_price(&self, point: Point, is_bend: bool) -> i32 {
        2 * OVERLAP * i32::from(self.obstacles.at(point).is_some()) + BEND_AT_HEAD * i32::from(is_bend)
    }

    fn bend_price(&self, point: Point) -> i32 {
        if self.obstacles.at(point).is_some() { OVERLAP } else { BEND }
    }
}

/// A wire looks best near the middle of a side, and an arrow should not point beside the text.
fn off_centre(rect: Rect, (port, heading): Move, directed: bool) -> i32 {
    let centre = rect.centre();
    let distance = if heading.y == 0 { (port.y - centre.y).abs() } else { (port.x - centre.x).abs() };
    match (directed, heading.y) {
        (false, _) => distance,
        (true, 0) => distance * 30,
        (true, _) => distance * (STEP + 1),
    }
}

fn corners(points: &[Point]) -> Vec<Point> {
    let bends = points.windows(3).filter(|around| around[0].towards(around[1]) != around[1].towards(around[2]));
    let bends = bends.map(|around| around[1]);
    points.first().copied().into_iter().chain(bends).chain(points.last().copied()).collect()
}
