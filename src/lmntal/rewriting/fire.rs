//! Replacing a redex by the body of its rule.
//!
//! A process context stays in its membrane, which is moved whole. Where several contexts merge, the
//! smaller ones move into the largest.

use std::rc::Rc;

use smallvec::SmallVec;

use super::found::Match;
use super::pieces::Content;
use crate::lmntal::graph::{AtomRef, Graph, Held, HeldRules, MembraneRef, NONE, Port, ROOT};
use crate::lmntal::label::{Class, Functor, Label};
use crate::lmntal::rules::body::{Origin, Piece, Terminal};
use crate::lmntal::rules::head::{Near, WireEnd};
use crate::lmntal::rules::index::Change;
use crate::lmntal::rules::native::Native;
use crate::lmntal::rules::{Reach, Rule, Rules, SetId};

/// What a firing did to membranes. The graph knows the atoms that it touched.
#[derive(Clone, Default)]
pub struct Changes {
    pub membranes: Vec<(MembraneRef, Change)>,
    /// The new atoms that the engine has yet to carry out.
    pub natives: Vec<(AtomRef, Native)>,
}

impl Changes {
    pub fn note_copies(&mut self, graph: &Graph, membranes: &[MembraneRef]) {
        self.note(Change::Replaced, membranes.iter().copied());
        self.note(Change::GivenRules, membranes.iter().copied().filter(|&made| !graph.membrane(made).rules.is_empty()));
    }

    pub fn note(&mut self, change: Change, membranes: impl IntoIterator<Item = MembraneRef>) {
        self.membranes.extend(membranes.into_iter().map(|membrane| (membrane, change)));
    }
}

/// The copies of a firing would pass `max-size`.
pub struct TooLarge;

pub fn first_state(rules: &Rules, changes: &mut Changes) -> Graph {
    let mut graph = Graph::new(rules.symbols.count());
    let mut recording: Vec<SetId> = rules
        .all
        .iter()
        .filter(|rule| rule.reach != Reach::Held && rule.guard.uniq.is_some())
        .map(|rule| rule.set)
        .collect();
    recording.dedup();
    graph.system_rules =
        recording.into_iter().map(|set| Held { set, is_instant: false, history: Some(Rc::default()) }).collect();
    let found = Match { membranes: vec![ROOT], ..Match::default() };
    Replacement::new(&mut graph, rules, &rules.first, &found, changes).rewrite(Some(Default::default()));
    let is_free = |&atom: &AtomRef| rules.symbols[graph.atom(atom).functor].class == Class::FreeLink;
    for atom in graph.atoms_in(ROOT).filter(is_free).collect::<Vec<_>>() {
        graph.move_atom(atom, NONE);
    }
    graph
}

pub fn fire(
    graph: &mut Graph,
    rules: &Rules,
    found: &Match,
    max_size: u64,
    changes: &mut Changes,
) -> Result<(), TooLarge> {
    let rule = rules.rule(found.rule);
    let pieces = if rule.body.is_plain { None } else { Some(pieces(graph, rule, found, max_size)?) };
    if rule.guard.uniq.is_some() {
        remember(graph, rule, found);
    }
    Replacement::new(graph, rules, rule, found, changes).rewrite(pieces);
    Ok(())
}

/// What a firing copies, and what it drops.
fn pieces(graph: &Graph, rule: &Rule, found: &Match, max_size: u64) -> Result<[Vec<Content>; 2], TooLarge> {
    let content = |piece: Piece| match piece {
        Piece::Context(membrane) => Content::of_context(graph, rule, found, membrane),
        Piece::Ground(typed) => Content::of_ground(graph, rule, found, typed),
    };
    let (mut copied, mut size) = (Vec::new(), graph.size);
    for &(piece, _) in &rule.body.copies {
        let original = content(piece);
        size += graph.weigh(&original.atoms, original.membranes.len());
        if size > max_size {
            return Err(TooLarge);
        }
        copied.push(original);
    }
    Ok([copied, rule.body.dropped.iter().map(|&piece| content(piece)).collect()])
}

/// Keeps a `uniq` rule from firing for the same values again.
fn remember(graph: &mut Graph, rule: &Rule, found: &Match) {
    if let Some((copy, record)) = found.first_time(graph, rule) {
        graph.size += 1 + record.len() as u64 / 32;
        let recorded: Vec<u32> = found.all_atoms(rule).filter_map(|atom| graph.hyperlink_of(atom)).collect();
        if rule.guard.uniq.as_ref().is_some_and(|operands| !operands.is_empty()) {
            recorded.into_iter().for_each(|place| graph.record_hyperlink(place));
        }
        let copies = if rule.reach == Reach::Held {
            &mut graph.membrane_mut(found.membranes[0]).rules
        } else {
            &mut graph.system_rules
        };
        if let Some(history) = &mut copies[copy].history {
            Rc::make_mut(history).insert(record);
        }
    }
}

