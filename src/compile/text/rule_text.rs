//! One rule in the paper's notation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notation::Outer;
use crate::compile::*;
use crate::engine::Strategy;

/// A rule that is longer than this is broken after its head.
const LINE: usize = 78;
/// Beyond this many earlier rules, or elements of a value, a rule is not spelt out further.
pub const SPELT_OUT: usize = 200;

#[derive(Clone, Copy)]
pub enum CellRole {
    /// The cell that fires, with its process context.
    Root {
        waits: bool,
    },
    Inner {
        waits: bool,
    },
    /// The root of the query.
    Start {
        waits: bool,
    },
}

pub fn cell(strategy: Strategy, atom: &str, role: CellRole) -> String {
    let (CellRole::Root { waits } | CellRole::Inner { waits } | CellRole::Start { waits }) = role;
    let context = if let CellRole::Root { .. } = role { ", $p" } else { "" };
    let protected = match strategy {
        Strategy::None => return atom.to_string(),
        Strategy::Value => waits,
        Strategy::Outermost | Strategy::Need => matches!(role, CellRole::Inner { .. }),
    };
    if protected { format!("{{{{{atom}{context}}}}}") } else { format!("{{{atom}{context}}}") }
}

/// One rule of a function.
pub struct RuleText {
    /// Up to and including `:-` and the guard.
    head: String,
    body: String,
    /// The links of the head that the rule names.
    pub links: Vec<(LinkId, String)>,
}

impl RuleText {
    pub fn new(code: &Code, id: FunctionId, index: usize, constructors: &FxHashSet<String>) -> Self {
        let function = &code[id];
        let mut writer = Writer::new(code, &function.rules[index], constructors, SPELT_OUT);
        writer.name_parameters(function);
        let arguments: Vec<_> = (0..function.arity).map(|link| writer.pattern(LinkId(link))).collect();
        let atom = code.atom_text(Head::Function(id), &arguments, "V0", " = ");
        let mut guard = writer.guard(function, index);
        let mut links: Vec<_> = writer.names.iter().map(|(link, name)| (*link, name.clone())).collect();
        links.retain(|(link, _)| *link != writer.rule.body.result);
        links.sort();
        guard.extend(writer.calculations());
        let head = cell(code.strategy, &atom, CellRole::Root { waits: false });
        let head = if guard.is_empty() { format!("{head} :-") } else { format!("{head} :- {} |", guard.join(", ")) };
        Self { head, body: writer.body(true), links }
    }

    pub fn line(&self) -> String {
        format!("{} {}.", self.head, self.body)
    }

    pub fn lines(&self) -> String {
        let line = self.line();
        if line.chars().count() <= LINE { line } else { format!("{}\n    {}.", self.head, self.body) }
    }
}

/// The cells that the query starts with.
pub fn query_text(code: &Code, query: &Rule, constructors: &FxHashSet<String>) -> String {
    Writer::new(code, query, constructors, usize::MAX).body(false)
}

/// Writes the parts of a rule, and names its links as they come up.
struct Writer<'a> {
    code: &'a Code,
    rule: &'a Rule,
    constructors: &'a FxHashSet<String>,
    elements: usize,
    makers: FxHashMap<LinkId, &'a Make>,
    tests: FxHashMap<LinkId, Is>,
    used: FxHashSet<LinkId>,
    /// Source names that only other rules of the function have.
    borrowed: FxHashMap<LinkId, &'a str>,
    names: FxHashMap<LinkId, String>,
    taken: FxHashSet<String>,
    /// The last number tried after each name.
    numbers: FxHashMap<String, u32>,
    /// Constructors that the body uses whole or twice, and that so keep a name.
    named_data: FxHashSet<LinkId>,
}

impl<'a> Writer<'a> {
    fn new(code: &'a Code, rule: &'a Rule, constructors: &'a FxHashSet<String>, elements: usize) -> Self {
        let makers: FxHashMap<_, _> = rule.body.items.iter().map(|item| (item.link, &item.make)).collect();
        let (mut used, mut named_data) = (FxHashSet::default(), FxHashSet::default());
        for link in rule.body.operands().filter_map(Operand::link) {
            if !used.insert(link) && matches!(makers.get(&link), Some(Make::Data { .. })) {
                named_data.insert(link);
            }
        }
        Self {
            code,
            rule,
            constructors,
            elements,
            makers,
            tests: rule.tests.iter().rev().map(|test| (test.link, test.is)).collect(),
            used,
            borrowed: FxHashMap::default(),
            names: FxHashMap::from_iter([(rule.body.result, "V0".to_string())]),
            // `O` and `I` would read as digits.
            taken: FxHashSet::from_iter(["V0", "O", "I"].map(String::from)),
            numbers: FxHashMap::default(),
            named_data,
        }
    }

