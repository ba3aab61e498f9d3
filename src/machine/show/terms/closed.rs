//! What stands for the inside of the library: a call as it was made, its value, a law, or a collection's `fromList`.

use super::Style;
use super::document::{Meant, Node, NodeId};
use super::source::Scope;
use super::state::Reader;
use crate::compile::{Form, Head, Shape};
use crate::engine::Closing;
use crate::machine::Machine;
use crate::machine::calls::foresight::Foreseen;
use crate::machine::calls::{Call, Role};
use crate::machine::store::graph::Protection;
use crate::machine::store::term::Term;
use crate::syntax::ast::unqualified;
use crate::tree::{ConId, DataId};

/// About the most characters of `call = value`.
const LONGEST_EQUATION: usize = 110;

impl Reader<'_> {
    pub fn closed(&mut self, term: Term) -> Option<NodeId> {
        let machine =
            Some(self.machine).filter(|machine| self.style.closes && self.atoms > 0 && machine.end.is_none())?;
        if let Some(call) = machine.calls.held_as(&machine.graph, term) {
            self.atoms -= 1;
            // Atoms that only the held call keeps alive are in no window, so that does not limit them.
            let (shown, atoms) = (self.shown.take(), self.atoms);
            self.atoms = atoms.min(self.style.width / 2);
            let (room, before) = (std::mem::replace(&mut self.room, self.style.width), self.atoms);
            let node = self.shared(term, true, |reader| reader.as_called(call));
            (self.shown, self.room, self.atoms) = (shown, room, atoms - (before - self.atoms));
            return Some(node);
        }
        let foreseen = machine.foreseen_at(term.as_link()?)?;
        self.atoms -= 1;
        Some(self.shared(term, false, |reader| reader.foreseen(&foreseen)))
    }

    /// A definition whose value is or holds a function reads by its name, except to the call that has just demanded it.
    pub fn by_name(&mut self, term: Term) -> Option<NodeId> {
        let (machine, graph, code) = (self.machine, &self.machine.graph, &self.machine.fixed.code);
        let is_function =
            |term| graph.shape_and_fields(graph.follow(term)).is_some_and(|(shape, _)| code[shape].head().is_some());
        let (_, fields) = graph.shape_and_fields(term).filter(|_| self.style.is_line && machine.end.is_none())?;
        (is_function(term) || matches!(fields, &[only] if is_function(only))).then_some(())?;
        let (function, link) = machine.shared.with_value(graph, term)?;
        let is_new = link.as_link().is_some_and(|atom| machine.calls.firing.1 == Some(machine.id(atom)));
        let is_demanded = self.parent.is_some_and(|parent| graph[parent].protection != Protection::Idle);
        let Form::Definition(definition) = code[function].form else { return None };
        (!(code[function].in_prelude || is_new && is_demanded)).then(|| self.global_call(definition, Vec::new(), false))
    }

    fn as_called(&mut self, call: &Call) -> NodeId {
        self.call(call.head, &call.arguments, self.machine.fixed.code[call.site].infix)
    }

    fn foreseen(&mut self, Foreseen { machine, term }: &Foreseen) -> NodeId {
        let mut reader = Reader::new(machine, None, self.atoms.max(1), self.style);
        reader.originals =
            machine.calls.originals.iter().map(|&(copy, original)| (copy, self.term(original))).collect();
        reader.document = std::mem::take(&mut self.document);
        let (first, node) = (reader.document.shares.len(), reader.term(*term));
        self.document = reader.document;
        // These atoms are the copy's, so their ids mean nothing in this state.
        self.document.shares[first..].iter_mut().for_each(|share| share.atom = None);
        node
    }

    pub fn by_law(&mut self, head: Head, arguments: &[Term]) -> Option<NodeId> {
        let law = self.machine.law_of(head).filter(|_| self.style.closes)?;
        let equation = &self.machine.fixed.code.program.definition(law).equations[0];
        let parameters = equation.patterns.iter().flat_map(|pattern| pattern.binders());
        (arguments.len() == equation.patterns.len())
            .then(|| self.expression(&mut Scope::with(parameters, arguments), &equation.body))
    }

    /// A search tree as the `fromList` of its entries, or of its keys if it is the one field of another type.
    pub fn collection(&mut self, id: ConId, fields: &[Term]) -> Option<NodeId> {
        let (graph, code) = (&self.machine.graph, &self.machine.fixed.code);
        let (program, constructor) = (&code.program, code.program.constructor(id));
        let maker = program.made_by(constructor.data).filter(|_| fields.len() == constructor.fields.len())?;
        let is_set = fields.len() == 1;
        let opened = |tree: Term| {
            let (shape, fields) = graph.shape_and_fields(graph.follow(tree))?;
            if let Shape::Constructor(id) = code[shape] { Some((id, fields)) } else { None }
        };
        // A node has its size, a key, a value and two subtrees.
        let (mut entries, mut above, mut next) =
            (Vec::new(), Vec::new(), if is_set { opened(fields[0])?.1 } else { fields });
        while entries.len() <= self.room {
            match (next, above.last()) {
                (&[_, key, value, left, right], _) => {
                    above.push((key, value, right));
                    next = opened(left)?.1;
                }
                (_, Some(&(key, value, right))) => {
                    entries.push((key, value));
                    above.pop();
                    next = opened(right)?.1;
                }
                _ => break,
            }
        }
        let entry = |(key, value)| match self.take_room() {
            false => self.document.cut(),
            true if is_set => self.term(key),
            true => {
                let pair = Node::Tuple(self.terms(&[key, value]));
                self.document.add(pair)
            }
        };
        let entries = entries.into_iter().map(entry).collect();
        let [maker, nil] = [Node::Global(maker.to_string(), Meant::Other), Node::Nil { is_string: false }]
            .map(|node| self.document.add(node));
        let list = self.document.list(entries, nil);
        Some(self.document.apply(maker, vec![list], false))
    }
}

