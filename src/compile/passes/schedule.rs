//! By value: who waits for whom in a right-hand side, and the order in which its cells run.
//!
//! The cell that became active first goes first. That order does not depend on the values, so it is
//! worked out here once and not at every firing.

use std::collections::VecDeque;

use crate::compile::*;
use crate::tree::{Builtin, Name};

pub fn plan(body: &mut Body, names: &mut Vec<Option<Name>>, site: SiteId) {
    give_shared_data_a_cell(body, names, site);
    let cells = cells(body);
    let mut wires = wires(body, &cells, names.len());
    let order = activation_order(&cells, &wires, names.len());
    let mut rank = vec![0; names.len()];
    order.iter().enumerate().for_each(|(position, link)| rank[link.index()] = position);
    // petgraph finds the newest edge first, so the first to be removed is added last.
    wires.sort_by_key(|wire| std::cmp::Reverse((rank[wire.from.index()], rank[wire.to.index()])));
    let mut has_wire = vec![false; names.len()];
    wires.iter_mut().for_each(|wire| wire.is_last = !std::mem::replace(&mut has_wire[wire.to.index()], true));
    let mut processes = processes(&cells, &wires, &order, names.len());
    let own = processes.remove(0);
    body.schedule = Schedule { wires, cells: own, conjuncts: processes };
}

/// A constructor with pending fields is filled in for one consumer. With several, it waits in a cell
/// of its own.
fn give_shared_data_a_cell(body: &mut Body, names: &mut Vec<Option<Name>>, site: SiteId) {
    let mut uses = vec![0; names.len()];
    body.operands().filter_map(Operand::link).for_each(|link| uses[link.index()] += 1);
    let mut pending = vec![false; names.len()];
    for Item { link, make } in std::mem::take(&mut body.items) {
        let holds_pending =
            make.operands().iter().filter_map(|operand| operand.link()).any(|link| pending[link.index()]);
        pending[link.index()] = holds_pending || matches!(make, Make::Atom(_));
        if holds_pending && matches!(make, Make::Data { .. }) && uses[link.index()] > 1 {
            let data = LinkId(names.len() as u32);
            names.push(None);
            body.items.push(Item { link: data, make });
            let atom = NewAtom::new(Head::Value, site, vec![Operand::Link(data)]);
            body.items.push(Item { link, make: Make::Atom(atom) });
        } else {
            body.items.push(Item { link, make });
        }
    }
}

struct NewCell<'a> {
    link: LinkId,
    operands: &'a [Operand],
    is_conjunction: bool,
}

/// From left to right, inner before outer.
fn cells(body: &Body) -> Vec<NewCell<'_>> {
    let is_conjunction = |atom: &NewAtom| atom.head == Head::Builtin(Builtin::Conjoin);
    let inner = body.items.iter().filter_map(|item| match &item.make {
        Make::Atom(atom) => {
            Some(NewCell { link: item.link, operands: &atom.arguments, is_conjunction: is_conjunction(atom) })
        }
        _ => None,
    });
    let root_is_conjunction = matches!(&body.root, Root::Atom(atom) if is_conjunction(atom));
    inner
        .chain([NewCell { link: body.result, operands: body.root.operands(), is_conjunction: root_is_conjunction }])
        .collect()
}

fn wires(body: &Body, cells: &[NewCell], links: usize) -> Vec<Wire> {
    let mut makers = vec![None; links];
    body.items.iter().for_each(|item| makers[item.link.index()] = Some(&item.make));
    let mut visited = vec![false; links];
    let mut wires = Vec::new();
    for cell in cells {
        let mut todo = vec![(cell.link, cell.operands)];
        while let Some((holder, operands)) = todo.pop() {
            for (index, from) in (0..).zip(operands).filter_map(|(index, operand)| Some((index, operand.link()?))) {
                match makers[from.index()] {
                    Some(Make::Atom(_)) => wires.push(Wire { from, to: cell.link, holder, index, is_last: false }),
                    Some(Make::Data { fields, .. }) if !std::mem::replace(&mut visited[from.index()], true) => {
                        todo.push((from, fields));
                    }
                    _ => {}
                }
            }
        }
    }
    wires
}

fn activation_order(cells: &[NewCell], wires: &[Wire], links: usize) -> Vec<LinkId> {
    let mut waits = vec![0; links];
    let mut consumers = vec![Vec::new(); links];
    for wire in wires {
        waits[wire.to.index()] += 1;
        consumers[wire.from.index()].push(wire.to);
    }
    let mut active: VecDeque<_> = cells.iter().map(|cell| cell.link).filter(|link| waits[link.index()] == 0).collect();
    let mut order = Vec::new();
    while let Some(link) = active.pop_front() {
        order.push(link);
        for &consumer in &consumers[link.index()] {
            waits[consumer.index()] -= 1;
            if waits[consumer.index()] == 0 {
                active.push_back(consumer);
            }
        }
    }
    order
}

/// Splits the cells into processes: a cell runs in that of its consumer, but each conjunct has its
/// own. So does a cell with consumers in several, which must starve none of them.
fn processes(cells: &[NewCell], wires: &[Wire], order: &[LinkId], links: usize) -> Vec<Vec<LinkId>> {
    let mut forks = vec![false; links];
    cells.iter().for_each(|cell| forks[cell.link.index()] = cell.is_conjunction);
    // Each process is named by its outermost cell. The wires list consumers before producers.
    let mut leader: Vec<Option<LinkId>> = vec![None; links];
    for wire in wires {
        let inherited = leader[wire.to.index()].unwrap_or(wire.to);
        let own = &mut leader[wire.from.index()];
        let apart = forks[wire.to.index()] || own.is_some_and(|earlier| earlier != inherited);
        *own = Some(if apart { wire.from } else { inherited });
    }
    let mut members = vec![Vec::new(); links];
    for &link in order.iter().rev() {
        members[leader[link.index()].unwrap_or(link).index()].push(link);
    }
    let (root, inner) = cells.split_last().expect("a body has a root");
    let in_order = [root].into_iter().chain(inner).map(|cell| std::mem::take(&mut members[cell.link.index()]));
    in_order.filter(|process| !process.is_empty()).collect()
}
