//! A snapshot laid out once, then drawn as boxes, SVG, TikZ, DOT or JSON.

pub mod boxes;
pub mod dot;
mod figure;
pub mod framing;
pub mod geometry;
pub mod glyphs;
mod json;
pub mod layout;
pub mod marks;
mod steps;
mod svg;
pub mod text;
mod tikz;
mod trace;
mod transcript;

pub use steps::Steps;
pub use trace::{Format, Playback, Trace, write_playback};
