//! The body of a rule as a recipe, which reuses what it can of the redex.

use rustc_hash::FxHashMap;

use super::flat::{self, Flat, Scope};
use super::guard::{Guard, NEW_HYPERLINK, Operand};
use super::head::{Head, Near, Slot, WireEnd};
use super::native::Native;
use super::{Checked, SetId};
use crate::lmntal::label::{Functor, Label};
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub struct Body {
    /// The first is the one that holds the rule; each other comes after its parent.
    pub membranes: Vec<MembraneTemplate>,
    pub atoms: Vec<AtomTemplate>,
    pub copies: Vec<(Piece, usize)>,
    /// The ground terms that stay, and the membrane that each goes to.
    pub grounds: Vec<(usize, usize)>,
    pub dropped: Vec<Piece>,
    /// The matched atoms that are not reused.
    pub removed: Vec<usize>,
    /// The links to make. Those that reused atoms have already are left out.
    pub links: Vec<[Terminal; 2]>,
    /// The wires that stay at their ports. They need linking only if the firing cuts them.
    pub steady_links: Vec<[Terminal; 2]>,
    /// Whether the rule only rewrites the atoms that it names, in its own membrane.
    pub is_plain: bool,
    /// Whether a process context is copied or dropped.
    pub takes_contexts_apart: bool,
    /// The atoms that the engine carries out as soon as they are made.
    pub natives: Vec<(usize, Native)>,
}

pub struct MembraneTemplate {
    pub parent: usize,
    pub name: Functor,
    /// How many atoms are written before it.
    pub position: usize,
    /// The rules written in it, and the modules that its atoms use.
    pub rules: Vec<SetId>,
    /// The head's membranes whose rules it gets, and those whose process contexts move here.
    pub rules_of: Vec<usize>,
    pub contexts: Vec<usize>,
    /// A matched membrane that the firing empties, and that is reused as this one.
    pub spare: Option<usize>,
}

pub struct AtomTemplate {
    pub origin: Origin,
    pub membrane: usize,
    pub is_term: bool,
    /// Where an operator was written, as an index into the program's places.
    pub place: u32,
}

pub enum Origin {
    New(Label, u32),
    /// The value of a guard's variable.
    Value(usize),
    /// An end of this new hyperlink of the guard.
    Hyperlink(usize),
    /// A matched atom with the same label is reused, under a new id.
    Recycled(usize),
    /// A matched atom stays, and keeps its id.
    Kept(usize),
}

/// A matched part whose size the rule does not know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    /// The process context of this membrane of the head.
    Context(usize),
    /// This typed context.
    Ground(usize),
}

/// What a link of the body is attached to.
#[derive(Clone, Copy)]
pub enum Terminal {
    Port(Slot),
    Wire(WireEnd),
    Ground { ground: usize, root: usize },
    Copy { copy: usize, position: usize },
}

/// What a body is built from, besides its own text.
pub struct Matched<'a> {
    pub head: &'a Head,
    pub guard: &'a Guard,
    pub scope: &'a Scope,
}

/// Whether a membrane of the body resembles this one of the head.
type Likeness<'a> = &'a dyn Fn(&MembraneTemplate, usize) -> bool;

struct Builder<'a> {
    body: Body,
    matched: &'a Matched<'a>,
    chains: Vec<usize>,
    /// For each link, the end that was met first, until the other is met.
    loose: Vec<Option<Terminal>>,
    /// For each matched atom or typed context, whether the body has taken it over.
    reused: Vec<bool>,
    /// Where each process context of the head was first used.
    moved: FxHashMap<usize, &'a Span>,
}

impl Body {
    /// `sets` has the rules written in each membrane.
    pub fn new(flat: &Flat, matched: &Matched, sets: Vec<Vec<SetId>>, places: &mut Vec<Span>) -> Checked<Body> {
        let chains = flat::chains(matched.scope.links, &flat.connectors);
        let reused = vec![false; matched.head.atoms.len() + matched.head.typed.len()];
        let loose = vec![None; chains.len()];
        let mut builder =
            Builder { body: Body::default(), matched, chains, loose, reused, moved: FxHashMap::default() };
        flat.membranes.iter().zip(sets).try_for_each(|(membrane, rules)| builder.membrane(membrane, rules))?;
        builder.atoms(&flat.atoms, places);
        for context in &flat.contexts {
            match matched.guard.names.get(context.name) {
                Some(operand) => builder.typed(context, operand)?,
                None => builder.context(context)?,
            }
        }
        for (wire, link) in matched.head.wires.iter().enumerate().filter_map(|(at, wire)| Some((at, wire.free?))) {
            builder.attach(link, Terminal::Wire(WireEnd { wire, is_far: true }));
        }
        builder.leftovers()?;
        builder.spares();
        builder.drop_known_links();
        let body = &mut builder.body;
        body.is_plain = matched.head.membranes.len() == 1
            && matches!(&body.membranes[..], [only] if only.rules.is_empty())
            && (body.copies.is_empty() && body.dropped.is_empty());
        Ok(builder.body)
    }
}

