//! The rules of a function as clauses.
//!
//! Equations are tried from the top, but exactly one clause must match any call. So the arguments are
//! examined as the machine does it. Each test splits what is known about them into its outcomes, until
//! an equation matches or none is left. The alternatives of a choice stay as they are, and may overlap.

use std::ops::Range;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Action, Clause, Expression, Name, Role};
use super::literals;
use super::lower::{Checked, Lowering};
use super::names::Taken;
use crate::compile::{Constant, Function, FunctionId, Is, LinkId, Rule, Shape, ShapeId, Test};
use crate::lmntal::quote;
use crate::source::Diagnostic;
use crate::stack::grow;

/// A head must stay within the engine's limit.
const MOST_PLACES: usize = 400;

/// An argument, or a field of a constructor that is known.
type Place = usize;
type Places = FxHashMap<LinkId, Place>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Known {
    Nothing,
    Integer(BigInt),
    IntegerBut(Vec<BigInt>),
    Data(Name, Range<Place>),
    /// A bang has made this field a further argument, which has this index among those, and this place.
    Moved(usize, Place),
}

/// What is known about each place.
type Knowledge = Vec<Known>;

enum Verdict {
    Passes,
    Fails,
    /// More must be known about this place. These are the possibilities.
    Open(Place, Vec<Knowledge>),
    /// A bang that only some calls come to evaluates this argument or field.
    Forces(Place),
}

pub fn clauses(lowering: &mut Lowering, id: FunctionId) -> Checked<Vec<Clause>> {
    let function = &lowering.code[id];
    lowering.span = function.span.clone();
    let (name, known) = (lowering.names.function(id).clone(), vec![Known::Nothing; function.arity as usize]);
    let forced = lowering.forced(id);
    let mut splitter = Splitter {
        lowering,
        id,
        function,
        shown_name: name.clone(),
        name,
        forced,
        moved: Vec::new(),
        clauses: Vec::new(),
        demands: FxHashSet::default(),
    };
    if function.choice {
        function.rules.iter().try_for_each(|rule| splitter.alternative(rule, known.clone()))?;
        splitter.refute(&function.rules, known)?;
    } else {
        splitter.equations(&function.rules, known)?;
    }
    Ok(splitter.clauses)
}

struct Splitter<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    id: FunctionId,
    function: &'b Function,
    name: Name,
    /// The function's own, where `name` is that of a later stage.
    shown_name: Name,
    /// The arguments that come wrapped in `force_`.
    forced: Vec<Place>,
    /// The further arguments of a stage, which come wrapped too.
    moved: Vec<Place>,
    clauses: Vec<Clause>,
    demands: FxHashSet<(Knowledge, Place)>,
}

impl Splitter<'_, '_> {
    fn equations(&mut self, mut rules: &[Rule], known: Knowledge) -> Checked<()> {
        while let [rule, later @ ..] = rules {
            match self.verdict(&rule.tests, &known)? {
                (Verdict::Fails, _) => rules = later,
                (Verdict::Passes, places) => return self.matched(rule, &known, &places),
                (Verdict::Forces(place), _) => return self.force(rules, known, place),
                (Verdict::Open(place, outcomes), _) => {
                    self.demand(&known, place)?;
                    return outcomes.into_iter().try_for_each(|known| grow(|| self.equations(rules, known)));
                }
            }
        }
        let message = format!("no pattern of {} matches", self.shown_name);
        self.add(&known, &self.names(&known, None, &mut Taken::default()), Action::Fails(quote(&message)))
    }

