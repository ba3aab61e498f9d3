//! The head of a rule as a pattern.

use super::Checked;
use super::flat::{self, Flat, Link, Mention, Scope};
use crate::lmntal::label::{Functor, Label};
use crate::lmntal::syntax::Name;
use crate::source::{Diagnostic, Span};

/// A search starts from each part of a head, so its cost is quadratic.
const MOST_PARTS: usize = 1_000;

/// A port of an atom of the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub atom: usize,
    pub port: u32,
}

#[derive(Default)]
pub struct Head {
    pub atoms: Vec<AtomPattern>,
    /// The functors of its atoms, each once.
    pub functors: Vec<Functor>,
    /// How many atoms stand before a `\`. Head and body both begin with them.
    pub kept: usize,
    /// The first is the one that holds the rule; each other comes after its parent.
    pub membranes: Vec<MembranePattern>,
    pub typed: Vec<Typed>,
    /// Pairs of typed contexts with the same name, which must match equal atoms. The first written comes first.
    pub repeats: Vec<[usize; 2]>,
    /// Those that start at a context come first, the outer ones before the inner ones.
    pub wires: Vec<Wire>,
}

pub struct AtomPattern {
    pub label: Label,
    pub membrane: usize,
    /// For each port, the port of the head that it is linked to.
    pub peers: Vec<Option<Slot>>,
    pub is_term: bool,
}

pub struct MembranePattern {
    pub parent: usize,
    pub depth: u32,
    pub name: Functor,
    pub is_stable: bool,
    pub context: Option<ContextPattern>,
    pub rule_context: Option<Name>,
    pub atoms: u32,
    pub membranes: u32,
    /// Whether it also holds typed contexts, so that `atoms` is only the least number of its atoms.
    pub has_typed: bool,
}

/// A process context that no guard mentions: the rest of its membrane.
pub struct ContextPattern {
    pub name: Name,
    pub is_open: bool,
    /// Where each of its named free links ends inside it.
    pub ends: Vec<WireEnd>,
    pub span: Span,
}

/// A context or link that the guard mentions.
pub struct Typed {
    pub name: Name,
    pub membrane: usize,
    /// The ports that lead to it.
    pub roots: Vec<Slot>,
}

/// A link of the head that does not join two of its atoms. It still exists after the firing.
pub struct Wire {
    /// The link, if it leads out of the redex and so goes on in the body.
    pub free: Option<Link>,
    pub name: Option<Name>,
    pub near: Near,
    /// The membrane whose context it leads to; 0 if it is free.
    pub far: usize,
    /// The outermost membrane that it must leave, and the innermost that it must enter.
    pub leaves: Option<usize>,
    pub enters: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Near {
    Port(Slot),
    /// The context of this membrane.
    Context(usize),
}

/// One end of a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WireEnd {
    pub wire: usize,
    pub is_far: bool,
}

/// Where a link is written.
#[derive(Clone, Copy)]
enum Place {
    Port(Slot),
    Context { membrane: usize, position: usize },
    Typed { typed: usize, position: usize },
}

impl Head {
    pub fn new(flat: &Flat, scope: &Scope, span: &Span) -> Checked<Head> {
        if flat.atoms.len() + flat.membranes.len() + flat.contexts.len() + flat.connectors.len() / 2 > MOST_PARTS {
            let message = format!("the head of this rule has more than {MOST_PARTS} parts, a fixed limit");
            return Err(Diagnostic::error(message).at(span, "too large").hint("match it in several steps"));
        }
        let mut head = Head::default();
        flat.membranes.iter().try_for_each(|membrane| head.add_membrane(membrane))?;
        let chains = flat::chains(scope.links, &flat.connectors);
        let mut places = vec![Vec::new(); chains.len()];
        for (index, atom) in flat.atoms.iter().enumerate() {
            let (label, peers) = (atom.label.clone(), vec![None; atom.links.len()]);
            head.atoms.push(AtomPattern { label, membrane: atom.membrane, peers, is_term: atom.is_term });
            head.membranes[atom.membrane].atoms += 1;
            for (port, &link) in (0..).zip(&atom.links) {
                places[chains[link]].push(Place::Port(Slot { atom: index, port }));
            }
        }
        for (index, context) in flat.contexts.iter().enumerate() {
            let is_typed = scope.typed.contains(context.name);
            if let Some(first) = flat.contexts[..index].iter().find(|other| other.name == context.name) {
                match head.typed.iter().position(|typed| typed.name == *context.name) {
                    Some(typed) if first.links.len() == 1 && context.links.len() == 1 => {
                        head.repeats.push([typed, head.typed.len()])
                    }
                    _ => return Err(twice_in_head(context.name, context.span, first.span)),
                }
            }
            let (typed, membrane) = (head.typed.len(), context.membrane);
            if is_typed {
                head.add_typed(context)?
            } else {
                head.add_context(context)?
            }
            for (position, &link) in context.links.iter().enumerate() {
                let place =
                    if is_typed { Place::Typed { typed, position } } else { Place::Context { membrane, position } };
                places[chains[link]].push(place);
            }
        }
        head.functors = head.atoms.iter().map(|atom| atom.label.functor()).collect();
        head.functors.sort_unstable_by(|one, other| other.cmp(one));
        head.functors.dedup();
        head.join(flat, &chains, &places, span)?;
        Ok(head)
    }

