//! Every outcome of the guards' choices, with its exact probability.
//!
//! The states at which a choice is made form a Markov chain. Equal states are merged, so a choice that
//! can come back to itself is a cycle, and has an exact answer too.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Watch;
use super::frontier::Frontier;
use super::loops::LoopFinder;
use crate::engine::{End, Engine, Limit, Order, Settings};
use crate::machine::Machine;
use crate::types::{Program, Query};

/// A state counts once more for each this many choices before it: its probability has as many digits.
const DEPTH_UNIT: u64 = 32;

pub struct Outcomes {
    /// The most likely first.
    pub outcomes: Vec<Outcome>,
    /// The probability of choosing or looping for ever.
    pub endless: BigRational,
    /// Why the search stopped early, and the probability of all that it did not reach.
    pub stopped: Option<(End, BigRational)>,
    /// Whether a choice was made while one of its guards was undecided.
    pub has_race: bool,
}

pub struct Outcome {
    pub answer: String,
    pub end: End,
    pub probability: BigRational,
}

enum Stop {
    /// With this many alternatives, each an edge once it is followed.
    Choice(usize),
    Final(String, End),
}

struct Chain<'a> {
    graph: DiGraph<Stop, ()>,
    frontier: Frontier<(NodeIndex, Machine, u64)>,
    /// `max-steps` is for all paths together.
    steps: u64,
    max_steps: u64,
    has_race: bool,
    watch: Watch<'a>,
}

pub fn outcomes(program: &Program, query: &Query, settings: &Settings, watch: Watch) -> Outcomes {
    let start = Machine::new(program, query, &Settings { order: Order::Default, ..*settings });
    let mut chain = Chain {
        graph: DiGraph::new(),
        frontier: Frontier::new(settings.max_states),
        steps: 0,
        max_steps: settings.max_steps,
        has_race: false,
        watch,
    };
    let mut stopped = chain.build(start).err();
    let Chain { graph, watch, has_race, .. } = chain;
    let mut flow = Flow {
        graph: &graph,
        mass: FxHashMap::from_iter([(NodeIndex::new(0), BigRational::one())]),
        endless: BigRational::zero(),
    };
    // A later component is nearer to the start.
    for component in petgraph::algo::kosaraju_scc(&graph).iter().rev() {
        if matches!(graph[component[0]], Stop::Choice(_)) && !flow.pass_through(component, watch) {
            stopped = Some(End::Interrupted);
            break;
        }
    }
    let mut outcomes: Vec<_> = graph
        .node_indices()
        .filter_map(|node| match &graph[node] {
            Stop::Final(answer, end) => {
                Some(Outcome { answer: answer.clone(), end: end.clone(), probability: flow.mass.remove(&node)? })
            }
            Stop::Choice(_) => None,
        })
        .collect();
    outcomes.sort_by(|a, b| {
        b.probability.cmp(&a.probability).then_with(|| (a.answer.len(), &a.answer).cmp(&(b.answer.len(), &b.answer)))
    });
    let unknown =
        || outcomes.iter().fold(BigRational::one() - &flow.endless, |rest, outcome| rest - &outcome.probability);
    Outcomes { stopped: stopped.map(|end| (end, unknown())), outcomes, endless: flow.endless, has_race }
}

