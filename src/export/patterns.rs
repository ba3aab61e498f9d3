//! Equations, which are tried from the top, as clauses of which exactly one matches any call.
//!
//! The arguments are examined as the machine does it. Each examination splits what is known about
//! them into its outcomes, until an equation matches or none is left.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::clause::Name;
use super::clause::{Action, Clause, Expression};
use super::lower::{Lowered, Lowering};
use super::names::Taken;
use crate::compile::{Constant, Function, FunctionId, Is, LinkId, Rule, Shape, ShapeId};
use crate::source::Diagnostic;
use crate::stack::grow;

/// A head must stay within the engine's limit.
const MOST_PLACES: usize = 400;

/// An argument, or a field of a constructor that is known.
type Place = usize;

#[derive(Clone)]
enum Known {
    Nothing,
    Integer(BigInt),
    IntegerBut(Vec<BigInt>),
    Data(Name, std::ops::Range<Place>),
}

enum Verdict {
    Matches(FxHashMap<LinkId, Place>),
    Fails,
    Examine(Place, Question),
}

enum Question {
    IsInteger(BigInt),
    WhichConstructor(ShapeId),
    /// The one constructor, with one field, that it can be, and what is known about that field.
    Unwrap(&'static str, Known),
}

pub fn clauses(lowering: &mut Lowering, id: FunctionId) -> Lowered<Vec<Clause>> {
    let function = &lowering.code[id];
    lowering.span = function.span.clone();
    if function.choice {
        return Err(lowering.refuse("this is a committed choice"));
    }
    let (name, places) = (lowering.names.function(id).clone(), vec![Known::Nothing; function.arity as usize]);
    let mut splitter = Splitter { lowering, function, name, places, clauses: Vec::new() };
    splitter.walk(&function.rules)?;
    Ok(splitter.clauses)
}

struct Splitter<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    function: &'b Function,
    name: Name,
    places: Vec<Known>,
    clauses: Vec<Clause>,
}

impl Splitter<'_, '_> {
    fn walk(&mut self, mut rules: &[Rule]) -> Lowered<()> {
        if self.places.len() > MOST_PLACES {
            let error = Diagnostic::error(format!(
                "a pattern of more than {MOST_PLACES} parts cannot be exported, a fixed limit"
            ));
            return Err(error.at(&self.function.span, "too large for the head of a rule").hint("compare with `==`"));
        }
        while let [rule, later @ ..] = rules {
            match self.verdict(rule) {
                Verdict::Fails => rules = later,
                Verdict::Matches(places) => return self.matched(rule, &places),
                Verdict::Examine(place, question) => return grow(|| self.examine(place, question, rules)),
            }
        }
        let message = format!("no pattern of {} matches", self.name);
        self.add(&self.names(None), Action::Fails(message))
    }

    fn verdict(&self, rule: &Rule) -> Verdict {
        let (code, names) = (self.lowering.code, &self.lowering.names);
        let mut places: FxHashMap<LinkId, Place> =
            (0..self.function.arity).map(|at| (LinkId(at), at as Place)).collect();
        for test in &rule.tests {
            let place = places[&test.link];
            let constant = if let Is::Constant(id) = test.is { Some(&code[id]) } else { None };
            let objection = match (test.is, constant, &self.places[place]) {
                (Is::Evaluated, _, Known::Data(_, inner)) => places.insert(test.link, inner.start).and(None),
                (Is::Evaluated, ..) => self
                    .lowering
                    .is_lazy()
                    .then_some(Verdict::Examine(place, Question::Unwrap("forced_", Known::Nothing))),
                (_, Some(Constant::Float(_)), _) => unreachable!("a float in a pattern is compared"),
                (_, Some(Constant::Int(number)), _) => self.is_integer(place, number),
                (_, Some(Constant::Char(letter)), Known::Data(_, inner)) => {
                    self.is_integer(inner.start, &u32::from(*letter).into())
                }
                (_, Some(Constant::Char(_)), _) => {
                    Some(Verdict::Examine(place, Question::Unwrap("char", Known::IntegerBut(Vec::new()))))
                }
                (Is::Data { shape, .. }, _, known) | (_, Some(&Constant::Data(shape, _)), known) => match known {
                    Known::Data(name, _) if name != names.shape(shape) => Some(Verdict::Fails),
                    Known::Data(_, fields) => {
                        if let Is::Data { first, .. } = test.is {
                            places.extend((first.0..).map(LinkId).zip(fields.clone()));
                        }
                        None
                    }
                    _ => Some(Verdict::Examine(place, Question::WhichConstructor(shape))),
                },
                (Is::Constant(_), None, _) => unreachable!("the constant was looked up"),
            };
            if let Some(verdict) = objection {
                return verdict;
            }
        }
        Verdict::Matches(places)
    }

    /// Nothing, if the place is known to hold this number.
    fn is_integer(&self, place: Place, number: &BigInt) -> Option<Verdict> {
        match &self.places[place] {
            Known::Integer(known) => (known != number).then_some(Verdict::Fails),
            Known::IntegerBut(others) if others.contains(number) => Some(Verdict::Fails),
            _ => Some(Verdict::Examine(place, Question::IsInteger(number.clone()))),
        }
    }

