//! A state as a snapshot, an expression, an answer or a key. Nothing here changes it.

pub mod answer;
pub mod explain;
mod key;
mod notation;
pub mod outline;
mod picture;
mod quotation;
mod readback;
mod reasons;
mod snapshot;
mod vicinity;
pub mod work_names;
