//! States one beneath the other, as the shapes of the paper's figures. SVG and TikZ spell them out.

use crate::engine::{Firing, Kind, Snapshot, Tally};
use crate::view::document::TracedState;
use crate::view::layout::geometry::{Point, Rect};
use crate::view::layout::{Frame, FrameKind, Layout, LayoutStyle, Look, Role, Wire};
use crate::view::text;

/// Lengths are in twelfths of the font's size, and `y` grows downwards.
pub const FONT: f64 = 12.0;
const COLUMN: f64 = 6.5;
const ROW: f64 = 15.0;
/// Between the two membranes of a cell.
const MEMBRANE_GAP: f64 = 4.5;
/// The height of the arrow from one state to the next.
const STEP: f64 = 24.0;
/// The columns of a figure, unless a state needs more.
const WIDTH: i32 = 100;

pub type Position = (f64, f64);

pub enum Shape {
    Membrane {
        outline: Outline,
        fill: Fill,
        is_dashed: bool,
    },
    Label {
        at: Position,
        text: String,
        align: Align,
        font: Font,
    },
    Link {
        points: Vec<Position>,
        directed: bool,
    },
    /// An axis of a plot or, with a pen, one of its lines. Pens differ in their dashes.
    Curve {
        points: Vec<Position>,
        pen: Option<usize>,
    },
    /// The bold arrow between two states.
    Step {
        from: Position,
        to: Position,
    },
}

/// An ellipse, or with `rounding` a rectangle whose corners have that radius.
#[derive(Clone, Copy, PartialEq)]
pub struct Outline {
    pub centre: Position,
    pub radii: (f64, f64),
    pub rounding: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Fill {
    White,
    Light,
    Dark,
}

#[derive(Clone, Copy)]
pub enum Align {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub enum Font {
    Normal,
    Small,
    Italic,
}

/// The columns that a text takes in a serif font, a little generously.
pub fn columns(text: &str) -> i32 {
    let ems = text.chars().map(|character| match character {
        'W' | 'M' | 'm' | '@' | '%' | '…' => 1.0,
        'A'..='Z' | '=' | '+' | '<' | '>' | '&' | '#' | 'w' => 0.8,
        'i' | 'j' | 'l' | ',' | '.' | ':' | ';' | '\'' | '!' | '|' | '[' | ']' | ' ' => 0.33,
        '(' | ')' | 'f' | 'r' | 's' | 't' => 0.41,
        _ if character.is_ascii() => 0.55,
        _ => 1.1,
    });
    (ems.sum::<f64>() * FONT / COLUMN).ceil() as i32
}

/// A figure in the making. Its states are centred on `x` = 0, and it begins at `y` = 0.
#[derive(Default)]
pub struct Figure {
    shapes: Vec<Shape>,
    /// The step numbers, and their heights. They go in the margin once the width is known.
    numbers: Vec<(f64, String)>,
    half_width: f64,
    pub height: f64,
    /// The step of the last state, and what had fired by then.
    last: Option<(u64, Tally)>,
}

/// A finished figure, and how far it reaches.
pub struct Page {
    pub shapes: Vec<Shape>,
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

/// One state by itself. Its root has the same place in every state of a run.
pub struct Drawing {
    pub shapes: Vec<Shape>,
    /// Left, top, right and bottom.
    pub bounds: [f64; 4],
    /// The indices of the atom that fires next, and of the membrane around it.
    pub redex: Vec<usize>,
    /// The same for each firing that the user may choose.
    pub choices: Vec<Vec<usize>>,
}

impl Drawing {
    pub fn plain(shapes: Vec<Shape>, bounds: [f64; 4]) -> Self {
        Self { shapes, bounds, redex: Vec::new(), choices: Vec::new() }
    }

    /// `width` is the room for it, in the figure's units.
    pub fn new(snapshot: &Snapshot, is_first: bool, choices: &[Firing], width: f64) -> Self {
        let (layout, grid, mut figure) =
            (lay_out(snapshot, is_first, (width / COLUMN) as i32), Grid { origin: (0.0, 0.0) }, Figure::default());
        figure.add_shapes(&layout, &grid);
        let ((x, y), (across, down)) = (grid.centre(layout.bounds), grid.radii(layout.bounds));
        let bounds = [x - across - ROW, y - down - ROW, x + across + ROW, y + down + ROW];
        let indices = |firing: &Firing| {
            let atom = firing.redex.first().and_then(|&chief| layout.atom(chief));
            let around = layout.frames.iter().rfind(|frame| atom.is_some_and(|atom| frame.rect.encloses(atom)));
            let is_redex = |shape: &Shape| match shape {
                Shape::Label { at, .. } => atom.is_some_and(|atom| grid.centre(atom) == *at),
                Shape::Membrane { outline, .. } => around.is_some_and(|frame| grid.outline(frame) == *outline),
                _ => false,
            };
            (0..figure.shapes.len()).filter(|&index| is_redex(&figure.shapes[index])).collect()
        };
        let (redex, choices) =
            (snapshot.next.as_ref().map_or(Vec::new(), indices), choices.iter().map(indices).collect());
        Self { shapes: figure.shapes, bounds, redex, choices }
    }
}

fn lay_out(snapshot: &Snapshot, is_first: bool, width: i32) -> Layout {
    let style = LayoutStyle { look: Look::Paper, two_sided: true, width, ascii: false };
    let mut layout = Layout::fitting(snapshot, &style, &|bounds| bounds.width <= width)
        .unwrap_or_else(|| Layout::new(snapshot, &LayoutStyle { two_sided: false, ..style }));
    // Where the rules are at the top level, the paper shows them in the first state only.
    if let Some(root) = layout.frames.first_mut().filter(|root| is_first && root.kind == FrameKind::Active) {
        root.title = "@rules".to_string();
    }
    layout
}

impl Figure {
    pub fn size(&self) -> usize {
        self.shapes.len()
    }