/// Adds a rule set to a membrane's. A second copy is left out, unless it has `uniq` rules with their own history.
pub fn hold(all: &mut HeldRules, held: Held, rules: &Rules) {
    let is_apart = held.history.is_some() && !rules.sets[held.set as usize].is_module;
    if is_apart || all.iter().all(|other| (other.set, other.is_instant) != (held.set, held.is_instant)) {
        all.insert(all.partition_point(|other| other.set <= held.set), held);
    }
}

struct Replacement<'a> {
    graph: &'a mut Graph,
    rules: &'a Rules,
    rule: &'a Rule,
    found: &'a Match,
    changes: &'a mut Changes,
    /// The near and the far end of each wire.
    ends: SmallVec<[[Port; 2]; 8]>,
    connectors: Vec<AtomRef>,
    /// Where the redex was shown, and so where the first new atom will be.
    rank: Option<u32>,
    /// The body's membranes and atoms.
    membranes: SmallVec<[MembraneRef; 8]>,
    atoms: SmallVec<[AtomRef; 32]>,
}

impl<'a> Replacement<'a> {
    fn new(graph: &'a mut Graph, rules: &'a Rules, rule: &'a Rule, found: &'a Match, changes: &'a mut Changes) -> Self {
        let (ends, membranes, atoms) = Default::default();
        let rank = (rule.head.kept..rule.head.atoms.len()).map(|atom| graph.atom(found.atoms[atom]).rank).next();
        Self { graph, rules, rule, found, changes, rank, ends, connectors: Vec::new(), membranes, atoms }
    }

    /// A plain rule has no `pieces`, and skips all that concerns them and membranes.
    fn rewrite(&mut self, mut pieces: Option<[Vec<Content>; 2]>) {
        let (body, found) = (&self.rule.body, self.found);
        let is_cut = self.find_ends();
        if let Some([copied, dropped]) = &mut pieces {
            let pieces = body.copies.iter().map(|copy| copy.0).chain(body.dropped.iter().copied());
            pieces
                .zip(copied.iter_mut().chain(dropped))
                .for_each(|(piece, content)| self.add_connectors(piece, content));
        }
        let (mut roots, mut copies) = (Vec::new(), Vec::new());
        body.grounds.iter().for_each(|&(typed, _)| roots.push(self.roots(typed)));

        body.removed.iter().for_each(|&atom| self.graph.remove_atom(found.atoms[atom]));
        self.membranes.push(found.membranes[0]);
        if found.membranes[0] != ROOT {
            self.changes.note(Change::Thinned, [found.membranes[0]]);
        }
        if let Some([copied, dropped]) = pieces {
            for content in dropped {
                self.connectors.retain(|connector| !content.ends.iter().any(|end| end.atom == *connector));
                content.remove(self.graph);
            }
            self.place_membranes();
            copies.extend(body.copies.iter().zip(&copied).map(|(copy, content)| self.copy(content, *copy)));
            self.place_rules();
            self.place_atoms();
            self.merge_contexts();
        } else {
            self.place_atoms();
        }
        for link in body.links.iter().chain(if is_cut { &body.steady_links[..] } else { &[] }) {
            let [one, other] = link;
            self.graph.link(self.port(*one, &roots, &copies), self.port(*other, &roots, &copies));
        }
        self.dissolve_connectors();
        body.natives.iter().for_each(|&(atom, native)| self.changes.natives.push((self.atoms[atom], native)));
    }

    #[inline(always)]
    fn port(&self, terminal: Terminal, roots: &[SmallVec<[Port; 2]>], copies: &[Content]) -> Port {
        match terminal {
            Terminal::Port(slot) => Port { atom: self.atoms[slot.atom], index: slot.port },
            Terminal::Wire(end) => self.end(end),
            Terminal::Ground { ground, root } => roots[ground][root],
            Terminal::Copy { copy, position } => copies[copy].ends[position],
        }
    }

