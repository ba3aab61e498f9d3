//! The shapes of a run's figures. Most stay from one state to the next, so each is kept once.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::embedded;
use crate::view::figures::shapes::{Align, Drawing, Fill, Font, Outline, Shape};
use crate::view::figures::svg;

#[derive(Default)]
pub struct Shapes {
    /// The index of each, by its JSON.
    known: FxHashMap<String, usize>,
    listed: Vec<String>,
}

/// The shapes of one state, before it is decided to keep them.
pub struct Placed {
    pub indices: Vec<usize>,
    new: Vec<String>,
}

impl Placed {
    /// What they add to the table.
    pub fn bytes(&self) -> usize {
        self.new.iter().map(|shape| shape.len() + 1).sum()
    }
}

impl Shapes {
    pub fn place(&self, drawing: &Drawing) -> Placed {
        let mut new = Vec::new();
        let index = |shape| {
            let shape = embedded(&shape);
            self.known.get(&shape).copied().unwrap_or_else(|| {
                new.push(shape);
                self.listed.len() + new.len() - 1
            })
        };
        Placed { indices: encoded(drawing).map(index).collect(), new }
    }

    pub fn keep(&mut self, placed: Placed) {
        self.known.extend(placed.new.iter().cloned().zip(self.listed.len()..));
        self.listed.extend(placed.new);
    }

    pub fn json(&self) -> String {
        format!("[{}]", self.listed.join(","))
    }
}

fn encoded(drawing: &Drawing) -> impl Iterator<Item = Value> {
    drawing.shapes.iter().enumerate().map(|(index, shape)| encode(shape, drawing.redex.contains(&index)))
}

/// A drawing by itself, with no table.
pub fn figure(drawing: &Drawing) -> Value {
    json!({"bounds": drawing.bounds.map(rounded), "shapes": Vec::from_iter(encoded(drawing))})
}

pub fn rounded(length: f64) -> Value {
    let tenths = (length * 10.0).round();
    if tenths % 10.0 == 0.0 { json!(tenths as i64 / 10) } else { json!(tenths / 10.0) }
}

/// Its kind, its classes in the style sheet, and its measures.
fn encode(shape: &Shape, is_redex: bool) -> Value {
    let classes = |own: [&str; 2]| {
        own.into_iter()
            .chain(is_redex.then_some("next"))
            .filter(|class| !class.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    match shape {
        Shape::Membrane { outline: Outline { centre, radii, rounding }, fill, is_dashed } => {
            let fill = match fill {
                Fill::White => "",
                Fill::Light => "lifted",
                Fill::Dark => "active",
            };
            let kind = [json!("m"), classes([fill, if *is_dashed { "folded" } else { "" }]).into()];
            let measures = [centre.0, centre.1, radii.0, radii.1].into_iter().chain(*rounding).map(rounded);
            kind.into_iter().chain(measures).collect()
        }
        Shape::Label { at: (x, y), text, align, font } => {
            let font = match font {
                Font::Normal => "",
                Font::Small => "small",
                Font::Italic => "note",
            };
            let align = match align {
                Align::Start => "start",
                Align::Middle => "",
                Align::End => "end",
            };
            json!(["t", classes([font, align]), rounded(*x), rounded(svg::baseline(*y)), text])
        }
        Shape::Link { points, directed } => json!(["p", "", svg::link(points, *directed).replace(".0", "")]),
        Shape::Curve { points, pen } => {
            json!(["p", pen.map_or(String::new(), |pen| format!("pen pen-{}", pen % 4)), svg::link(points, false)])
        }
        Shape::Step { from, to } => json!(["p", "", svg::link(&[*from, *to], true)]),
    }
}
