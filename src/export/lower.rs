//! The machine's right-hand sides as terms.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Body, Expression, Paragraph, Role, shared_names};
use super::names::{Names, builtin_name};
use super::patterns;
use crate::compile::{
    Callee, Code, Constant, FunctionId, Head, Is, LinkId, Make, NewAtom, Operand, Root, Rule, Shape, ShapeId,
};
use crate::engine::Strategy;
use crate::source::{Diagnostic, Span};
use crate::stack::grow;
use crate::types::tree::{Builtin, Query};

/// The engine must be able to read what is written.
const MOST_ATOMS: usize = 1_000_000;

pub type Lowered<T> = Result<T, Diagnostic>;

pub struct Lowering<'a> {
    pub code: &'a Code,
    pub names: Names,
    /// The shapes that values can have, each with the fewest fields that it is built with.
    pub built: BTreeMap<ShapeId, usize>,
    /// The library's atoms that are used.
    pub used: BTreeSet<&'static str>,
    /// The rule in hand, for messages.
    pub span: Span,
    atoms: usize,
}

/// The links of one right-hand side.
struct Uses<'a> {
    /// The term for each use that is still to come.
    terms: FxHashMap<LinkId, Vec<Expression>>,
    matched: &'a dyn Fn(LinkId) -> Expression,
    integers: FxHashSet<LinkId>,
}

impl<'a> Lowering<'a> {
    pub fn new(code: &'a Code) -> Self {
        let span = code.query.as_ref().expect("an export has a query").span.clone();
        let built = BTreeMap::from([(ShapeId::FALSE, 0), (ShapeId::TRUE, 0)]);
        Self { code, names: Names::new(code), built, used: BTreeSet::new(), span, atoms: 0 }
    }

    /// The query, and the clauses of all that it uses.
    pub fn program(mut self, query: &Query) -> Lowered<(Body, Vec<Paragraph>)> {
        if let Some((variable, _)) = query.free.first() {
            return Err(self.refuse(&format!("`{}` is a free variable", variable.name)));
        }
        let rule = self.code.query.as_ref().expect("an export has a query");
        let start = self.body(rule, &|_| unreachable!("the query has no free variables"))?;
        let (mut paragraphs, mut places) = (Vec::new(), FxHashMap::default());
        for (id, function) in (0..).map(FunctionId).zip(&self.code.functions) {
            let at = *places.entry(&function.owner).or_insert(paragraphs.len());
            paragraphs.extend(
                (at == paragraphs.len()).then(|| Paragraph { about: function.span.text().into(), clauses: Vec::new() }),
            );
            paragraphs[at].clauses.append(&mut patterns::clauses(&mut self, id)?);
        }
        paragraphs.append(&mut self.library(&query.ty)?);
        Ok((start, paragraphs))
    }

    pub fn is_lazy(&self) -> bool {
        self.code.strategy == Strategy::Outermost
    }

    pub fn refuse(&self, label: &str) -> Diagnostic {
        Diagnostic::error("constraints cannot be exported to LMNtal")
            .at(&self.span, label)
            .hint("the export covers the functional language")
    }

    /// Counts atoms towards the size of the export.
    pub fn spend(&mut self, atoms: usize) -> Lowered<()> {
        self.atoms += atoms;
        if self.atoms > MOST_ATOMS {
            let error = Diagnostic::error(format!("the export would have more than {MOST_ATOMS} atoms, a fixed limit"));
            return Err(error.at(&self.span, "the limit is reached here"));
        }
        Ok(())
    }

