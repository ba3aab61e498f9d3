//! Finding the matches of one rule in one membrane, by following its plan.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::found::Match;
use super::pieces::Content;
use crate::lmntal::arithmetic::compare;
use crate::lmntal::graph::{AtomRef, Graph, Membrane, MembraneRef, NONE, Port};
use crate::lmntal::label::{Class, Functor, Label};
use crate::lmntal::rules::guard::{Test, Type};
use crate::lmntal::rules::head::{self, Near, WireEnd};
use crate::lmntal::rules::plan::{Start, Step};
use crate::lmntal::rules::{Rule, RuleId, Rules};
use crate::stack::grow;

/// Matching is exponential at worst, and cannot be interrupted. This many tries take seconds.
pub const MOST_TRIES: u64 = 200_000_000;
const FAR: u64 = 16;

/// Where to look: a rule, its membrane, and an atom or membrane that the match must include.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Query {
    pub rule: RuleId,
    pub home: MembraneRef,
    pub start: Start,
    pub given: u32,
}

/// What searches leave behind.
#[derive(Clone, Default)]
pub struct Notes {
    pub found: Match,
    pub tries: u64,
    /// The atoms that a `ground` test looked at, each with the atom that it hangs on.
    pub watched: Vec<(AtomRef, AtomRef)>,
    /// Whether the outcome depends on all the links that cross some membrane.
    pub saw_crossings: bool,
    /// What took many tries to find.
    pub far_atoms: Vec<AtomRef>,
    pub far_membranes: Vec<MembraneRef>,
}

impl Notes {
    pub fn clear(&mut self) {
        self.watched.clear();
        self.saw_crossings = false;
        self.far_atoms.clear();
        self.far_membranes.clear();
    }
}

/// Shows each match to `accept` until it returns true, and says whether it did, or the tries ran out.
/// Membranes are stable unless `busy` lists them.
pub fn search(
    (graph, rules): (&Graph, &Rules),
    query: Query,
    busy: &FxHashSet<MembraneRef>,
    notes: &mut Notes,
    accept: &mut dyn FnMut(&Match) -> bool,
) -> bool {
    let (rule, found) = (rules.rule(query.rule), &mut notes.found);
    (found.rule, found.fault) = (query.rule, None);
    found.atoms.resize(rule.head.atoms.len() + rule.head.typed.len(), NONE);
    found.membranes.resize(rule.head.membranes.len(), NONE);
    found.membranes[0] = query.home;
    if found.values.len() < rule.guard.types.len() {
        found.values.resize(rule.guard.types.len(), Label::Int(0));
    }
    let (taken, entered) = (SmallVec::new(), SmallVec::new());
    Search { graph, rules, rule, given: query.given, busy, notes, taken, entered, accept }.run(rule.plan(query.start))
}

/// What can be told from a membrane's name and counts.
#[inline]
pub fn may_match(pattern: &head::MembranePattern, actual: &Membrane) -> bool {
    let is_exact = || actual.children == pattern.membranes && (actual.atoms == pattern.atoms || pattern.has_typed);
    (actual.name == pattern.name && actual.atoms >= pattern.atoms && actual.children >= pattern.membranes)
        && (pattern.rule_context.is_some() || actual.rules.is_empty())
        && (pattern.context.is_some() || is_exact())
}

struct Search<'a> {
    graph: &'a Graph,
    rules: &'a Rules,
    rule: &'a Rule,
    given: u32,
    busy: &'a FxHashSet<MembraneRef>,
    notes: &'a mut Notes,
    /// The atoms and membranes matched so far, since none may match twice.
    taken: SmallVec<[AtomRef; 16]>,
    entered: SmallVec<[MembraneRef; 8]>,
    accept: &'a mut dyn FnMut(&Match) -> bool,
}

