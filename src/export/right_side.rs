//! One right-hand side of the machine as a term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Expression, Name, RightSide, Role, shared_names};
use super::lower::{Checked, Lowering};
use super::names::Taken;
use crate::compile::{Constant, Head, Is, Item, LinkId, Make, NewAtom, Operand, Root, Rule};
use crate::engine::Strategy;
use crate::stack::grow;
use crate::tree::Builtin;

/// The links of one right-hand side.
struct Uses<'a> {
    /// The term for each use that is still to come.
    terms: FxHashMap<LinkId, Vec<Expression>>,
    matched: &'a dyn Fn(LinkId) -> Expression,
    integers: FxHashSet<LinkId>,
}

impl Lowering<'_> {
    /// `matched` gives the term for a link of the left-hand side, whose names are `taken`.
    pub fn body(
        &mut self,
        rule: &Rule,
        matched: &dyn Fn(LinkId) -> Expression,
        mut taken: Taken,
    ) -> Checked<RightSide> {
        let mut counts: FxHashMap<LinkId, usize> = FxHashMap::default();
        rule.body.operands().filter_map(Operand::link).for_each(|link| *counts.entry(link).or_default() += 1);
        let mut uses = Uses { terms: FxHashMap::default(), matched, integers: self.integers(rule) };
        let (mut shared, mut named, mut names) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut name_of = |link: LinkId| {
            let source = rule.names[link.index()].as_deref().unwrap_or("shared");
            Name::clone(names.entry(link).or_insert_with(|| taken.link(source)))
        };
        for &Item { link, ref make } in &rule.body.items {
            let term = match make {
                Make::Data { shape, fields } => {
                    let fields = self.operands(fields, &mut uses)?;
                    self.data(*shape, fields)?
                }
                Make::Atom(atom) => self.atom(atom, &mut uses)?,
                Make::Shared(function, _) => {
                    let name = self.names.function(*function);
                    self.globals.insert(name.clone());
                    Expression::call("global_", [Expression::data(name, [])])
                }
                Make::Variable(_) | Make::Reserve(_) => {
                    named.extend(matches!(make, Make::Variable(_)).then(|| (name_of(link), None)));
                    uses.terms.insert(link, vec![reference(&name_of(link)); counts[&link]]);
                    continue;
                }
                Make::Tie(root) => {
                    named.push((name_of(link), Some(self.root(root, &mut uses)?)));
                    continue;
                }
            };
            let terms = if counts[&link] > 1 && self.has_store && self.code.strategy != Strategy::Outermost {
                named.push((name_of(link), Some(term)));
                vec![reference(&name_of(link)); counts[&link]]
            } else {
                copies(term, counts[&link], &mut shared)
            };
            uses.terms.insert(link, terms);
        }
        Ok(RightSide { root: self.root(&rule.body.root, &mut uses)?, shared, named })
    }

    fn root(&mut self, root: &Root, uses: &mut Uses) -> Checked<Expression> {
        match root {
            Root::Atom(atom) => self.atom(atom, uses),
            Root::Value(operand) => self.operand(*operand, uses),
        }
    }

    /// The links that are plainly integers. Comparing those needs no rules for other data.
    fn integers(&self, rule: &Rule) -> FxHashSet<LinkId> {
        let is_number = |is: Is| matches!(is, Is::Constant(id) if matches!(self.code[id], Constant::Int(_)));
        let mut integers: FxHashSet<LinkId> =
            rule.tests.iter().filter(|test| is_number(test.is)).map(|test| test.link).collect();
        for item in &rule.body.items {
            if let Make::Atom(NewAtom { head: Head::Builtin(builtin), arguments, .. }) = &item.make
                && is_arithmetic(*builtin)
            {
                integers.extend(arguments.iter().filter_map(|operand| operand.link()).chain([item.link]));
            }
        }
        integers
    }

    fn atom(&mut self, atom: &NewAtom, uses: &mut Uses) -> Checked<Expression> {
        // With constraints a link may be a free variable. Only the structural comparison knows that it equals itself.
        let is_integer = |operand: &Operand| match *operand {
            Operand::Constant(id) => matches!(self.code[id], Constant::Int(_)),
            Operand::Link(link) | Operand::Copy(link) => uses.integers.contains(&link) && !self.has_constraints,
        };
        let on_integers = atom.arguments.iter().any(is_integer);
        let arguments = self.operands(&atom.arguments, uses)?;
        let around = std::mem::replace(&mut self.span, self.code[atom.site].span.clone());
        let term = self.call(atom.head, arguments, on_integers)?;
        self.span = around;
        Ok(term)
    }

    fn operands(&mut self, operands: &[Operand], uses: &mut Uses) -> Checked<Vec<Expression>> {
        operands.iter().map(|&operand| self.operand(operand, uses)).collect()
    }

    fn operand(&mut self, operand: Operand, uses: &mut Uses) -> Checked<Expression> {
        let id = match operand {
            Operand::Constant(id) => id,
            Operand::Link(link) | Operand::Copy(link) => match uses.terms.get_mut(&link).and_then(Vec::pop) {
                Some(made) => return Ok(made),
                None => {
                    let matched = (uses.matched)(link);
                    return self.spend(matched.all().count()).map(|()| matched);
                }
            },
        };
        match &self.code[id] {
            Constant::Int(number) => {
                self.spend(1 + number.bits() as usize / 32).map(|()| Expression::data(&number.to_string(), []))
            }
            Constant::Float(_) => Err(self.refuse_floats()),
            Constant::Char(letter) => {
                self.used.insert("char");
                self.spend(2).map(|()| Expression::data("char", [Expression::data(&letter.to_string(), [])]))
            }
            Constant::Data(shape, fields) => {
                let fields = grow(|| {
                    fields.iter().map(|&field| self.operand(Operand::Constant(field), uses)).collect::<Checked<_>>()
                })?;
                self.data(*shape, fields)
            }
        }
    }
}

fn is_arithmetic(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(
        builtin,
        Add | Subtract | Multiply | Slash | Div | Mod | Negate | IntAdd | IntSubtract | IntMultiply | IntDiv
    )
}

pub fn reference(name: &Name) -> Expression {
    Expression::new(Role::Reference, name.clone(), [])
}

/// The terms for so many uses of one, the last use first. Each entry of `shared` makes two of one.
fn copies(mut term: Expression, count: usize, shared: &mut Vec<Expression>) -> Vec<Expression> {
    let mut terms = Vec::new();
    for _ in 1..count {
        let [first, second] = shared_names(shared.len()).map(|name| Expression::new(Role::Shared, name, []));
        shared.push(std::mem::replace(&mut term, second));
        terms.push(first);
    }
    terms.push(term);
    terms.reverse();
    terms
}