impl<'a> Builder<'a> {
    fn attach(&mut self, link: usize, terminal: Terminal) {
        let loose = &mut self.loose[self.chains[link]];
        match loose.take() {
            Some(first) => self.body.links.push([first, terminal]),
            None => *loose = Some(terminal),
        }
    }

    fn add_atom(&mut self, atom: AtomTemplate, links: &[usize]) {
        for (port, &link) in (0..).zip(links) {
            self.attach(link, Terminal::Port(Slot { atom: self.body.atoms.len(), port }));
        }
        self.body.atoms.push(atom);
    }

    fn membrane(&mut self, membrane: &flat::FlatMembrane, rules: Vec<SetId>) -> Checked<()> {
        if let Some(span) = membrane.stable {
            return Err(
                Diagnostic::error("the stable flag `/` belongs in a head").at(span, "only a pattern can ask for it")
            );
        }
        let patterns = &self.matched.head.membranes;
        let holder = |&(name, span): &(_, &Span)| {
            patterns
                .iter()
                .position(|pattern| pattern.rule_context.as_ref() == Some(name))
                .ok_or_else(|| unbound(name, span))
        };
        let rules_of = membrane.rule_contexts.iter().map(holder).collect::<Checked<_>>()?;
        let flat::FlatMembrane { parent, name, position, .. } = *membrane;
        self.body.membranes.push(MembraneTemplate {
            parent,
            name,
            position,
            rules,
            rules_of,
            contexts: Vec::new(),
            spare: None,
        });
        Ok(())
    }

    fn atoms(&mut self, atoms: &[flat::FlatAtom], places: &mut Vec<Span>) {
        let mut unused: FxHashMap<&Label, Vec<usize>> = FxHashMap::default();
        for (index, atom) in self.matched.head.atoms.iter().enumerate().rev() {
            unused.entry(&atom.label).or_default().push(index);
        }
        for atom in atoms {
            let reused = unused.get_mut(&atom.label).and_then(Vec::pop).inspect(|&index| self.reused[index] = true);
            let origin = match reused {
                Some(index) if index < self.matched.head.kept => Origin::Kept(index),
                Some(index) => Origin::Recycled(index),
                None => Origin::New(atom.label.clone(), atom.links.len() as u32),
            };
            let may_be_operator = atom.links.len() == 3 && atom.label.functor() != Functor::CONS;
            places.extend(may_be_operator.then(|| atom.span.clone()));
            let place = places.len().saturating_sub(1) as u32;
            self.add_atom(AtomTemplate { origin, membrane: atom.membrane, is_term: atom.is_term, place }, &atom.links);
        }
    }

    fn typed(&mut self, context: &flat::FlatContext, operand: &Operand) -> Checked<()> {
        let Matched { head, guard, .. } = self.matched;
        let ground = guard.ground(operand);
        let links = ground.map_or(1, |typed| head.typed[typed].roots.len());
        if context.is_open || context.links.len() != links {
            return Err(other_links(context, &format!("its type gives it {}", count_links(links))));
        }
        let mut take = |typed: usize| {
            let register = head.atoms.len() + typed;
            (typed < head.typed.len() && !std::mem::replace(&mut self.reused[register], true)).then_some(register)
        };
        let origin = match (operand, ground) {
            (_, Some(typed)) if take(typed).is_some() => {
                for (root, &link) in context.links.iter().enumerate() {
                    self.attach(link, Terminal::Ground { ground: self.body.grounds.len(), root });
                }
                self.body.grounds.push((typed, context.membrane));
                return Ok(());
            }
            (_, Some(typed)) => {
                self.copy(Piece::Ground(typed), context);
                return Ok(());
            }
            (&Operand::Constant(Label::Hyperlink(place)), _) => Origin::Hyperlink((NEW_HYPERLINK - place) as usize),
            (Operand::Constant(label), _) => Origin::New(label.clone(), 1),
            (&Operand::Variable(variable), _) => take(variable).map_or(Origin::Value(variable), Origin::Kept),
        };
        self.add_atom(AtomTemplate { origin, membrane: context.membrane, is_term: true, place: 0 }, &context.links);
        Ok(())
    }