impl Search<'_> {
    fn run(&mut self, mut steps: &[Step]) -> bool {
        let (graph, head) = (self.graph, &self.rule.head);
        while let [step, rest @ ..] = steps {
            let membranes = &self.notes.found.membranes;
            match *step {
                Step::FindAtom(index) => {
                    let pattern = &head.atoms[index];
                    let candidates = graph.atoms_with(membranes[pattern.membrane], pattern.label.functor());
                    let before = self.notes.tries;
                    let is_over = self.try_each(candidates, rest, |search, atom| search.take_atom(index, atom));
                    if is_over && self.notes.tries - before > FAR {
                        self.notes.far_atoms.push(self.notes.found.atoms[index]);
                    }
                    return is_over;
                }
                Step::FindMembrane(index) => {
                    let candidates = graph.children(membranes[head.membranes[index].parent]);
                    let before = self.notes.tries;
                    let is_over = self.try_each(candidates, rest, |search, membrane| search.enter(index, membrane));
                    if is_over && self.notes.tries - before > FAR {
                        self.notes.far_membranes.push(self.notes.found.membranes[index]);
                    }
                    return is_over;
                }
                Step::FindCrossing(wire) => {
                    let candidates = self.crossings(wire).into_iter();
                    return self.try_each(candidates, rest, |search, port| {
                        search.notes.found.crossings[wire] = port;
                        true
                    });
                }
                _ if self.check(step) => steps = rest,
                _ => return false,
            }
        }
        (self.accept)(&self.notes.found)
    }

    fn try_each<T>(
        &mut self,
        candidates: impl Iterator<Item = T>,
        rest: &[Step],
        take: impl Fn(&mut Self, T) -> bool,
    ) -> bool {
        let (taken, entered) = (self.taken.len(), self.entered.len());
        let each = || {
            for candidate in candidates {
                self.notes.tries += 1;
                if self.notes.tries > MOST_TRIES || (take(self, candidate) && self.run(rest)) {
                    return true;
                }
                self.taken.truncate(taken);
                self.entered.truncate(entered);
                self.notes.found.fault = None;
            }
            false
        };
        if rest.len() > 64 { grow(each) } else { each() }
    }

    fn check(&mut self, step: &Step) -> bool {
        let (graph, head, found) = (self.graph, &self.rule.head, &self.notes.found);
        let membrane_of = |atom: usize| graph.atom(found.atoms[atom]).membrane;
        let parent_of = |membrane: usize| graph.membrane(found.membranes[membrane]).parent;
        match *step {
            Step::GivenAtom(index) => graph.atom(self.given).is_live && self.take_atom(index, self.given),
            Step::GivenMembrane(index) => self.enter(index, self.given),
            Step::Follow { from, to } => {
                let peer = graph.peer(found.port(from));
                peer.index == to.port && self.take_atom(to.atom, peer.atom)
            }
            Step::IsLinked { from, to } => graph.peer(found.port(from)) == found.port(to),
            Step::MembraneOf(atom) => self.enter(head.atoms[atom].membrane, membrane_of(atom)),
            Step::IsInMembrane(atom) => membrane_of(atom) == found.membranes[head.atoms[atom].membrane],
            Step::ParentOf(membrane) => self.enter(head.membranes[membrane].parent, parent_of(membrane)),
            Step::IsInParent(membrane) => parent_of(membrane) == found.membranes[head.membranes[membrane].parent],
            Step::InOrder(first, second) => found.atoms[first] < found.atoms[second],
            Step::Unary(typed) => self.unary(typed),
            Step::Ground(typed) => self.ground(typed),
            Step::Test(test) => found.fault.is_some() || self.test(&self.rule.guard.tests[test]),
            Step::Crosses(wire) => self.crosses(wire),
            Step::Apart(ref ends) => {
                let port = |&end: &WireEnd| found.end(end, self.rule, graph);
                ends.iter().enumerate().all(|(at, end)| ends[..at].iter().all(|earlier| port(earlier) != port(end)))
            }
            Step::HoldsNoMore(membrane) => self.holds_no_more(membrane),
            Step::IsClosed(membrane) => {
                let content = Content::of_context(graph, self.rule, found, membrane);
                let is_closed = content.is_closed(graph, self.rule, found, membrane);
                self.notes.tries += content.atoms.len() as u64;
                self.notes.saw_crossings |= !is_closed;
                is_closed
            }
            Step::Uniq => found.fault.is_some() || found.first_time(graph, self.rule).is_some(),
            Step::FindAtom(_) | Step::FindMembrane(_) | Step::FindCrossing(_) => unreachable!("`run` takes these"),
        }
    }

    fn take_atom(&mut self, index: usize, atom: AtomRef) -> bool {
        let fits = self.graph.has_label(atom, &self.rule.head.atoms[index].label) && !self.taken.contains(&atom);
        if fits {
            self.taken.push(atom);
            self.notes.found.atoms[index] = atom;
        }
        fits
    }

    fn enter(&mut self, index: usize, membrane: MembraneRef) -> bool {
        if membrane == NONE || self.entered.contains(&membrane) {
            return false;
        }
        let pattern = &self.rule.head.membranes[index];
        self.entered.push(membrane);
        self.notes.found.membranes[index] = membrane;
        may_match(pattern, self.graph.membrane(membrane)) && !(pattern.is_stable && self.busy.contains(&membrane))
    }

    fn unary(&mut self, index: usize) -> bool {
        let (typed, found) = (&self.rule.head.typed[index], &mut self.notes.found);
        let atom = self.graph.peer(found.port(typed.roots[0])).atom;
        let actual = self.graph.atom(atom);
        let has_type = match self.rule.guard.types[index] {
            Type::Int => matches!(actual.functor, Functor::INT | Functor::BIG),
            Type::Float => actual.functor == Functor::FLOAT,
            Type::Text => actual.arity == 1 && self.rules.symbols[actual.functor].class == Class::Text,
            Type::Unary | Type::Ground => actual.arity == 1,
        };
        let fits = has_type && actual.membrane == found.membranes[typed.membrane] && !self.taken.contains(&atom);
        if fits {
            self.taken.push(atom);
            found.atoms[self.rule.head.atoms.len() + index] = atom;
            found.values[index] = self.graph.label(atom);
        }
        fits
    }

    /// Collects the atoms behind a context's roots. They must reach nothing else.
    fn ground(&mut self, index: usize) -> bool {
        let (graph, typed, found) = (self.graph, &self.rule.head.typed[index], &mut self.notes.found);
        let roots: SmallVec<[Port; 2]> = typed.roots.iter().map(|&root| found.port(root)).collect();
        let (mut atoms, mut seen, mut at) = (Vec::new(), FxHashSet::default(), 0);
        let mut admit = |atom: AtomRef, atoms: &mut Vec<AtomRef>| {
            let fits = graph.atom(atom).membrane == found.membranes[typed.membrane] && !self.taken.contains(&atom);
            atoms.extend((fits && seen.insert(atom)).then_some(atom));
            fits
        };
        let mut is_ground = roots.iter().all(|&root| admit(graph.peer(root).atom, &mut atoms));
        while is_ground && let Some(&atom) = atoms.get(at) {
            is_ground = graph.peers(atom).iter().all(|peer| roots.contains(peer) || admit(peer.atom, &mut atoms));
            at += 1;
        }
        self.notes.tries += atoms.len() as u64;
        self.notes.watched.extend(atoms.iter().map(|&atom| (atom, roots[0].atom)));
        found.grounds.resize(found.grounds.len().max(index + 1), Vec::new());
        found.grounds[index] = atoms;
        is_ground
    }

    fn test(&mut self, test: &Test) -> bool {
        self.notes.tries += 1;
        let found = &mut self.notes.found;
        let [left, right] = test.operands();
        match *test {
            Test::Compute { operation, into, .. } => {
                match operation.apply(found.value(left), found.value(right)) {
                    Ok(value) => {
                        self.notes.tries += if let Label::Big(big) = &value { big.bits() / 512 } else { 0 };
                        found.values[into] = value;
                    }
                    Err(fault) => found.fault = Some(fault),
                }
                true
            }
            Test::Compare { allowed, .. } => allowed.contains(&compare(found.value(left), found.value(right))),
            Test::Same { wanted, .. } if self.rule.guard.ground(left).or(self.rule.guard.ground(right)).is_some() => {
                let code = |operand| found.encode(std::slice::from_ref(operand), self.graph, self.rule, Vec::new());
                (code(left) == code(right)) == wanted
            }
            Test::Same { wanted, .. } => (found.value(left) == found.value(right)) == wanted,
        }
    }

    fn crosses(&self, index: usize) -> bool {
        let (wire, found) = (&self.rule.head.wires[index], &self.notes.found);
        let far = found.end(WireEnd { wire: index, is_far: true }, self.rule, self.graph).atom;
        let is_inside = |membrane: usize| self.graph.is_inside(far, found.membranes[membrane]);
        !wire.leaves.is_some_and(is_inside) && wire.enters.is_none_or(is_inside)
    }

    fn holds_no_more(&self, membrane: usize) -> bool {
        let (head, found) = (&self.rule.head, &self.notes.found);
        let size =
            |typed: usize| if self.rule.guard.types[typed] == Type::Ground { found.grounds[typed].len() } else { 1 };
        let typed: usize =
            (0..head.typed.len()).filter(|&typed| head.typed[typed].membrane == membrane).map(size).sum();
        self.graph.membrane(found.membranes[membrane]).atoms as usize == head.membranes[membrane].atoms as usize + typed
    }

    /// The inner ends of the links that leave the membrane where a wire starts, and may be its context's.
    fn crossings(&mut self, wire: usize) -> Vec<Port> {
        let (graph, head, found) = (self.graph, &self.rule.head, &mut self.notes.found);
        let Near::Context(index) = head.wires[wire].near else { return Vec::new() };
        found.crossings.resize(found.crossings.len().max(wire + 1), Port { atom: NONE, index: 0 });
        let membrane = found.membranes[index];
        let leads_to_context = |port: Port| {
            head.wires
                .iter()
                .any(|wire| wire.far != 0 && matches!(wire.near, Near::Port(slot) if found.port(slot) == port))
        };
        let inside = graph.with_descendants(vec![membrane]);
        let ports = inside
            .iter()
            .flat_map(|&inner| graph.atoms_in(inner))
            .flat_map(|atom| (0..graph.atom(atom).arity).map(move |index| Port { atom, index }));
        self.notes.saw_crossings = true;
        ports
            .inspect(|_| self.notes.tries += 1)
            .filter(|&port| !graph.is_inside(graph.peer(port).atom, membrane))
            .filter(|&port| !self.taken.contains(&port.atom) || leads_to_context(port))
            .collect()
    }
}
