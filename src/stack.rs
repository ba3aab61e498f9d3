//! Recursion that cannot overflow the stack.

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
///
/// Long is not deep: a sum of 10,000 terms is within the nesting limit, but its tree is not flat.
pub fn grow<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, level)
}
