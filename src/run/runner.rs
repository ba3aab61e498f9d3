//! Running to the end, within `max-steps`.

use crate::engine::{End, Engine, Limit};

/// Told how far a long job has come, many times a second. It answers whether to go on.
pub type Watch<'a> = &'a mut dyn FnMut(u64) -> bool;

/// Steps between two looks at the outside: a fraction of a millisecond.
const STRIDE: u64 = 8192;

/// A run of exactly `max_steps` steps succeeds. `watch` sees the engine now and then, and answers
/// whether to go on.
pub fn run<E: Engine + ?Sized>(engine: &mut E, max_steps: u64, mut watch: impl FnMut(&mut E) -> bool) -> End {
    loop {
        if let Some(end) = engine.end() {
            return end.clone();
        }
        if engine.steps() >= max_steps {
            return End::Limit(Limit::Steps(max_steps));
        }
        if !watch(engine) {
            return End::Interrupted;
        }
        engine.advance(STRIDE.min(max_steps - engine.steps()));
    }
}