    /// No head can tell whether an argument is evaluated, so the call goes on under another name, with it in `force_`.
    fn force(&mut self, rules: &[Rule], known: Knowledge, place: Place) -> Checked<()> {
        let names = self.names(&known, None, &mut Taken::default());
        let forced = self.lowering.using(Role::Call, "force_", [Expression::variable(&names[place])]);
        let is_field = place >= self.function.arity as Place;
        let mut later = known.clone();
        if is_field {
            later[place] = Known::Moved(self.moved.len(), known.len());
            later.push(Known::Nothing);
        }
        let mut arguments = self.arguments(&later, &names);
        if is_field {
            arguments.push(forced);
        } else {
            arguments[place] = forced;
        }
        let stage: Name = format!("forcing_{}_{}_", self.shown_name, self.clauses.len()).into();
        self.lowering.stages.push((stage.clone(), arguments.len(), self.id));
        self.add(&known, &names, Action::Becomes(Expression::call(&stage, arguments).into()))?;
        let before = (std::mem::replace(&mut self.name, stage), self.forced.clone(), self.moved.clone());
        if is_field {
            self.moved.push(known.len());
        } else {
            self.forced.push(place);
        }
        grow(|| self.equations(rules, later))?;
        (self.name, self.forced, self.moved) = before;
        Ok(())
    }

    fn arguments(&self, known: &Knowledge, names: &[Name]) -> Vec<Expression> {
        let places = (0..self.function.arity as Place).chain(self.moved.iter().copied());
        places.map(|place| term(known, names, place, |_, place| place)).collect()
    }

    /// All that a guard asks about is demanded at once, since any part may refute it.
    fn alternative(&mut self, rule: &Rule, known: Knowledge) -> Checked<()> {
        for at in 0..rule.tests.len() {
            let (path, test) = (path_to(&rule.tests, at), &rule.tests[at]);
            for (known, places) in self.passing(&path, known.clone())? {
                self.demand(&known, places[&test.link])?;
            }
        }
        let tests: Vec<&Test> = rule.tests.iter().collect();
        self.passing(&tests, known)?.iter().try_for_each(|(known, places)| self.matched(rule, known, places))
    }

    /// Adds a clause for each way in which all these alternatives can be refuted.
    fn refute(&mut self, rules: &[Rule], known: Knowledge) -> Checked<()> {
        let [rule, later @ ..] = rules else {
            let action = Action::Becomes(Expression::data("failed_", []).into());
            return self.add(&known, &self.names(&known, None, &mut Taken::default()), action);
        };
        if self.passing(&Vec::from_iter(&rule.tests), known.clone())?.is_empty() {
            return grow(|| self.refute(later, known));
        }
        for at in 0..rule.tests.len() {
            let path = path_to(&rule.tests, at);
            for (known, _) in self.passing(&path, known.clone())? {
                for (known, _) in self.ending(&[&path[..], &[&rule.tests[at]]].concat(), known, false)? {
                    self.lowering.spend(known.len())?;
                    grow(|| self.refute(later, known))?;
                }
            }
        }
        Ok(())
    }

    fn passing(&self, tests: &[&Test], known: Knowledge) -> Checked<Vec<(Knowledge, Places)>> {
        self.ending(tests, known, true)
    }

    /// The ways in which more can be known, so that the tests all pass, or so that they do not.
    fn ending(&self, tests: &[&Test], known: Knowledge, passes: bool) -> Checked<Vec<(Knowledge, Places)>> {
        let (mut found, mut open) = (Vec::new(), vec![known]);
        while let Some(known) = open.pop() {
            match self.verdict(tests.iter().copied(), &known)? {
                (Verdict::Open(_, outcomes), _) => open.extend(outcomes.into_iter().rev()),
                (verdict, places) => {
                    found.extend((matches!(verdict, Verdict::Passes) == passes).then_some((known, places)))
                }
            }
        }
        Ok(found)
    }

