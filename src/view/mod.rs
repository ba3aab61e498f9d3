//! A snapshot laid out once, then drawn as boxes, SVG, TikZ, DOT or JSON.

pub mod costs;
pub mod derivation;
pub mod document;
pub mod ending;
pub mod figures;
mod json;
mod latex;
pub mod layout;
pub mod page;
pub mod terminal;
pub mod text;
mod wrapping;

pub use document::{Document, Format, ends_too_soon};
