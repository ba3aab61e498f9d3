//! Which parts of the graph a `let` must bind.

use super::document::{Clause, Document, Node, NodeId, ShareId};

/// A value of more nodes than this is written once and named, even if no work is shared.
const REPEATABLE: u32 = 200;

/// Wraps `body` in a `let` for shared work, cycles and local functions, if it has any.
///
/// By name, work that is mentioned twice is done twice, so it is written twice.
pub fn bind_shared(document: &mut Document, body: NodeId, by_name: bool) -> NodeId {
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
        let is_shared_work = share.is_work && !by_name;
        if !is_shared_work && document.weight(inner) <= REPEATABLE {
            todo.push((inner, in_function));
            continue;
        }
        // Inside a function, work would seem to be done at every call.
        bound[id.0] |= met[id.0] || (is_shared_work && in_function);
        if !std::mem::replace(&mut met[id.0], true) {
            todo.push((inner, in_function && !bound[id.0]));
        }
    }
    let mut values = Vec::new();
    for id in (0..bound.len()).rev().filter(|&id| bound[id]) {
        let binder = document.binder(&document.shares[id].name.clone());
        let share = &mut document.shares[id];
        share.binder = Some(binder);
        let shared = document.add(Node::Definition(ShareId(id)));
        values.push((binder, vec![Clause { binders: Vec::new(), heads: Vec::new(), body: shared }]));
    }
    values.append(&mut document.functions);
    if values.is_empty() { body } else { document.add(Node::Let(values, body)) }
}
