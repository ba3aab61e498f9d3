//! Draws a session into a buffer of characters.

mod arrangement;
pub mod choices;
pub mod forecast;
pub mod graph_view;
mod heights;
pub mod help;
pub mod inspect;
pub mod overlay;
pub mod panes;
pub mod theme;

pub use arrangement::draw;