    pub fn add(&mut self, state: &TracedState) {
        let now = (state.snapshot.step, state.engine.tally());
        let is_first = self.last.is_none();
        if let Some(last) = self.last.replace(now.clone()) {
            self.step_arrow(last, now, state.fired());
        }
        self.picture(&lay_out(state.snapshot, is_first, WIDTH));
        if !state.snapshot.bindings.is_empty() {
            let bindings = text::printable(&text::equations(&state.snapshot.bindings), false);
            self.caption(text::cut(&bindings, WIDTH as usize, false));
        }
    }

    /// Ends the figure with the paper's dots.
    pub fn trail_off(&mut self) {
        self.arrow();
        self.caption(". . .".to_string());
    }

    /// Takes what has been added. Later states continue the sequence on a new page.
    pub fn take_page(&mut self) -> Page {
        let Figure { mut shapes, numbers, half_width, height, last } = std::mem::take(self);
        self.last = last;
        let margin = numbers.iter().map(|(_, number)| columns(number)).max().unwrap_or(0);
        let margin = f64::from(margin) * COLUMN;
        let x = half_width + 8.0 + margin / 2.0;
        let label = |(y, text)| Shape::Label { at: (x, y), text, align: Align::Middle, font: Font::Small };
        shapes.extend(numbers.into_iter().map(label));
        Page { shapes, left: -half_width - 4.0, right: x + margin / 2.0, height }
    }

    fn label(&mut self, at: Position, text: String, align: Align, font: Font) {
        let width = f64::from(columns(&text)) * COLUMN;
        let reach = match align {
            Align::Start => at.0 + width,
            Align::Middle => at.0.abs() + width / 2.0,
            Align::End => width - at.0,
        };
        self.half_width = self.half_width.max(reach);
        self.shapes.push(Shape::Label { at, text, align, font });
    }

    fn caption(&mut self, text: String) {
        self.label((0.0, self.height + ROW / 2.0), text, Align::Middle, Font::Normal);
        self.height += ROW;
    }

    /// Draws an arrow down, and gives the height of its middle.
    fn arrow(&mut self) -> f64 {
        self.shapes.push(Shape::Step { from: (0.0, self.height + 2.0), to: (0.0, self.height + STEP - 2.0) });
        self.height += STEP;
        self.height - STEP / 2.0
    }

    /// The arrow names the rule if only one fired, and counts the steps if there are several.
    fn step_arrow(&mut self, (last, before): (u64, Tally), (step, tally): (u64, Tally), latest: Option<&Firing>) {
        let (first, y) = (last + 1, self.arrow());
        let fired: Vec<_> = tally.rules.iter().filter(|rule| !before.rules.contains(rule)).collect();
        if let Some(latest) = latest.filter(|_| fired.len() == 1) {
            let font = if latest.kind == Kind::Control { Font::Normal } else { Font::Small };
            self.label((-6.0, y), text::cut(&text::rule_name(latest), 40, false), Align::End, font);
        }
        if step > first {
            self.label((6.0, y + 6.0), (step - last).to_string(), Align::Start, Font::Small);
        }
        let numbers = match step - last {
            ..=3 => (first..=step).map(|step| step.to_string()).collect::<Vec<_>>().join(","),
            _ => format!("{first},…,{step}"),
        };
        self.numbers.push((y, format!("({numbers})")));
    }

    fn picture(&mut self, layout: &Layout) {
        let bounds = layout.bounds;
        let has_title = layout.frames.iter().any(|frame| frame.rect.y == bounds.y && !frame.title.is_empty());
        let has_footer = layout.frames.iter().any(|frame| !frame.footer.is_empty());
        let top = self.height + if has_title { ROW / 2.0 } else { 0.0 };
        let half_width = f64::from(bounds.width) * COLUMN / 2.0;
        let grid = Grid { origin: (-half_width - f64::from(bounds.x) * COLUMN, top - f64::from(bounds.y) * ROW) };
        self.add_shapes(layout, &grid);
        self.half_width = self.half_width.max(half_width);
        self.height = top + f64::from(bounds.height.max(1)) * ROW + if has_footer { ROW * 0.7 } else { 0.0 };
    }

