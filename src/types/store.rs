//! Types under inference: unification, and generalisation by levels.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::tree::{DataId, Name, Type};
use crate::stack::grow;

pub const MOST_TYPE_NODES: usize = 100_000;
/// Many types within the limit can still add up. These two bound the memory and the time of one load.
const MOST_STORED: usize = 12_000_000;
const MOST_WORK: usize = 300_000_000;
/// The work charged for a node that outlives the check.
pub const KEPT_NODE: usize = 30;

/// The level of a variable that each use replaces.
const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Int,
    Char,
    Function,
    Tuple,
    Data(DataId),
    /// A variable of a signature, which equals only itself.
    Rigid(u32),
}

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
    TooLarge,
}

type Parts = SmallVec<[Ty; 4]>;

/// Numbers the variables of exported types in order of appearance.
pub type Numbering = FxHashMap<Ty, u32>;

#[derive(Default)]
pub struct Store {
    nodes: Vec<Node>,
    parts: Vec<Ty>,
    rigid_names: Vec<Name>,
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
        self.level = 0;
    }

    pub fn charge(&mut self, work: usize) {
        self.work += work;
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

    fn root(&mut self, ty: Ty) -> Ty {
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

    /// The outermost shape of a type, unless it is still unknown.
    pub fn shape(&mut self, ty: Ty) -> Option<(Head, Parts)> {
        let root = self.root(ty);
        let Node::Known { head, first, count } = self.nodes[root.0 as usize] else { return None };
        Some((head, self.parts[first as usize..][..count as usize].into()))
    }

    pub fn head(&mut self, ty: Ty) -> Option<Head> {
        let root = self.root(ty);
        if let Node::Known { head, .. } = self.nodes[root.0 as usize] { Some(head) } else { None }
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
                    _ => return Err(Clash::Different(self.head(one), self.head(other))),
                },
            }
        }
        Ok(())
    }

    fn bind(&mut self, variable: Ty, level: u32, ty: Ty) -> Result<(), Clash> {
        let mut occurs = false;
        self.each_variable(ty, |found, found_level| {
            occurs |= found == variable;
            *found_level = level.min(*found_level);
        })?;
        if occurs {
            return Err(Clash::Infinite);
        }
        self.nodes[variable.0 as usize] = Node::Same(ty);
        Ok(())
    }

    fn each_variable(&mut self, ty: Ty, mut visit: impl FnMut(Ty, &mut u32)) -> Result<(), Clash> {
        let mut pending: SmallVec<[Ty; 16]> = smallvec::smallvec![ty];
        while let Some(ty) = pending.pop() {
            self.step()?;
            let root = self.root(ty);
            match &mut self.nodes[root.0 as usize] {
                Node::Unknown { level } => visit(root, level),
                Node::Known { first, count, .. } => {
                    pending.extend_from_slice(&self.parts[*first as usize..][..*count as usize])
                }
                Node::Same(_) => {}
            }
        }
        Ok(())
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

    pub fn instantiate(&mut self, ty: Ty) -> Result<Ty, Clash> {
        self.walked = 0;
        self.copy(ty, &mut FxHashMap::default())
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
        let mut import_all = |head, parts: &mut dyn Iterator<Item = &Type>| {
            let parts: Parts = parts.map(|part| grow(|| self.import(part, variables))).collect();
            self.known(head, &parts)
        };
        match ty {
            Type::Int => self.known(Head::Int, &[]),
            Type::Char => self.known(Head::Char, &[]),
            Type::Function(parameter, result) => import_all(Head::Function, &mut [&**parameter, result].into_iter()),
            Type::Tuple(fields) => import_all(Head::Tuple, &mut fields.iter()),
            Type::Data(id, arguments) => import_all(Head::Data(*id), &mut arguments.iter()),
            Type::Variable(number) => {
                while variables.len() <= *number as usize {
                    variables.push(self.fresh());
                }
                variables[*number as usize]
            }
        }
    }

    /// The finished type. A rigid variable keeps its number, and the others follow those.
    pub fn export(&mut self, ty: Ty, numbering: &mut Numbering) -> Result<Type, Clash> {
        self.walked = 0;
        self.export_part(ty, numbering)
    }

    fn export_part(&mut self, ty: Ty, numbering: &mut Numbering) -> Result<Type, Clash> {
        self.step()?;
        self.work += KEPT_NODE;
        let Some((head, parts)) = self.shape(ty) else {
            let next = (self.rigid_names.len() + numbering.len()) as u32;
            return Ok(Type::Variable(*numbering.entry(self.root(ty)).or_insert(next)));
        };
        let mut export = |part| grow(|| self.export_part(part, numbering));
        Ok(match head {
            Head::Int => Type::Int,
            Head::Char => Type::Char,
            Head::Rigid(number) => Type::Variable(number),
            Head::Function => Type::Function(Rc::new(export(parts[0])?), Rc::new(export(parts[1])?)),
            Head::Tuple => Type::Tuple(parts.into_iter().map(export).collect::<Result<_, _>>()?),
            Head::Data(id) => Type::Data(id, parts.into_iter().map(export).collect::<Result<_, _>>()?),
        })
    }
}
