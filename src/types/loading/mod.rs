//! What a program consists of: its files, their imports, and the entries at the prompt.

mod aside;
pub mod ccfl;
pub mod gaps;
mod haskell;
mod imports;
