use std::cell::Cell;
use std::rc::Rc;

use proptest::prelude::*;

use super::*;
use crate::engine::{Firing, Id, Snapshot, Tally, Upcoming, Window};
use crate::view::layout::tests::seeded;

/// An engine whose state is a digest of all that was done to it, and which claims any size.
#[derive(Clone, Default)]
struct Digest {
    steps: u64,
    digest: u64,
    round_left: u64,
    bytes: usize,
    /// The firings of all copies together.
    work: Rc<Cell<u64>>,
}

impl Digest {
    fn mix(&mut self, word: u64) {
        self.digest = (self.digest ^ word).wrapping_mul(0x100_0000_01b3);
    }
}

impl Engine for Digest {
    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn end(&self) -> Option<&End> {
        None
    }

    fn advance(&mut self, steps: u64) {
        (0..steps).for_each(|_| self.mix(1));
        self.steps += steps;
        self.round_left = self.round_left.saturating_sub(steps);
        self.work.set(self.work.get() + steps);
    }

    fn advance_with(&mut self, steps: u64, _: &mut crate::engine::Ledger) {
        self.advance(steps);
    }

    fn size(&self) -> u64 {
        0
    }

    fn census(&self) -> Vec<crate::engine::Part> {
        Vec::new()
    }

    fn upcoming(&self) -> Option<Upcoming<'_>> {
        None
    }

    fn rule_names(&self) -> Vec<&str> {
        Vec::new()
    }

    fn is_running(&self, _: Id) -> bool {
        false
    }

    fn enabled(&self, _: usize, _: crate::engine::Notation) -> Vec<Firing> {
        Vec::new()
    }

    fn count_enabled(&self) -> usize {
        0
    }

    fn choose(&mut self, index: usize) {
        self.mix(2 + index as u64);
    }

    fn begin_round(&mut self) {
        self.mix(99);
        self.round_left = 3;
    }

    fn in_round(&self) -> bool {
        self.round_left > 0
    }

    fn snapshot(&self, _: &Window) -> Snapshot {
        unreachable!("a history takes no snapshots")
    }

    fn answer(&self) -> String {
        self.digest.to_string()
    }

    fn key(&self) -> Vec<u8> {
        Vec::new()
    }

    fn tally(&self) -> Tally {
        Tally::default()
    }

    fn bytes(&self) -> usize {
        self.bytes
    }

    fn used_seed(&self) -> bool {
        false
    }
}

fn history(bytes: usize, max_steps: u64) -> (History, Rc<Cell<u64>>) {
    let engine = Digest { bytes, ..Digest::default() };
    let work = engine.work.clone();
    (History::new(Box::new(engine), max_steps), work)
}

fn seek(history: &mut History, step: u64) {
    assert!(history.seek(step, &mut |_| true));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_step_is_the_state_that_the_choices_so_far_lead_to(
        moves in prop::collection::vec((prop_oneof![0..6u64, 0..60_000u64], prop::option::of(0..3usize)), 1..12),
    ) {
        let (mut history, _) = history(100, u64::MAX);
        let mut choices: Vec<(u64, usize)> = Vec::new();
        for (step, choice) in moves {
            // Idle time that is cut short, and then some that is not.
            history.prepare(&mut |reached| reached % 3 > 0);
            seek(&mut history, step + 1);
            history.prepare(&mut |_| step % 2 == 0);
            seek(&mut history, step);
            if let Some(index) = choice {
                history.choose(index);
                choices.retain(|choice| choice.0 <= step);
                choices.push((step, index));
            }
            let mut expected = Digest::default();
            for &(at, index) in choices.iter().filter(|choice| choice.0 <= step) {
                expected.advance(at - expected.steps);
                expected.choose(index);
            }
            expected.advance(step - expected.steps);
            let mut replay = history.replay();
            seek(&mut replay, step);
            prop_assert_eq!([history.engine().answer(), replay.engine().answer()], [expected.answer(), expected.answer()]);
        }
    }
}

