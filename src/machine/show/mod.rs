//! A state as a snapshot, an expression, an answer or a key. Nothing here changes it.

pub mod answer;
pub mod explain;
mod key;
mod notation;
pub mod outline;
mod picture;
mod readback;
mod snapshot;
mod vicinity;
