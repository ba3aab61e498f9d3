//! Eta-enrichment: `def addOne = add 1` takes the parameter that `add` still lacks.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::compile::compiler::Compiler;
use crate::stack::grow;
use crate::tree::{DefId, Equation, Expr, ExprKind, Local, Pattern};
use crate::types::Program;

/// How many parameters each definition has once it is enriched.
pub struct Arities<'a> {
    program: &'a Program,
    known: FxHashMap<DefId, usize>,
}

impl<'a> Arities<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, known: FxHashMap::default() }
    }

    pub fn of(&mut self, id: DefId) -> usize {
        if let Some(&arity) = self.known.get(&id) {
            return arity;
        }
        let equations = &self.program.definition(id).equations;
        let written = equations[0].patterns.len();
        // A definition that leads back to itself sees the parameters that it was written with.
        self.known.insert(id, written);
        let missing = match &equations[..] {
            [only] => self.missing(&only.body).unwrap_or(0),
            _ => 0,
        };
        self.known.insert(id, written + missing);
        written + missing
    }

    /// How many arguments a value lacks to become a call. `None` if it is work, which enriching
    /// would repeat at every call.
    fn missing(&mut self, expr: &Expr) -> Option<usize> {
        grow(|| match &expr.kind {
            ExprKind::Global(id) => Some(self.of(*id)).filter(|&arity| arity > 0),
            ExprKind::Builtin(builtin) => Some(builtin.arity()).filter(|&arity| arity > 0),
            ExprKind::Constructor(id) => Some(self.program.constructor(*id).arity()),
            ExprKind::Apply { function, arguments, .. } => {
                let left = self.missing(function)?.checked_sub(arguments.len())?;
                let is_value = left > 0 || matches!(function.kind, ExprKind::Constructor(_));
                (is_value && self.are_values(arguments)).then_some(left)
            }
            ExprKind::RightSection { operator, operand } => {
                self.missing(operator).and(self.missing(operand)).and(Some(1))
            }
            ExprKind::List(fields) | ExprKind::Tuple(fields) => self.are_values(fields).then_some(0),
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Char(_)
            | ExprKind::Text(_)
            | ExprKind::Local(_)
            | ExprKind::Lambda(_) => Some(0),
            _ => None,
        })
    }

    pub fn is_value(&mut self, expr: &Expr) -> bool {
        self.missing(expr).is_some()
    }

    fn are_values(&mut self, exprs: &[Rc<Expr>]) -> bool {
        exprs.iter().all(|expr| self.is_value(expr))
    }
}

impl Compiler<'_> {
    pub fn enrich(&mut self, equation: &Equation, missing: usize) -> Equation {
        let span = &equation.body.span;
        let added: Vec<Local> = ["x", "y", "z"].iter().cycle().take(missing).map(|name| self.made_up(name)).collect();
        let arguments = added.iter().map(|local| Expr::new(ExprKind::Local(local.clone()), span)).collect();
        Equation {
            patterns: equation.patterns.iter().cloned().chain(added.into_iter().map(Pattern::Bind)).collect(),
            body: Expr::new(ExprKind::Apply { function: equation.body.clone(), arguments, infix: false }, span),
            span: equation.span.clone(),
        }
    }

    /// A variable that the source does not have.
    pub fn made_up(&mut self, name: &str) -> Local {
        self.owner.made_up += 1;
        Local { id: u32::MAX - self.owner.made_up, name: name.into() }
    }
}
