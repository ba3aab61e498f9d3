//! Generated constraint programs that always end: free variables, `=:=`, `&`, `with` and choices.
//!
//! Whatever can get stuck is also needed, so all strategies have the same outcomes.

use std::fmt::{self, Display, Formatter};

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Int,
    List,
}

/// A variable is named after its position among those in scope.
#[derive(Debug)]
pub enum Expr {
    Variable(usize),
    Int(u32),
    Nil,
    Cons(Box<[Expr; 2]>),
    Add(Box<[Expr; 2]>),
    Append(Box<[Expr; 2]>),
    /// `if a < b then c else d`.
    IfLess(Box<[Expr; 4]>),
    /// One of `DETOURS`.
    Detour(&'static str, Box<Expr>),
}

/// Ways to give back `#` without looking at it.
const DETOURS: [&str; 8] = [
    "id #",
    "fst (#, 0)",
    "head [#]",
    "const # 1",
    "if True then # else undefined",
    "(\\z -> z) $ #",
    "let t = # in snd (t, t)",
    "last [#]",
];

#[derive(Debug)]
pub enum Guard {
    True,
    Less(Expr, Expr),
    IsNil(Expr),
    /// Brings the head and the tail into scope, at this position.
    IsCons(Expr, usize),
}

#[derive(Debug)]
pub enum Goal {
    Unify(Expr, Expr),
    Both(Box<[Goal; 2]>),
    With(usize, Sort, Box<Goal>),
    Choice(Vec<(Guard, Goal)>),
    Call(usize, Vec<Expr>),
}

pub struct Processes {
    /// Each with its number of parameters. It calls only those before it.
    pub definitions: Vec<(usize, Goal)>,
    /// Its variables are `SCOPE`.
    pub goal: Goal,
    /// Whether a guard may ask anything. If none does, the order cannot change a probability.
    pub can_race: bool,
}

pub const SCOPE: [Sort; 3] = [Sort::Int, Sort::Int, Sort::List];

impl Processes {
    pub fn generate(seed: u64) -> Self {
        Self::of_size(seed, 2 + seed as usize % 3, 2)
    }

    /// With about `size` conjuncts, and expressions up to `depth`.
    pub fn of_size(seed: u64, size: usize, depth: usize) -> Self {
        let can_race = !seed.is_multiple_of(3);
        let mut generator =
            Generator { random: ChaCha8Rng::seed_from_u64(seed), definitions: Vec::new(), can_race, depth };
        for parameters in [0, SCOPE.len()] {
            let goal = match parameters {
                0 => Goal::With(0, Sort::Int, Box::new(generator.goal(&[Sort::Int], 2))),
                _ => generator.goal(&SCOPE, 2),
            };
            generator.definitions.push((parameters, goal));
        }
        let goal = generator.goal(&SCOPE, size);
        Self { definitions: generator.definitions, goal, can_race }
    }

    pub fn source(&self) -> String {
        let definition = |(number, (parameters, goal)): (usize, &(usize, Goal))| {
            format!("def p{number}{} = {goal}\n", (0..*parameters).map(|at| format!(" v{at}")).collect::<String>())
        };
        self.definitions.iter().enumerate().map(definition).collect()
    }

    /// Its one free variable shows what became of the others.
    pub fn query(&self) -> String {
        format!("with v0 :: Int, v1 :: Int, v2 :: [Int] in r =:= (v0, v1, v2) & ({})", self.goal)
    }
}

struct Generator {
    random: ChaCha8Rng,
    definitions: Vec<(usize, Goal)>,
    can_race: bool,
    depth: usize,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn sort(&mut self) -> Sort {
        SCOPE[self.below(SCOPE.len())]
    }

    /// A goal of about `size` constraints.
    fn goal(&mut self, scope: &[Sort], size: usize) -> Goal {
        match self.below(8) {
            0 => {
                let sort = self.sort();
                Goal::With(scope.len(), sort, Box::new(self.goal(&[scope, &[sort]].concat(), size)))
            }
            _ if size > 1 => {
                let left = 1 + self.below(size - 1);
                Goal::Both(Box::new([self.goal(scope, left), self.goal(scope, size - left)]))
            }
            1..=3 if size > 0 => Goal::Choice((0..1 + self.below(3)).map(|_| self.alternative(scope)).collect()),
            4 if !self.definitions.is_empty() => {
                let callee = self.below(self.definitions.len());
                Goal::Call(
                    callee,
                    SCOPE[..self.definitions[callee].0].iter().map(|&sort| self.never_stuck(scope, sort)).collect(),
                )
            }
            _ => {
                let sort = self.sort();
                Goal::Unify(self.never_stuck(scope, sort), self.expr(scope, sort, self.depth))
            }
        }
    }

