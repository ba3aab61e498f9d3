//! Exploring with partial-order reduction: the same final states, from far fewer orders.
//!
//! Where a state has an independent group of firings, only that group is followed. Such states form a chain. Each
//! chain must lead to a state that has all its firings followed, or a loop would put the others off for ever.
//!
//! Processes mostly bind variables and ask guards, so a first search presumes that the time of those does not matter.
//! It also gathers the `Risks` that it does. If there are any, a second search takes them in every order.

use petgraph::graph::NodeIndex;

use super::Watch;
use super::explore::{Explorer, Space};
use crate::engine::{End, Engine};
use crate::machine::{Hazards, Independence, Machine, Risks};

/// A chain this long lets the others have a turn, and again whenever it has doubled. It may never end.
const LONG_CHAIN: u64 = 1024;

/// The last state of a chain so far.
struct Tip {
    node: NodeIndex,
    machine: Machine,
    /// The first state of the chain, which names it.
    chain: NodeIndex,
    length: u64,
}

impl Tip {
    fn yields_turn(&self) -> bool {
        self.length >= LONG_CHAIN && self.length.is_power_of_two()
    }
}

/// What is known about each state.
#[derive(Clone, Copy)]
struct Mark {
    chain: NodeIndex,
    /// For the first state of a chain: the chain leads to a state that has all its firings followed.
    is_complete: bool,
}

struct Reducer<'a> {
    explorer: Explorer<'a, Tip>,
    marks: Vec<Mark>,
    presumes: bool,
    hazards: &'a Hazards,
    risks: Risks,
}

pub fn explore_reduced(start: &Machine, max_states: u64, labels: bool, watch: Watch) -> Space {
    let hazards = &Hazards::of(start);
    let mut search = |presumes| {
        let explorer = Explorer::new(max_states, labels, watch);
        let mut reducer = Reducer { explorer, marks: Vec::new(), presumes, hazards, risks: Risks::default() };
        let result = reducer.run(start);
        (reducer.explorer.into_space(result), reducer.risks)
    };
    let (first, risks) = search(true);
    let guards_matter = || {
        risks.hidden_binding
            || first.stopped.is_some()
            || first.cycles() > 0
            || (risks.lasting_work && first.deadlocks() > 0)
    };
    let is_in_doubt = risks.may_end_otherwise() || (risks.guard_work && guards_matter());
    if !is_in_doubt || start.is_functional() || matches!(first.stopped, Some(End::Interrupted)) {
        return first;
    }
    match search(false).0 {
        // What the first search found is real, though there may be more.
        Space { stopped: stopped @ Some(_), finals, .. } if finals.len() < first.finals.len() => {
            Space { stopped, ..first }
        }
        second => second,
    }
}

impl Reducer<'_> {
    fn run(&mut self, start: &Machine) -> Result<(), End> {
        if let (node, true) = self.explorer.reach(start, None)? {
            self.begin_chain(node, start.clone());
        }
        while let Some(mut tip) = self.explorer.frontier.pop() {
            while let Some(next) = self.extend(&tip)? {
                if next.yields_turn() {
                    self.put_off(next);
                    break;
                }
                tip = next;
            }
        }
        Ok(())
    }

    /// Follows enough of the firings at the tip. Gives the new tip, unless the chain is complete.
    fn extend(&mut self, tip: &Tip) -> Result<Option<Tip>, End> {
        let mut enabled = Independence::of(&tip.machine, self.hazards);
        self.risks.note_state(&mut enabled, self.hazards);
        enabled.groups.retain(|group| self.presumes || !group.is_presumed);
        // Work that goes before a choice is not repeated for each alternative. It must not starve the choice, though.
        enabled.groups.sort_by_key(|group| (group.firings.len() > 1) != tip.yields_turn());
        let mut is_dependent = vec![true; enabled.count_enabled()];
        enabled.groups.iter().for_each(|group| is_dependent[group.firings.clone()].fill(false));
        let dependent = (0..is_dependent.len()).filter(|&index| is_dependent[index]);
        if tip.yields_turn() {
            self.branch(tip, &enabled, dependent.clone())?;
        }
        for group in &enabled.groups {
            let (mut new, mut ends_run, mut is_complete) = (Vec::new(), false, false);
            for index in group.firings.clone() {
                let (node, is_open, machine) = self.fire(tip, &enabled, index)?;
                // A firing that ends the run disables all others, so they must be tried too, unless they can only
                // lead to the same `Fail`.
                let is_doomed = matches!(machine.end(), Some(End::Fail(_)))
                    && !self.hazards.can_stop_with_error()
                    && enabled.is_inevitable(index);
                ends_run |= machine.end().is_some() && !is_doomed;
                is_complete |= is_doomed || (!is_open && self.leads_on(node));
                new.extend(is_open.then_some((node, machine)));
            }
            let next = new.pop_if(|_| !ends_run);
            new.into_iter().for_each(|(node, machine)| self.begin_chain(node, machine));
            if let Some((node, machine)) = next {
                self.mark(node).chain = tip.chain;
                return Ok(Some(Tip { node, machine, chain: tip.chain, length: tip.length + 1 }));
            }
            if is_complete && !ends_run {
                self.mark(tip.chain).is_complete = true;
                return Ok(None);
            }
        }
        self.branch(tip, &enabled, dependent)?;
        self.mark(tip.chain).is_complete = true;
        Ok(None)
    }

    fn branch(&mut self, tip: &Tip, enabled: &Independence, firings: impl Iterator<Item = usize>) -> Result<(), End> {
        for index in firings {
            if let (node, true, machine) = self.fire(tip, enabled, index)? {
                self.begin_chain(node, machine);
            }
        }
        Ok(())
    }

    /// The state after a firing: its node, whether it is new and has firings to follow, and its machine.
    fn fire(&mut self, tip: &Tip, enabled: &Independence, index: usize) -> Result<(NodeIndex, bool, Machine), End> {
        let mut machine = tip.machine.clone();
        let (node, is_open) = self.explorer.fire(tip.node, &mut machine, index)?;
        self.risks.note_firing(enabled, index, &machine, self.hazards);
        Ok((node, is_open, machine))
    }

    fn begin_chain(&mut self, node: NodeIndex, machine: Machine) {
        self.mark(node).chain = node;
        self.put_off(Tip { node, machine, chain: node, length: 0 });
    }

    fn put_off(&mut self, tip: Tip) {
        let bytes = tip.machine.bytes();
        self.explorer.frontier.push(tip, bytes);
    }

    /// Whether a known state is in a complete chain.
    fn leads_on(&self, node: NodeIndex) -> bool {
        self.marks
            .get(node.index())
            .and_then(|mark| self.marks.get(mark.chain.index()))
            .is_some_and(|first| first.is_complete)
    }

    fn mark(&mut self, node: NodeIndex) -> &mut Mark {
        if self.marks.len() <= node.index() {
            self.marks.resize(node.index() + 1, Mark { chain: NodeIndex::end(), is_complete: false });
        }
        &mut self.marks[node.index()]
    }
}