    fn examine(&mut self, place: Place, question: Question, rules: &[Rule]) -> Lowered<()> {
        let was_unknown = matches!(self.places[place], Known::Nothing);
        if was_unknown && self.lowering.is_lazy() {
            let names = self.names(None);
            self.add(&names, Action::Demands(names[place].clone()))?;
        }
        let mut before = std::mem::replace(&mut self.places[place], Known::Nothing);
        match question {
            Question::IsInteger(number) => {
                self.places[place] = Known::Integer(number.clone());
                self.walk(rules)?;
                let mut others = if let Known::IntegerBut(others) = before { others } else { Vec::new() };
                others.push(number);
                self.places[place] = Known::IntegerBut(others);
                self.walk(rules)?;
                before = std::mem::replace(&mut self.places[place], Known::Nothing);
                if let Known::IntegerBut(others) = &mut before {
                    others.pop();
                }
            }
            Question::Unwrap(name, field) => self.suppose(place, name.into(), vec![field], rules)?,
            Question::WhichConstructor(shape) => {
                for (sibling, fields) in siblings(self.lowering, shape) {
                    self.suppose(
                        place,
                        self.lowering.names.shape(sibling).clone(),
                        vec![Known::Nothing; fields],
                        rules,
                    )?;
                }
            }
        }
        self.places[place] = if was_unknown { Known::Nothing } else { before };
        Ok(())
    }

    fn suppose(&mut self, place: Place, name: Name, fields: Vec<Known>, rules: &[Rule]) -> Lowered<()> {
        let first = self.places.len();
        self.places.extend(fields);
        self.places[place] = Known::Data(name, first..self.places.len());
        self.walk(rules)?;
        self.places.truncate(first);
        Ok(())
    }

    fn matched(&mut self, rule: &Rule, places: &FxHashMap<LinkId, Place>) -> Lowered<()> {
        let names = self.names(Some((rule, places)));
        self.lowering.span = rule.span.clone();
        let body = self.lowering.body(rule, &|link| pattern(&self.places, &names, places[&link]))?;
        self.add(&names, Action::Becomes(body))
    }

    /// A link for each place, named as in the equation that matched, or as in any.
    fn names(&self, matched: Option<(&Rule, &FxHashMap<LinkId, Place>)>) -> Vec<Name> {
        let mut sources = vec![None; self.places.len()];
        for (place, source) in sources.iter_mut().enumerate().take(self.function.arity as usize) {
            *source = self.function.rules.iter().take(20).find_map(|rule| rule.names[place].clone());
        }
        for (link, &place) in matched.iter().flat_map(|(_, places)| places.iter()) {
            sources[place] = matched.and_then(|(rule, _)| rule.names[link.index()].clone()).or(sources[place].take());
        }
        let mut taken = Taken::default();
        let name = |(place, source): (Place, Option<Name>)| match self.places[place] {
            Known::Integer(_) | Known::Data(..) => "".into(),
            _ => taken.link(&source.unwrap_or_else(|| format!("x{}", place + 1).into())),
        };
        sources.into_iter().enumerate().map(name).collect()
    }

    fn add(&mut self, names: &[Name], action: Action) -> Lowered<()> {
        let arguments: Vec<Expression> =
            (0..self.function.arity as Place).map(|place| pattern(&self.places, names, place)).collect();
        let mut guard = Vec::new();
        for (known, name) in self.places.iter().zip(names) {
            if let Known::IntegerBut(others) = known {
                guard.extend(others.iter().map(|other| format!("{name} =\\= {other}")));
            }
        }
        self.lowering.spend(10 + self.places.len() + guard.len())?;
        self.clauses.push(Clause { head: Expression::call(&self.name, arguments), guard, action });
        Ok(())
    }
}

fn pattern(places: &[Known], names: &[Name], place: Place) -> Expression {
    match &places[place] {
        Known::Nothing | Known::IntegerBut(_) => Expression::variable(&names[place]),
        Known::Integer(number) => Expression::data(&number.to_string(), []),
        Known::Data(name, fields) => {
            Expression::data(name, fields.clone().map(|field| pattern(places, names, field)).collect::<Vec<_>>())
        }
    }
}

/// The constructors of the same type that the program mentions, in order, with their number of fields.
pub fn siblings(lowering: &Lowering, shape: ShapeId) -> Vec<(ShapeId, usize)> {
    let code = lowering.code;
    let Shape::Constructor(id) = code[shape] else {
        return if let Shape::Tuple(fields) = code[shape] { vec![(shape, fields as usize)] } else { Vec::new() };
    };
    let mut siblings = Vec::new();
    for (other, each) in (0..).map(ShapeId).zip(&code.shapes) {
        if let Shape::Constructor(sibling) = *each
            && code.program.constructor(sibling).data == code.program.constructor(id).data
        {
            siblings.push((sibling, other));
        }
    }
    siblings.sort();
    siblings.into_iter().map(|(sibling, shape)| (shape, code.program.constructor(sibling).fields.len())).collect()
}
