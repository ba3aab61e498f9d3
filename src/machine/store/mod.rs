//! Atoms, values and freeing them.

pub mod collect;
mod counting;
pub mod edges;
pub mod graph;
pub mod heap;
mod slab;
pub mod term;
