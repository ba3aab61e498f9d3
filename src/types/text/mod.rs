//! Types, names and modules, described to the user.

mod browse;
pub mod describe;
mod kinds;
