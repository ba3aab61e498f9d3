//! Where to look for the next firing.
//!
//! A seed is an atom or membrane from which a rule has yet to be tried, and every enabled match includes
//! one. What a firing touches is sown as new seeds. A seed is dropped once a search from it has failed.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::fire::Changes;
use super::search::{Notes, Query, Watched, may_match, search};
use crate::lmntal::graph::{AtomRef, Graph, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::rules::index::{Change, Hop, Needs, Trigger};
use crate::lmntal::rules::plan::Start;
use crate::lmntal::rules::{Reach, Rule, RuleId, Rules};

type Seed = (Start, u32);

/// The last seed of this many rules is remembered during a firing, since most are sown several times in a row.
const RECENT: usize = 8;

#[derive(Clone)]
struct Pending {
    rule: RuleId,
    /// The newest is tried first.
    seeds: SmallVec<[Seed; 2]>,
    /// At this many, repeated seeds are weeded out.
    crowded: u32,
}

#[derive(Clone, Default)]
struct Work {
    pending: Vec<Pending>,
    is_queued: bool,
}

#[derive(Clone, Default)]
pub struct Agenda {
    /// By membrane.
    work: Vec<Work>,
    /// The membranes that have work, by their depth.
    levels: Vec<Vec<MembraneRef>>,
    /// The levels from this one on are empty.
    depth: usize,
    /// A change deep inside a term can make it ground. So when a watched thing changes, these atoms are sown again.
    watchers: FxHashMap<Watched, SmallVec<[AtomRef; 2]>>,
    /// Searches that failed for a reason that any firing may remove.
    parked: FxHashSet<Query>,
    /// The membrane and the place in its work where `find` last succeeded.
    last: Option<(MembraneRef, usize)>,
    /// Whether any membrane may hold zerostep rules.
    pub has_instant: bool,
    /// The membranes in which those may have a match, with their depths.
    urgent: BTreeSet<(usize, MembraneRef)>,
}

impl Agenda {
    /// Sows what a firing has changed, and returns how many things that was.
    pub fn notice(&mut self, graph: &mut Graph, rules: &Rules, changes: &mut Changes) -> u64 {
        self.work.resize_with(graph.extent().1, Work::default);
        self.drop_spent_seed(graph, rules);
        for at in 0..changes.membranes.len() {
            let (membrane, Change::GivenRules) = changes.membranes[at] else { continue };
            let wanted =
                graph.functors_in(membrane).filter(|functor| !rules.index.atoms[functor.0 as usize].is_empty());
            let atoms: SmallVec<[_; 16]> = wanted.flat_map(|functor| graph.atoms_with(membrane, functor)).collect();
            atoms.into_iter().for_each(|atom| graph.touch(atom));
            changes.note(Change::Replaced, graph.children(membrane));
            rules.index.headless.iter().for_each(|trigger| self.sow(graph, rules, trigger, membrane, NONE));
        }
        if !self.parked.is_empty() {
            for query in std::mem::take(&mut self.parked).into_iter().filter(|query| graph.membrane_is_live(query.home))
            {
                self.add(graph, query);
            }
        }
        changes.membranes.sort_unstable_by_key(|&(membrane, change)| (graph.membrane(membrane).id, Reverse(change)));
        changes.membranes.dedup_by_key(|(membrane, _)| *membrane);
        // The greatest change is sown last, and so tried first.
        changes.membranes.sort_by_key(|&(_, change)| Reverse(change));
        let mut count = changes.membranes.len() as u64;
        while let Some((membrane, change)) = changes.membranes.pop() {
            self.sow_membrane(graph, rules, membrane, change);
        }
        while let Some(place) = graph.pop_resized() {
            self.wake(graph, Watched::Hyperlink(place));
        }
        let mut recent = [(RuleId::MAX, Start::Anywhere, NONE); RECENT];
        while let Some(atom) = graph.pop_touched() {
            count += 1;
            self.sow_atom(graph, rules, atom, &mut recent);
            self.wake(graph, Watched::Atom(atom));
        }
        count
    }

    #[inline]
    fn wake(&mut self, graph: &mut Graph, watched: Watched) {
        if !self.watchers.is_empty() {
            self.watchers.remove(&watched).into_iter().flatten().for_each(|owner| graph.touch(owner));
        }
    }

    /// Drops the seed that the last firing used up. Its rule is now tried last, so such seeds would pile up.
    fn drop_spent_seed(&mut self, graph: &Graph, rules: &Rules) {
        let Some((home, at)) = self.last.take() else { return };
        let all = &mut self.work[home as usize].pending;
        if let Some(&(Start::Atom(index), atom)) = all[at].seeds.last()
            && !(graph.atom(atom).is_live
                && graph.has_label(atom, &rules.rule(all[at].rule).head.atoms[usize::from(index)].label))
        {
            all[at].seeds.pop();
            if all[at].seeds.is_empty() {
                all.swap_remove(at);
            }
        }
    }

    fn sow_atom(&mut self, graph: &Graph, rules: &Rules, atom: AtomRef, recent: &mut [(RuleId, Start, u32); RECENT]) {
        let arrive = |peer: Port, hop: &Hop| {
            (peer.index == hop.arrival && graph.atom(peer.atom).functor == hop.functor).then_some(peer.atom)
        };
        let peers = graph.peers(atom);
        for trigger in &rules.index.atoms[graph.atom(atom).functor.0 as usize] {
            let start = match &*trigger.path {
                [] => Some(atom),
                [first, later @ ..] => arrive(peers[first.port as usize], first).and_then(|next| {
                    later.iter().try_fold(next, |atom, hop| arrive(graph.peer(Port { atom, index: hop.port }), hop))
                }),
            };
            let Some(atom) = start else { continue };
            let seed = (trigger.rule, trigger.start, atom);
            if std::mem::replace(&mut recent[trigger.rule as usize % RECENT], seed) == seed {
                continue;
            }
            let membrane = graph.atom(atom).membrane;
            let is_worth_it = match trigger.needs {
                Needs::Peer(index, ref label) => graph.has_label(graph.peer(Port { atom, index }).atom, label),
                Needs::Sibling(functor) => graph.atoms_with(membrane, functor).next().is_some(),
                Needs::Nothing | Needs::Change(_) => true,
            };
            if is_worth_it {
                self.sow(graph, rules, trigger, membrane, atom);
            }
        }
    }

    fn sow_membrane(&mut self, graph: &Graph, rules: &Rules, membrane: MembraneRef, change: Change) {
        if graph.membrane(membrane).parent == NONE {
            return;
        }
        let keyed = graph.functors_in(membrane).map(|functor| &rules.index.membranes[functor.0 as usize]);
        for trigger in keyed.chain([&rules.index.any_membrane]).flatten() {
            if matches!(trigger.needs, Needs::Change(least) if least <= change) {
                self.sow(graph, rules, trigger, membrane, membrane);
            }
        }
    }

    fn sow(&mut self, graph: &Graph, rules: &Rules, trigger: &Trigger, membrane: MembraneRef, given: u32) {
        let (rule, mut index, mut home) = (rules.rule(trigger.rule), trigger.membrane, membrane);
        while index != 0 {
            let (pattern, actual) = (&rule.head.membranes[index], graph.membrane(home));
            if actual.parent == NONE || !may_match(pattern, actual) {
                return;
            }
            (index, home) = (pattern.parent, actual.parent);
        }
        if holds(graph, home, rule) && rule.head.functors.iter().all(|&functor| graph.count(functor) > 0) {
            self.add(graph, Query { rule: trigger.rule, home, start: trigger.start, given });
        }
    }

    fn add(&mut self, graph: &Graph, Query { rule, home, start, given }: Query) {
        let all = &mut self.work[home as usize].pending;
        let at = all.iter().rposition(|pending| pending.rule == rule).unwrap_or_else(|| {
            all.push(Pending { rule, seeds: SmallVec::new(), crowded: 64 });
            all.len() - 1
        });
        let pending = &mut all[at];
        if pending.seeds.last() != Some(&(start, given)) {
            pending.seeds.push((start, given));
        }
        if pending.seeds.len() >= pending.crowded as usize {
            let mut seen = FxHashSet::default();
            pending.seeds.reverse();
            pending.seeds.retain(|seed| seen.insert(*seed));
            pending.seeds.reverse();
            pending.crowded = pending.crowded.max(4 * pending.seeds.len() as u32);
        }
        self.enqueue(graph, home);
        if self.has_instant {
            self.urge(graph, home);
        }
    }

    fn enqueue(&mut self, graph: &Graph, membrane: MembraneRef) {
        if !std::mem::replace(&mut self.work[membrane as usize].is_queued, true) {
            let level = graph.outwards(membrane).count() - 1;
            self.depth = self.depth.max(level + 1);
            self.levels.resize_with(self.levels.len().max(self.depth), Vec::new);
            self.levels[level].push(membrane);
        }
    }

    /// Queues the membranes anew by depth. A firing that the user chose may have moved or removed some.
    pub fn reorder(&mut self, graph: &Graph) {
        let queued: Vec<MembraneRef> = self.levels[..self.depth].iter_mut().flat_map(std::mem::take).collect();
        for membrane in queued {
            self.work[membrane as usize].is_queued = false;
            if graph.membrane_is_live(membrane) {
                self.enqueue(graph, membrane);
            }
        }
    }

    /// Finds a match, in the deepest membrane that has one, of the rule that has the lowest rank there.
    /// All deeper membranes are stable by then.
    pub fn find(&mut self, graph: &Graph, rules: &Rules, rank: impl Fn(RuleId) -> u64, notes: &mut Notes) -> bool {
        while let Some(level) = self.depth.checked_sub(1) {
            let Some(&home) = self.levels[level].last() else {
                self.depth = level;
                continue;
            };
            let pending = &self.work[home as usize].pending;
            match (0..pending.len()).min_by_key(|&at| (rank(pending[at].rule), pending[at].rule)) {
                Some(at) if self.try_seeds(graph, rules, home, at, notes) => {
                    self.last = Some((home, at));
                    return true;
                }
                Some(at) => drop(self.work[home as usize].pending.swap_remove(at)),
                None => {
                    self.work[home as usize].is_queued = false;
                    self.levels[level].pop();
                }
            }
        }
        false
    }

    #[cold]
    fn urge(&mut self, graph: &Graph, home: MembraneRef) {
        if graph.membrane(home).rules.iter().any(|held| held.is_instant) {
            self.urgent.insert((graph.outwards(home).count(), home));
        }
    }

    pub fn is_urgent(&self) -> bool {
        !self.urgent.is_empty()
    }

    /// Finds a match of the first zerostep rule that has one, in the deepest membrane. Other rules may still apply
    /// further in, so it leaves out those that ask for a stable membrane. Their membranes stay urgent.
    pub fn find_instant(&mut self, graph: &Graph, rules: &Rules, notes: &mut Notes) -> bool {
        let mut waiting = Vec::new();
        while let Some(&(depth, home)) = self.urgent.last() {
            let instant = self.work[home as usize].pending.iter().enumerate().filter_map(|(at, pending)| {
                let rule = rules.rule(pending.rule);
                let needs_stable = rule.head.membranes.iter().any(|membrane| membrane.is_stable);
                is_instant(graph, home, rule).then_some((needs_stable, pending.rule, at))
            });
            match instant.min() {
                Some((false, _, at)) if self.try_seeds(graph, rules, home, at, notes) => {
                    self.last = Some((home, at));
                    break;
                }
                Some((false, _, at)) => drop(self.work[home as usize].pending.swap_remove(at)),
                left => {
                    self.urgent.pop_last();
                    waiting.extend(left.map(|_| (depth, home)));
                }
            }
        }
        let is_found = self.is_urgent();
        notes.tries += waiting.len() as u64;
        self.urgent.extend(waiting);
        is_found
    }

    fn try_seeds(&mut self, graph: &Graph, rules: &Rules, home: MembraneRef, at: usize, notes: &mut Notes) -> bool {
        let Pending { rule, seeds, .. } = &mut self.work[home as usize].pending[at];
        let (is_held, all_stable) = (holds(graph, home, rules.rule(*rule)), FxHashSet::default());
        while is_held && let Some(&(start, given)) = seeds.last() {
            let query = Query { rule: *rule, home, start, given };
            let before = notes.tries;
            notes.clear();
            if search((graph, rules), query, &all_stable, notes, &mut |_| true) {
                return true;
            }
            seeds.pop();
            if notes.tries - before > seeds.len() as u64 / 8 {
                seeds.retain(|seed| *seed != (start, given));
            }
            if notes.is_volatile {
                self.parked.insert(query);
            }
            for &(watched, owner) in &notes.watched {
                let owners = self.watchers.entry(watched).or_default();
                owners.retain(|other| *other != owner && graph.atom(*other).is_live);
                owners.push(owner);
            }
        }
        false
    }

    /// The membranes and rules that may have a match, deepest first.
    pub fn candidates(&self, graph: &Graph, rules: &Rules, rank: impl Fn(RuleId) -> u64) -> Vec<Query> {
        let mut queries = Vec::new();
        for level in self.levels[..self.depth].iter().rev() {
            let first = queries.len();
            for &home in level {
                let held = self.work[home as usize].pending.iter().map(|pending| pending.rule);
                let held = held.filter(|&rule| holds(graph, home, rules.rule(rule)));
                queries.extend(held.map(|rule| Query { rule, home, start: Start::Anywhere, given: NONE }));
            }
            queries[first..].sort_by_key(|query| (graph.membrane(query.home).id, rank(query.rule), query.rule));
        }
        queries
    }

    pub fn bytes(&self) -> usize {
        let seeds = |work: &Work| {
            work.pending.iter().map(|pending| size_of::<Pending>() + size_of_val(&pending.seeds[..])).sum::<usize>()
        };
        self.work.iter().map(|work| size_of::<Work>() + seeds(work)).sum::<usize>() + self.watchers.len() * 32
    }
}

/// Whether a rule fires at once in a membrane.
pub fn is_instant(graph: &Graph, membrane: MembraneRef, rule: &Rule) -> bool {
    holds(graph, membrane, rule)
        && graph.membrane(membrane).rules.iter().any(|held| held.is_instant && held.set == rule.set)
}

/// Whether a rule may fire in a membrane.
pub fn holds(graph: &Graph, membrane: MembraneRef, rule: &Rule) -> bool {
    match rule.reach {
        Reach::Held => !graph.is_initial && graph.membrane(membrane).rules.iter().any(|held| held.set == rule.set),
        Reach::Everywhere => !graph.is_initial,
        Reach::InitialTop => graph.is_initial && membrane == ROOT,
        Reach::InitialEverywhere => graph.is_initial,
    }
}
