//! From keys, the mouse and typed commands to what the session does.

pub mod command;
pub mod dispatch;
pub mod event;
pub mod keys;
pub mod prompt;
pub mod question;