    fn add_membrane(&mut self, membrane: &flat::FlatMembrane) -> Checked<()> {
        if let Some(rule) = membrane.rules.first() {
            let error = Diagnostic::error("a head cannot hold a rule").at(&rule.span, "a rule in a head");
            return Err(error.hint("a rule context such as `@r` matches a membrane's rules"));
        }
        match membrane.rule_contexts[..] {
            [(name, span), ..] if self.membranes.is_empty() => return Err(outside_membrane(name, span)),
            [(_, first), (_, second), ..] => return Err(two_contexts("rule", second, first)),
            [(name, span)] if self.membranes.iter().any(|other| other.rule_context.as_ref() == Some(name)) => {
                return Err(Diagnostic::error(format!("`{name}` occurs twice in the head")).at(span, "the second time"));
            }
            _ => {}
        }
        let depth = self.membranes.get_mut(membrane.parent).map_or(0, |parent| {
            parent.membranes += 1;
            parent.depth + 1
        });
        self.membranes.push(MembranePattern {
            parent: membrane.parent,
            depth,
            name: membrane.name,
            is_stable: membrane.stable.is_some(),
            context: None,
            rule_context: membrane.rule_contexts.first().map(|(name, _)| Name::clone(name)),
            atoms: 0,
            membranes: 0,
            has_typed: false,
        });
        Ok(())
    }

    fn add_typed(&mut self, context: &flat::FlatContext) -> Checked<()> {
        if context.is_open || context.links.is_empty() {
            return Err(unanchored(context.name, context.span));
        }
        self.membranes[context.membrane].has_typed = true;
        let roots = vec![Slot { atom: 0, port: 0 }; context.links.len()];
        self.typed.push(Typed { name: context.name.clone(), membrane: context.membrane, roots });
        Ok(())
    }

    fn add_context(&mut self, context: &flat::FlatContext) -> Checked<()> {
        if context.membrane == 0 {
            let hint = format!("or give it a type in the guard, such as `ground({})`", context.name);
            return Err(outside_membrane(context.name, context.span).hint(hint));
        }
        let held = &mut self.membranes[context.membrane].context;
        if let Some(first) = held {
            return Err(two_contexts("process", context.span, &first.span));
        }
        *held = Some(ContextPattern {
            name: context.name.clone(),
            is_open: context.is_open,
            ends: vec![WireEnd { wire: 0, is_far: false }; context.links.len()],
            span: context.span.clone(),
        });
        Ok(())
    }

    /// Turns each chain of links into a link between atoms, a root of a typed context, or a wire.
    fn join(&mut self, flat: &Flat, chains: &[Link], places: &[Vec<Place>], span: &Span) -> Checked<()> {
        let mut free = vec![None; chains.len()];
        for mention in &flat.free {
            if free[chains[mention.link]].replace(mention).is_some() {
                let error = Diagnostic::error("a head cannot match a link alone");
                return Err(error.at(mention.span, "neither side of this `=` leads to an atom"));
            }
        }
        let mut wires = Vec::new();
        for (chain, places) in places.iter().enumerate() {
            match places[..] {
                [] => {}
                [Place::Port(one), Place::Port(other)] => {
                    self.atoms[one.atom].peers[one.port as usize] = Some(other);
                    self.atoms[other.atom].peers[other.port as usize] = Some(one);
                }
                [Place::Port(root), Place::Typed { typed, position }] => self.typed[typed].roots[position] = root,
                [Place::Typed { typed, .. }, ..] | [_, Place::Typed { typed, .. }] => {
                    let name = &self.typed[typed].name;
                    let context = flat.contexts.iter().find(|context| context.name == name);
                    return Err(unanchored(name, context.map_or(span, |context| context.span)));
                }
                [near] => wires.push((near, None, free[chain])),
                [near, far, ..]
                    if self.is_within(self.membrane_of(far), self.membrane_of(near))
                        && !matches!(near, Place::Port(_)) =>
                {
                    wires.push((far, Some(near), None))
                }
                [near, far, ..] => wires.push((near, Some(far), None)),
            }
        }
        wires.sort_by_key(|&(near, ..)| (matches!(near, Place::Port(_)), self.membranes[self.membrane_of(near)].depth));
        wires.into_iter().try_for_each(|(near, far, free)| self.add_wire(near, far, free))
    }