    fn add_shapes(&mut self, layout: &Layout, grid: &Grid) {
        layout.frames.iter().for_each(|frame| self.membrane(frame, grid));
        for wire in &layout.wires {
            self.shapes.push(Shape::Link { points: grid.wire(wire, layout), directed: wire.directed });
        }
        for text in &layout.texts {
            let font = if text.role == Role::Note { Font::Italic } else { Font::Normal };
            let (x, y) = grid.centre(text.rect);
            match text.role {
                Role::Rule => self.label((x - grid.radii(text.rect).0, y), text.text.clone(), Align::Start, font),
                _ => self.label((x, y), text.text.clone(), Align::Middle, font),
            }
        }
    }

    fn membrane(&mut self, frame: &Frame, grid: &Grid) {
        let outline = grid.outline(frame);
        let fill = match frame.kind {
            FrameKind::Active => Fill::Dark,
            FrameKind::Lifted => Fill::Light,
            _ => Fill::White,
        };
        self.shapes.push(Shape::Membrane { outline, fill, is_dashed: frame.kind == FrameKind::Folded });
        if frame.kind == FrameKind::Double {
            self.shapes.push(Shape::Membrane { outline: outline.inner(), fill, is_dashed: false });
        }
        let ((x, y), height) = (outline.centre, outline.radii.1);
        if !frame.title.is_empty() {
            self.label((x, y - height - 6.0), frame.title.clone(), Align::Middle, Font::Small);
        }
        if !frame.footer.is_empty() {
            self.label((x, y + height + 7.0), frame.footer.clone(), Align::Middle, Font::Italic);
        }
    }
}

impl Outline {
    fn inner(self) -> Outline {
        let rounding = self.rounding.map(|radius| radius - MEMBRANE_GAP);
        Outline { radii: (self.radii.0 - MEMBRANE_GAP - 1.0, self.radii.1 - MEMBRANE_GAP), rounding, ..self }
    }

    /// Where a line through `point` that leaves in the direction `heading` crosses it.
    fn exit(self, point: Position, heading: Point) -> Position {
        let ((x, y), (width, height)) = (self.centre, self.radii);
        let reach = |offset: f64| if self.rounding.is_some() { 1.0 } else { (1.0 - offset * offset).max(0.0).sqrt() };
        match heading.y {
            0 => (x + f64::from(heading.x) * width * reach((point.1 - y) / height), point.1),
            _ => (point.0, y + f64::from(heading.y) * height * reach((point.0 - x) / width)),
        }
    }
}

/// Maps a layout's grid to the figure.
struct Grid {
    origin: Position,
}

impl Grid {
    fn radii(&self, rect: Rect) -> (f64, f64) {
        (f64::from(rect.width) * COLUMN / 2.0, f64::from(rect.height) * ROW / 2.0)
    }

    fn centre(&self, rect: Rect) -> Position {
        let radii = self.radii(rect);
        (self.origin.0 + f64::from(rect.x) * COLUMN + radii.0, self.origin.1 + f64::from(rect.y) * ROW + radii.1)
    }

    /// An ellipse holds one line of text; what holds more gets round corners.
    fn outline(&self, frame: &Frame) -> Outline {
        let (width, height) = self.radii(frame.rect);
        let outer = if matches!(frame.kind, FrameKind::Double | FrameKind::Wrapper) { MEMBRANE_GAP } else { 0.0 };
        let radii = (width - COLUMN / 2.0, height - ROW / 2.0 + outer);
        Outline { centre: self.centre(frame.rect), radii, rounding: (frame.rect.height > 3).then_some(12.0 + outer) }
    }

    fn wire(&self, wire: &Wire, layout: &Layout) -> Vec<Position> {
        let mut points: Vec<_> = wire.corners.iter().map(|&corner| self.centre(Rect::at(corner))).collect();
        let last = points.len() - 1;
        for (end, neighbour) in [(0, 1), (last, last - 1)] {
            let (corner, heading) = (wire.corners[end], wire.corners[end].towards(wire.corners[neighbour]));
            let is_left = |frame: &&Frame| frame.rect.contains(corner) && !frame.rect.contains(corner + heading);
            points[end] = match layout.frames.iter().find(is_left).map(|frame| (frame.kind, self.outline(frame))) {
                // The paper's arrows reach into the inner membrane of a protected cell.
                Some((FrameKind::Double, outline)) if end == last => outline.inner().exit(points[end], heading),
                Some((_, outline)) => outline.exit(points[end], heading),
                None => (points[end].0, points[end].1 + f64::from(heading.y) * ROW / 2.0),
            };
        }
        points
    }
}
