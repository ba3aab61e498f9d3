//! A firing in words.

pub mod explain;
mod guards;
mod lines;
