//! Types under inference, and their generalisation by levels.

mod copies;
mod unify;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::stack::grow;
use crate::tree::ty::Head;
use crate::tree::{DataId, Name};

pub const MOST_TYPE_NODES: usize = 100_000;
/// Many types within the limit can still add up. These two bound the memory and the time of one load.
const MOST_STORED: usize = 12_000_000;
const MOST_WORK: usize = 300_000_000;
/// The work charged for a node that outlives the check.
pub const KEPT_NODE: usize = 30;

/// The level of a variable that each use replaces.
pub const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Copy)]
enum Node {
    /// `level` counts the bindings around the outermost place that knows the variable.
    Unknown {
        level: u32,
    },
    Same(Ty),
    Known {
        head: Head,
        first: u32,
        count: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Different(Option<Head>, Option<Head>),
    Infinite,
    /// The variable of a signature, by its number, would be the type of something outside its definition.
    Escapes(u32),
    /// An unknown would stand for a type that starts with `forall`.
    Polymorphic,
    TooLarge,
}

type Parts = SmallVec<[Ty; 4]>;

/// Numbers the variables of exported types in order of appearance.
#[derive(Default)]
pub struct Numbering {
    first: u32,
    numbers: FxHashMap<Ty, u32>,
}

#[derive(Default)]
pub struct Store {
    nodes: Vec<Node>,
    parts: Vec<Ty>,
    rigid_names: Vec<Name>,
    rigid_levels: Vec<u32>,
    /// What some rigid variables equal in the branch that is being checked, the latest last.
    pub refinements: Vec<(Ty, Ty)>,
    /// The unknowns that may stand for a type with `forall`.
    pub open_to_forall: FxHashSet<Ty>,
    pub level: u32,
    /// The nodes that the current walk has seen.
    walked: usize,
    work: usize,
}

impl Store {
    /// Forgets all types, but not the work done.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.parts.clear();
        self.rigid_names.clear();
        self.rigid_levels.clear();
        self.open_to_forall.clear();
        self.level = 0;
    }

    pub fn charge(&mut self, work: usize) {
        self.work += work;
    }

    /// Leaves this much work to be done.
    pub fn allow(&mut self, work: usize) {
        self.work = MOST_WORK.saturating_sub(work);
    }

    pub fn is_exhausted(&self) -> bool {
        self.nodes.len() > MOST_STORED || self.work > MOST_WORK
    }

    fn add(&mut self, node: Node) -> Ty {
        self.work += 1;
        self.nodes.push(node);
        Ty(self.nodes.len() as u32 - 1)
    }

    pub fn fresh(&mut self) -> Ty {
        self.fresh_at(self.level)
    }

    pub fn fresh_at(&mut self, level: u32) -> Ty {
        self.add(Node::Unknown { level })
    }

    pub fn rigid(&mut self, name: &Name) -> Ty {
        self.rigid_names.push(name.clone());
        self.rigid_levels.push(self.level);
        self.known(Head::Rigid(self.rigid_names.len() as u32 - 1), &[])
    }

    pub fn rigid_names(&self) -> &[Name] {
        &self.rigid_names
    }

    pub fn known(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let first = self.parts.len() as u32;
        self.parts.extend(parts);
        self.add(Node::Known { head, first, count: parts.len() as u32 })
    }

    pub fn data(&mut self, id: DataId, parts: &[Ty]) -> Ty {
        self.known(Head::Data(id), parts)
    }