impl Chain<'_> {
    fn build(&mut self, start: Machine) -> Result<(), End> {
        self.reach(start, 0)?;
        while let Some((from, mut machine, depth)) = self.frontier.pop() {
            let alternatives = machine.alternatives().entailed;
            for (mut next, index) in std::iter::repeat_n(machine, alternatives.len()).zip(alternatives) {
                next.take_alternative(index);
                self.step(&mut next)?;
                let to = self.reach(next, depth + 1)?;
                self.graph.add_edge(from, to, ());
            }
        }
        Ok(())
    }

    fn step(&mut self, machine: &mut Machine) -> Result<(), End> {
        if self.steps >= self.max_steps {
            return Err(End::Limit(Limit::Steps(self.max_steps)));
        }
        if self.steps.is_multiple_of(256) && !(self.watch)(self.graph.node_count() as u64) {
            return Err(End::Interrupted);
        }
        self.steps += 1;
        machine.advance(1);
        Ok(())
    }

    /// The state that stands for all loops without a choice. It leads only to itself.
    fn endless(&mut self) -> Result<NodeIndex, End> {
        let (node, is_new) = self.frontier.find(&[], 0, || self.graph.add_node(Stop::Choice(1)))?;
        if is_new {
            self.graph.add_edge(node, node, ());
        }
        Ok(node)
    }

    /// Runs on to the next choice, to the end, or into a loop.
    fn reach(&mut self, mut machine: Machine, depth: u64) -> Result<NodeIndex, End> {
        let mut loops = LoopFinder::new(&machine);
        while machine.end().is_none() {
            let asked = machine.alternatives();
            self.has_race |= !asked.awaited.is_empty();
            if asked.entailed.len() > 1 {
                break;
            }
            if loops.has_come_back(&machine) {
                return self.endless();
            }
            self.step(&mut machine)?;
        }
        let (key, state) = match machine.end() {
            Some(end @ End::Limit(_)) => return Err(end.clone()),
            Some(end) => {
                let answer = machine.answer();
                (answer.clone().into_bytes(), Stop::Final(answer, end.clone()))
            }
            None => (machine.key_with_order(), Stop::Choice(machine.alternatives().entailed.len())),
        };
        let (node, is_new) = self.frontier.find(&key, depth / DEPTH_UNIT, || self.graph.add_node(state))?;
        if is_new && machine.end().is_none() {
            let bytes = machine.bytes();
            self.frontier.push((node, machine, depth), bytes);
        }
        Ok(node)
    }
}

/// Where a state leads, and how likely.
type Exits = BTreeMap<NodeIndex, BigRational>;

/// Probability on its way from the start to the final states.
struct Flow<'a> {
    graph: &'a DiGraph<Stop, ()>,
    mass: FxHashMap<NodeIndex, BigRational>,
    endless: BigRational,
}

impl Flow<'_> {
    fn exits(&self, node: NodeIndex) -> Exits {
        let Stop::Choice(alternatives) = self.graph[node] else { return Exits::new() };
        let share = BigRational::new(1.into(), alternatives.into());
        let mut exits = Exits::new();
        self.graph.neighbors(node).for_each(|to| *exits.entry(to).or_default() += &share);
        exits
    }

    /// Takes the states of a component away one by one, and joins the ways in to the ways out. Gives
    /// whether it got to the end.
    fn pass_through(&mut self, component: &[NodeIndex], watch: Watch) -> bool {
        let mut exits: FxHashMap<_, _> = component.iter().map(|&node| (node, self.exits(node))).collect();
        let mut entries: FxHashMap<NodeIndex, FxHashSet<NodeIndex>> = FxHashMap::default();
        for (&from, to) in exits
            .iter()
            .filter(|_| component.len() > 1)
            .flat_map(|(from, exits)| exits.keys().map(move |&to| (from, to)))
        {
            entries.entry(to).or_default().insert(from);
        }
        for node in component {
            let mut own = exits.remove(node).unwrap_or_default();
            let mass = self.mass.remove(node).unwrap_or_default();
            match own.remove(node).map(|stays| BigRational::one() - stays) {
                Some(leaves) if leaves.is_zero() => self.endless += &mass,
                Some(leaves) => own.values_mut().for_each(|probability| *probability /= &leaves),
                None => {}
            }
            own.iter().for_each(|(&to, probability)| *self.mass.entry(to).or_default() += &mass * probability);
            for from in entries.remove(node).unwrap_or_default() {
                if !watch(self.graph.node_count() as u64) {
                    return false;
                }
                let Some(theirs) = exits.get_mut(&from) else { continue };
                let through = theirs.remove(node).unwrap_or_default();
                for (&to, probability) in &own {
                    *theirs.entry(to).or_default() += &through * probability;
                    entries.entry(to).or_default().insert(from);
                }
            }
        }
        true
    }
}
