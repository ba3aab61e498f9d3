//! States as figures in the paper's style.

pub mod dot;
pub mod shapes;
pub mod svg;
pub mod tikz;