    fn alternative(&mut self, scope: &[Sort]) -> (Guard, Goal) {
        let guard = match if self.can_race { self.below(6) } else { 0 } {
            0 | 1 => Guard::True,
            2 | 3 => Guard::Less(self.expr(scope, Sort::Int, 1), self.expr(scope, Sort::Int, 0)),
            4 => Guard::IsNil(self.never_stuck(scope, Sort::List)),
            _ => Guard::IsCons(self.never_stuck(scope, Sort::List), scope.len()),
        };
        let matched: &[_] = if let Guard::IsCons(..) = guard { &[Sort::Int, Sort::List] } else { &[] };
        let size = usize::from(self.below(4) == 0);
        (guard, self.goal(&[scope, matched].concat(), size))
    }

    /// A variable if there is one, often behind a detour.
    fn never_stuck(&mut self, scope: &[Sort], sort: Sort) -> Expr {
        let fitting: Vec<_> = (0..scope.len()).filter(|&at| scope[at] == sort).collect();
        match self.below(3) {
            0 if self.depth > 0 => {
                Expr::Detour(DETOURS[self.below(DETOURS.len())], Box::new(self.never_stuck(scope, sort)))
            }
            _ if fitting.is_empty() => self.constant(sort),
            _ => Expr::Variable(fitting[self.below(fitting.len())]),
        }
    }

    fn constant(&mut self, sort: Sort) -> Expr {
        if sort == Sort::Int { Expr::Int(self.below(2) as u32) } else { Expr::Nil }
    }

    fn expr(&mut self, scope: &[Sort], sort: Sort, depth: usize) -> Expr {
        let part = |generator: &mut Self, sort| generator.expr(scope, sort, depth - 1);
        match (self.below(if depth == 0 { 5 } else { 10 }), sort) {
            (0..=2, _) => self.constant(sort),
            (3 | 4, _) => self.never_stuck(scope, sort),
            (5, _) => Expr::IfLess(Box::new([Sort::Int, Sort::Int, sort, sort].map(|sort| part(self, sort)))),
            (6, _) => Expr::Detour(DETOURS[self.below(DETOURS.len())], Box::new(part(self, sort))),
            (_, Sort::Int) => Expr::Add(Box::new([sort; 2].map(|sort| part(self, sort)))),
            (7, Sort::List) => Expr::Append(Box::new([sort; 2].map(|sort| part(self, sort)))),
            (_, Sort::List) => Expr::Cons(Box::new([Sort::Int, sort].map(|sort| part(self, sort)))),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Variable(at) => write!(f, "v{at}"),
            Expr::Int(number) => write!(f, "{number}"),
            Expr::Nil => write!(f, "[]"),
            Expr::Cons(parts) => write!(f, "({} : {})", parts[0], parts[1]),
            Expr::Add(parts) => write!(f, "({} + {})", parts[0], parts[1]),
            Expr::Append(parts) => write!(f, "({} ++ {})", parts[0], parts[1]),
            Expr::IfLess(parts) => write!(f, "(if {} < {} then {} else {})", parts[0], parts[1], parts[2], parts[3]),
            Expr::Detour(detour, inner) => write!(f, "({})", detour.replace('#', &inner.to_string())),
        }
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let alternative = |(guard, goal): &(Guard, Goal)| match guard {
            Guard::True => format!("True -> ({goal})"),
            Guard::Less(a, b) => format!("{a} < {b} -> ({goal})"),
            Guard::IsNil(list) => format!("{list} =:= [] -> ({goal})"),
            Guard::IsCons(list, at) => format!("{list} =:= v{at} : v{} -> ({goal})", at + 1),
        };
        match self {
            Goal::Unify(a, b) => write!(f, "{a} =:= {b}"),
            Goal::Both(goals) => write!(f, "({}) & ({})", goals[0], goals[1]),
            Goal::With(at, Sort::Int, goal) => write!(f, "with v{at} :: Int in ({goal})"),
            Goal::With(at, Sort::List, goal) => write!(f, "with v{at} :: [Int] in ({goal})"),
            Goal::Choice(alternatives) => {
                write!(f, "{}", alternatives.iter().map(alternative).collect::<Vec<_>>().join(" | "))
            }
            Goal::Call(callee, arguments) => {
                write!(f, "p{callee}")?;
                arguments.iter().try_for_each(|argument| write!(f, " {argument}"))
            }
        }
    }
}
