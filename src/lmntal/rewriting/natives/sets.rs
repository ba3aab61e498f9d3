//! The operations of the module `set`, whose elements are ground terms and membranes.

use std::rc::Rc;

use super::{Natives, storable};
use crate::lmntal::graph::{AtomRef, Graph, Packed, Port, ROOT};
use crate::lmntal::label::{Functor, Label};
use crate::lmntal::object::{Object, Set};
use crate::lmntal::rewriting::key::key;
use crate::lmntal::rewriting::pieces::Content;
use crate::lmntal::rules::native::SetOperation;

impl Natives<'_> {
    /// One that fails leaves the graph as it was, and says why.
    pub(super) fn use_set(&mut self, atom: AtomRef, operation: SetOperation) -> Result<(), String> {
        match operation {
            SetOperation::New => self.give(atom, [Label::object(Object::Set(Set::default()))]),
            SetOperation::Insert | SetOperation::Erase => {
                let (code, element) = self.take_element(atom)?;
                let [mut label] = self.take(atom);
                match self.change(&mut label) {
                    Some(Object::Set(set)) if operation == SetOperation::Insert => set.insert(code, Rc::new(element)),
                    Some(Object::Set(set)) => set.remove(&code),
                    _ => {}
                }
                self.give(atom, [label]);
            }
            SetOperation::Find => {
                let (code, _) = self.take_element(atom)?;
                let [set] = self.take(atom);
                let found = if members(&set).elements().contains_key(&code) { "some" } else { "none" };
                self.give(atom, [self.symbol(found), self.named_if_empty(set)]);
            }
            SetOperation::List => {
                let [set] = self.take(atom);
                self.list(atom, members(&set));
            }
            SetOperation::Union => {
                let mut sets = self.take::<2>(atom);
                sets.sort_by_key(|set| members(set).elements().len());
                let [smaller, mut larger] = sets;
                self.world.effort += smaller.bytes() / 8;
                if let Some(Object::Set(set)) = self.change(&mut larger) {
                    members(&smaller).elements().iter().for_each(|(code, each)| set.insert(code.clone(), each.clone()));
                }
                self.give(atom, [self.named_if_empty(larger)]);
            }
            SetOperation::Intersection | SetOperation::Difference => {
                let ([first, second], mut kept) = (self.take(atom), Set::default());
                self.world.effort += first.bytes() / 8;
                for (code, element) in members(&first).elements() {
                    if members(&second).elements().contains_key(code) == (operation == SetOperation::Intersection) {
                        kept.insert(code.clone(), element.clone());
                    }
                }
                self.give(atom, [self.named_if_empty(Label::object(Object::Set(kept)))]);
            }
        }
        Ok(())
    }

    fn named_if_empty(&self, set: Label) -> Label {
        if members(&set).elements().is_empty() { self.symbol("set_empty") } else { set }
    }

    /// Takes what the second link leads to out of the graph. The codes of integers are in their order, and come first.
    fn take_element(&mut self, atom: AtomRef) -> Result<(Vec<u8>, Packed), String> {
        let port = Port { atom, index: 1 };
        let content = match self.entered(port) {
            Some(membrane) => Content::of_membrane(self.graph, membrane),
            None => Content::behind(self.graph, port),
        };
        content.atoms.iter().try_for_each(|&atom| storable(self.graph.label(atom), "a set").map(drop))?;
        let element = Packed::new(self.graph, &content.atoms, &content.membranes);
        content.remove(self.graph);
        let code = match element.root() {
            Some((&Label::Int(number), _)) => [0].into_iter().chain((number ^ i64::MIN).to_be_bytes()).collect(),
            Some(_) => {
                let mut code = vec![1];
                element.encode(&mut code);
                code
            }
            // The parts of a membrane have no order, so it is coded as a state is.
            None => {
                let mut alone = Graph::new(self.symbols.count());
                let holder = alone.add_atom(&Label::Symbol(Functor::NIL), 1, ROOT);
                element.unpack(&mut alone, ROOT, Port { atom: holder, index: 0 });
                [vec![2], key(&alone)].concat()
            }
        };
        Ok((code, element))
    }

    fn list(&mut self, atom: AtomRef, set: &Set) {
        let (membrane, mut holder) = (self.graph.atom(atom).membrane, self.graph.peer(Port { atom, index: 1 }));
        for element in set.elements().values() {
            let cell = self.add(&Label::Symbol(Functor::CONS), 3, membrane);
            let membranes = element.unpack(self.graph, membrane, Port { atom: cell, index: 0 });
            self.changes.note_copies(self.graph, &membranes);
            self.graph.link(Port { atom: cell, index: 2 }, holder);
            holder = Port { atom: cell, index: 1 };
        }
        self.graph.link(Port { atom, index: 1 }, holder);
        self.give(atom, [Label::Symbol(Functor::NIL)]);
    }
}

fn members(label: &Label) -> &Set {
    let Some(Object::Set(set)) = label.as_object() else { unreachable!("the module's guards ask for a set") };
    set
}
