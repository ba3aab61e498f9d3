//! Noticing that a run has come back to an earlier state, by Brent's method.

use crate::engine::Engine;
use crate::machine::Machine;

/// The step of the first state that is kept. In a shorter run, making its key would not pay.
const FIRST_MARK: u64 = 64;
/// About the steps of one turn of a few processes.
const MOST_MOVES: u32 = 16;
/// A key takes about as long as one step for each this many of its bytes. Keys get a quarter of the time at most.
const BYTES_A_STEP: u64 = 4;

/// Keeps one state, and holds later ones against it. It keeps a new one whenever the steps have doubled.
pub(super) struct LoopFinder {
    steps: u64,
    next_mark: u64,
    /// The fingerprint and the key of the state that is kept.
    mark: Option<(u64, Vec<u8>)>,
    /// The steps that have not yet paid for a key.
    credit: u64,
    /// How often the mark may still move on by a step, because other states have its fingerprint.
    moves: u32,
    must_move: bool,
}

impl LoopFinder {
    pub fn new(machine: &Machine) -> Self {
        Self {
            steps: 0,
            next_mark: FIRST_MARK.max(machine.bytes() as u64 / 32),
            mark: None,
            credit: 0,
            moves: 0,
            must_move: false,
        }
    }

    /// To be called at each step of a run in the default order, as long as nothing is drawn.
    pub fn has_come_back(&mut self, machine: &Machine) -> bool {
        self.steps += 1;
        self.credit += 1;
        if self.steps >= self.next_mark || std::mem::take(&mut self.must_move) {
            let key = machine.key_with_order();
            if self.steps >= self.next_mark {
                (self.next_mark, self.moves) = ((2 * self.steps).max(self.steps + cost(&key)), MOST_MOVES);
            }
            self.mark = Some((machine.fingerprint(), key));
            return false;
        }
        match &self.mark {
            Some((fingerprint, key)) if self.credit >= cost(key) && machine.fingerprint() == *fingerprint => {
                let present = machine.key_with_order();
                self.credit = self.credit.saturating_sub(cost(&present).max(cost(key)));
                self.must_move = self.moves > 0;
                self.moves = self.moves.saturating_sub(1);
                present == *key
            }
            _ => false,
        }
    }
}

fn cost(key: &[u8]) -> u64 {
    4 * (16 + key.len() as u64 / BYTES_A_STEP)
}
