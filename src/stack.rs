//! Recursion that cannot overflow the stack.

/// The depth at which a view cuts a value short, where the stack cannot grow. Each element of a list is a level.
pub const DEEPEST_SHOWN: Option<usize> = if cfg!(target_family = "wasm") { Some(300) } else { None };

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
///
/// Long is not deep: a sum of 10,000 terms is within the nesting limit, but its tree is not flat.
pub fn grow<T>(level: impl FnOnce() -> T) -> T {
    with_room(256 << 10, level)
}

/// Does work that needs this many bytes of stack.
#[cfg(not(target_family = "wasm"))]
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(bytes, bytes + (4 << 20), work)
}

/// A browser's stack cannot grow. The playground catches the overflow, says so, and starts a new engine.
#[cfg(target_family = "wasm")]
pub fn with_room<T>(_bytes: usize, work: impl FnOnce() -> T) -> T {
    work()
}
