//! States as characters.

pub mod boxes;
pub mod framing;
pub mod glyphs;
pub mod plain;
