//! A snapshot laid out once, then drawn.