    /// `def fac 1 = …` takes the name of its parameter from `def fac n = …`.
    fn name_parameters(&mut self, function: &'a Function) {
        for link in (0..function.arity).map(LinkId).filter(|link| self.tests.contains_key(link)) {
            let name = function.rules.iter().take(SPELT_OUT).find_map(|rule| rule.names[link.index()].as_deref());
            self.borrowed.extend(name.map(|name| (link, name)));
        }
    }

    fn name(&mut self, link: LinkId) -> String {
        if let Some(name) = self.names.get(&link) {
            return name.clone();
        }
        let source = self.rule.names[link.index()].as_deref().or(self.borrowed.get(&link).copied());
        let stem = source.map_or("V".to_string(), capitalised);
        let mut name = if source.is_some() { stem.clone() } else { "V0".to_string() };
        while self.taken.contains(&name) || self.constructors.contains(&name) {
            let number = self.numbers.entry(stem.clone()).or_default();
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        self.names.insert(link, name.clone());
        name
    }

    fn value(&mut self, operand: Operand, outer: fn(&mut Self, LinkId) -> Outer<Operand>) -> String {
        let code = self.code;
        // Two characters for each element, and at most half the range, so that sums of widths cannot overflow.
        code.value_text(operand, self.elements.saturating_mul(4) / 2, &mut |operand| match operand {
            Operand::Link(link) | Operand::Copy(link) => outer(self, link),
            Operand::Constant(id) => constant(code, id),
        })
    }

    /// An argument of the head. Numbers are tested in the guard, as in the paper.
    fn pattern(&mut self, link: LinkId) -> String {
        self.value(Operand::Link(link), |writer, link| match writer.tests.get(&link) {
            Some(&is) if !writer.is_in_guard(link, is) => writer.shape_of(is),
            None if !writer.used.contains(&link) && writer.rule.names[link.index()].is_none() => {
                Outer::Text("_".into())
            }
            _ => Outer::Text(writer.name(link)),
        })
    }

    fn is_in_guard(&self, link: LinkId, is: Is) -> bool {
        match is {
            Is::Constant(id) => self.used.contains(&link) || matches!(self.code[id], Constant::Int(_)),
            Is::Data { .. } => self.used.contains(&link),
            Is::Compared(..) | Is::Evaluated => true,
        }
    }

    fn shape_of(&self, is: Is) -> Outer<Operand> {
        match is {
            Is::Constant(id) => constant(self.code, id),
            Is::Data { shape, first, count } => {
                Outer::Data(shape, (first.0..first.0 + count).map(|link| Operand::Link(LinkId(link))).collect())
            }
            Is::Compared(..) | Is::Evaluated => Outer::Text("_".into()),
        }
    }

    fn guard(&mut self, function: &Function, index: usize) -> Vec<String> {
        let mut guard = Vec::new();
        for test in &self.rule.tests {
            if self.is_in_guard(test.link, test.is) || self.tests[&test.link] != test.is {
                guard.push(self.condition(test, "=:="));
            }
        }
        let earlier = if function.choice { &[] } else { &function.rules[..index] };
        let mut otherwise = earlier.len() > SPELT_OUT;
        for rule in earlier.iter().take(if otherwise { 0 } else { SPELT_OUT }) {
            let is_argument = |test: &&Test| test.place.holder.is_none();
            let differs = |test: &Test| self.tests.get(&test.link).is_some_and(|&own| excludes(own, test.is));
            match &rule.tests[..] {
                tests if tests.iter().filter(is_argument).any(differs) => {}
                [only @ Test { is: Is::Constant(id), .. }] if matches!(self.code[*id], Constant::Int(_)) => {
                    guard.push(self.condition(only, "=\\="));
                }
                _ => otherwise = true,
            }
        }
        guard.extend(otherwise.then(|| "otherwise".to_string()));
        guard
    }

    /// What the step calculates at once, and so makes no cell for.
    fn calculations(&mut self) -> Vec<String> {
        let at_once = self.rule.body.items.iter().filter_map(|item| match &item.make {
            Make::Atom(atom) if atom.at_once => Some((atom, item.link)),
            _ => None,
        });
        at_once.take(SPELT_OUT).map(|(atom, link)| self.atom(atom.head, &atom.arguments, link)).collect()
    }

    fn condition(&mut self, test: &Test, on_numbers: &str) -> String {
        let name = self.name(test.link);
        match test.is {
            Is::Evaluated => format!("evaluated({name})"),
            Is::Compared(operator, other) => format!("{name} {} {}", operator.name(), self.operand(other)),
            Is::Constant(id) => {
                let relation = if let Constant::Int(_) = self.code[id] { on_numbers } else { "=" };
                format!("{name} {relation} {}", self.pattern_of(Operand::Constant(id)))
            }
            Is::Data { .. } => {
                let Outer::Data(shape, fields) = self.shape_of(test.is) else { unreachable!("the test is of data") };
                let fields: Vec<_> = fields.into_iter().map(|field| self.pattern_of(field)).collect();
                let mut outer = |index: Option<usize>| match index {
                    None => Outer::Data(shape, (0..fields.len()).map(Some).collect()),
                    Some(index) => Outer::Text(fields[index].clone()),
                };
                format!("{name} = {}", self.code.value_text(None, usize::MAX / 2, &mut outer))
            }
        }
    }

    fn pattern_of(&mut self, operand: Operand) -> String {
        match operand.link() {
            Some(link) => self.pattern(link),
            None => self.operand(operand),
        }
    }

    fn operand(&mut self, operand: Operand) -> String {
        self.value(operand, |writer, link| match writer.makers.get(&link) {
            Some(Make::Data { shape, fields }) if !writer.named_data.contains(&link) => {
                Outer::Data(*shape, fields.clone())
            }
            _ => Outer::Text(writer.name(link)),
        })
    }

    fn atom(&mut self, head: Head, operands: &[Operand], link: LinkId) -> String {
        let arguments: Vec<_> = operands.iter().map(|&operand| self.operand(operand)).collect();
        self.code.atom_text(head, &arguments, &self.name(link), " = ")
    }

    fn root(&mut self, root: &Root, link: LinkId) -> String {
        self.atom(if let Root::Atom(atom) = root { atom.head } else { Head::Value }, root.operands(), link)
    }

    fn body(&mut self, in_rule: bool) -> String {
        let (body, strategy) = (&self.rule.body, self.code.strategy);
        let waiting: FxHashSet<_> = body.schedule.wires.iter().map(|wire| wire.to).collect();
        let waits = waiting.contains(&body.result);
        let role = if in_rule { CellRole::Root { waits } } else { CellRole::Start { waits } };
        let mut cells = vec![cell(strategy, &self.root(&body.root, body.result), role)];
        for Item { link, make } in &body.items {
            let in_cell = |atom: String| cell(strategy, &atom, CellRole::Inner { waits: waiting.contains(link) });
            cells.extend(match make {
                Make::Atom(atom) if atom.at_once => None,
                Make::Atom(atom) => Some(in_cell(self.atom(atom.head, &atom.arguments, *link))),
                Make::Shared(id, _) => Some(in_cell(self.atom(Head::Function(*id), &[], *link))),
                Make::Tie(root @ Root::Atom(_)) => Some(in_cell(self.root(root, *link))),
                Make::Tie(root) => Some(self.root(root, *link)),
                Make::Data { .. } if self.named_data.remove(link) => {
                    let equation = self.atom(Head::Value, &[Operand::Link(*link)], *link);
                    self.named_data.insert(*link);
                    Some(equation)
                }
                Make::Data { .. } | Make::Variable(_) | Make::Reserve(_) => None,
            });
            if cells.len() > self.elements {
                cells.push("…".to_string());
                break;
            }
        }
        cells.join(", ")
    }
}

fn constant(code: &Code, id: ConstantId) -> Outer<Operand> {
    match &code[id] {
        Constant::Int(number) => Outer::Text(super::notation::number_text(number, 4 * SPELT_OUT)),
        Constant::Float(float) => Outer::Text(float.to_string()),
        Constant::Char(code) => {
            char::from_u32(*code).map_or_else(|| Outer::Text(super::literal::show_surrogate(*code)), Outer::Char)
        }
        Constant::Data(shape, fields) => Outer::Data(*shape, fields.iter().map(|&id| Operand::Constant(id)).collect()),
    }
}

/// Whether no value passes both tests.
fn excludes(a: Is, b: Is) -> bool {
    match (a, b) {
        (Is::Compared(..) | Is::Evaluated, _) | (_, Is::Compared(..) | Is::Evaluated) => false,
        (Is::Data { shape: a, .. }, Is::Data { shape: b, .. }) => a != b,
        _ => a != b,
    }
}

/// A link starts with a capital. A name in a script without capitals gets one in front.
fn capitalised(name: &str) -> String {
    let mut characters = name.chars();
    match characters.next() {
        Some(first) if first.is_lowercase() => first.to_uppercase().chain(characters).collect(),
        _ => format!("V{name}"),
    }
}
