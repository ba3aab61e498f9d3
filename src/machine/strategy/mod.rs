//! Each strategy with its control rules, and the order in which enabled firings go.

pub mod agenda;
mod by_name;
pub mod by_need;
pub mod by_value;
pub mod control;
mod demands;
pub mod descent;
pub mod order;
pub mod outermost;
mod stride;
mod unprotected;
