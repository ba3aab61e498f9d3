//! A snapshot laid out once, then drawn as boxes, SVG, TikZ, DOT or JSON.

pub mod boxes;
pub mod conjunctions;
pub mod derivation;
mod document;
pub mod dot;
pub mod ending;
mod figure;
pub mod framing;
pub mod geometry;
pub mod glyphs;
mod json;
pub mod layout;
pub mod marks;
pub mod page;
mod plain;
mod svg;
pub mod text;
mod tikz;
mod wrapping;

pub use document::{Document, Format, ends_too_soon};