    /// Where the links to a ground term end in it.
    fn roots(&mut self, typed: usize) -> SmallVec<[Port; 2]> {
        if self.found.grounds[typed].is_empty() {
            return self.bare_link().into();
        }
        self.rule.head.typed[typed].roots.iter().map(|&root| self.graph.peer(self.found.port(root))).collect()
    }

    /// The two ports of a new connector.
    fn bare_link(&mut self) -> [Port; 2] {
        let atom = self.graph.add_atom(&Label::Symbol(Functor::CONNECTOR), 2, NONE);
        self.connectors.push(atom);
        [0, 1].map(|index| Port { atom, index })
    }

    fn end(&self, end: WireEnd) -> Port {
        self.ends[end.wire][usize::from(end.is_far)]
    }

    /// Where two wires are one link, an end lies in the redex and would vanish with it. Then each wire
    /// is cut, and a connector stands for each end. Says whether that was so.
    fn find_ends(&mut self) -> bool {
        let (rule, found) = (self.rule, self.found);
        let mut must_cut = rule.body.takes_contexts_apart;
        for (index, wire) in rule.head.wires.iter().enumerate() {
            let near = found.end(WireEnd { wire: index, is_far: false }, rule, self.graph);
            let far = self.graph.peer(near);
            must_cut |=
                matches!(wire.near, Near::Context(_)) || found.atoms[..rule.head.atoms.len()].contains(&far.atom);
            self.ends.push([near, far]);
        }
        for (index, wire) in rule.head.wires.iter().enumerate().filter(|_| must_cut) {
            let near = self.ends[index][0];
            self.ends[index][1] = self.connector_to(self.graph.peer(near));
            if let Near::Context(_) = wire.near {
                self.ends[index][0] = self.connector_to(near);
            }
        }
        must_cut
    }

    /// The free port of a new connector whose other port leads to `port`.
    fn connector_to(&mut self, port: Port) -> Port {
        let [free, bound] = self.bare_link();
        self.graph.link(bound, port);
        free
    }

    fn add_connectors(&self, piece: Piece, content: &mut Content) {
        if let Piece::Context(membrane) = piece
            && let Some(context) = &self.rule.head.membranes[membrane].context
        {
            content.ends = context.ends.iter().map(|&end| self.end(end)).collect();
            content.atoms.extend(content.ends.iter().map(|end| end.atom));
        }
    }

    fn dissolve_connectors(&mut self) {
        for &atom in &self.connectors {
            let [one, other] = [0, 1].map(|index| self.graph.peer(Port { atom, index }));
            self.graph.link(one, other);
            self.graph.remove_atom(atom);
        }
    }

    fn place_membranes(&mut self) {
        let (graph, found) = (&mut *self.graph, self.found);
        for membrane in &self.rule.body.membranes[1..] {
            let size = |&source: &MembraneRef| graph.membrane(source).atoms + graph.membrane(source).children;
            let largest = membrane.contexts.iter().map(|&source| found.membranes[source]).max_by_key(size);
            let reused = largest.or(membrane.spare.map(|spare| found.membranes[spare]));
            let placed = reused.unwrap_or_else(|| graph.add_membrane(membrane.name));
            let parent = self.membranes[membrane.parent];
            let is_renamed = std::mem::replace(&mut graph.membrane_mut(placed).name, membrane.name) != membrane.name;
            let is_moved = graph.membrane(placed).parent != parent;
            if is_moved {
                graph.move_membrane(placed, parent);
            }
            self.changes.note(if is_moved || is_renamed { Change::Replaced } else { Change::Thinned }, [placed]);
            if is_moved && reused.is_some() {
                self.changes.note(Change::Rearranged, found.membranes[1..].iter().copied());
            }
            self.membranes.push(placed);
        }
    }

    fn copy(&mut self, content: &Content, (piece, membrane): (Piece, usize)) -> Content {
        if content.atoms.is_empty() && matches!(piece, Piece::Ground(_)) {
            return Content { ends: self.bare_link().into(), ..Content::default() };
        }
        let copy = content.copy_into(self.graph, self.membranes[membrane]);
        if let Piece::Context(_) = piece {
            copy.order_like(content, self.graph);
        }
        self.connectors
            .extend(copy.ends.iter().map(|end| end.atom).filter(|&atom| self.graph.atom(atom).membrane == NONE));
        self.changes.note_copies(self.graph, &copy.membranes);
        copy
    }