impl Machine {
    pub(in crate::machine) fn last_closing(&self) -> Option<Closing> {
        let (_, call) = self.calls.ended.as_ref().filter(|ended| ended.0 == self.meter.steps())?;
        if self.world.output.len() > call.output {
            return Some(Closing::Wrote { from: call.output });
        }
        let is_closed =
            |atom| matches!(self.calls.role(&self.graph, atom), Role::Closed { call: own, .. } if own == call.number);
        let atoms = self.atoms_beneath(&[call.result], |_| false);
        self.closing_of(call, atoms.is_some_and(|atoms| atoms.into_iter().any(is_closed)))
    }

    /// `None` if the call and its value read the same.
    pub(in crate::machine) fn closing_of(&self, call: &Call, looks_ahead: bool) -> Option<Closing> {
        let (code, style) = (&self.fixed.code, Style { is_line: true, closes: true, ..Style::exact(LONGEST_EQUATION) });
        let foreseen = looks_ahead.then(|| self.foreseen_in(call.number, call.result));
        let (machine, value) = match &foreseen {
            Some(None) => return Some(Closing::Unfolded),
            Some(Some(Foreseen { machine, term })) => (machine, machine.graph.follow(*term)),
            None => (self, call.result),
        };
        let called = self.quote_in(style, |reader| reader.as_called(call));
        // Both sides are read as one, so that each tells the type of the other.
        let equation = self.quote_in(style, |reader| {
            let called = reader.as_called(call);
            let value = if let Some(Some(value)) = &foreseen { reader.foreseen(value) } else { reader.term(value) };
            // A part that both sides have is written out in each, and needs no `let`.
            reader.document.shares.iter_mut().for_each(|share| (share.is_work, share.name) = (false, None));
            reader.document.add(Node::Equation(called, value))
        });
        let data = machine.graph.shape_and_fields(value).and_then(|(shape, _)| match code[shape] {
            Shape::Constructor(id) => Some(code.program.constructor(id).data),
            _ => None,
        });
        let function = self.public_name(call.head);
        let name = function.as_deref().map_or("the comparison", unqualified);
        let fact = (data == Some(DataId::BOOL))
            .then(|| format!("{} is {}", called.as_deref().unwrap_or(name), machine.quote(value)));
        let by = match (equation, call.head) {
            (Some(equation), _) if called.is_some_and(|called| equation == format!("{called} = {called}")) => {
                return None;
            }
            (_, Head::Builtin(_)) => fact.clone().unwrap_or("the two are compared".into()),
            (Some(equation), _) => equation,
            _ if function.is_some() => format!("the definition of {name}"),
            _ => "the comprehension is worked out".into(),
        };
        Some(Closing::Equal { by, fact, function, is_action: code.program.is_haskell() && data == Some(DataId::IO) })
    }

    /// The name of the function. A helper goes by the public function that its law names.
    pub(in crate::machine) fn public_name(&self, head: Head) -> Option<String> {
        let (code, Head::Function(id)) = (&self.fixed.code, head) else { return None };
        let called = &code[code.called_by(id)];
        let name = self.law_of(head).and_then(|law| code.program.named_in(law));
        called.has_name().then(|| name.unwrap_or(called.source_name()).to_string())
    }
}
