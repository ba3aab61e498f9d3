//! A figure as SVG.

use std::io::{self, Write};

use super::shapes::{Align, Drawing, FONT, Figure, Fill, Font, Outline, Page, Position, Shape};
use crate::engine::{Engine, Window};
use crate::source::Diagnostic;
use crate::view::document::{FormatWriter, TracedState, window};
use crate::view::text::grouped;

/// An SVG file begins with its size, so the figure is held until it is complete.
const MOST_SHAPES: usize = 1_000_000;

/// Common viewers and converters cannot draw a picture with a longer side.
const MOST_PIXELS: f64 = 32_767.0;

#[derive(Default)]
pub struct Svg {
    figure: Figure,
    /// The width and the height, once it is finished.
    size: (f64, f64),
}

impl FormatWriter for Svg {
    fn window(&self, _: &dyn Engine) -> Window {
        window(48, 40, 80)
    }

    fn state(&mut self, state: &TracedState, _: &mut dyn Write) -> io::Result<()> {
        self.figure.add(state);
        if self.figure.size() > MOST_SHAPES {
            let step = state.snapshot.step;
            let message = format!("at step {step} the figure has a million shapes, a fixed limit: choose fewer steps");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        Ok(())
    }

    fn finish(&mut self, goes_on: bool, out: &mut dyn Write) -> io::Result<()> {
        if goes_on {
            self.figure.trail_off();
        }
        let Page { shapes, left, right, height } = self.figure.take_page();
        let (left, width, height) = (left.floor() - 6.0, (right - left).ceil() + 12.0, height.ceil() + 12.0);
        self.size = (width, height);
        out.write_all(markup(&shapes, (left, -6.0), self.size).as_bytes())
    }

    fn warning(&self) -> Option<Diagnostic> {
        let (pixels, extent) =
            [(self.size.1, "tall"), (self.size.0, "wide")].into_iter().find(|side| side.0 > MOST_PIXELS)?;
        let [pixels, most] = [pixels, MOST_PIXELS].map(|length| grouped(length as u64));
        let warning =
            Diagnostic::warning(format!("the figure is {pixels} pixels {extent}, and many viewers stop at {most}"));
        Some(warning.hint("choose fewer steps, as in `0..20`"))
    }
}

pub fn picture(Drawing { shapes, bounds: [left, top, right, bottom], .. }: &Drawing) -> String {
    markup(shapes, (*left, *top), (right - left, bottom - top))
}

fn markup(shapes: &[Shape], (left, top): Position, (width, height): (f64, f64)) -> String {
    let family = "'Latin Modern Roman','CMU Serif','Times New Roman',Times,serif";
    let opening = [
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}">"#
        ),
        format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="white"/>"#),
        format!(r#"<g font-family="{family}" font-size="{FONT}" stroke-width="0.8" xml:space="preserve">"#),
    ];
    let lines = opening.into_iter().chain(shapes.iter().map(element)).chain(["</g>\n</svg>".to_string()]);
    lines.map(|line| line + "\n").collect()
}

/// That of a text whose middle is at `y`.
pub fn baseline(y: f64) -> f64 {
    y + FONT * 0.28
}

/// The data of a link's path.
pub fn link(points: &[Position], directed: bool) -> String {
    match *points {
        [.., from, to] if directed => format!("{} M{}", path(points), head(from, to, 6.0, 2.4)),
        _ => path(points),
    }
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Membrane { outline, fill, is_dashed } => {
            let fill = match fill {
                Fill::White => "white",
                Fill::Light => "#e6e6e6",
                Fill::Dark => "#bfbfbf",
            };
            let dashes = if *is_dashed { r#" stroke-dasharray="3 2""# } else { "" };
            format!(r#"<{} fill="{fill}" stroke="black"{dashes}/>"#, geometry(outline))
        }
        Shape::Label { at: (x, y), text, align, font } => {
            let anchor = match align {
                Align::Start => "start",
                Align::Middle => "middle",
                Align::End => "end",
            };
            let font = match font {
                Font::Normal => "",
                Font::Small => r#" font-size="11""#,
                Font::Italic => r#" font-size="11" font-style="italic""#,
            };
            let baseline = baseline(*y);
            format!(r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="{anchor}"{font}>{}</text>"#, escape(text))
        }
        Shape::Link { points, directed } => {
            format!(r#"<path d="{}" fill="none" stroke="black"/>"#, link(points, *directed))
        }
        Shape::Curve { points, pen } => {
            const PENS: [(&str, &str); 4] =
                [("#0b5394", "none"), ("#b45309", "7 3"), ("#15703a", "2 3"), ("#7b2d8e", "9 3 2 3")];
            let stroke = pen.map_or(r#""black""#.into(), |pen| {
                let (colour, dashes) = PENS[pen % PENS.len()];
                format!(r#""{colour}" stroke-width="1.8" stroke-linejoin="round" stroke-dasharray="{dashes}""#)
            });
            let points: Vec<_> = points.iter().map(|&point| pair(point)).collect();
            format!(r#"<polyline points="{}" fill="none" stroke={stroke}/>"#, points.join(" "))
        }
        Shape::Step { from, to } => {
            let shaft = path(&[*from, (to.0, to.1 - 6.0)]);
            format!(r#"<path d="{shaft} M{}Z" stroke="black" stroke-width="1.3"/>"#, head(*from, *to, 7.0, 2.2))
        }
    }
}

fn geometry(&Outline { centre: (x, y), radii: (across, down), rounding }: &Outline) -> String {
    match rounding {
        None => format!(r#"ellipse cx="{x:.1}" cy="{y:.1}" rx="{across:.1}" ry="{down:.1}""#),
        Some(radius) => {
            let (left, top, width, height) = (x - across, y - down, 2.0 * across, 2.0 * down);
            format!(r#"rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="{radius:.1}""#)
        }
    }
}

fn pair((x, y): Position) -> String {
    format!("{x:.1},{y:.1}")
}

/// The point at a distance from `from`, on the way to `to`.
fn along(from: Position, to: Position, distance: f64) -> Position {
    let share = distance / (to.0 - from.0).hypot(to.1 - from.1).max(f64::EPSILON);
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}

/// A line with round bends.
fn path(points: &[Position]) -> String {
    let bends = points.windows(3).map(|around| {
        let [enter, leave] = [around[0], around[2]].map(|neighbour| pair(along(around[1], neighbour, 3.2)));
        format!(" L{enter} Q{} {leave}", pair(around[1]))
    });
    format!("M{}{} L{}", pair(points[0]), bends.collect::<String>(), pair(points[points.len() - 1]))
}

/// Drawn as a path, since not every program that reads SVG draws markers.
fn head(from: Position, tip: Position, length: f64, spread: f64) -> String {
    let base = along(tip, from, length);
    let side = ((base.1 - tip.1) * spread / length, (tip.0 - base.0) * spread / length);
    format!("{} L{} L{}", pair((base.0 + side.0, base.1 + side.1)), pair(tip), pair((base.0 - side.0, base.1 - side.1)))
}

pub fn escape(text: &str) -> String {
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
