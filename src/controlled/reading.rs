//! The atoms of an export as the calls and values that they stand for.
//!
//! A strategy file can make any state at all. What means nothing here reads as a name with its arguments.

use rustc_hash::FxHashMap;

use super::{Fixed, Run};
use crate::compile::{Head, ShapeId};
use crate::engine::{CellState, Id, Strategy};
use crate::export::Meaning;
use crate::lmntal::{Node, Redex};
use crate::machine::{Likeness, Part};
use crate::stack::grow;
use crate::tree::Builtin;

pub struct Reading<'a> {
    fixed: &'a Fixed,
    pub likeness: Likeness,
    /// Whether the run has ended with `result(fail)`.
    pub has_failed: bool,
    /// The calls that are still to be made, from the outside in.
    pub calls: Vec<Head>,
    /// By the id of an atom or a hyperlink. While one is being read, it has a part only if a cycle has led back to it.
    parts: FxHashMap<Id, Option<Part>>,
    /// The outermost link in each membrane.
    cells: FxHashMap<Id, Part>,
    /// The fields that bangs have moved out of the arguments of the call at hand.
    moved: Vec<Part>,
    /// The name whose work is being read. That keeps its id, while its atoms come and go.
    name: Option<Id>,
    /// Whether the part that is read next is the root of the state.
    is_root: bool,
}

/// The arguments of a term.
fn arguments(node: Node) -> Vec<Node> {
    let mut peers = node.peers();
    peers.pop();
    peers
}