    /// Also gives the place of each link that the tests have come to.
    fn verdict<'t>(&self, tests: impl IntoIterator<Item = &'t Test>, known: &Knowledge) -> Checked<(Verdict, Places)> {
        if known.len() > MOST_PLACES {
            let message = format!("a pattern of more than {MOST_PLACES} parts cannot be exported, a fixed limit");
            let error = Diagnostic::error(message).at(&self.function.span, "too large for the head of a rule");
            return Err(error.hint("compare with `==`"));
        }
        let mut places: Places = (0..self.function.arity).map(|at| (LinkId(at), at as Place)).collect();
        for &place in &self.forced {
            let Known::Data(_, inner) = &known[place] else {
                return Ok((
                    Verdict::Open(place, vec![with_data(known, place, "forced_".into(), vec![Known::Nothing])]),
                    places,
                ));
            };
            places.insert(LinkId(place as u32), inner.start);
        }
        if let Some(&place) = self.moved.iter().find(|&&place| known[place] == Known::Nothing) {
            let forced = with_data(known, place, "forced_".into(), vec![Known::Nothing]);
            return Ok((Verdict::Open(place, vec![forced]), places));
        }
        for test in tests {
            match self.test(test, known, &mut places)? {
                Verdict::Passes => {}
                verdict => return Ok((verdict, places)),
            }
        }
        Ok((Verdict::Passes, places))
    }

    fn test(&self, test: &Test, known: &Knowledge, places: &mut Places) -> Checked<Verdict> {
        let (code, names, place) = (self.lowering.code, &self.lowering.names, resolved(known, places[&test.link]));
        let shape = match test.is {
            Is::Evaluated if !self.lowering.has_demands() || self.forced.contains(&test.link.index()) => {
                return Ok(Verdict::Passes);
            }
            Is::Evaluated if known[places[&test.link]] != Known::Nothing => return Ok(Verdict::Passes),
            Is::Evaluated => return Ok(Verdict::Forces(place)),
            Is::Compared(..) => unreachable!("no guard of the export is a test"),
            Is::Data { shape, .. } => shape,
            Is::Constant(id) => match (&code[id], &known[place]) {
                (Constant::Int(number), _) => return Ok(is_integer(known, place, number)),
                (Constant::Char(letter), Known::Data(_, inner)) => {
                    return Ok(is_integer(known, inner.start, &(*letter).into()));
                }
                (Constant::Char(_), _) => {
                    let code = vec![Known::IntegerBut(Vec::new())];
                    return Ok(Verdict::Open(place, vec![with_data(known, place, "char".into(), code)]));
                }
                (&Constant::Data(shape, _), _) => shape,
                (Constant::Float(_), _) => return Err(self.lowering.refuse_floats()),
            },
        };
        Ok(match &known[place] {
            Known::Data(name, _) if name != names.shape(shape) => Verdict::Fails,
            Known::Data(_, fields) => {
                if let Is::Data { first, .. } = test.is {
                    places.extend((first.0..).map(LinkId).zip(fields.clone()));
                }
                Verdict::Passes
            }
            _ => {
                let suppose = |(sibling, fields)| {
                    with_data(known, place, names.shape(sibling).clone(), vec![Known::Nothing; fields])
                };
                Verdict::Open(place, siblings(self.lowering, shape).into_iter().map(suppose).collect())
            }
        })
    }

    fn demand(&mut self, known: &Knowledge, place: Place) -> Checked<()> {
        if known[place] != Known::Nothing
            || !self.lowering.has_demands()
            || !self.demands.insert((known.clone(), place))
        {
            return Ok(());
        }
        let names = self.names(known, None, &mut Taken::default());
        self.add(known, &names, Action::Demands(names[place].clone()))
    }

    fn matched(&mut self, rule: &Rule, known: &Knowledge, places: &Places) -> Checked<()> {
        let mut taken = Taken::default();
        let names = self.names(known, Some((rule, places)), &mut taken);
        self.lowering.span = rule.span.clone();
        let body = self.lowering.body(rule, &|link| term(known, &names, places[&link], resolved), taken)?;
        self.add(known, &names, Action::Becomes(body))
    }

    /// A link for each place, named as in the equation that matched, or as in any.
    fn names(&self, known: &Knowledge, matched: Option<(&Rule, &Places)>, taken: &mut Taken) -> Vec<Name> {
        let mut sources = vec![None; known.len()];
        for (place, source) in sources.iter_mut().enumerate().take(self.function.arity as usize) {
            *source = self.function.rules.iter().take(20).find_map(|rule| rule.names[place].clone());
        }
        for (link, &place) in matched.iter().flat_map(|(_, places)| places.iter()) {
            sources[place] = matched.and_then(|(rule, _)| rule.names[link.index()].clone()).or(sources[place].take());
        }
        let name = |(place, source): (Place, Option<Name>)| match known[place] {
            Known::Integer(_) | Known::Data(..) | Known::Moved(..) => "".into(),
            _ => taken.link(&source.unwrap_or_else(|| format!("x{}", place + 1).into())),
        };
        sources.into_iter().enumerate().map(name).collect()
    }

    fn add(&mut self, known: &Knowledge, names: &[Name], action: Action) -> Checked<()> {
        let arguments = self.arguments(known, names);
        let mut guard = Vec::new();
        for (known, name) in known.iter().zip(names) {
            if let Known::IntegerBut(others) = known {
                let others = others.iter().map(BigInt::to_string);
                guard.extend(others.map(|other| format!("{name} =\\= {}", literals::sum(&other).unwrap_or(other))));
            }
        }
        self.lowering.spend(10 + known.len() + guard.len())?;
        self.clauses.push(Clause { head: Expression::call(&self.name, arguments), guard, action, beside: None });
        Ok(())
    }
}