    fn add_wire(&mut self, near: Place, far: Option<Place>, free: Option<&Mention>) -> Checked<()> {
        let (wire, from, to) = (self.wires.len(), self.membrane_of(near), far.map_or(0, |far| self.membrane_of(far)));
        for (place, is_far) in [(Some(near), false), (far, true)] {
            if let Some(Place::Context { membrane, position }) = place
                && let Some(context) = &mut self.membranes[membrane].context
            {
                if from == to && !is_far {
                    let error = Diagnostic::error(format!("`{}` names one link twice", context.name));
                    return Err(error.at(&context.span, "its free links must differ"));
                }
                context.ends[position] = WireEnd { wire, is_far };
            }
        }
        self.wires.push(Wire {
            free: free.map(|mention| mention.link),
            name: free.map(|mention| mention.name.clone()),
            near: if let Place::Port(slot) = near { Near::Port(slot) } else { Near::Context(from) },
            far: to,
            leaves: self.outwards(from).take_while(|&around| !self.is_within(to, around)).last(),
            enters: (!self.is_within(from, to)).then_some(to),
        });
        Ok(())
    }

    fn membrane_of(&self, place: Place) -> usize {
        match place {
            Place::Port(slot) => self.atoms[slot.atom].membrane,
            Place::Context { membrane, .. } => membrane,
            Place::Typed { typed, .. } => self.typed[typed].membrane,
        }
    }

    /// A membrane and those around it.
    fn outwards(&self, membrane: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(membrane), |&inner| (inner != 0).then(|| self.membranes[inner].parent))
    }

    fn is_within(&self, inner: usize, outer: usize) -> bool {
        self.outwards(inner).any(|around| around == outer)
    }

    /// The inner end of each wire that crosses a membrane.
    pub fn crossing(&self, membrane: usize) -> Vec<WireEnd> {
        let inner_end = |(index, wire): (usize, &Wire)| {
            let near = match wire.near {
                Near::Port(slot) => self.atoms[slot.atom].membrane,
                Near::Context(membrane) => membrane,
            };
            let is_far = self.is_within(wire.far, membrane);
            (is_far != self.is_within(near, membrane)).then_some(WireEnd { wire: index, is_far })
        };
        self.wires.iter().enumerate().filter_map(inner_end).collect()
    }

    /// The membrane that holds a process context.
    pub fn context(&self, name: &Name) -> Option<(usize, &ContextPattern)> {
        self.contexts().find(|(_, context)| context.name == *name)
    }

    pub fn contexts(&self) -> impl Iterator<Item = (usize, &ContextPattern)> {
        self.membranes.iter().enumerate().filter_map(|(index, membrane)| Some((index, membrane.context.as_ref()?)))
    }
}

fn twice_in_head(name: &str, second: &Span, first: &Span) -> Diagnostic {
    let error = Diagnostic::error(format!("`{name}` occurs twice in the head"))
        .at(second, "the second time")
        .at(first, "the first time");
    error.hint("to ask for equal things, name them apart and compare them in the guard")
}

fn two_contexts(kind: &str, second: &Span, first: &Span) -> Diagnostic {
    Diagnostic::error(format!("a membrane of a head has two {kind} contexts"))
        .at(second, "nothing is left for this one")
        .at(first, "this one takes all the rest")
}

fn outside_membrane(name: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("the context `{name}` must be inside a membrane of the head"))
        .at(span, "it stands for the rest of a membrane")
        .hint(format!("write `{{{name}}}`"))
}

fn unanchored(name: &str, span: &Span) -> Diagnostic {
    Diagnostic::error(format!("the guard mentions `{name}`, so it must be an argument of an atom of the head"))
        .at(span, "no atom leads to it")
}
