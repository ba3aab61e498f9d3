//! What a program consists of: its files, their imports, and the entries at the prompt.

mod aside;
mod ccfl;
pub mod gaps;
mod haskell;
mod imports;
mod introduced;

use super::Program;
use crate::source::Diagnostic;
use crate::tree::Name;

pub struct Loaded {
    pub program: Program,
    pub warnings: Vec<Diagnostic>,
    /// The user's functions and types that the new declarations took the place of.
    pub replaced: Vec<Name>,
}
