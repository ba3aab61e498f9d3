//! Whether a function can reach a comparison or a `=:=`. That is an error which CCFL's types do not rule out.
//!
//! Each place gets a *lack*: the most arguments that a function in it can still take, or 0 if it holds no function.

use rustc_hash::FxHashMap;

use crate::compile::{Callee, Code, Constant, FunctionId, Head, Is, LinkId, Make, Operand, Root, Rule, Shape, ShapeId};

/// If the lacks still grow after this many passes over the rules, the answer is yes.
const MOST_PASSES: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// In any rule of the function.
    Link(FunctionId, LinkId),
    Result(FunctionId),
    Constant(u32),
    /// The arguments, and the results, of all calls of an unknown function.
    Applied,
    Returned,
    Compared,
}

struct Lacks<'a> {
    code: &'a Code,
    known: FxHashMap<Place, u32>,
    has_grown: bool,
}

pub fn may_compare_functions(code: &Code) -> bool {
    let mut lacks = Lacks { code, known: FxHashMap::default(), has_grown: false };
    let is_settled = (0..MOST_PASSES).any(|_| !lacks.pass());
    !is_settled || lacks.at(Place::Compared) > 0
}

impl Lacks<'_> {
    /// Gives whether any lack has grown.
    fn pass(&mut self) -> bool {
        let code = self.code;
        for (id, constant) in (0..).zip(&code.constants) {
            if let Constant::Data(shape, fields) = constant {
                let lack = self.data(*shape, fields.iter().map(|field| self.at(Place::Constant(field.0))).collect());
                self.raise(Place::Constant(id), lack);
            }
        }
        let functions = code.functions.iter().map(|function| &function.rules[..]).chain([code.query.as_slice()]);
        for (id, rules) in (0..).zip(functions) {
            rules.iter().for_each(|rule| self.rule(FunctionId(id), rule));
        }
        std::mem::take(&mut self.has_grown)
    }

    fn rule(&mut self, owner: FunctionId, rule: &Rule) {
        for test in &rule.tests {
            if let Is::Data { first, count, .. } = test.is {
                let lack = self.at(Place::Link(owner, test.link));
                (first.0..first.0 + count).for_each(|field| self.raise(Place::Link(owner, LinkId(field)), lack));
            }
        }
        let head_of = |root: &Root| if let Root::Atom(atom) = root { atom.head } else { Head::Value };
        for item in &rule.body.items {
            let operands = self.operands(owner, item.make.operands());
            let lack = match &item.make {
                Make::Data { shape, .. } => self.data(*shape, operands),
                Make::Atom(atom) => self.call(atom.head, operands),
                Make::Tie(root) => self.call(head_of(root), operands),
                Make::Shared(function, _) => self.at(Place::Result(*function)),
                Make::Variable(_) | Make::Reserve(_) => 0,
            };
            self.raise(Place::Link(owner, item.link), lack);
        }
        let lack = self.call(head_of(&rule.body.root), self.operands(owner, rule.body.root.operands()));
        self.raise(Place::Result(owner), lack);
    }

    fn operands(&self, owner: FunctionId, operands: &[Operand]) -> Vec<u32> {
        let place = |operand: &Operand| match *operand {
            Operand::Link(link) | Operand::Copy(link) => Place::Link(owner, link),
            Operand::Constant(id) => Place::Constant(id.0),
        };
        operands.iter().map(|operand| self.at(place(operand))).collect()
    }

    fn call(&mut self, head: Head, arguments: Vec<u32>) -> u32 {
        match head {
            Head::Function(id) => {
                (0..).zip(arguments).for_each(|(link, lack)| self.raise(Place::Link(id, LinkId(link)), lack));
                self.at(Place::Result(id))
            }
            Head::App => {
                self.raise(Place::Applied, most(&arguments[1..]));
                self.at(Place::Returned).max(arguments[0].saturating_sub(arguments.len() as u32 - 1))
            }
            Head::Builtin(builtin) => {
                self.raise(Place::Compared, if builtin.looks_at_any_type() { most(&arguments) } else { 0 });
                0
            }
            Head::Value => most(&arguments),
        }
    }

    fn data(&mut self, shape: ShapeId, mut fields: Vec<u32>) -> u32 {
        match self.code[shape] {
            Shape::Partial { callee, arity } => {
                let lack = arity - fields.len() as u32;
                fields.resize(arity as usize, self.at(Place::Applied));
                let result = self.call(if let Callee::Head(head) = callee { head } else { Head::Value }, fields);
                self.raise(Place::Returned, result);
                lack
            }
            Shape::Section if let [operator, operand] = fields[..] => {
                self.raise(Place::Applied, operand);
                operator.max(2) - 1
            }
            _ => most(&fields),
        }
    }

    fn at(&self, place: Place) -> u32 {
        self.known.get(&place).copied().unwrap_or(0)
    }

    fn raise(&mut self, place: Place, lack: u32) {
        if lack > self.at(place) {
            self.known.insert(place, lack);
            self.has_grown = true;
        }
    }
}

fn most(lacks: &[u32]) -> u32 {
    lacks.iter().copied().max().unwrap_or(0)
}
