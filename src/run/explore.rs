//! The graph of all states, under every order and every choice.

use std::rc::Rc;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::Watch;
use super::frontier::Frontier;
use crate::engine::{End, Engine, Window};

/// About the most characters in the label of a state.
const LABEL: usize = 120;

pub struct Space {
    /// The first node is the start. Two states have one edge at most, named after a rule.
    pub graph: DiGraph<State, Rc<str>>,
    pub finals: Vec<Final>,
    /// Why the search stopped early. Then all of this is partial.
    pub stopped: Option<End>,
}

pub struct State {
    /// Its expression, if labels were asked for.
    pub label: String,
    /// The state that it was found from, and the position of the firing among those enabled there.
    origin: Option<(NodeIndex, u32)>,
}

/// A state in which nothing can fire.
pub struct Final {
    pub state: NodeIndex,
    pub answer: String,
    pub end: End,
}

impl Space {
    /// The firings to `choose`, one a step, to come from the start to `state`.
    pub fn path(&self, state: NodeIndex) -> Vec<usize> {
        let origins = std::iter::successors(self.graph[state].origin, |origin| self.graph[origin.0].origin);
        let mut path: Vec<_> = origins.map(|origin| origin.1 as usize).collect();
        path.reverse();
        path
    }

    /// How many final states are suspended.
    pub fn deadlocks(&self) -> usize {
        self.finals.iter().filter(|state| matches!(state.end, End::Suspended(_))).count()
    }

    /// How many sets of states lead back to themselves.
    pub fn cycles(&self) -> usize {
        let components = petgraph::algo::kosaraju_scc(&self.graph);
        components.iter().filter(|states| states.len() > 1 || self.graph.contains_edge(states[0], states[0])).count()
    }
}

struct Explorer {
    space: Space,
    frontier: Frontier<(NodeIndex, Box<dyn Engine>)>,
    rule_names: FxHashSet<Rc<str>>,
    labels: bool,
}

pub fn explore(start: &dyn Engine, max_states: u64, labels: bool, watch: Watch) -> Space {
    let space = Space { graph: DiGraph::new(), finals: Vec::new(), stopped: None };
    let mut explorer =
        Explorer { space, frontier: Frontier::new(max_states), rule_names: FxHashSet::default(), labels };
    let result = explorer.run(start, watch);
    Space { stopped: result.err().or(explorer.space.stopped), ..explorer.space }
}

impl Explorer {
    fn run(&mut self, start: &dyn Engine, watch: Watch) -> Result<(), End> {
        self.reach(start.duplicate(), None)?;
        while let Some((from, engine)) = self.frontier.pop() {
            let mut targets = FxHashSet::default();
            for index in 0..engine.count_enabled() {
                if !watch(self.space.graph.node_count() as u64) {
                    return Err(End::Interrupted);
                }
                let mut next = engine.duplicate();
                next.choose(index);
                let rule = self.rule_name(next.upcoming().map_or("", |firing| firing.rule));
                next.advance(1);
                let to = self.reach(next, Some((from, index as u32)))?;
                if targets.insert(to) {
                    self.space.graph.add_edge(from, to, rule);
                }
            }
        }
        Ok(())
    }

    fn reach(&mut self, engine: Box<dyn Engine>, origin: Option<(NodeIndex, u32)>) -> Result<NodeIndex, End> {
        let add = || {
            let window = Window { atoms: 1, atom_width: 1, term_width: LABEL, ..Window::whole() };
            let label = if self.labels { engine.snapshot(&window).term.text } else { String::new() };
            self.space.graph.add_node(State { label, origin })
        };
        let (state, is_new) = self.frontier.find(&engine.key(), 0, add)?;
        match engine.end() {
            _ if !is_new => {}
            Some(end @ End::Limit(_)) => self.space.stopped = Some(end.clone()),
            Some(end) => self.space.finals.push(Final { state, answer: engine.answer(), end: end.clone() }),
            None => {
                let bytes = engine.bytes();
                self.frontier.push((state, engine), bytes);
            }
        }
        Ok(state)
    }

    fn rule_name(&mut self, name: &str) -> Rc<str> {
        self.rule_names.get(name).cloned().unwrap_or_else(|| {
            let name: Rc<str> = name.into();
            self.rule_names.insert(name.clone());
            name
        })
    }
}
