//! Finding the matches of one rule in one membrane, by following its plan.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::found::Match;
use super::pieces::Content;
use crate::lmntal::graph::{AtomRef, Graph, Membrane, MembraneRef, NONE, Port};
use crate::lmntal::label::Label;
use crate::lmntal::rules::guard::Type;
use crate::lmntal::rules::head::{self, Near, WireEnd};
use crate::lmntal::rules::plan::{Start, Step};
use crate::lmntal::rules::{Rule, RuleId, Rules};
use crate::stack::grow;

/// Matching is exponential at worst, and cannot be interrupted. This many tries take seconds.
pub const MOST_TRIES: u64 = 200_000_000;
/// An atom or membrane that takes more tries than this to find goes into `far_atoms` or `far_membranes`.
const FAR: u64 = 16;

/// Where to look: a rule, its membrane, and an atom or membrane that the match must include.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Query {
    pub rule: RuleId,
    pub home: MembraneRef,
    pub start: Start,
    pub given: u32,
}

/// The match that a search found, its cost, and what the agenda should know about it.
#[derive(Clone, Default)]
pub struct Notes {
    pub found: Match,
    pub tries: u64,
    /// What a guard looked at beyond the head, each with the atom of the head that leads to it.
    pub watched: Vec<(Watched, AtomRef)>,
    /// Whether the outcome depends on a whole membrane, so that any firing may change it.
    pub is_volatile: bool,
    /// The matched atoms and membranes that took many tries to find. Later searches start from them.
    pub far_atoms: Vec<AtomRef>,
    pub far_membranes: Vec<MembraneRef>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Watched {
    Atom(AtomRef),
    /// The number of ends of the hyperlink at this place.
    Hyperlink(u32),
}

impl Notes {
    pub fn clear(&mut self) {
        self.watched.clear();
        self.is_volatile = false;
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
    let (rule, (taken, entered)) = (rules.rule(query.rule), Default::default());
    notes.found.rule = query.rule;
    Search { graph, rules, rule, given: query.given, busy, notes, taken, entered, pinned: None, accept }
        .start(query.home, query.start)
}

/// Whether a membrane's name and counts allow it to match the pattern.
#[inline]
pub fn may_match(pattern: &head::MembranePattern, actual: &Membrane) -> bool {
    let is_exact = || actual.children == pattern.membranes && (actual.atoms == pattern.atoms || pattern.has_typed);
    (actual.name == pattern.name && actual.atoms >= pattern.atoms && actual.children >= pattern.membranes)
        && (pattern.rule_context.is_some() || actual.rules.is_empty())
        && (pattern.context.is_some() || is_exact())
}

pub(super) struct Search<'a> {
    pub graph: &'a Graph,
    pub rules: &'a Rules,
    pub rule: &'a Rule,
    given: u32,
    busy: &'a FxHashSet<MembraneRef>,
    pub notes: &'a mut Notes,
    /// The atoms and membranes matched so far, since none may match twice.
    pub taken: SmallVec<[AtomRef; 16]>,
    entered: SmallVec<[MembraneRef; 8]>,
    /// In a negative condition: the atoms and membranes that the rule's own head has matched.
    pinned: Option<(&'a [AtomRef], &'a [MembraneRef])>,
    accept: &'a mut dyn FnMut(&Match) -> bool,
}

impl Search<'_> {
    fn start(&mut self, home: MembraneRef, start: Start) -> bool {
        let (rule, found) = (self.rule, &mut self.notes.found);
        found.fault = None;
        found.atoms.resize(rule.head.atoms.len() + rule.head.typed.len(), NONE);
        found.membranes.resize(rule.head.membranes.len(), NONE);
        found.membranes[0] = home;
        if found.values.len() < rule.guard.types.len() {
            found.values.resize(rule.guard.types.len(), Label::Int(0));
        }
        self.run(rule.plan(start))
    }

