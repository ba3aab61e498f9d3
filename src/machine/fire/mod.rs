//! What an atom can do, and doing it: matching, building, built-in rules, unifying and choosing.

mod apply;
mod arithmetic;
mod build;
mod choice;
pub mod comparison;
mod ending;
mod matching;
mod result;
pub mod step;
pub mod unify;
pub mod walk;
