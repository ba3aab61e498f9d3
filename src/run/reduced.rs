//! Exploring with partial-order reduction: the same final states, from far fewer orders.
//!
//! Where a state has an independent group of firings, only that group is followed. Such states form a chain. Each
//! chain must lead to a state that has all its firings followed, or a loop would put the others off for ever.
//!
//! Bindings are what processes do most, so a first search takes them to be independent too. That loses nothing unless
//! a run fails, or a binding wakes a guard whose work matters. The search shows whether either can be, and is then
//! repeated with bindings in every order.

use petgraph::graph::NodeIndex;

use super::Watch;
use super::explore::{Explorer, Space};
use crate::engine::{End, Engine};
use crate::machine::{Independence, Machine, Risks};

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
    bindings_go_first: bool,
    risks: Risks,
}

pub fn explore_reduced(start: &Machine, max_states: u64, labels: bool, watch: Watch) -> Space {
    let mut search = |bindings_go_first| {
        let explorer = Explorer::new(max_states, labels, watch);
        let mut reducer = Reducer { explorer, marks: Vec::new(), bindings_go_first, risks: Risks::default() };
        let result = reducer.run(start);
        (reducer.explorer.into_space(result), reducer.risks)
    };
    let (space, risks) = search(true);
    // By name and by need, the work that a guard has done stays, and shows in a deadlock.
    let guards_matter = || {
        risks.hidden_binding
            || space.stopped.is_some()
            || space.cycles() > 0
            || (start.is_lazy() && space.deadlocks() > 0)
    };
    let is_in_doubt = has_failed(&space) || (risks.guard_work && guards_matter());
    if !is_in_doubt || matches!(space.stopped, Some(End::Interrupted)) {
        return space;
    }
    drop(space);
    search(false).0
}

/// Another order of bindings might have reached another error first.
fn has_failed(space: &Space) -> bool {
    space.finals.iter().any(|state| matches!(state.end, End::Fail(_) | End::Error(_)))
}

impl Reducer<'_> {
    fn run(&mut self, start: &Machine) -> Result<(), End> {
        if let (node, true) = self.explorer.reach(start, None)? {
            self.begin_chain(node, start.clone());
        }
        while let Some(mut tip) = self.explorer.frontier.pop() {
            while let Some(next) = self.extend(tip)? {
                if next.length >= LONG_CHAIN && next.length.is_power_of_two() {
                    self.put_off(next);
                    break;
                }
                tip = next;
            }
        }
        Ok(())
    }

    /// Follows enough of the firings at the tip. Gives the new tip, unless the chain is complete.
    fn extend(&mut self, tip: Tip) -> Result<Option<Tip>, End> {
        let Independence { enabled, mut groups, risks } = tip.machine.independence();
        self.risks.guard_work |= risks.guard_work;
        self.risks.hidden_binding |= risks.hidden_binding;
        groups.retain(|group| self.bindings_go_first || !group.binds);
        let mut is_dependent = vec![true; enabled];
        groups.iter().for_each(|group| is_dependent[group.firings.clone()].fill(false));
        let dependent = (0..enabled).filter(|&index| is_dependent[index]);
        if tip.length >= LONG_CHAIN && tip.length.is_power_of_two() {
            self.branch(&tip, dependent.clone())?;
        }
        for group in groups {
            let (mut new, mut ends_run, mut joins_complete_chain) = (Vec::new(), false, false);
            for index in group.firings {
                let mut machine = tip.machine.clone();
                let (node, is_open) = self.explorer.fire(tip.node, &mut machine, index)?;
                ends_run |= machine.end().is_some();
                joins_complete_chain |= !is_open && self.leads_on(node);
                new.extend(is_open.then_some((node, machine)));
            }
            // A firing that ends the run disables all others, so they must be tried too.
            let next = new.pop_if(|_| !ends_run);
            new.into_iter().for_each(|(node, machine)| self.begin_chain(node, machine));
            if let Some((node, machine)) = next {
                self.mark(node).chain = tip.chain;
                return Ok(Some(Tip { node, machine, chain: tip.chain, length: tip.length + 1 }));
            }
            if joins_complete_chain && !ends_run {
                self.mark(tip.chain).is_complete = true;
                return Ok(None);
            }
        }
        self.branch(&tip, dependent)?;
        self.mark(tip.chain).is_complete = true;
        Ok(None)
    }

    fn branch(&mut self, tip: &Tip, firings: impl Iterator<Item = usize>) -> Result<(), End> {
        for index in firings {
            let mut machine = tip.machine.clone();
            if let (node, true) = self.explorer.fire(tip.node, &mut machine, index)? {
                self.begin_chain(node, machine);
            }
        }
        Ok(())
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