    fn context(&mut self, context: &flat::FlatContext<'a>) -> Checked<()> {
        let (source, pattern) =
            self.matched.head.context(context.name).ok_or_else(|| unbound(context.name, context.span))?;
        // A bare `$p` in the body takes whatever `$p[]` matched. A bundle's name does not count.
        let is_alike = context.is_open == pattern.is_open || (!context.has_bundle && !pattern.is_open);
        if context.links.len() != pattern.ends.len() || !is_alike {
            return Err(other_links(context, "write it as in the head").at(&pattern.span, "as it was matched"));
        }
        match self.moved.get(&source) {
            Some(first) if pattern.is_open => {
                let error =
                    Diagnostic::error(format!("`{}` is used twice, but its free links cannot be copied", context.name));
                return Err(error
                    .at(context.span, "the second use")
                    .at(first, "the first use")
                    .hint(closing_hint(context.name)));
            }
            Some(_) => self.copy(Piece::Context(source), context),
            None => {
                self.moved.insert(source, context.span);
                self.body.membranes[context.membrane].contexts.push(source);
                context
                    .links
                    .iter()
                    .zip(&pattern.ends)
                    .for_each(|(&link, &end)| self.attach(link, Terminal::Wire(end)));
            }
        }
        Ok(())
    }

    fn copy(&mut self, piece: Piece, context: &flat::FlatContext) {
        for (position, &link) in context.links.iter().enumerate() {
            self.attach(link, Terminal::Copy { copy: self.body.copies.len(), position });
        }
        self.body.copies.push((piece, context.membrane));
    }

    fn leftovers(&mut self) -> Checked<()> {
        let Matched { head, guard, .. } = self.matched;
        for register in (0..self.reused.len()).filter(|&register| !self.reused[register]) {
            match register.checked_sub(head.atoms.len()).and_then(|typed| guard.ground(&Operand::Variable(typed))) {
                Some(typed) => self.body.dropped.push(Piece::Ground(typed)),
                None => self.body.removed.push(register),
            }
        }
        for (source, context) in head.contexts().filter(|(source, _)| !self.moved.contains_key(source)) {
            if context.is_open {
                let error =
                    Diagnostic::error(format!("`{}` is not used, but its free links cannot be dropped", context.name));
                return Err(error
                    .at(&context.span, "it must occur once in the body")
                    .hint(closing_hint(&context.name)));
            }
            self.body.dropped.push(Piece::Context(source));
        }
        let mut pieces = self.body.dropped.iter().chain(self.body.copies.iter().map(|(piece, _)| piece));
        self.body.takes_contexts_apart = pieces.any(|piece| matches!(piece, Piece::Context(_)));
        Ok(())
    }

    fn drop_known_links(&mut self) {
        let (head, Body { atoms, links, steady_links, .. }) = (self.matched.head, &mut self.body);
        let matched = |terminal: Terminal| match terminal {
            Terminal::Port(slot) if let Origin::Recycled(atom) | Origin::Kept(atom) = atoms[slot.atom].origin => {
                Some(Slot { atom, ..slot })
            }
            _ => None,
        };
        let peer = |slot: Slot| match slot.atom.checked_sub(head.atoms.len()) {
            Some(typed) => Some(head.typed[typed].roots[0]),
            None => head.atoms[slot.atom].peers[slot.port as usize],
        };
        let are_linked = |one, other| peer(one) == Some(other) || peer(other) == Some(one);
        links.retain(|link| !matches!(link.map(matched), [Some(one), Some(other)] if are_linked(one, other)));
        let is_steady = |link: &mut [Terminal; 2]| match (matched(link[0]), link[1]) {
            (Some(slot), Terminal::Wire(end)) => end.is_far && head.wires[end.wire].near == Near::Port(slot),
            _ => false,
        };
        steady_links.extend(links.extract_if(.., is_steady));
    }

    /// Pairs the emptied membranes with those that need one: by their rules, by their depth, or anyhow.
    fn spares(&mut self) {
        let patterns = &self.matched.head.membranes;
        let mut unused: Vec<usize> = (1..patterns.len()).filter(|source| !self.moved.contains_key(source)).collect();
        let likenesses: [Likeness; 3] = [
            &|membrane, source| membrane.rules_of.contains(&source),
            &|membrane, source| (patterns[source].parent == 0) == (membrane.parent == 0),
            &|_, _| true,
        ];
        for is_like in likenesses {
            for membrane in self.body.membranes.iter_mut().skip(1) {
                if membrane.contexts.is_empty() && membrane.spare.is_none() {
                    let found = unused.iter().position(|&source| is_like(membrane, source));
                    membrane.spare = found.map(|at| unused.remove(at));
                }
            }
        }
    }
}

fn count_links(count: usize) -> String {
    if count == 1 { "one link".into() } else { format!("{count} links") }
}

fn closing_hint(name: &str) -> String {
    format!("`{name}[]` matches a process without free links, which may be copied or dropped")
}

fn other_links(context: &flat::FlatContext, label: &str) -> Diagnostic {
    Diagnostic::error(format!("`{}` has other free links here than where it was matched", context.name))
        .at(context.span, label)
}

fn unbound(name: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("the context `{name}` stands for nothing")).at(span, "no head of this rule matches it")
}
