//! The REPL's session. A front end reads the entries and hands them over.

mod answers;
pub mod completion;
mod derivations;
pub mod entries;
mod equations;
pub mod examples;
pub mod loading;
mod practice;
mod profiles;
mod queries;
pub mod replay;
pub mod session;
mod system;
pub mod table;
#[cfg(test)]
mod tests;
pub mod transcript;