fn elements(mut list: Node) -> Vec<Node> {
    let (mut elements, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    while let (".", &[element, rest], true) = (list.name(), &arguments(list)[..], seen.insert(list.id())) {
        elements.push(element);
        list = rest;
    }
    elements
}

fn cell_of(node: Node) -> Option<Id> {
    node.membranes().next().map(|membrane| membrane.0)
}

impl<'a> Reading<'a> {
    pub fn of(run: &'a Run) -> Self {
        let (fixed, state, (calls, parts, cells, moved)) = (&*run.fixed, &run.state, Default::default());
        let likeness = Likeness::new(&fixed.machine);
        let mut reading =
            Reading { fixed, likeness, has_failed: false, calls, parts, cells, moved, name: None, is_root: true };
        let holders = [("asked_", 3), ("variables_", 3), ("result", 1), ("result_", 2), ("answer_", 1)];
        let holder = holders.into_iter().find_map(|(name, links)| state.anywhere(name, links));
        let asked = holder.filter(|holder| holder.name() == "asked_").map(|asked| elements(asked.peers()[1]));
        let mut bindings: Vec<_> = asked.into_iter().flatten().map(arguments).collect();
        bindings.extend(state.outside("binding", 2).map(Node::peers));
        // The free ones come first, so that the values of the others have them by their names.
        let bindings: Vec<_> = bindings.iter().filter_map(|binding| reading.ask(binding)).collect();
        let root = match holder {
            Some(holder) => reading.input(holder, holder.peers()[if holder.name() == "variables_" { 2 } else { 0 }]),
            None if let Some(error) = state.outside("error", 1).next() => {
                reading.builtin(error, Builtin::Undefined, &[], true)
            }
            None => reading.likeness.variable("…"),
        };
        for (variable, value) in bindings {
            let value = reading.term(value, false);
            reading.likeness.bind(variable, value);
        }
        reading.likeness.finish(root, run.end.clone());
        reading
    }

    /// A variable of the query, and what it stands for.
    fn ask<'n>(&mut self, binding: &[Node<'n>]) -> Option<(Part, Node<'n>)> {
        let &[name, value] = binding else { return None };
        let variable = self.variable(name)?;
        let is_free = value
            .subjects()
            .any(|state| state.name() == "known_" && state.peers().last().is_some_and(|it| it.name() == "unbound_"));
        if let Some(id) = value.hyperlink().filter(|_| is_free) {
            self.parts.entry(id).or_insert(Some(variable));
        }
        Some((variable, value))
    }

    fn variable(&self, name: Node) -> Option<Part> {
        self.fixed.variables.iter().position(|known| known == name.name()).map(|index| self.likeness.asked(index))
    }

    /// The links that a firing is about, the chief one first.
    pub fn parts_of(&self, redex: &Redex) -> Vec<Part> {
        let atoms = redex.atoms.iter().filter_map(|atom| *self.parts.get(&atom.id())?);
        let cells = redex.membranes.iter().filter_map(|membrane| self.cells.get(membrane).copied());
        let mut parts = Vec::new();
        for part in atoms.chain(cells).filter(|part| part.is_link()) {
            parts.extend((!parts.contains(&part)).then_some(part));
        }
        parts
    }

    /// By value, a value that has yet to be handed to its consumer has a cell.
    fn input(&mut self, consumer: Node, node: Node) -> Part {
        let is_apart = self.has_cells(Strategy::Value) && cell_of(node) != cell_of(consumer) && node.name() != "use_";
        let is_value = || matches!(self.meaning(node.name(), arguments(node).len()), Some(Meaning::Value(_)));
        if !is_apart || !(is_value() || matches!(node.name(), "" | "char")) {
            return self.term(node, false);
        }
        self.value_cell(node)
    }

    fn value_cell(&mut self, node: Node) -> Part {
        let link = self.link(node, false);
        let value = self.term(node, false);
        self.likeness.compute(link, Head::Value, &[value])
    }

    fn inputs(&mut self, consumer: Node, nodes: &[Node]) -> Vec<Part> {
        (self.is_root, self.name) = (false, None);
        nodes.iter().map(|&node| self.input(consumer, node)).collect()
    }

    fn has_cells(&self, strategy: Strategy) -> bool {
        let encoding = self.fixed.file.encoding;
        !encoding.has_store && encoding.strategy == strategy
    }

    fn meaning(&self, name: &str, arguments: usize) -> Option<Meaning> {
        self.fixed.vocabulary.get(&(name.into(), arguments)).copied()
    }

    /// `is_later` says that a tag protects the call.
    fn link(&mut self, node: Node, is_later: bool) -> Part {
        let wrapped = self.has_cells(Strategy::Value);
        // By value the rules lie one membrane further out. Outermost, one cell at a time has them.
        let mut rules = node.membranes().map(|membrane| membrane.1).skip(usize::from(wrapped));
        let is_reached = rules.next().unwrap_or(false);
        let state = match self.fixed.file.encoding.strategy {
            Strategy::None => CellState::Bare,
            _ if is_later => CellState::Protected,
            _ if !is_reached && (!self.has_cells(Strategy::Outermost) || rules.next().is_some()) => {
                CellState::Protected
            }
            _ if node.beside("out_", 2).is_some() => CellState::Lifted,
            _ => CellState::Active { wrapped },
        };
        let link = self.likeness.link(self.name.take().unwrap_or(node.id()), state, std::mem::take(&mut self.is_root));
        self.cells.extend(cell_of(node).filter(|cell| !self.cells.contains_key(cell)).map(|cell| (cell, link)));
        link
    }

    fn builtin(&mut self, node: Node, builtin: Builtin, operands: &[Node], is_later: bool) -> Part {
        self.call(node, Head::Builtin(builtin), operands, is_later)
    }

    fn call(&mut self, node: Node, head: Head, given: &[Node], is_later: bool) -> Part {
        let link = self.link(node, is_later);
        self.calls.push(head);
        let own =
            if let Head::Function(id) = head { self.fixed.machine.code()[id].arity as usize } else { given.len() };
        let moved = self.inputs(node, &given[own..]);
        let outer = (!moved.is_empty()).then(|| std::mem::replace(&mut self.moved, moved));
        let arguments = self.inputs(node, &given[..own]);
        outer.into_iter().for_each(|outer| self.moved = outer);
        self.likeness.compute(link, head, &arguments)
    }

    /// Reads each atom and each name once, however many ways lead there.
    fn term(&mut self, node: Node, is_later: bool) -> Part {
        let id = node.hyperlink().unwrap_or(node.id());
        match self.parts.get(&id) {
            Some(Some(part)) => return *part,
            Some(None) => {
                let link = self.likeness.link(id, CellState::Protected, false);
                self.parts.insert(id, Some(link));
                return link;
            }
            None => _ = self.parts.insert(id, None),
        }
        let part = grow(|| if node.hyperlink().is_some() { self.named(node) } else { self.atom(node, is_later) });
        if let Some(Some(link)) = self.parts.insert(id, Some(part)) {
            self.likeness.tie(link, part);
        }
        part
    }

    /// What the store has under a name.
    fn named(&mut self, name: Node) -> Part {
        let state =
            name.subjects().find(|it| matches!(it.name(), "cell_" | "work_" | "known_") && it.peers().len() == 2);
        // A unification that is under way has given up its two sides.
        let Some(state) = state else { return self.likeness.variable("…") };
        self.name = name.hyperlink();
        let part = self.term(state.peers()[1], false);
        self.name = None;
        part
    }

    fn atom(&mut self, node: Node, is_later: bool) -> Part {
        if let Some(number) = node.integer() {
            return self.likeness.integer(number);
        }
        let (name, given) = (node.name(), arguments(node));
        match (name, &given[..]) {
            ("later_", &[inner]) => self.term(inner, true),
            ("now_" | "need_" | "show_" | "part_" | "force_" | "forced_", &[inner]) => self.input(node, inner),
            ("in_", &[out]) if out.name() == "out_" => self.term(out.peers()[0], false),
            ("copy_", &[work, _]) | ("rest_" | "full_", &[_, work]) => self.term(work, is_later),
            ("use_", _) if let Some(share) = node.beside("share_", 1) => self.term(share, false),
            // A let with more than two uses is a chain of these.
            ("share_", [])
                if let [used] = node.peers()[..]
                    && used.name() == "use_" =>
            {
                self.term(used, false)
            }
            ("share_", []) if let [value] = node.peers()[..] => {
                if cell_of(value) != cell_of(node) {
                    return self.input(node, value);
                }
                self.value_cell(value)
            }
            ("moved_", &[index])
                if let Some(&part) = index.text().parse().ok().and_then(|at: usize| self.moved.get(at)) =>
            {
                part
            }
            ("char", &[code]) if let Ok(code) = code.text().parse() => self.likeness.character(code),
            ("node_" | "function_", &[tag, parts]) => {
                let (name, parts) = (tag.name(), elements(parts));
                let names = [name, if name == "cons_" { "." } else { name }];
                match names.into_iter().find_map(|name| self.meaning(name, parts.len())) {
                    Some(Meaning::Value(shape)) => self.value(node, shape, &parts),
                    _ => self.term(tag, false),
                }
            }
            ("unbound_", []) => self.likeness.variable("_"),
            ("free_", &[name]) => self.variable(name).unwrap_or_else(|| self.term(name, false)),
            ("global_", &[name]) => self.term(name, is_later),
            ("error_", [_]) | ("failed_", []) if !self.fixed.file.encoding.has_store || name == "error_" => {
                self.builtin(node, Builtin::Undefined, &[], is_later)
            }
            ("failed_", []) => self.builtin(node, Builtin::Fail, &[], is_later),
            ("fail", []) if self.is_root && self.meaning(name, 0).is_none() => {
                self.has_failed = true;
                self.builtin(node, Builtin::Fail, &[], is_later)
            }
            ("told_", [_, _]) => self.builtin(node, Builtin::Unify, &given, false),
            ("asks_" | "alike_", [_, _]) => self.builtin(node, Builtin::Same, &given, false),
            ("raise_", &[message, text]) => {
                let link = self.link(node, is_later);
                let text =
                    if text.name() == "[]" { self.likeness.text(&message.text()) } else { self.input(node, text) };
                self.likeness.compute(link, Head::Builtin(Builtin::Error), &[text])
            }
            ("digits_", &[number, rest]) if rest.name() == "[]" => {
                self.builtin(node, Builtin::Show, &[number], is_later)
            }
            ("digits_", [_, _]) => self.unknown(node, "shows", &given, is_later),
            ("op_", &[operator, left, right]) => self.meant(node, operator.name(), &[left, right], is_later),
            _ => self.meant(node, &node.text(), &given, is_later),
        }
    }

    fn meant(&mut self, node: Node, name: &str, given: &[Node], is_later: bool) -> Part {
        match self.meaning(name, given.len()) {
            Some(Meaning::Value(shape)) => self.value(node, shape, given),
            Some(Meaning::Call(head)) => self.call(node, head, given, is_later),
            Some(Meaning::Verdict(builtin)) => {
                let link = self.link(node, is_later);
                let sides = self.sides(given[0], link);
                self.likeness.compute(link, Head::Builtin(builtin), &sides)
            }
            None => self.unknown(node, name, given, is_later),
        }
    }

    fn value(&mut self, node: Node, shape: ShapeId, fields: &[Node]) -> Part {
        let fields = self.inputs(node, fields);
        self.likeness.value(shape, &fields)
    }

    fn unknown(&mut self, node: Node, name: &str, given: &[Node], is_later: bool) -> Part {
        let link = self.link(node, is_later);
        let mut parts = vec![self.likeness.variable(name)];
        parts.extend(self.inputs(node, given));
        self.likeness.compute(link, if given.is_empty() { Head::Value } else { Head::App }, &parts)
    }

    /// Two terms that compare as this work says, which belongs to the comparison behind `link`.
    fn sides(&mut self, order: Node, link: Part) -> [Part; 2] {
        let is_new = !self.parts.contains_key(&order.id());
        let inner = match (order.name(), &arguments(order)[..]) {
            ("later_" | "now_" | "need_", &[inner]) | ("compare_", &[inner, _]) | ("then_", &[inner, _, _]) => {
                Some(inner)
            }
            ("in_", &[out]) if out.name() == "out_" => Some(out.peers()[0]),
            _ => None,
        };
        let Some(inner) = inner.filter(|_| is_new) else {
            return [self.term(order, false), self.likeness.integer(0.into())];
        };
        self.parts.insert(order.id(), Some(link));
        let given = arguments(order);
        if order.name() == "compare_" {
            return [0, 1].map(|side| self.input(order, given[side]));
        }
        let firsts = grow(|| self.sides(inner, link));
        if order.name() != "then_" {
            return firsts;
        }
        [0, 1].map(|side| {
            let rest = self.input(order, given[1 + side]);
            self.likeness.value(ShapeId::PAIR, &[firsts[side], rest])
        })
    }
}
