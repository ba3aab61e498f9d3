//! What a state is made of: its atoms by who built them, and its constructors by who holds them.

use rustc_hash::FxHashMap;

use super::names::{Owners, is_public, is_users, name_of};
use crate::compile::{Code, Form, Head, Shape, ShapeId, SiteId};
use crate::engine::{Part, PartKind};
use crate::library;
use crate::machine::store::graph::{Atom, Protection};
use crate::machine::store::term::{AtomId, Block, Term};
use crate::machine::{Machine, answer_atom};
use crate::source::quoted;
use crate::syntax::ast::unqualified;

/// Who built or holds something.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    /// The function in which this site is.
    Users(SiteId),
    /// The library, called at this site.
    Library(SiteId),
    Answer,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Thing {
    Work { head: Head, is_delayed: bool },
    Data(ShapeId),
    Result,
}

struct Census<'a> {
    machine: &'a Machine,
    counts: FxHashMap<(Thing, Origin), u64>,
    /// By half the block's address: a block has at least two words.
    seen: Vec<bool>,
    todo: Vec<Term>,
}

impl Census<'_> {
    fn is_new(&mut self, block: Block) -> bool {
        !std::mem::replace(&mut self.seen[block.0 as usize / 2], true)
    }

    fn count(&mut self, thing: Thing, origin: Origin) {
        *self.counts.entry((thing, origin)).or_default() += 1;
    }

    /// Counts an atom, and the constructors beneath it that no earlier atom holds.
    fn atom(&mut self, atom: AtomId) {
        let (graph, node) = (&self.machine.graph, &self.machine.graph[atom]);
        if node.value != Term::ABSENT {
            return self.count(Thing::Result, Origin::Unknown);
        }
        let (origin, arguments) = (self.machine.origin(atom), graph.heap.fields(node.arguments));
        let applied = || {
            let (shape, held) = graph.shape_and_fields(graph.follow(*arguments.first()?))?;
            let shape =
                if shape == ShapeId::SECTION { graph.shape_and_fields(graph.follow(held[0]))?.0 } else { shape };
            self.machine.fixed.code[shape].head()
        };
        let is_delayed = self.machine.is_lazy() && node.protection == Protection::Idle;
        let head = if node.head == Head::App { applied().unwrap_or(Head::App) } else { node.head };
        match head {
            Head::Value => self.count(Thing::Result, Origin::Unknown),
            _ => self.count(Thing::Work { head, is_delayed }, origin),
        }
        self.todo.extend(arguments.iter().filter(|term| term.is_counted()));
        while let Some(term) = self.todo.pop() {
            if let Some(block) = graph.follow(term).as_data().filter(|&block| self.is_new(block)) {
                self.count(Thing::Data(graph.heap.shape(block)), origin);
                self.todo.extend(graph.heap.fields(block).iter().filter(|term| term.is_counted()));
            }
        }
    }
}

/// Puts things and origins into words.
struct Wording<'a> {
    code: &'a Code,
    owners: Owners<'a>,
    /// The public function of the library that is called at a site.
    callees: FxHashMap<SiteId, &'a str>,
}

impl<'a> Wording<'a> {
    fn new(code: &'a Code) -> Self {
        let callees = code.rules().flat_map(|rule| rule.body.atoms()).filter_map(|atom| match atom.head {
            Head::Function(id) if is_public(code, &code[id]) => Some((atom.site, &*code[id].name)),
            _ => None,
        });
        Self { code, owners: Owners::new(code), callees: callees.collect() }
    }

    fn owner(&self, site: SiteId) -> Option<String> {
        Some(name_of(self.code, &self.code[self.owners.of(&self.code[site].span)?]))
    }

    /// "`foldl` in `total` at line 3"
    fn origin(&self, origin: Origin, callee: Option<SiteId>) -> Option<String> {
        let site = match origin {
            Origin::Users(site) | Origin::Library(site) => site,
            Origin::Answer => return Some("the answer".into()),
            Origin::Unknown => return None,
        };
        let span = &self.code[site].span;
        let line = span.source.path.get().map_or(String::new(), |_| format!(" at line {}", span.line()));
        let owner = self.owner(site).map_or("the query".into(), |name| quoted(&name) + &line);
        let callee = callee.and_then(|site| self.callees.get(&site));
        Some(callee.map_or(owner.clone(), |callee| format!("{} in {owner}", quoted(callee))))
    }

