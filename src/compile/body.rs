//! A rule while it is built, and the passes that finish its right-hand side.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::compiler::Compiler;
use super::passes::schedule;
use super::*;
use crate::engine::Strategy;
use crate::source::Span;
use crate::tree::{Expr, Local, Name, Pattern};

pub(super) struct Draft {
    pub tests: Vec<Test>,
    pub items: Vec<Item>,
    pub names: Vec<Option<Name>>,
    /// What each source variable stands for, by its id.
    pub scope: FxHashMap<u32, Operand>,
    /// Where each link of the left-hand side comes from.
    pub places: Vec<Place>,
    /// The patterns that are matched only when one of their variables is needed.
    pub lazy: Vec<(LinkId, Pattern)>,
    /// The variable that the right side needs before anything else, if that is plain to see.
    pub demanded: Option<u32>,
    /// The pattern of a `newtype` around that variable. It is matched last, once the rule is sure to fire.
    pub postponed: Option<(LinkId, Pattern)>,
}

impl Draft {
    pub fn new(arity: usize) -> Self {
        let mut draft = Self {
            tests: Vec::new(),
            items: Vec::new(),
            names: Vec::new(),
            scope: FxHashMap::default(),
            places: Vec::new(),
            lazy: Vec::new(),
            demanded: None,
            postponed: None,
        };
        draft.matched_links(None, arity);
        draft
    }

    /// New links for the arguments of the atom, or for the fields of `holder`. Gives the first.
    pub fn matched_links(&mut self, holder: Option<LinkId>, count: usize) -> LinkId {
        let first = LinkId(self.names.len() as u32);
        self.places.extend((0..count as u32).map(|index| Place { holder, index }));
        self.names.resize(self.names.len() + count, None);
        first
    }

    pub fn new_link(&mut self) -> LinkId {
        self.names.push(None);
        LinkId(self.names.len() as u32 - 1)
    }

    pub fn make(&mut self, make: Make) -> Operand {
        let link = self.new_link();
        self.items.push(Item { link, make });
        Operand::Link(link)
    }

    pub fn bind(&mut self, local: &Local, operand: Operand) {
        self.scope.insert(local.id, operand);
        if let Some(link) = operand.link() {
            self.names[link.index()].get_or_insert_with(|| local.name.clone());
        }
    }

    pub fn bind_parameters(&mut self, first: usize, locals: &[Local]) {
        for (link, local) in (first as u32..).zip(locals) {
            self.bind(local, Operand::Link(LinkId(link)));
        }
    }

    /// Takes the atom that `operand` names out of the items, if it is the last of those after `start`.
    pub fn take_root(&mut self, operand: Operand, start: usize) -> Root {
        let is_fresh = self.items.len() > start;
        match self.items.pop() {
            Some(Item { link, make: Make::Atom(atom) }) if is_fresh && operand == Operand::Link(link) => {
                Root::Atom(atom)
            }
            last => {
                self.items.extend(last);
                Root::Value(operand)
            }
        }
    }

    /// Drops what `root` does not use, such as an idle `let` binding.
    fn keep_used(&mut self, root: Operand) {
        let mut makers = vec![None; self.names.len()];
        // A `Tie` comes after its `Reserve`, and so replaces it here.
        self.items.iter().for_each(|item| makers[item.link.index()] = Some(&item.make));
        let mut used = vec![false; self.names.len()];
        let mut todo: Vec<_> = root.link().into_iter().collect();
        while let Some(link) = todo.pop() {
            if !std::mem::replace(&mut used[link.index()], true) {
                todo.extend(
                    makers[link.index()].into_iter().flat_map(Make::operands).filter_map(|operand| operand.link()),
                );
            }
        }
        self.items.retain(|item| used[item.link.index()]);
    }
}

impl Compiler<'_> {
    /// Completes a rule whose left-hand side is in `draft`.
    pub(super) fn finish(&mut self, mut draft: Draft, expr: &Rc<Expr>, span: &Span) -> Rule {
        let operand = self.expression(&mut draft, expr);
        self.finish_with(draft, operand, span)
    }

    /// The same, where the draft holds the right-hand side too, and `operand` is its result.
    pub(super) fn finish_with(&mut self, mut draft: Draft, operand: Operand, span: &Span) -> Rule {
        draft.keep_used(operand);
        let root = draft.take_root(operand, 0);
        let result = draft.new_link();
        let Draft { tests, items, mut names, places, .. } = draft;
        let mut body = Body { items, root, result, schedule: Schedule::default(), accounts: Accounts::default() };
        mark_sides(&mut body, names.len());
        match self.code.strategy {
            Strategy::Value => {
                let site = self.site(span, false);
                schedule::plan(&mut body, &mut names, site);
            }
            Strategy::Outermost => mark_copies(&mut body, &places, names.len()),
            Strategy::Need | Strategy::None => {}
        }
        Rule { tests, body, names, span: span.clone(), progress: Progress::Equation, before: None }
    }
}

/// The paper draws the first input of an atom to its left, and later ones to its right.
fn mark_sides(body: &mut Body, links: usize) {
    let (mut pending, mut on_right) = (vec![false; links], vec![false; links]);
    let makers = body.items.iter().map(|item| (item.link, item.make.operands(), matches!(item.make, Make::Atom(_))));
    for (link, operands, is_atom) in makers.chain([(body.result, body.root.operands(), true)]) {
        let mut inputs = operands.iter().filter_map(|operand| operand.link()).filter(|input| pending[input.index()]);
        let first = inputs.next();
        inputs.filter(|&input| Some(input) != first).for_each(|input| on_right[input.index()] = true);
        pending[link.index()] = is_atom || first.is_some();
    }
    for item in &mut body.items {
        if let Make::Atom(atom) = &mut item.make {
            atom.on_right = on_right[item.link.index()];
        }
    }
}

/// By name, pending work has one consumer. Every further use of it is a copy, also that of a field
/// when the constructor around it is used too.
fn mark_copies(body: &mut Body, places: &[Place], links: usize) {
    let mut mentioned = vec![false; links];
    body.operands().filter_map(Operand::link).for_each(|link| mentioned[link.index()] = true);
    let mut taken = vec![false; links];
    for (link, place) in places.iter().enumerate() {
        taken[link] = place.holder.is_some_and(|holder| mentioned[holder.index()] || taken[holder.index()]);
    }
    for operand in body.items.iter_mut().flat_map(|item| item.make.operands_mut()).chain(body.root.operands_mut()) {
        if let Operand::Link(link) = *operand
            && std::mem::replace(&mut taken[link.index()], true)
        {
            *operand = Operand::Copy(link);
        }
    }
}
