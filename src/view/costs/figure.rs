//! The plots of a report and their legend, as the shapes of a figure.

use super::plot::Plot;
use super::report::Report;
use crate::view::figures::shapes::{Align, Drawing, Fill, Font, Outline, Position, Shape};
use crate::view::text::{cut, one_line, printable};

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 220.0;
/// The margins: for the labels of the y axis, and for the half of the last x label that juts out.
const LEFT: f64 = 62.0;
const RIGHT: f64 = 30.0;
const TICK: f64 = 4.0;
const ROW: f64 = 17.0;
/// About the characters that fit in the width.
const LONGEST: usize = 84;

fn label(at: Position, text: &str, align: Align, font: Font) -> Shape {
    Shape::Label { at, text: cut(&printable(&one_line(text), false), LONGEST, false), align, font }
}

fn stroke(points: &[Position]) -> Shape {
    Shape::Curve { points: points.into(), pen: None }
}

/// The axes meet at `left` and `HEIGHT`, and `y` = 0 is their top.
fn draw(plot: &Plot, left: f64, width: f64, shapes: &mut Vec<Shape>) {
    shapes.push(stroke(&[(left, 0.0), (left, HEIGHT), (left + width, HEIGHT)]));
    let parts = if width < WIDTH / 2.0 { 2 } else { plot.x.parts() };
    for (index, text) in plot.x.labels(parts).iter().enumerate() {
        let x = left + width * index as f64 / parts as f64;
        shapes.push(stroke(&[(x, HEIGHT), (x, HEIGHT + TICK)]));
        shapes.push(label((x, HEIGHT + 13.0), text, Align::Middle, Font::Small));
    }
    for (index, text) in plot.y.labels(plot.y.parts()).iter().enumerate() {
        let y = HEIGHT - HEIGHT * index as f64 / plot.y.parts() as f64;
        shapes.push(stroke(&[(left - TICK, y), (left, y)]));
        shapes.push(label((left - 2.0 * TICK, y), text, Align::End, Font::Small));
    }
    shapes.push(label((left + width / 2.0, HEIGHT + 29.0), &plot.x.title, Align::Middle, Font::Italic));
    shapes.push(label((left - 2.0 * TICK, -ROW), &plot.y.title, Align::Start, Font::Italic));
    for (pen, line) in plot.lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        let place = |&(x, y): &(u64, u64)| {
            (left + width * x as f64 / plot.x.most as f64, HEIGHT - HEIGHT * y as f64 / plot.y.most as f64)
        };
        let mut points: Vec<_> = line.iter().map(place).collect();
        // A line may lie on an axis, so its end is marked.
        let marked = points[if plot.marks_points { 0 } else { points.len() - 1 }..].to_vec();
        thin_out(&mut points);
        shapes.push(Shape::Curve { points, pen: Some(pen) });
        shapes.extend(marked.into_iter().map(|centre| mark(centre, pen)));
    }
}

/// Drops the points that lie on the way between their neighbours, to within a hair.
fn thin_out(points: &mut Vec<Position>) {
    let mut kept = vec![points[0]];
    let mut skipped: Vec<Position> = Vec::new();
    for &next in &points[1..] {
        let from = kept[kept.len() - 1];
        let height_at = |x: f64| from.1 + (next.1 - from.1) * (x - from.0) / (next.0 - from.0);
        if !skipped.iter().all(|point| (point.1 - height_at(point.0)).abs() < 0.4) {
            kept.extend(std::mem::take(&mut skipped).pop());
        }
        skipped.push(next);
    }
    kept.extend(skipped.pop());
    *points = kept;
}

fn mark(centre: Position, pen: usize) -> Shape {
    let outline = Outline { centre, radii: (3.0, 3.0), rounding: (pen % 2 == 1).then_some(0.0) };
    Shape::Membrane { outline, fill: if pen % 4 < 2 { Fill::White } else { Fill::Dark }, is_dashed: false }
}

/// What stands for a line in the legend.
fn sample((x, y): Position, pen: usize) -> [Shape; 2] {
    [Shape::Curve { points: vec![(x, y), (x + 36.0, y)], pen: Some(pen) }, mark((x + 36.0, y), pen)]
}

impl Report {
    /// Each plot by itself, for a page that has this much room and writes the legend as text.
    pub fn plots_apart(&self, width: f64) -> impl Iterator<Item = Drawing> {
        self.plots.iter().map(move |plot| {
            let mut shapes = Vec::new();
            draw(plot, LEFT, width - LEFT - RIGHT, &mut shapes);
            Drawing::plain(shapes, [0.0, -30.0, width, HEIGHT + 40.0])
        })
    }

    pub fn samples(&self) -> impl Iterator<Item = Drawing> {
        (0..self.legend.len()).map(|pen| Drawing::plain(sample((0.0, 0.0), pen).into(), [0.0, -5.0, 41.0, 5.0]))
    }
}

pub fn drawing(report: &Report, has_title: bool) -> Drawing {
    let (mut shapes, each) = (Vec::new(), WIDTH / report.plots.len() as f64);
    shapes.extend(has_title.then(|| label((WIDTH / 2.0, -2.4 * ROW), &report.title, Align::Middle, Font::Normal)));
    for (index, plot) in report.plots.iter().enumerate() {
        draw(plot, each * index as f64 + LEFT, each - LEFT - RIGHT, &mut shapes);
    }
    let mut y = HEIGHT + 34.0;
    for (pen, (name, summary)) in report.legend.iter().enumerate() {
        y += ROW;
        shapes.extend(sample((LEFT, y), pen));
        shapes.push(label((LEFT + 48.0, y), &format!("{name}: {summary}"), Align::Start, Font::Small));
    }
    Drawing::plain(shapes, [0.0, if has_title { -56.0 } else { -30.0 }, WIDTH, y + ROW])
}