    /// A part of a function goes by that function. A helper of the library has no name.
    fn work(&self, head: Head) -> Option<String> {
        match head {
            Head::Builtin(builtin) if !library::is_private(builtin.name()) => Some(self.code.head_name(head)),
            Head::Function(id) => match (&self.code[id], &self.code[id].form) {
                (_, Form::Stage { of }) => self.work(Head::Function(*of)),
                (_, Form::Operator(operator) | Form::Branch { operator: Some(operator), .. }) => {
                    Some(operator.name().into())
                }
                (function, _) if is_users(function) || is_public(self.code, function) => {
                    Some(name_of(self.code, function))
                }
                (function, _) => self.owners.of(&function.span).map(|id| name_of(self.code, &self.code[id])),
            },
            _ => None,
        }
    }

    fn data(&self, shape: ShapeId) -> (String, PartKind) {
        let noun = match self.code[shape] {
            Shape::Constructor(id) => {
                let (program, name) = (&self.code.program, self.code.shape_name(shape));
                if let Some(ty) = program.abstract_type_of(id) {
                    return (format!("{} node", unqualified(ty)), PartKind::Other);
                } else if !program.makes_type(id) && !library::is_private(unqualified(&name)) {
                    return (name, PartKind::Constructor);
                }
                "library value"
            }
            Shape::Tuple(_) => "tuple",
            Shape::Partial { .. } | Shape::Section => "function value",
            Shape::Float { .. } => "float",
            Shape::Reference { .. } => "reference",
            Shape::Elements => "array",
        };
        (noun.into(), PartKind::Other)
    }

    fn part(&self, thing: Thing, origin: Origin, count: u64) -> Part {
        // The user builds a call of the library, and then the library holds its arguments.
        let callee = match (origin, thing) {
            (Origin::Library(site), _) | (Origin::Users(site), Thing::Data(_)) => Some(site),
            _ => None,
        };
        let ((name, kind), verb) = match thing {
            Thing::Work { head, is_delayed } => {
                let kind = if is_delayed { PartKind::Delayed } else { PartKind::Waiting };
                let unnamed = ("pending call".into(), PartKind::Other);
                (self.work(head).map_or(unnamed, |name| (name, kind)), "built")
            }
            Thing::Data(shape) => (self.data(shape), "held"),
            Thing::Result => (("computed value".into(), PartKind::Other), ""),
        };
        Part { name, kind, count, origin: self.origin(origin, callee).map(|origin| format!("{verb} by {origin}")) }
    }
}

impl Machine {
    fn origin(&self, atom: AtomId) -> Origin {
        let node = &self.graph[atom];
        match self.fixed.code.sites.get(node.user_site().0 as usize) {
            _ if atom == answer_atom() || node.head == Head::Value && self.root() == Some(atom) => Origin::Answer,
            Some(site) if site.in_prelude => Origin::Unknown,
            Some(_) if node.caller == Atom::NO_CALLER => Origin::Users(node.site),
            Some(_) => Origin::Library(node.caller),
            None => Origin::Unknown,
        }
    }

    pub(in crate::machine) fn take_census(&self) -> Vec<Part> {
        let graph = &self.graph;
        let seen = vec![false; graph.heap.all_words() / 2 + 1];
        let mut census = Census { machine: self, counts: FxHashMap::default(), seen, todo: Vec::new() };
        self.fixed.constants.iter().filter_map(|term| term.as_data()).for_each(|block| _ = census.is_new(block));
        graph.used_atoms().for_each(|atom| census.atom(atom));
        let variables = graph.variables.places().count() as u64;
        let counted = |census: &Census| census.counts.values().sum::<u64>() + variables;
        if counted(&census) < self.live_size() {
            for block in graph.heap.data_blocks() {
                if census.is_new(block) {
                    census.count(Thing::Data(graph.heap.shape(block)), Origin::Unknown);
                }
            }
        }
        let other = |name: &str, count| Part { name: name.into(), kind: PartKind::Other, count, origin: None };
        let digits = self.live_size().saturating_sub(counted(&census));
        let wording = Wording::new(&self.fixed.code);
        let parts = census.counts.into_iter().map(|((thing, origin), count)| wording.part(thing, origin, count));
        Part::merged(parts.chain([other("variable", variables), other("long-integer block", digits)]).collect())
    }
}
