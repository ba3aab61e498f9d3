//! What the page shows of each side at its present state.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::loading::units;
use crate::engine::{Firing, Snapshot, TermText, Window};
use crate::source::Span;
use crate::stepper::Stepper;
use crate::stepper::session::side::Side;
use crate::view::document::window;
use crate::view::figures::shapes::Drawing;
use crate::view::layout::conjunctions;
use crate::view::layout::marks::all_cells;
use crate::view::page::lines::item;
use crate::view::page::shapes::{figure, rounded};
use crate::view::page::sources::around;
use crate::view::page::state::{DETAILS, describe, firing, heading, is_tangled};

const WIDTH: usize = DETAILS[0].2;
/// The most bytes of the derivation's markup, firings to choose from, and bytes of output.
const LINES: usize = 24_000;
const CHOICES: usize = 24;
const OUTPUT: usize = 4_000;

/// For each side, the bounds of its first figures. With those the picture keeps still.
#[derive(Default)]
pub struct Stage {
    width: f64,
    bounds: Vec<Value>,
}

impl Stage {
    pub fn sides(&mut self, stepper: &Stepper, request: &Value) -> Vec<Value> {
        let width = request["width"].as_f64().unwrap_or(0.0).clamp(200.0, 2_000.0);
        if self.width != width {
            let bounds = |state: &Snapshot| json!(Drawing::new(&joined(state), false, &[], width).bounds.map(rounded));
            let all =
                |side: &Side| side.preview.iter().filter(|state| suits(state, DETAILS[0].0)).map(bounds).collect();
            *self = Stage { width, bounds: stepper.sides.iter().map(all).collect() };
        }
        let show = |(side, stage): (&Side, &Value)| {
            let mut shown = show(side, stepper.subject.has_strategies(), width);
            shown["stage"] = stage.clone();
            shown
        };
        stepper.sides.iter().zip(&self.bounds).map(show).collect()
    }
}

fn show(side: &Side, has_strategies: bool, width: f64) -> Value {
    let engine = side.history.engine();
    let may_choose = side.enabled.is_some_and(|count| count > 1);
    let choices = if may_choose { engine.enabled(CHOICES, side.settings.notation) } else { Vec::new() };
    let drawing = Drawing::new(&joined(&pictured(side)), side.step() == 0, &choices, width);
    let choice = |(choice, shapes)| json!({"firing": firing(choice, WIDTH), "shapes": shapes});
    let (state, span) = describe(&side.state, has_strategies, WIDTH);
    let lines = latest_lines(side);
    let output = engine.output();
    json!({
        "heading": heading(has_strategies.then(|| side.settings.control())),
        "state": state,
        "pieces": pieces(&side.state.term.clone().cut(WIDTH), &choices),
        "figure": figure(&drawing),
        "fired": side.fired().map(|fired| firing(fired, WIDTH)),
        "choices": Vec::from_iter(choices.iter().zip(&drawing.choices).map(choice)),
        "hasAllLines": side.line_number().is_some_and(|number| number < lines.len()),
        "lines": lines,
        "source": span.map(excerpt),
        "output": output[output.ceil_char_boundary(output.len().saturating_sub(OUTPUT))..],
        "horizon": side.horizon(),
        "isSurveyed": side.sizes.survey.has_ended(),
    })
}

/// Up to the present one, as items of a list.
fn latest_lines(side: &Side) -> Vec<String> {
    let (mut items, mut bytes) = (Vec::new(), 0);
    for line in side.derived.iter().flat_map(|derived| derived.up_to(side.step()).rev()) {
        if bytes > LINES {
            break;
        }
        items.push(item(line, WIDTH));
        bytes += items.last().map_or(0, String::len);
    }
    items.reverse();
    items
}

fn suits(state: &Snapshot, atoms: usize) -> bool {
    all_cells(state).map(|cell| cell.atoms.len()).sum::<usize>() <= atoms && !is_tangled(state, atoms)
}

/// A figure has room for fewer atoms than a terminal, which can be panned.
pub fn window_for(cells: usize) -> Window {
    let (atoms, atom_width, _) = DETAILS[usize::from(cells > DETAILS[0].0)];
    window(atoms, atom_width, WIDTH)
}

/// The present state, with fewer atoms if it is tangled.
fn pictured(side: &Side) -> Cow<'_, Snapshot> {
    let most = side.usual_window().atoms;
    if !is_tangled(side.shown(), most) {
        return Cow::Borrowed(side.shown());
    }
    let within = |&(atoms, atom_width, width): &_| {
        let state = side.snapshot(window(atoms, atom_width, width));
        (!is_tangled(&state, atoms)).then_some(state)
    };
    DETAILS.iter().filter(|detail| detail.0 < most).find_map(within).map_or(Cow::Borrowed(side.shown()), Cow::Owned)
}

fn joined(state: &Snapshot) -> Cow<'_, Snapshot> {
    conjunctions::join(state).map_or(Cow::Borrowed(state), Cow::Owned)
}

/// The term in pieces, each with whether it is in the next redex, and with the innermost choice that it is part of.
fn pieces(term: &TermText, choices: &[Firing]) -> Vec<Value> {
    let place = |(index, choice): (usize, &Firing)| {
        Some((index, &term.parts.iter().find(|part| Some(&part.0) == choice.redex.first())?.1))
    };
    let places = Vec::from_iter(choices.iter().enumerate().filter_map(place));
    let ranges = places.iter().map(|place| place.1).chain(&term.redex);
    let mut cuts = Vec::from_iter(ranges.flat_map(|bytes| [bytes.start, bytes.end]).chain([0, term.text.len()]));
    cuts.sort_unstable();
    cuts.dedup();
    let piece = |ends: &[usize]| {
        let choice = places.iter().filter(|place| place.1.contains(&ends[0])).min_by_key(|place| place.1.len());
        let is_next = term.redex.as_ref().is_some_and(|redex| redex.contains(&ends[0]));
        json!([term.text[ends[0]..ends[1]], is_next, choice.map(|choice| choice.0)])
    };
    cuts.windows(2).map(piece).collect()
}

/// The lines around a place, and that place in the whole file.
fn excerpt(span: &Span) -> Value {
    let text = &span.source.text;
    let parts = crate::view::text::around(text, around(text, &span.bytes()), &span.bytes());
    json!({"name": span.source.name, "parts": parts, "place": units(span)})
}
