//! What an atom can do, and doing it: matching, building, built-in rules, unifying and choosing.

mod apply;
mod arithmetic;
pub mod build;
mod choice;
pub mod comparison;
pub mod effects;
pub mod ending;
mod floats;
mod matching;
pub mod meter;
mod result;
pub mod step;
mod text;
pub mod unify;
mod walk;