#[test]
fn a_long_run_keeps_few_checkpoints_and_any_jump_is_short() {
    let (mut history, work) = history(1000, 10_000_000);
    seek(&mut history, u64::MAX);
    assert!(history.checkpoints.len() <= MOST_CHECKPOINTS);
    for step in [9_999_999, 5_000_000, 12_345, 7_654_321] {
        work.set(0);
        seek(&mut history, step);
        assert!(work.get() < 150_000, "{} firings to reach step {step}", work.get());
    }
}

#[test]
fn large_states_stay_within_the_budget() {
    for bytes in [BUDGET / 5, BUDGET + 1] {
        let (mut history, _) = history(bytes, 12_000_000);
        seek(&mut history, u64::MAX);
        assert_eq!(history.checkpoints.len(), BUDGET / bytes);
    }
}

#[test]
fn a_huge_state_gets_the_memory_of_the_checkpoints() {
    let (mut history, _) = history(1000, u64::MAX);
    seek(&mut history, 3 * INTERVAL);
    assert!(history.bytes() > 0);
    history.engine = Box::new(Digest { steps: history.step(), bytes: CROWDING + 1, ..Digest::default() });
    seek(&mut history, 5 * INTERVAL);
    assert_eq!(history.bytes(), 0);
}

#[test]
fn stepping_back_after_a_jump_replays_little() {
    let (mut history, work) = history(20 << 20, u64::MAX);
    seek(&mut history, 500_000);
    work.set(0);
    seek(&mut history, 499_999);
    assert!(work.get() < 25_000);
}

#[test]
fn idle_time_in_pieces_keeps_every_step_back_short() {
    let (mut history, work) = history(16 << 20, u64::MAX);
    // Short moves leave no checkpoint behind.
    (1..=100).for_each(|count| seek(&mut history, count * 4_000));
    for step in (380_000..400_000).rev().step_by(10) {
        let mut slices = 0;
        history.prepare(&mut |_| {
            slices += 1;
            slices < if step == 399_999 { 1_000 } else { 20 }
        });
        work.set(0);
        seek(&mut history, step);
        assert!(work.get() < 20_000, "{} firings to reach step {step}", work.get());
    }
}

#[test]
fn a_large_state_has_only_one_checkpoint_that_is_there_to_be_near() {
    let (mut history, _) = history(16 << 20, u64::MAX);
    for step in (1..=40).chain((20..40).rev()).map(|count| count * 10_000) {
        seek(&mut history, step);
        history.prepare(&mut |_| true);
        assert_eq!(history.checkpoints.len(), 1);
    }
}

#[test]
fn a_run_stops_at_max_steps_until_that_is_raised() {
    let (mut history, _) = history(1, 10);
    seek(&mut history, 99);
    assert!(matches!((history.step(), history.end()), (10, Some(End::Limit(Limit::Steps(10))))));
    history.set_max_steps(20);
    seek(&mut history, 15);
    assert!(matches!((history.step(), history.end()), (15, None)));
}

#[test]
fn a_round_is_one_move() {
    let (mut history, _) = history(1, u64::MAX);
    seek(&mut history, 2);
    history.fire_round(&mut |_| true);
    assert_eq!(history.step(), 5);
    assert_eq!([1, 2, 3].map(|moves| history.earlier(6, moves)), [5, 2, 1]);
    seek(&mut history, 1);
    assert_eq!([1, 2, 3].map(|moves| history.later(moves)), [2, 5, 6]);
}

#[test]
fn searches_go_both_ways_and_can_be_stopped() {
    let (mut history, _) = history(1, 5000);
    let mut is_round_number = |engine: &dyn Engine| engine.steps().is_multiple_of(1000);
    assert_eq!(history.find_later(&mut is_round_number, &mut |_| true), Search::Found(1000));
    for (count, expected) in [(1, Search::Found(3000)), (4, Search::Found(0)), (5, Search::Exhausted)] {
        seek(&mut history, 4000);
        assert_eq!(history.find_earlier(count, &mut is_round_number, &mut |_| true), expected);
    }
    assert_eq!(history.find_later(&mut |_| false, &mut |step| step < 4500), Search::Stopped);
    assert_eq!(history.find_later(&mut |_| false, &mut |_| true), Search::Exhausted);
}