/// The tests that must pass before the one at `at` has something to look at.
fn path_to(tests: &[Test], at: usize) -> Vec<&Test> {
    let (mut path, mut link) = (Vec::new(), tests[at].link);
    for test in tests[..at].iter().rev() {
        if matches!(test.is, Is::Data { first, count, .. } if (first.0..first.0 + count).contains(&link.0)) {
            link = test.link;
            path.insert(0, test);
        }
    }
    path
}

fn is_integer(known: &Knowledge, place: Place, number: &BigInt) -> Verdict {
    let others = match &known[place] {
        Known::Integer(it) if it == number => return Verdict::Passes,
        Known::IntegerBut(others) if !others.contains(number) => &others[..],
        Known::Nothing => &[],
        _ => return Verdict::Fails,
    };
    let others = Known::IntegerBut([others, std::slice::from_ref(number)].concat());
    Verdict::Open(place, vec![with(known, place, Known::Integer(number.clone())), with(known, place, others)])
}

fn with(known: &Knowledge, place: Place, fact: Known) -> Knowledge {
    let mut more = known.clone();
    more[place] = fact;
    more
}

fn with_data(known: &Knowledge, place: Place, name: Name, fields: Vec<Known>) -> Knowledge {
    [with(known, place, Known::Data(name, known.len()..known.len() + fields.len())), fields].concat()
}

/// Where a field is now.
fn resolved(known: &[Known], place: Place) -> Place {
    match known[place] {
        Known::Moved(_, to) if let Known::Data(_, inner) = &known[to] => inner.start,
        _ => place,
    }
}

/// What is known of a place. `find` says where to look for each part.
fn term(known: &[Known], names: &[Name], place: Place, find: fn(&[Known], Place) -> Place) -> Expression {
    let place = find(known, place);
    match &known[place] {
        Known::Nothing | Known::IntegerBut(_) => Expression::variable(&names[place]),
        Known::Integer(number) => Expression::data(&number.to_string(), []),
        Known::Moved(index, _) => Expression::data("moved_", [Expression::data(&index.to_string(), [])]),
        Known::Data(name, fields) => {
            Expression::data(name, fields.clone().map(|field| term(known, names, field, find)).collect::<Vec<_>>())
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
    siblings.into_iter().map(|(sibling, shape)| (shape, code.program.constructor(sibling).arity())).collect()
}
