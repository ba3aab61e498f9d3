//! A state as a snapshot, an expression, an answer or a key. Nothing here changes it.

mod key;
pub mod likeness;
pub mod pictures;
pub mod reasons;
mod snapshot;
pub mod terms;
