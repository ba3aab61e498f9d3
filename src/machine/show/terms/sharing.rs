//! Which parts of the graph a `let` must bind.

use super::document::{Clause, Document, Node, NodeId, ShareId};
use crate::engine::Strategy;
use crate::machine::Machine;

/// A value of more nodes than this is written once and named, even if no work is shared.
const REPEATABLE: u32 = 200;

/// Wraps `body` in a `let` for shared work, cycles and local functions, if it has any.
///
/// By name, work that is mentioned twice is done twice, so it is written twice.
pub fn bind_shared(document: &mut Document, body: NodeId, machine: &Machine, names_cycles: bool) -> NodeId {
    let (by_name, program) = (machine.strategy == Strategy::Outermost, &machine.fixed.code.program);
    let mut met = vec![false; document.shares.len()];
    let mut bound = vec![false; document.shares.len()];
    let clauses = document.functions.iter().flat_map(|(_, clauses)| clauses);
    let mut todo: Vec<_> = clauses.flat_map(|clause| clause.children(true)).chain([(body, false)]).collect();
    while let Some((node, in_function)) = todo.pop() {
        let Node::Shared(id) = document[node] else {
            todo.extend(document[node].children().into_iter().map(|(child, is_body)| (child, in_function || is_body)));
            continue;
        };
        let share = &document.shares[id.0];
        let Some(inner) = share.node else { continue };
        // A constructor that has a name is bound as a whole, so the work in it is written once.
        let is_shared_work = !by_name && (share.is_work || share.name.is_some() && document.holds_work(inner));
        if !is_shared_work && !share.is_reference && document.weight(inner) <= REPEATABLE {
            todo.push((inner, in_function));
            continue;
        }
        // A part of a cycle is met again as the cycle unrolls, so it keeps its name meanwhile.
        let is_in_cycle = names_cycles && is_shared_work && share.age != u32::MAX && document.weight(inner) == u32::MAX;
        // Inside a function, work would seem to be done at every call.
        bound[id.0] |= met[id.0] || is_in_cycle || share.is_reference || (is_shared_work && in_function);
        if !std::mem::replace(&mut met[id.0], true) {
            todo.push((inner, in_function && !bound[id.0]));
        }
    }
    let mut values = Vec::new();
    let mut ids: Vec<_> = (0..bound.len()).rev().filter(|&id| bound[id]).collect();
    // Of two that wish for one name, the first keeps it.
    ids.sort_by_key(|&id| (document.shares[id].name.is_none(), document.shares[id].age));
    for id in ids {
        let share = &document.shares[id];
        let is_definition = share.name.as_ref().is_some_and(|name| program.knows(name));
        let link =
            || share.atom.and_then(|atom| machine.atom_with(atom)).map(|atom| machine.link_name(atom).to_lowercase());
        let plain = if share.is_reference { "r" } else { "v" };
        let binder = document.binder(&share.name.clone().unwrap_or_else(|| link().map_or(plain.into(), Into::into)));
        document.definitions.extend(is_definition.then_some(binder));
        let share = &mut document.shares[id];
        share.binder = Some(binder);
        let shared = document.add(Node::Definition(ShareId(id)));
        values.push((binder, vec![Clause { binders: Vec::new(), heads: Vec::new(), body: shared }]));
    }
    values.append(&mut document.functions);
    document.has_outer_let = !values.is_empty();
    if values.is_empty() { body } else { document.add(Node::Let(values, body)) }
}
