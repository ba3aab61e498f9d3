//! Makes two types equal: for good, or in one branch of a match.

use smallvec::SmallVec;

use super::{Clash, GENERIC, Node, Store, Ty};
use crate::tree::ty::Head;

impl Store {
    pub fn unify(&mut self, one: Ty, other: Ty) -> Result<(), Clash> {
        self.equate(one, other, false)
    }

    /// The same, where a rigid variable may equal another type until its refinement is taken back.
    pub fn refine(&mut self, one: Ty, other: Ty) -> Result<(), Clash> {
        self.equate(one, other, true)
    }

    fn equate(&mut self, one: Ty, other: Ty, refines: bool) -> Result<(), Clash> {
        self.walked = 0;
        let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(one, other)];
        while let Some((written, other_written)) = pending.pop() {
            let (one, other) = (self.resolved(written), self.resolved(other_written));
            if one == other {
                continue;
            }
            match (self.nodes[one.0 as usize], self.nodes[other.0 as usize]) {
                (Node::Unknown { level }, _) => self.bind(one, level, other_written)?,
                (_, Node::Unknown { level }) => self.bind(other, level, written)?,
                _ => match (self.shape(one), self.shape(other)) {
                    (Some((Head::Forall(count), _)), Some((Head::Forall(others), _))) if count == others => {
                        pending.push(self.insides(one, other, count)?);
                    }
                    (Some((head, parts)), Some((other_head, others)))
                        if (head, parts.len()) == (other_head, others.len()) =>
                    {
                        self.step()?;
                        pending.extend(parts.into_iter().zip(others).rev());
                    }
                    (Some((Head::Rigid(older), _)), Some((Head::Rigid(newer), _))) if refines && older < newer => {
                        self.refinements.push((other, one));
                    }
                    (Some((Head::Rigid(_), _)), _) if refines => self.add_refinement(one, other)?,
                    (_, Some((Head::Rigid(_), _))) if refines => self.add_refinement(other, one)?,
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

    /// All the parts of two `Forall`s, with the same variables, which no unknown can take.
    fn insides(&mut self, one: Ty, other: Ty, count: u32) -> Result<(Ty, Ty), Clash> {
        let outer = std::mem::replace(&mut self.level, GENERIC);
        let variables: Vec<_> = (0..count).map(|_| self.rigid(&"t".into())).collect();
        self.level = outer;
        let mut inside = |ty| self.open(ty, &variables).map(|parts| self.known(Head::Tuple(0), &parts));
        Ok((inside(one)?, inside(other)?))
    }

    fn add_refinement(&mut self, rigid: Ty, ty: Ty) -> Result<(), Clash> {
        if self.mentions(ty, rigid)? {
            return Err(Clash::Infinite);
        }
        self.refinements.push((rigid, ty));
        Ok(())
    }

    pub fn mentions(&mut self, ty: Ty, part: Ty) -> Result<bool, Clash> {
        let (part, mut pending) = (self.root(part), vec![ty]);
        while let Some(ty) = pending.pop() {
            self.step()?;
            if self.root(ty) == part || self.resolved(ty) == part {
                return Ok(true);
            }
            pending.extend(self.shape(ty).into_iter().flat_map(|(_, parts)| parts));
        }
        Ok(false)
    }

    fn bind(&mut self, variable: Ty, level: u32, mut ty: Ty) -> Result<(), Clash> {
        let mut occurs = false;
        let mut rigid = self.each_variable(ty, |found, found_level| {
            occurs |= found == variable;
            *found_level = level.min(*found_level);
        })?;
        if occurs {
            return Err(Clash::Infinite);
        }
        let escapes = |store: &Store, rigid: Option<u32>| rigid.filter(|&own| store.rigid_levels[own as usize] > level);
        if escapes(self, rigid).is_some() && !self.refinements.is_empty() {
            ty = self.rewritten(ty, 0, &mut |_, _, _| None)?;
            rigid = self.each_variable(ty, |_, _| {})?;
        }
        if let Some(rigid) = escapes(self, rigid) {
            return Err(Clash::Escapes(rigid));
        }
        let root = self.root(ty);
        if matches!(self.nodes[root.0 as usize], Node::Known { head: Head::Forall(_), .. })
            && !self.open_to_forall.contains(&variable)
        {
            return Err(Clash::Polymorphic);
        }
        self.nodes[variable.0 as usize] = Node::Same(root);
        Ok(())
    }
}
