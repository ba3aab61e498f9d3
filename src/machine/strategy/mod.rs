//! Each strategy with its control rules, and the order in which enabled firings go.

pub mod agenda;
mod by_name;
mod by_need;
mod by_value;
pub mod order;
mod outermost;
mod unprotected;
