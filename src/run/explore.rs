//! The graph of all states, under every order and every choice.

use std::rc::Rc;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Watch;
use super::frontier::Frontier;
use crate::engine::{End, Engine, Window};

/// About the most characters in the label of a state.
const LABEL: usize = 120;
/// A waiting state keeps no engine, but shares that of the state this many firings before it.
const REPLAYED: usize = 4;

pub struct Space {
    /// The first node is the start. Two states have one edge at most, which holds an index into `rules`.
    pub graph: DiGraph<State, u32>,
    pub rules: Vec<Rc<str>>,
    pub finals: Vec<Final>,
    /// Why the search stopped early. Then all of this is partial.
    pub stopped: Option<End>,
}

pub struct State {
    /// Its expression, if labels were asked for.
    pub label: Box<str>,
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

/// Builds a `Space`. `T` is a state whose firings are still to be followed.
pub(super) struct Explorer<'a, T> {
    pub space: Space,
    pub frontier: Frontier<T>,
    /// The state that was last left, and where its edges lead so far.
    targets: (NodeIndex, FxHashSet<NodeIndex>),
    rule_numbers: FxHashMap<Rc<str>, u32>,
    labels: bool,
    watch: Watch<'a>,
}

pub fn explore(start: &dyn Engine, max_states: u64, labels: bool, watch: Watch) -> Space {
    let mut explorer = Explorer::new(max_states, labels, watch);
    let result = explorer.follow_all(start);
    explorer.into_space(result)
}

type Visited = (NodeIndex, Rc<dyn Engine>);

impl Explorer<'_, (NodeIndex, Visited)> {
    fn follow_all(&mut self, start: &dyn Engine) -> Result<(), End> {
        if let (first, true) = self.reach(start, None)? {
            self.frontier.push((first, (first, start.duplicate().into())), start.bytes());
        }
        let mut trail = Vec::new();
        while let Some((from, earlier)) = self.frontier.pop() {
            trail = self.replay(earlier, from, &trail);
            let (engine, shared) = (&trail[trail.len() - 1].1, &trail[trail.len().saturating_sub(REPLAYED)]);
            for index in 0..engine.count_explored() {
                let mut next = engine.duplicate();
                if let (to, true) = self.fire(from, &mut *next, index)? {
                    self.frontier.push((to, shared.clone()), next.bytes());
                }
            }
        }
        Ok(())
    }

    /// The states from an earlier one up to `state`. Most of them are `known` from the way to the last state.
    fn replay(&self, earlier: Visited, state: NodeIndex, known: &[Visited]) -> Vec<Visited> {
        let (mut way, mut at) = (Vec::new(), state);
        while let Some((before, index)) = self.space.graph[at].origin.filter(|_| at != earlier.0) {
            way.push((std::mem::replace(&mut at, before), index));
        }
        let mut trail = vec![earlier];
        for (state, index) in way.into_iter().rev() {
            trail.push(known.iter().find(|visited| visited.0 == state).cloned().unwrap_or_else(|| {
                let mut next = trail[trail.len() - 1].1.duplicate();
                next.choose(index as usize);
                next.advance(1);
                (state, next.into())
            }));
        }
        trail
    }
}

impl<'a, T> Explorer<'a, T> {
    pub fn new(max_states: u64, labels: bool, watch: Watch<'a>) -> Self {
        let space = Space { graph: DiGraph::new(), rules: Vec::new(), finals: Vec::new(), stopped: None };
        let (targets, rule_numbers) = Default::default();
        Self { space, frontier: Frontier::new(max_states), targets, rule_numbers, labels, watch }
    }

    pub fn into_space(self, result: Result<(), End>) -> Space {
        Space { stopped: result.err().or(self.space.stopped), ..self.space }
    }

    /// Takes an enabled firing in a copy of the state `from`, and adds its edge. Gives what `reach` does.
    pub fn fire(&mut self, from: NodeIndex, engine: &mut dyn Engine, index: usize) -> Result<(NodeIndex, bool), End> {
        if !(self.watch)(self.space.graph.node_count() as u64) {
            return Err(End::Interrupted);
        }
        engine.choose(index);
        let rule = self.rule_number(engine.upcoming().map_or("", |firing| firing.rule));
        engine.advance(1);
        let (to, is_open) = self.reach(engine, Some((from, index as u32)))?;
        if self.targets.0 != from {
            self.targets = (from, FxHashSet::default());
        }
        if self.targets.1.insert(to) {
            self.space.graph.add_edge(from, to, rule);
        }
        Ok((to, is_open))
    }

    /// The node of a state, and whether it is new and has firings to follow.
    pub fn reach(&mut self, engine: &dyn Engine, origin: Option<(NodeIndex, u32)>) -> Result<(NodeIndex, bool), End> {
        let add = || {
            let label = if self.labels { engine.snapshot(&Window::term_only(LABEL)).term.text } else { String::new() };
            self.space.graph.add_node(State { label: label.into(), origin })
        };
        let (state, is_new) = self.frontier.find(&engine.key(), 0, add)?;
        match engine.end().filter(|_| is_new) {
            Some(end @ End::Limit(_)) => self.space.stopped = Some(end.clone()),
            Some(end) => self.space.finals.push(Final { state, answer: engine.answer(), end: end.clone() }),
            None => {}
        }
        Ok((state, is_new && engine.end().is_none()))
    }

    fn rule_number(&mut self, name: &str) -> u32 {
        self.rule_numbers.get(name).copied().unwrap_or_else(|| {
            let (name, number) = (Rc::<str>::from(name), self.space.rules.len() as u32);
            self.space.rules.push(name.clone());
            self.rule_numbers.insert(name, number);
            number
        })
    }
}
