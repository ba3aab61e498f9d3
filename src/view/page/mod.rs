//! One web page that steps through a run, or through two side by side.
//!
//! The derivation and the source are in the markup, so they show without a script. The script only displays the
//! states that `recording` holds.

pub mod lines;
mod recording;
pub mod shapes;
pub mod sources;
pub mod state;

use serde_json::Value;

use super::figures::svg::escape;
use super::text;
pub use recording::Recording;

/// The most bytes of a page.
const MOST_BYTES: usize = 1_000_000;
/// Of those, the ones for the markup, the style, the script, the title and the first figures.
const FRAME_BYTES: usize = 70_000;

pub fn page(title: &str, runs: Vec<Recording>) -> String {
    let title = cut(title, 300);
    let runs: String = runs.into_iter().map(Recording::section).collect();
    let style = concat!(include_str!("viewer.css"), include_str!("page.css"));
    // The two modules become one, so that the page needs no other file.
    let own = include_str!("page.js").split_inclusive('\n').filter(|line| !line.starts_with("import "));
    let script = &String::from_iter([include_str!("viewer.js")].into_iter().chain(own));
    let controls = include_str!("controls.html");
    fill(
        include_str!("page.html"),
        &[("title", &escape(&title)), ("style", style), ("controls", controls), ("runs", &runs), ("script", script)],
    )
}

fn cut(sentence: &str, width: usize) -> String {
    text::cut(&text::printable(sentence, false), width, false)
}

/// Puts a text at each `{{name}}`. What is put in is not searched again.
fn fill(template: &str, parts: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut filled = pieces.next().unwrap_or_default().to_string();
    for (name, rest) in pieces.filter_map(|piece| piece.split_once("}}")) {
        filled.extend(parts.iter().filter(|part| part.0 == name).map(|part| part.1).chain([rest]));
    }
    filled
}

/// JSON that cannot end the element around it, or open a comment there.
fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}
