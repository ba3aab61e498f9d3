//! What a program consists of: its files, their imports, and the entries at the prompt.

pub mod aside;
pub mod ccfl;
mod haskell;
mod imports;