    fn run(&mut self, mut steps: &[Step]) -> bool {
        let (graph, head) = (self.graph, &self.rule.head);
        while let [step, rest @ ..] = steps {
            let membranes = &self.notes.found.membranes;
            match *step {
                Step::FindAtom(index) => return self.find_atom(index, rest),
                Step::FindSharer { typed, to, has_membrane } => {
                    let most = if has_membrane { graph.count(head.atoms[to.atom].label.functor()) } else { usize::MAX };
                    let ends =
                        graph.hyperlink(&self.notes.found.values[typed]).map_or(&[][..], |hyperlink| &hyperlink.ends);
                    if has_membrane && (ends.is_empty() || ends.len() > most) {
                        return self.find_atom(to.atom, rest);
                    }
                    return self.try_each(ends.iter().map(|&end| graph.peers(end)[0]), rest, |search, port| {
                        port.index == to.port && search.take_atom(to.atom, port.atom)
                    });
                }
                Step::FindMembrane(index) => {
                    let parent = membranes[head.membranes[index].parent];
                    if let Some(&pinned) = self.pinned.and_then(|pinned| pinned.1.get(index)) {
                        return self.enter(index, pinned) && self.run(rest);
                    }
                    let before = self.notes.tries;
                    let is_over =
                        self.try_each(graph.children(parent), rest, |search, membrane| search.enter(index, membrane));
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

    fn find_atom(&mut self, index: usize, rest: &[Step]) -> bool {
        if let Some(&pinned) = self.pinned.and_then(|pinned| pinned.0.get(index)) {
            return self.take_atom(index, pinned) && self.run(rest);
        }
        let (graph, pattern, before) = (self.graph, &self.rule.head.atoms[index], self.notes.tries);
        let candidates = graph.atoms_with(self.notes.found.membranes[pattern.membrane], pattern.label.functor());
        let is_over = self.try_each(candidates, rest, |search, atom| search.take_atom(index, atom));
        if is_over && self.notes.tries - before > FAR {
            self.notes.far_atoms.push(self.notes.found.atoms[index]);
        }
        is_over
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
            Step::Follow { from, to, has_membrane } => {
                let peer = graph.peer(found.port(from));
                peer.index == to.port
                    && (!has_membrane
                        || graph.atom(peer.atom).membrane == found.membranes[head.atoms[to.atom].membrane])
                    && self.take_atom(to.atom, peer.atom)
            }
            Step::IsLinked { from, to } => graph.peer(found.port(from)) == found.port(to),
            Step::MembraneOf(atom) => self.enter(head.atoms[atom].membrane, membrane_of(atom)),
            Step::IsInMembrane(atom) => membrane_of(atom) == found.membranes[head.atoms[atom].membrane],
            Step::ParentOf(membrane) => self.enter(head.membranes[membrane].parent, parent_of(membrane)),
            Step::IsInParent(membrane) => parent_of(membrane) == found.membranes[head.membranes[membrane].parent],
            Step::InOrder(first, second) => self.pinned.is_some() || found.atoms[first] < found.atoms[second],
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
                self.notes.is_volatile |= !is_closed;
                is_closed
            }
            Step::Lacks(negative) => self.lacks(&self.rule.guard.negatives[negative]),
            Step::Uniq => found.fault.is_some() || found.first_time(graph, self.rule).is_some(),
            Step::FindAtom(_) | Step::FindSharer { .. } | Step::FindMembrane(_) | Step::FindCrossing(_) => {
                unreachable!("`run` takes these")
            }
        }
    }

    #[inline(always)]
    fn take_atom(&mut self, index: usize, atom: AtomRef) -> bool {
        let fits = self.graph.has_label(atom, &self.rule.head.atoms[index].label)
            && self.is_untaken(atom)
            && self.pinned.is_none_or(|pinned| pinned.0.get(index).is_none_or(|&only| only == atom));
        if fits {
            self.taken.push(atom);
            self.notes.found.atoms[index] = atom;
        }
        fits
    }

    /// `contains` is made for long slices, and is slower here.
    #[allow(clippy::manual_contains)]
    #[inline(always)]
    pub fn is_untaken(&self, atom: AtomRef) -> bool {
        !self.taken.iter().any(|&taken| taken == atom)
    }

    fn enter(&mut self, index: usize, membrane: MembraneRef) -> bool {
        let is_other = self.pinned.is_some_and(|pinned| pinned.1.get(index).is_some_and(|&only| only != membrane));
        if membrane == NONE || is_other || self.entered.contains(&membrane) {
            return false;
        }
        let pattern = &self.rule.head.membranes[index];
        self.entered.push(membrane);
        self.notes.found.membranes[index] = membrane;
        may_match(pattern, self.graph.membrane(membrane)) && !(pattern.is_stable && self.busy.contains(&membrane))
    }

    /// Whether the match so far cannot be extended to one of `forbidden`.
    fn lacks(&mut self, forbidden: &Rule) -> bool {
        let Search { graph, rules, busy, .. } = *self;
        let (found, (taken, entered)) = (&self.notes.found, Default::default());
        let pinned = Some((&found.atoms[..self.rule.head.atoms.len()], &found.membranes[..]));
        let (mut notes, accept) = (Notes { tries: self.notes.tries, ..Notes::default() }, &mut |_: &Match| true);
        let is_there = Search {
            graph,
            rules,
            rule: forbidden,
            given: NONE,
            busy,
            notes: &mut notes,
            taken,
            entered,
            pinned,
            accept,
        }
        .start(found.membranes[0], Start::Anywhere);
        self.notes.tries = notes.tries;
        self.notes.is_volatile |= is_there;
        // A search that ran out of tries must end the outer one too.
        !is_there || notes.tries > MOST_TRIES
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
        let ports = inside.iter().flat_map(|&inner| graph.atoms_in(inner)).flat_map(|atom| graph.ports(atom));
        self.notes.is_volatile = true;
        ports
            .inspect(|_| self.notes.tries += 1)
            .filter(|&port| !graph.is_inside(graph.peer(port).atom, membrane))
            .filter(|&port| !self.taken.contains(&port.atom) || leads_to_context(port))
            .collect()
    }
}