    /// `matched` gives the term for a link of the left-hand side.
    pub fn body(&mut self, rule: &Rule, matched: &dyn Fn(LinkId) -> Expression) -> Lowered<Body> {
        let mut counts: FxHashMap<LinkId, usize> = FxHashMap::default();
        rule.body.operands().filter_map(Operand::link).for_each(|link| *counts.entry(link).or_default() += 1);
        let (mut uses, mut shared) =
            (Uses { terms: FxHashMap::default(), matched, integers: self.integers(rule) }, Vec::new());
        for item in &rule.body.items {
            let mut term = match &item.make {
                Make::Data { shape, fields } => {
                    let fields = self.operands(fields, &mut uses)?;
                    self.data(*shape, fields)?
                }
                Make::Atom(atom) => self.atom(atom, &mut uses)?,
                Make::Variable(name) => return Err(self.refuse(&format!("`{name}` is a free variable"))),
                Make::Shared(..) | Make::Reserve(_) | Make::Tie(_) => unreachable!("only `need` makes these"),
            };
            let mut terms = Vec::new();
            for _ in 1..counts[&item.link] {
                let [first, second] = shared_names(shared.len()).map(|name| Expression::new(Role::Shared, name, []));
                shared.push(std::mem::replace(&mut term, second));
                terms.push(first);
            }
            terms.push(term);
            terms.reverse();
            uses.terms.insert(item.link, terms);
        }
        let root = match &rule.body.root {
            Root::Atom(atom) => self.atom(atom, &mut uses)?,
            Root::Value(operand) => self.operand(*operand, &mut uses)?,
        };
        Ok(Body { root, shared })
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

    fn atom(&mut self, atom: &NewAtom, uses: &mut Uses) -> Lowered<Expression> {
        let is_integer = |operand: &Operand| match *operand {
            Operand::Constant(id) => matches!(self.code[id], Constant::Int(_)),
            Operand::Link(link) | Operand::Copy(link) => uses.integers.contains(&link),
        };
        let on_integers = atom.arguments.iter().any(is_integer);
        let arguments = self.operands(&atom.arguments, uses)?;
        let around = std::mem::replace(&mut self.span, self.code[atom.site].span.clone());
        let term = self.call(atom.head, arguments, on_integers)?;
        self.span = around;
        Ok(term)
    }

    fn operands(&mut self, operands: &[Operand], uses: &mut Uses) -> Lowered<Vec<Expression>> {
        operands.iter().map(|&operand| self.operand(operand, uses)).collect()
    }

    fn operand(&mut self, operand: Operand, uses: &mut Uses) -> Lowered<Expression> {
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
            Constant::Float(_) => Err(Diagnostic::error("floats cannot be exported to LMNtal")),
            Constant::Char(letter) => {
                self.used.insert("char");
                self.spend(2)
                    .map(|()| Expression::data("char", [Expression::data(&u32::from(*letter).to_string(), [])]))
            }
            Constant::Data(shape, fields) => {
                let fields = grow(|| {
                    fields.iter().map(|&field| self.operand(Operand::Constant(field), uses)).collect::<Lowered<_>>()
                })?;
                self.data(*shape, fields)
            }
        }
    }

    pub fn data(&mut self, shape: ShapeId, fields: Vec<Expression>) -> Lowered<Expression> {
        if let Shape::Partial { callee: Callee::Head(Head::Builtin(builtin)), .. } = self.code[shape] {
            self.check_functional(builtin)?;
        }
        self.spend(1)?;
        let fewest = self.built.entry(shape).or_insert(fields.len());
        *fewest = fields.len().min(*fewest);
        Ok(Expression::new(Role::Data, self.names.shape(shape).clone(), fields))
    }

    fn check_functional(&self, builtin: Builtin) -> Lowered<()> {
        match builtin {
            Builtin::Unify | Builtin::Same | Builtin::Conjoin | Builtin::Fail => {
                Err(self.refuse(&format!("this uses `{}`", builtin.name())))
            }
            _ => Ok(()),
        }
    }

    /// An atom of the library.
    pub fn using(&mut self, role: Role, name: &'static str, arguments: impl Into<Vec<Expression>>) -> Expression {
        self.used.insert(name);
        Expression::new(role, name, arguments)
    }

    pub fn call(&mut self, head: Head, mut arguments: Vec<Expression>, on_integers: bool) -> Lowered<Expression> {
        self.spend(3)?;
        Ok(match head {
            Head::Function(id) => {
                let tests = self.code[id].rules.iter().take(1).flat_map(|rule| &rule.tests);
                if let Some(test) = tests.filter(|_| self.is_lazy()).find(|test| test.is == Is::Evaluated) {
                    let forced = self.using(Role::Call, "force_", [arguments.remove(test.link.index())]);
                    arguments.insert(test.link.index(), forced);
                }
                Expression::call(self.names.function(id), arguments)
            }
            Head::App | Head::Value => {
                let applied = arguments
                    .into_iter()
                    .reduce(|function, argument| self.using(Role::Call, "app_", [function, argument]));
                applied.expect("there is a function or a value")
            }
            Head::Builtin(builtin) => {
                self.check_functional(builtin)?;
                self.builtin(builtin, arguments, on_integers)
            }
        })
    }

    fn builtin(&mut self, builtin: Builtin, mut arguments: Vec<Expression>, on_integers: bool) -> Expression {
        let (name, zero) = (builtin_name(builtin), Expression::data("0", []));
        match builtin {
            Builtin::Negate => self.using(Role::Operator, "minus_", [zero, arguments.remove(0)]),
            Builtin::Ord | Builtin::Chr | Builtin::Undefined => self.using(Role::Call, name, arguments),
            _ if on_integers || is_arithmetic(builtin) => self.using(Role::Operator, name, arguments),
            _ => {
                let order = self.using(Role::Call, "compare_", arguments);
                self.using(Role::Operator, name, [order, zero])
            }
        }
    }
}

fn is_arithmetic(builtin: Builtin) -> bool {
    use Builtin::{Add, Div, Mod, Multiply, Negate, Slash, Subtract};
    matches!(builtin, Add | Subtract | Multiply | Slash | Div | Mod | Negate)
}
