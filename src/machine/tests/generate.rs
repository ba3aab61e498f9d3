//! Random programs that are well-typed and that end under every strategy.
//!
//! Their few names clash with each other, with the prelude's, and with those that reading back gives
//! to shared work, so that any capture shows.

use std::fmt;
use std::rc::Rc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const NAMES: [&str; 6] = ["x", "y", "w", "v", "x1", "length"];

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    List(Rc<Type>),
    Pair(Rc<Type>, Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Name(&'static str),
    Int(i64),
    Bool(bool),
    Nil,
    Cons(Box<Pattern>, Box<Pattern>),
    Pair(Box<Pattern>, Box<Pattern>),
}

pub type Clause = (Pattern, Rc<Expr>);

#[derive(Debug)]
pub enum Expr {
    Int(i64),
    Bool(bool),
    Name(&'static str),
    /// A function of the prelude, or an operator in parentheses.
    Library(&'static str),
    Infix(&'static str, Rc<Expr>, Rc<Expr>),
    Section(&'static str, Rc<Expr>),
    Negate(Rc<Expr>),
    Apply(Rc<Expr>, Rc<Expr>),
    Lambda(&'static str, Rc<Expr>),
    If(Rc<Expr>, Rc<Expr>, Rc<Expr>),
    Case(Rc<Expr>, Vec<Clause>),
    Let(&'static str, Rc<Expr>, Rc<Expr>),
    /// A local function of one parameter, which may call itself.
    LetFunction(&'static str, Vec<Clause>, Rc<Expr>),
    List(Vec<Rc<Expr>>),
    Range(i64, i64),
    Pair(Rc<Expr>, Rc<Expr>),
}

pub struct Generated {
    /// Each uses only those before it.
    pub definitions: Vec<(&'static str, Rc<Expr>)>,
    pub query: Rc<Expr>,
}

impl Generated {
    pub fn source(&self) -> String {
        let definition = |(name, body): &(&str, Rc<Expr>)| match &**body {
            Expr::Lambda(parameter, body) => format!("def {name} {parameter} = {body}\n"),
            _ => format!("def {name} = {body}\n"),
        };
        self.definitions.iter().map(definition).collect()
    }
}

/// Its answer is data without functions.
pub fn generate(seed: u64) -> Generated {
    let mut generator = Generator { random: ChaCha8Rng::seed_from_u64(seed), scope: Vec::new() };
    let mut definitions = Vec::new();
    // The prelude's `reverse` keeps using the `foldl` that this hides.
    for name in ["f", "foldl", "g"] {
        let ty = if generator.below(4) == 0 { generator.ty(1) } else { function(generator.ty(1), generator.ty(1)) };
        definitions.push((name, generator.expr(&ty, 3)));
        generator.scope.push((name, Some(ty)));
    }
    let ty = generator.data_type(2);
    Generated { definitions, query: generator.expr(&ty, 4) }
}

fn function(from: Type, to: Type) -> Type {
    Type::Function(Rc::new(from), Rc::new(to))
}

fn list(element: &Type) -> Type {
    Type::List(Rc::new(element.clone()))
}

fn call(name: &'static str, arguments: impl IntoIterator<Item = Rc<Expr>>) -> Expr {
    arguments.into_iter().fold(Expr::Library(name), |function, argument| Expr::Apply(Rc::new(function), argument))
}

/// The names in scope, the innermost last. One without a type must not be used.
type Scope = Vec<(&'static str, Option<Type>)>;

struct Generator {
    random: ChaCha8Rng,
    scope: Scope,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn small(&mut self) -> i64 {
        self.below(8) as i64 - 2
    }

    fn data_type(&mut self, depth: u32) -> Type {
        match self.below(if depth == 0 { 3 } else { 6 }) {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 | 4 => list(&self.data_type(depth - 1)),
            _ => Type::Pair(Rc::new(self.data_type(depth - 1)), Rc::new(self.data_type(depth - 1))),
        }
    }

    fn ty(&mut self, depth: u32) -> Type {
        if depth > 0 && self.below(5) == 0 {
            function(self.ty(depth - 1), self.ty(depth - 1))
        } else {
            self.data_type(depth)
        }
    }

    fn visible(&self) -> Vec<(&'static str, Type)> {
        let is_last = |index: usize| self.scope[index + 1..].iter().all(|later| later.0 != self.scope[index].0);
        self.scope
            .iter()
            .enumerate()
            .filter(|(index, _)| is_last(*index))
            .filter_map(|(_, (name, ty))| Some((*name, ty.clone()?)))
            .collect()
    }

    fn within(&mut self, names: Scope, ty: &Type, depth: u32) -> Rc<Expr> {
        let outer = self.scope.len();
        self.scope.extend(names);
        let expr = self.expr(ty, depth);
        self.scope.truncate(outer);
        expr
    }

    fn expr(&mut self, ty: &Type, depth: u32) -> Rc<Expr> {
        let visible = self.visible();
        let names: Vec<_> = visible.iter().filter(|entry| entry.1 == *ty).map(|entry| entry.0).collect();
        if !names.is_empty() && self.below(depth as usize + 1) == 0 {
            return Rc::new(Expr::Name(self.pick(&names)));
        }
        let gives = |entry: &(&'static str, Type)| match &entry.1 {
            Type::Function(from, to) if **to == *ty => Some((entry.0, from.clone())),
            _ => None,
        };
        let functions: Vec<_> = visible.iter().filter_map(gives).collect();
        let (other, name, less) = (self.ty(1), self.pick(&NAMES), depth.saturating_sub(1));
        Rc::new(match if depth == 0 { usize::MAX } else { self.below(16) } {
            0..=2 if !functions.is_empty() => {
                let (name, from) = self.pick(&functions);
                Expr::Apply(Rc::new(Expr::Name(name)), self.expr(&from, less))
            }
            3 => Expr::Apply(self.expr(&function(other.clone(), ty.clone()), less), self.expr(&other, less)),
            4 => Expr::If(self.expr(&Type::Bool, less), self.expr(ty, less), self.expr(ty, less)),
            5 | 6 => Expr::Let(
                name,
                self.within(vec![(name, None)], &other, less),
                self.within(vec![(name, Some(other))], ty, less),
            ),
            7 | 8 => Expr::Case(self.expr(&other, less), self.clauses(&other, ty, less)),
            9 => self.recursion(name, ty, less),
            10 => call("seq", [self.expr(&Type::Int, less), self.expr(ty, less)]),
            11 => {
                let step = function(other.clone(), function(ty.clone(), ty.clone()));
                call("foldr", [self.expr(&step, less), self.expr(ty, less), self.expr(&list(&other), less)])
            }
            _ => self.of_type(ty, depth),
        })
    }

    fn of_type(&mut self, ty: &Type, depth: u32) -> Expr {
        let (other, name, less) = (self.data_type(1), self.pick(&NAMES), depth.saturating_sub(1));
        match (ty, if depth == 0 { 0 } else { 1 + self.below(8) }) {
            (Type::Int, 0) => Expr::Int(self.small()),
            (Type::Int, 1) => Expr::Negate(self.expr(ty, less)),
            (Type::Int, 2) => call("Prelude.length", [self.expr(&list(&other), less)]),
            (Type::Int, 3) => {
                Expr::Infix(self.pick(&["/", "`mod`"]), self.expr(ty, less), Rc::new(Expr::Int(self.pick(&[-2, 3]))))
            }
            (Type::Int, _) => Expr::Infix(self.pick(&["+", "-", "*"]), self.expr(ty, less), self.expr(ty, less)),
            (Type::Bool, 0) => Expr::Bool(self.below(2) == 0),
            (Type::Bool, 1..=3) => Expr::Infix(self.pick(&["&&", "||"]), self.expr(ty, less), self.expr(ty, less)),
            (Type::Bool, _) => Expr::Infix(
                self.pick(&["==", "/=", "<", "<=", ">", ">="]),
                self.expr(&other, less),
                self.expr(&other, less),
            ),
            (Type::Pair(first, second), _) => Expr::Pair(self.expr(first, less), self.expr(second, less)),
            (Type::List(element), 1) => Expr::Infix(":", self.expr(element, less), self.expr(ty, less)),
            (Type::List(_), 2) => Expr::Infix("++", self.expr(ty, less), self.expr(ty, less)),
            (Type::List(element), 3) => call(
                "map",
                [self.expr(&function(other.clone(), (**element).clone()), less), self.expr(&list(&other), less)],
            ),
            (Type::List(element), 4) => {
                call("filter", [self.expr(&function((**element).clone(), Type::Bool), less), self.expr(ty, less)])
            }
            (Type::List(_), 5) => call("reverse", [self.expr(ty, less)]),
            (Type::List(element), 6) if **element == Type::Int => Expr::Range(self.small(), self.small()),
            (Type::List(element), _) => Expr::List((0..self.below(4)).map(|_| self.expr(element, less)).collect()),
            (Type::Function(from, to), 1 | 2) if **from == Type::Int && from == to => {
                Expr::Section(self.pick(&["+", "*"]), self.expr(to, less))
            }
            (Type::Function(from, to), 3) if **from == Type::Int && from == to => call("(-)", [self.expr(to, less)]),
            (Type::Function(from, to), 1..=3) if **from == Type::Bool && from == to => {
                call("(&&)", [self.expr(to, less)])
            }
            (Type::Function(from, to), 4) => {
                let outer = self.expr(&function(other.clone(), (**to).clone()), less);
                Expr::Infix(".", outer, self.expr(&function((**from).clone(), other), less))
            }
            (Type::Function(_, to), 5) => call("const", [self.expr(to, less)]),
            (Type::Function(from, to), _) => {
                Expr::Lambda(name, self.within(vec![(name, Some((**from).clone()))], to, less))
            }
        }
    }

    /// Some alternatives, and a last one that matches anything.
    fn clauses(&mut self, scrutinee: &Type, ty: &Type, depth: u32) -> Vec<Clause> {
        let count = self.below(3);
        let clause = |index| {
            let mut names = Vec::new();
            let pattern = self.pattern(scrutinee, if index == count { 0 } else { 2 }, &mut names);
            (pattern, self.within(names, ty, depth))
        };
        (0..=count).map(clause).collect()
    }

    fn pattern(&mut self, ty: &Type, depth: u32, names: &mut Scope) -> Pattern {
        let name = self.pick(&NAMES);
        let mut part = |generator: &mut Self, ty: &Type| {
            let depth = generator.below(depth as usize) as u32;
            Box::new(generator.pattern(ty, depth, names))
        };
        match ty {
            Type::Int if depth > 0 => Pattern::Int(self.small()),
            Type::Bool if depth > 0 => Pattern::Bool(self.below(2) == 0),
            Type::List(_) if depth > 0 && self.below(3) == 0 => Pattern::Nil,
            Type::List(element) if depth > 0 => Pattern::Cons(part(self, element), part(self, ty)),
            Type::Pair(first, second) if depth > 0 => Pattern::Pair(part(self, first), part(self, second)),
            _ if names.iter().any(|taken| taken.0 == name) => Pattern::Any,
            _ => {
                names.push((name, Some(ty.clone())));
                Pattern::Name(name)
            }
        }
    }

    /// `let go [] = … ; go (h:t) = let r = go t in … in …`, which ends because `t` is shorter.
    fn recursion(&mut self, name: &'static str, ty: &Type, depth: u32) -> Expr {
        let element = self.data_type(0);
        let base = self.within(vec![(name, None)], ty, depth);
        let names =
            vec![(name, None), ("h", Some(element.clone())), ("t", Some(list(&element))), ("r", Some(ty.clone()))];
        let again = Rc::new(Expr::Apply(Rc::new(Expr::Name(name)), Rc::new(Expr::Name("t"))));
        let step = Rc::new(Expr::Let("r", again, self.within(names, ty, depth)));
        let cons = Pattern::Cons(Box::new(Pattern::Name("h")), Box::new(Pattern::Name("t")));
        let argument = self.within(vec![(name, Some(function(list(&element), ty.clone())))], &list(&element), depth);
        Expr::LetFunction(
            name,
            vec![(Pattern::Nil, base), (cons, step)],
            Rc::new(Expr::Apply(Rc::new(Expr::Name(name)), argument)),
        )
    }
}

fn truth(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

fn joined<T>(parts: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    parts.iter().map(show).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Any => write!(f, "_"),
            Pattern::Name(name) => write!(f, "{name}"),
            Pattern::Int(number) => write!(f, "({number})"),
            Pattern::Bool(value) => write!(f, "{}", truth(*value)),
            Pattern::Nil => write!(f, "[]"),
            Pattern::Cons(head, tail) => write!(f, "({head}:{tail})"),
            Pattern::Pair(first, second) => write!(f, "({first},{second})"),
        }
    }
}

/// With all parentheses, so that it does not depend on the printer under test.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Int(number) => write!(f, "({number})"),
            Expr::Bool(value) => write!(f, "{}", truth(*value)),
            Expr::Name(name) | Expr::Library(name) => write!(f, "{name}"),
            Expr::Infix(operator, left, right) => write!(f, "({left} {operator} {right})"),
            Expr::Section(operator, right) => write!(f, "({operator} {right})"),
            Expr::Negate(operand) => write!(f, "(- {operand})"),
            Expr::Apply(function, argument) => write!(f, "({function} {argument})"),
            Expr::Lambda(name, body) => write!(f, "(\\{name} -> {body})"),
            Expr::If(condition, yes, no) => write!(f, "(if {condition} then {yes} else {no})"),
            Expr::Case(scrutinee, clauses) => {
                write!(
                    f,
                    "(case {scrutinee} of {})",
                    joined(clauses, " ; ", |(pattern, body)| format!("{pattern} -> {body}"))
                )
            }
            Expr::Let(name, value, body) => write!(f, "(let {name} = {value} in {body})"),
            Expr::LetFunction(name, clauses, body) => {
                write!(
                    f,
                    "(let {} in {body})",
                    joined(clauses, " ; ", |(pattern, body)| format!("{name} {pattern} = {body}"))
                )
            }
            Expr::List(elements) => write!(f, "[{}]", joined(elements, ",", ToString::to_string)),
            Expr::Range(first, last) => write!(f, "[({first})..({last})]"),
            Expr::Pair(first, second) => write!(f, "({first},{second})"),
        }
    }
}
