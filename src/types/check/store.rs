//! Types under inference: unification, and generalisation by levels.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::stack::grow;
use crate::tree::ty::{Head, Type};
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

    /// The node of a type. An application whose head has become known is first made that type.
    fn node(&mut self, ty: Ty) -> Node {
        let root = self.root(ty);
        if let Node::Known { head: Head::Apply, first, .. } = self.nodes[root.0 as usize]
            && let Some((head, mut parts)) = grow(|| self.shape(self.parts[first as usize]))
            && !matches!(head, Head::Apply | Head::Rigid(_))
        {
            parts.push(self.parts[first as usize + 1]);
            let whole = self.known(head, &parts);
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
        let (head, mut parts) = self.shape(ty)?;
        let last = parts.pop()?;
        Some((if head == Head::Apply { parts[0] } else { self.known(head, &parts) }, last))
    }

    /// The parameter and the result of a type, if it can be that of a function.
    pub fn as_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.shape(ty) {
            Some((Head::Function, parts)) => Some((*parts.first()?, *parts.get(1)?)),
            None | Some((Head::Apply, _)) => {
                let (parameter, result) = (self.fresh(), self.fresh());
                let function = self.function(&[parameter], result);
                self.unify(ty, function).ok().map(|()| (parameter, result))
            }
            Some(_) => None,
        }
    }

    /// Whether two types are equal as they stand.
    pub fn is_same(&mut self, one: Ty, other: Ty) -> bool {
        self.work += 1;
        self.root(one) == self.root(other)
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

    pub fn unify(&mut self, one: Ty, other: Ty) -> Result<(), Clash> {
        self.walked = 0;
        let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.root(one), self.root(other));
            if one == other {
                continue;
            }
            match (self.nodes[one.0 as usize], self.nodes[other.0 as usize]) {
                (Node::Unknown { level }, _) => self.bind(one, level, other)?,
                (_, Node::Unknown { level }) => self.bind(other, level, one)?,
                _ => match (self.shape(one), self.shape(other)) {
                    (Some((head, parts)), Some((other_head, others)))
                        if (head, parts.len()) == (other_head, others.len()) =>
                    {
                        self.step()?;
                        pending.extend(parts.into_iter().zip(others).rev());
                    }
                    (Some((Head::Apply, _)), _) | (_, Some((Head::Apply, _)))
                        if let Some((one, other)) = self.split_last(one).zip(self.split_last(other)) =>
                    {
                        self.step()?;
                        pending.extend([(one.1, other.1), (one.0, other.0)]);
                    }
                    _ => return Err(Clash::Different(self.head(one), self.head(other))),
                },
            }
        }
        Ok(())
    }

    fn bind(&mut self, variable: Ty, level: u32, ty: Ty) -> Result<(), Clash> {
        let mut occurs = false;
        let rigid = self.each_variable(ty, |found, found_level| {
            occurs |= found == variable;
            *found_level = level.min(*found_level);
        })?;
        if occurs {
            return Err(Clash::Infinite);
        }
        if let Some(rigid) = rigid.filter(|&rigid| self.rigid_levels[rigid as usize] > level) {
            return Err(Clash::Escapes(rigid));
        }
        self.nodes[variable.0 as usize] = Node::Same(ty);
        Ok(())
    }

    /// Visits the unknowns of a type, and gives its newest variable of a signature.
    fn each_variable(&mut self, ty: Ty, mut visit: impl FnMut(Ty, &mut u32)) -> Result<Option<u32>, Clash> {
        let mut rigid = None;
        let mut pending: SmallVec<[Ty; 16]> = smallvec::smallvec![ty];
        while let Some(ty) = pending.pop() {
            self.step()?;
            let root = self.root(ty);
            match &mut self.nodes[root.0 as usize] {
                Node::Unknown { level } => visit(root, level),
                Node::Known { head: Head::Rigid(number), .. } => rigid = rigid.max(Some(*number)),
                Node::Known { first, count, .. } => {
                    pending.extend_from_slice(&self.parts[*first as usize..][..*count as usize])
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

    pub fn instantiate(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Result<Ty, Clash> {
        self.walked = 0;
        self.copy(ty, copies)
    }

    fn copy(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Result<Ty, Clash> {
        self.step()?;
        let root = self.root(ty);
        match self.shape(root) {
            Some((head, parts)) if !parts.is_empty() => {
                let parts = parts.iter().map(|&part| grow(|| self.copy(part, copies))).collect::<Result<Parts, _>>()?;
                Ok(self.known(head, &parts))
            }
            None if matches!(self.nodes[root.0 as usize], Node::Unknown { level: GENERIC }) => {
                Ok(*copies.entry(root).or_insert_with(|| self.fresh()))
            }
            _ => Ok(root),
        }
    }

    /// A finished type, with `variables` for its variables and fresh ones beyond those.
    pub fn import(&mut self, ty: &Type, variables: &mut Vec<Ty>) -> Ty {
        if let Type::Variable(number) = *ty {
            while variables.len() <= number as usize {
                variables.push(self.fresh());
            }
            return variables[number as usize];
        }
        let (head, parts) = ty.shape().expect("only a variable has no shape");
        let parts: Parts = parts.into_iter().map(|part| grow(|| self.import(part, variables))).collect();
        self.known(head, &parts)
    }

    /// A numbering for types with variables of signatures, which keep their numbers.
    pub fn numbering(&self) -> Numbering {
        Numbering { first: self.rigid_names.len() as u32, ..Numbering::default() }
    }

    /// The finished type.
    pub fn export(&mut self, ty: Ty, numbering: &mut Numbering) -> Result<Type, Clash> {
        self.walked = 0;
        self.export_part(ty, numbering)
    }

    fn export_part(&mut self, ty: Ty, numbering: &mut Numbering) -> Result<Type, Clash> {
        self.step()?;
        self.work += KEPT_NODE;
        let Some((head, parts)) = self.shape(ty) else {
            let next = numbering.first + numbering.numbers.len() as u32;
            return Ok(Type::Variable(*numbering.numbers.entry(self.root(ty)).or_insert(next)));
        };
        let parts =
            parts.into_iter().map(|part| grow(|| self.export_part(part, numbering))).collect::<Result<_, _>>()?;
        Ok(if let Head::Rigid(number) = head { Type::Variable(number) } else { Type::new(head, parts) })
    }
}
