//! The calls that led to each atom, tail calls too. A replay keeps them, so a run that succeeds pays nothing.
//!
//! An atom belongs to the call whose right-hand side made it, whoever demands it later. A call is kept as its step, at
//! which another replay can read it back.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::names::{is_public, is_users, name_of};
use crate::compile::{FunctionId, Head, Root};
use crate::machine::fire::step::{Observer, Step};
use crate::machine::store::term::AtomId;
use crate::machine::{Fixed, Links, Machine};

/// The most functions in a chain. Beyond them, a call replaces its caller.
const DEEPEST: u32 = 48;
/// How many of the outermost calls of a recursion are kept.
const FIRST: usize = 3;

/// All calls of one function in a chain. A recursion is one link, so no chain grows with the steps.
#[derive(Clone)]
pub struct Link {
    function: FunctionId,
    pub is_users: bool,
    pub count: u64,
    /// The steps before the outermost calls, and before the innermost.
    first: [u64; FIRST],
    pub last: u64,
    depth: u32,
    caller: Chain,
}

type Chain = Option<Rc<Link>>;

impl Link {
    pub fn first(&self) -> &[u64] {
        &self.first[..self.count.min(FIRST as u64) as usize]
    }
}

fn links(chain: &Chain) -> impl Iterator<Item = &Rc<Link>> {
    std::iter::successors(chain.as_ref(), |link| link.caller.as_ref())
}

#[derive(Default)]
pub struct Trail {
    /// By the place of an atom: when it was born, and its chain.
    atoms: Vec<(u32, Chain)>,
    /// The chain of the last firing. An atom without one, such as a copy, gets that of the atom that demands it.
    current: Chain,
    /// Whether the calls of a function are links.
    is_named: FxHashMap<FunctionId, bool>,
}

impl Trail {
    fn of(&self, machine: &Machine, atom: AtomId) -> Chain {
        match self.atoms.get(atom.index()) {
            Some((born, chain)) if *born == machine.graph[atom].born => chain.clone(),
            _ if machine.graph[atom].born == 0 => None,
            _ => self.current.clone(),
        }
    }

    fn set(&mut self, machine: &Machine, atom: AtomId, chain: Chain) {
        if self.atoms.len() <= atom.index() {
            self.atoms.resize(machine.graph.atoms.len(), (0, None));
        }
        self.atoms[atom.index()] = (machine.graph[atom].born, chain);
    }

    fn enter(&mut self, function: FunctionId, is_users: bool, step: u64) {
        let mut link = Link { function, is_users, count: 0, first: [0; FIRST], last: step, depth: 0, caller: None };
        match links(&self.current).find(|link| link.function == function) {
            Some(earlier) => link = Link { last: step, ..Link::clone(earlier) },
            None => {
                link.caller = links(&self.current).find(|link| link.depth < DEEPEST).cloned();
                link.depth = link.caller.as_ref().map_or(0, |caller| caller.depth + 1);
            }
        }
        link.first.get_mut(link.count as usize).into_iter().for_each(|first| *first = step);
        link.count += 1;
        self.current = Some(Rc::new(link));
    }
}

impl Observer for Trail {
    fn before(&mut self, machine: &Machine, fixed: &Fixed, atom: AtomId, step: Step) {
        self.current = self.of(machine, atom);
        if let Step::Rule(id, _) | Step::Mismatch(id) = step {
            let function = &fixed.code[id];
            // The library's calls matter only after the last of the user's.
            if !function.in_prelude {
                let users = links(&self.current).find(|link| link.is_users).cloned();
                self.current = users;
            }
            if *self.is_named.entry(id).or_insert_with(|| is_users(function) || is_public(&fixed.code, function)) {
                self.enter(id, !function.in_prelude, machine.meter.steps());
            }
        }
        self.set(machine, atom, self.current.clone());
    }

    fn after(&mut self, machine: &Machine, fixed: &Fixed, links: &Links, atom: AtomId, step: Step) {
        let Step::Rule(function, index) = step else { return };
        let body = &fixed.code[function].rules[index.get()].body;
        for made in body.items.iter().filter_map(|item| links[item.link.index()].as_link()) {
            if machine.graph[made].born == machine.meter.steps() as u32 {
                self.set(machine, made, self.current.clone());
            }
        }
        // The atom has taken over the work that its rule gave as the result.
        if let Root::Value(operand) = body.root
            && machine.graph[atom].head != Head::Value
            && let Some(other) = operand.link().and_then(|link| links[link.index()].as_link())
        {
            self.set(machine, atom, self.of(machine, other));
        }
    }
}

impl Machine {
    /// Like `advance`, and keeps the trail.
    pub fn follow(&mut self, steps: u64, trail: &mut Trail) {
        self.meter.refuel(steps.max(1));
        self.with_links(|machine, fixed, links| machine.run_with(fixed, links, Machine::examine, trail));
    }

    /// The calls that led to the error, or else to the last firing, from the inside out.
    pub fn chain(&self, trail: &Trail) -> Vec<Link> {
        let chain = self.deferred_failure().map_or(trail.current.clone(), |atom| trail.of(self, atom));
        links(&chain).map(|link| Link::clone(link)).collect()
    }

    pub fn name_in(&self, link: &Link) -> String {
        name_of(&self.fixed.code, &self.fixed.code[link.function])
    }

    /// How often this run has called the function of a link, which may be from a replay.
    pub fn calls_of(&self, link: &Link) -> u64 {
        self.meter.firings_of(link.function)
    }

    /// The user's function that has been called most, and how often.
    pub fn busiest(&self) -> Option<(String, u64)> {
        let code = &self.fixed.code;
        let users = (0..code.functions.len() as u32).map(FunctionId).filter(|&id| is_users(&code[id]));
        let busiest = users.max_by_key(|&id| self.meter.firings_of(id))?;
        Some((name_of(code, &code[busiest]), self.meter.firings_of(busiest)))
    }

    /// The call that fires next, with its arguments.
    pub fn next_call(&self) -> String {
        self.quote_call(self.next.atom)
    }
}
