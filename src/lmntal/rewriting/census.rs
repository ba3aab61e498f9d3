//! What a state is made of.

use rustc_hash::FxHashMap;

use crate::engine::{Part, PartKind};
use crate::lmntal::graph::Graph;
use crate::lmntal::label::Functor;
use crate::lmntal::rules::Rules;

pub fn census(graph: &Graph, rules: &Rules) -> Vec<Part> {
    let mut counts = FxHashMap::<Functor, u64>::default();
    graph.live_atoms().for_each(|atom| *counts.entry(graph.atom(atom).functor).or_default() += graph.weight(atom));
    let part = |name: &str, kind, count| Part { name: name.into(), kind, count, origin: None };
    let membranes = part("membrane", PartKind::Other, graph.count_membranes() as u64);
    let atoms = counts.into_iter().map(|(functor, count)| match functor {
        Functor::INT | Functor::BIG | Functor::FLOAT => part("number", PartKind::Other, count),
        Functor::TEXT => part("string", PartKind::Other, count),
        Functor::HYPERLINK => part("hyperlink end", PartKind::Other, count),
        Functor::OBJECT => part("object", PartKind::Other, count),
        Functor::CONS => part("list cell", PartKind::Other, count),
        _ => part(&rules.symbols[functor].name, PartKind::Atom, count),
    });
    Part::merged(atoms.chain([membranes]).collect())
}
