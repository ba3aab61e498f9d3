//! Text to tree, with spans.

pub mod fixity;
