//! Copies types: inside the store, into it and out of it.

use rustc_hash::FxHashMap;

use super::{Clash, GENERIC, KEPT_NODE, Node, Numbering, Parts, Store, Ty};
use crate::stack::grow;
use crate::tree::ty::{Head, Type};

impl Store {
    pub fn instantiate(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Result<Ty, Clash> {
        self.walked = 0;
        self.rewritten(ty, 0, &mut |store, part, _| {
            let is_generic = matches!(store.nodes[part.0 as usize], Node::Unknown { level: GENERIC });
            let is_refined = store.refinement(part).is_some();
            if is_generic {
                Some(*copies.entry(part).or_insert_with(|| store.fresh()))
            } else {
                is_refined.then_some(part)
            }
        })
    }

    /// The parts of a `Forall`, with these for its variables.
    pub fn open(&mut self, ty: Ty, variables: &[Ty]) -> Result<Parts, Clash> {
        self.walked = 0;
        let mut free = |store: &mut Store, part, around| match store.head(part)? {
            Head::Bound { depth, index } if depth == around => Some(variables[usize::from(index)]),
            _ => store.refinement(part).map(|_| part),
        };
        let parts = self.shape(ty).into_iter().flat_map(|(_, parts)| parts);
        parts.map(|part| self.rewritten(part, 0, &mut free)).collect()
    }

    /// A type that means outside this branch what `ty` means here. The variables to `keep` stay, and take the place of
    /// what they equal.
    pub fn unrefined(&mut self, ty: Ty, keep: &[Ty]) -> Result<Ty, Clash> {
        self.walked = 0;
        self.rewritten(ty, 0, &mut |store, part, _| keep.iter().copied().find(|&kept| store.is_same(kept, part)))
    }

    /// `new` is asked for each part from the outside in, with the number of `Forall`s around it.
    pub(super) fn rewritten(
        &mut self,
        ty: Ty,
        depth: u16,
        new: &mut impl FnMut(&mut Store, Ty, u16) -> Option<Ty>,
    ) -> Result<Ty, Clash> {
        self.step()?;
        let root = self.root(ty);
        match (new(self, root, depth), self.shape(root)) {
            (Some(new), _) => Ok(new),
            (_, Some((head, parts))) if !parts.is_empty() => {
                let depth = depth.saturating_add(matches!(head, Head::Forall(_)).into());
                let parts = parts.iter().map(|&part| grow(|| self.rewritten(part, depth, new)));
                let parts = parts.collect::<Result<Parts, _>>()?;
                Ok(self.known(head, &parts))
            }
            _ => Ok(self.resolved(root)),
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
            return Ok(Type::Variable(*numbering.numbers.entry(self.resolved(ty)).or_insert(next)));
        };
        let parts =
            parts.into_iter().map(|part| grow(|| self.export_part(part, numbering))).collect::<Result<_, _>>()?;
        Ok(if let Head::Rigid(number) = head { Type::Variable(number) } else { Type::new(head, parts) })
    }
}