    fn place_rules(&mut self) {
        let mut changed: SmallVec<[(MembraneRef, HeldRules); 4]> = SmallVec::new();
        for (index, (membrane, &placed)) in self.rule.body.membranes.iter().zip(&self.membranes).enumerate() {
            let old = &self.graph.membrane(placed).rules;
            // An atom of a module brings its rules along each time, and mostly finds them there.
            let is_known =
                |&set: &SetId| self.rules.sets[set as usize].is_module && old.iter().any(|held| held.set == set);
            let gains_none = if index == 0 {
                membrane.rules.iter().all(is_known)
            } else {
                membrane.rules.is_empty() && old.is_empty()
            };
            if gains_none && membrane.rules_of.is_empty() {
                continue;
            }
            let mut new = if index == 0 { old.clone() } else { HeldRules::new() };
            let written = membrane.rules.iter().map(|&set| Held {
                set,
                is_instant: false,
                history: self.rules.sets[set as usize].has_uniq.then(Rc::default),
            });
            let inherited =
                membrane.rules_of.iter().flat_map(|&source| &self.graph.membrane(self.found.membranes[source]).rules);
            inherited.cloned().chain(written).for_each(|held| hold(&mut new, held, self.rules));
            if new != *old {
                changed.push((placed, new));
            }
        }
        for (placed, rules) in changed {
            self.changes.note(if rules.is_empty() { Change::Replaced } else { Change::GivenRules }, [placed]);
            let old = std::mem::replace(&mut self.graph.membrane_mut(placed).rules, rules);
            // Copies of `uniq` rules can pile up without end, so all beyond the first few count towards `max-size`.
            self.graph.size += self.graph.membrane(placed).rules.len().saturating_sub(old.len().max(16)) as u64 * 1_000;
        }
    }

    fn place_atoms(&mut self) {
        let (graph, found) = (&mut *self.graph, self.found);
        let (body, mut hyperlinks) = (&self.rule.body, SmallVec::<[Label; 4]>::new());
        self.rule
            .guard
            .new_hyperlinks
            .iter()
            .for_each(|attribute| hyperlinks.push(graph.add_hyperlink(attribute.clone())));
        // A state is shown in the order of its ids, so they are handed out in the order written.
        let mut next_membrane = 1;
        for position in 0.. {
            while body.membranes.get(next_membrane).is_some_and(|membrane| membrane.position == position) {
                if !found.membranes.contains(&self.membranes[next_membrane]) {
                    graph.renew_membrane(self.membranes[next_membrane]);
                }
                next_membrane += 1;
            }
            let Some(atom) = body.atoms.get(position) else { break };
            let membrane = self.membranes[atom.membrane];
            let placed = match atom.origin {
                Origin::New(ref label, arity) => graph.add_atom(label, arity, membrane),
                Origin::Hyperlink(index) => graph.add_atom(&hyperlinks[index], 1, membrane),
                Origin::Value(variable) => graph.add_atom(&found.values[variable], 1, membrane),
                Origin::Recycled(index) | Origin::Kept(index) => {
                    graph.move_atom(found.atoms[index], membrane);
                    found.atoms[index]
                }
            };
            if !matches!(atom.origin, Origin::Kept(_)) {
                graph.renew(placed, self.rank.take());
            }
            graph.set_origin(placed, atom.is_term, atom.place.into());
            self.atoms.push(placed);
        }
        for &(typed, membrane) in &self.rule.body.grounds {
            found.grounds[typed].iter().for_each(|&atom| graph.move_atom(atom, self.membranes[membrane]));
        }
    }

    /// Empties the matched membranes that were not reused into those that get their contexts.
    fn merge_contexts(&mut self) {
        let (graph, matched) = (&mut *self.graph, &self.found.membranes);
        let unused = || matched[1..].iter().copied().filter(|membrane| !self.membranes.contains(membrane));
        unused().for_each(|membrane| graph.move_membrane(membrane, NONE));
        for (membrane, &target) in self.rule.body.membranes.iter().zip(&self.membranes) {
            for source in membrane.contexts.iter().map(|&source| matched[source]).filter(|&source| source != target) {
                for atom in graph.atoms_in(source).collect::<SmallVec<[_; 16]>>() {
                    graph.move_atom(atom, target);
                }
                if graph.membrane(source).children > 0 {
                    self.changes.note(Change::Rearranged, matched[1..].iter().copied());
                    self.changes.note(Change::Replaced, graph.children(source));
                    graph
                        .children(source)
                        .collect::<Vec<_>>()
                        .into_iter()
                        .for_each(|child| graph.move_membrane(child, target));
                }
            }
        }
        unused().for_each(|membrane| graph.remove_membrane(membrane));
    }
}