    pub fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        parameters.iter().rfold(result, |result, &parameter| self.known(Head::Function, &[parameter, result]))
    }

    pub fn root(&mut self, ty: Ty) -> Ty {
        let mut root = ty;
        while let Node::Same(next) = self.nodes[root.0 as usize] {
            root = next;
        }
        let mut on_path = ty;
        while let Node::Same(next) = self.nodes[on_path.0 as usize] {
            self.nodes[on_path.0 as usize] = Node::Same(root);
            on_path = next;
        }
        root
    }

    /// The root, or what that equals in this branch.
    pub fn resolved(&mut self, ty: Ty) -> Ty {
        let mut root = self.root(ty);
        while let Some(refined) = self.refinement(root) {
            root = self.root(refined);
        }
        root
    }

    fn refinement(&mut self, root: Ty) -> Option<Ty> {
        self.work += self.refinements.len();
        self.refinements.iter().find(|own| own.0 == root).map(|own| own.1)
    }

    /// The node of a type. An application whose head has become known is first made that type.
    fn node(&mut self, ty: Ty) -> Node {
        let root = self.resolved(ty);
        if let Node::Known { head: Head::Apply, first, .. } = self.nodes[root.0 as usize]
            && let Some((head, mut parts)) = grow(|| self.shape(self.parts[first as usize]))
            && !head.is_open()
        {
            parts.push(self.parts[first as usize + 1]);
            let whole = self.known(head, &parts);
            // Outside the branch, the head may be another.
            if !self.refinements.is_empty() {
                return self.nodes[whole.0 as usize];
            }
            self.nodes[root.0 as usize] = self.nodes[whole.0 as usize];
        }
        self.nodes[root.0 as usize]
    }

    /// The outermost shape of a type, unless it is still unknown.
    pub fn shape(&mut self, ty: Ty) -> Option<(Head, Parts)> {
        let Node::Known { head, first, count } = self.node(ty) else { return None };
        Some((head, self.parts[first as usize..][..count as usize].into()))
    }

    pub fn head(&mut self, ty: Ty) -> Option<Head> {
        if let Node::Known { head, .. } = self.node(ty) { Some(head) } else { None }
    }

    /// `Either a` and `b` of `Either a b`.
    pub fn split_last(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let (head, mut parts) = self.shape(ty).filter(|(head, _)| !matches!(head, Head::Forall(_)))?;
        let last = parts.pop()?;
        Some((if head == Head::Apply { parts[0] } else { self.known(head, &parts) }, last))
    }

    /// The parameter and the result of a type that is known to be that of a function.
    pub fn function_parts(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let (Head::Function, parts) = self.shape(ty)? else { return None };
        Some((*parts.first()?, *parts.get(1)?))
    }

    /// How many parameters a type is known to have, and what it then gives.
    pub fn after_parameters(&mut self, mut ty: Ty) -> (usize, Ty) {
        let mut count = 0;
        while let Some((_, result)) = self.function_parts(ty) {
            (count, ty) = (count + 1, result);
        }
        (count, ty)
    }

    /// The parameter and the result of a type, which is made that of a function if it can be.
    pub fn as_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.head(ty) {
            None | Some(Head::Apply) => {
                let (parameter, result) = (self.fresh(), self.fresh());
                let function = self.function(&[parameter], result);
                self.unify(ty, function).ok().map(|()| (parameter, result))
            }
            Some(_) => self.function_parts(ty),
        }
    }

    /// Whether two types are equal as they stand.
    pub fn is_same(&mut self, one: Ty, other: Ty) -> bool {
        self.work += 1;
        self.resolved(one) == self.resolved(other)
            || !self.is_exhausted()
                && self.shape(one).zip(self.shape(other)).is_some_and(|((head, parts), (other_head, others))| {
                    (head, parts.len()) == (other_head, others.len())
                        && parts.into_iter().zip(others).all(|(one, other)| grow(|| self.is_same(one, other)))
                })
    }

    /// Shared parts make a type exponentially larger than its nodes, so every walk counts.
    fn step(&mut self) -> Result<(), Clash> {
        self.walked += 1;
        self.work += 1;
        if self.walked > MOST_TYPE_NODES || self.is_exhausted() { Err(Clash::TooLarge) } else { Ok(()) }
    }

    /// Visits the unknowns of a type, and gives its newest variable of a signature.
    fn each_variable(&mut self, ty: Ty, mut visit: impl FnMut(Ty, &mut u32)) -> Result<Option<u32>, Clash> {
        let mut rigid = None;
        // A rigid variable that is reached only through a refinement is not in the type itself, so it cannot escape.
        let mut pending: SmallVec<[_; 16]> = smallvec::smallvec![(ty, true)];
        while let Some((ty, is_own)) = pending.pop() {
            self.step()?;
            let root = self.root(ty);
            pending.extend(self.refinement(root).map(|refined| (refined, false)));
            match &mut self.nodes[root.0 as usize] {
                Node::Unknown { level } => visit(root, level),
                Node::Known { head: Head::Rigid(number), .. } => rigid = rigid.max(is_own.then_some(*number)),
                Node::Known { first, count, .. } => {
                    pending.extend(self.parts[*first as usize..][..*count as usize].iter().map(|&part| (part, is_own)))
                }
                Node::Same(_) => {}
            }
        }
        Ok(rigid)
    }

    /// The unknowns of a type, with their levels. A type that is too large is found so elsewhere.
    pub fn variables(&mut self, ty: Ty) -> SmallVec<[(Ty, u32); 2]> {
        self.walked = 0;
        let mut found = SmallVec::new();
        self.each_variable(ty, |variable, level| found.push((variable, *level))).ok();
        found
    }

    /// Keeps the variables of a type from being made generic at this level.
    pub fn lower(&mut self, ty: Ty) -> Result<(), Clash> {
        self.walked = 0;
        let outer = self.level;
        self.each_variable(ty, |_, level| *level = outer.min(*level)).map(drop)
    }

    /// Makes generic the variables that nothing outside the binding knows, and tells if there are any.
    pub fn generalise(&mut self, ty: Ty) -> Result<bool, Clash> {
        self.walked = 0;
        let (outer, mut is_generic) = (self.level, false);
        self.each_variable(ty, |_, level| {
            if *level > outer {
                (*level, is_generic) = (GENERIC, true);
            }
        })?;
        Ok(is_generic)
    }
}
