//! What an atom can do, and doing it: matching, building, built-in rules, unifying and choosing.

mod apply;
pub mod arithmetic;
pub mod arrays;
mod bits;
pub mod build;
mod choice;
pub mod comparison;
pub mod effects;
pub mod ending;
pub mod exceptions;
mod files;
mod floats;
mod matching;
pub mod meter;
mod references;
mod result;
pub mod step;
pub mod testing;
mod text;
pub mod unify;
mod walk;
