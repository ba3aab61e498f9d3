//! A firing in words.

pub mod explain;
pub mod lines;
