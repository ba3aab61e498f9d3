//! What `explore` and `--all` share: telling states apart, and keeping a search within its limits.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;

use crate::engine::{End, Limit};

/// Past this many bytes of waiting states, the newest goes first, which keeps their number down.
const CROWDED: usize = 256 << 20;
const FULL: usize = 768 << 20;
/// A state counts once more for each this many bytes of its key, so that `max-states` bounds time too.
const KEY_UNIT: usize = 512;

/// Breadth first, so that the paths found are short.
pub(super) struct Frontier<T> {
    /// By 128 bits of hash: a collision is far less likely than a fault of the hardware.
    known: FxHashMap<(u64, u64), NodeIndex>,
    waiting: VecDeque<(T, usize)>,
    bytes: usize,
    spent: u64,
    max_states: u64,
}

impl<T> Frontier<T> {
    pub fn new(max_states: u64) -> Self {
        Self { known: FxHashMap::default(), waiting: VecDeque::new(), bytes: 0, spent: 0, max_states }
    }

    /// The node of the state with this key, and whether `add` had to make it. `extra` is its cost beyond
    /// its key.
    pub fn find(&mut self, key: &[u8], extra: u64, add: impl FnOnce() -> NodeIndex) -> Result<(NodeIndex, bool), End> {
        let hash = |salt: u8| {
            let mut hasher = DefaultHasher::new();
            (salt, key).hash(&mut hasher);
            hasher.finish()
        };
        let hash = (hash(0), hash(1));
        if let Some(&node) = self.known.get(&hash) {
            return Ok((node, false));
        }
        self.spent += 1 + (key.len() / KEY_UNIT) as u64 + extra;
        if self.spent > self.max_states || self.bytes > FULL {
            return Err(End::Limit(Limit::States(self.known.len() as u64)));
        }
        Ok((*self.known.entry(hash).or_insert_with(add), true))
    }

    pub fn push(&mut self, state: T, bytes: usize) {
        self.bytes += bytes;
        self.waiting.push_back((state, bytes));
    }

    pub fn pop(&mut self) -> Option<T> {
        let (state, bytes) = if self.bytes > CROWDED { self.waiting.pop_back() } else { self.waiting.pop_front() }?;
        self.bytes -= bytes;
        Some(state)
    }
}
