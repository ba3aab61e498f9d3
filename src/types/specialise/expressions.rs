//! Copies the equations of one definition for the types at which it is used.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::{ANY, LARGEST_TYPE, MOST_NODES, Specialiser, Substitution, endless, substitution, too_many};
use crate::library::Known;
use crate::source::Span;
use crate::stack::grow;
use crate::tree::{
    Alternative, Ask, Binding, ConId, DataId, Equation, Expr, ExprKind, Float, Group, Local, Pattern, Type,
    TypeArguments,
};
use crate::types::Checked;

pub struct Copier<'s, 'a> {
    pub specialiser: &'s mut Specialiser<'a>,
    types: Substitution,
    /// The variable that stands for each of the original's. A binding may be copied several times, and
    /// no two binders may share an id.
    locals: FxHashMap<u32, Local>,
    /// For each overloaded binding in scope, the types at which it has been used so far.
    uses: FxHashMap<u32, Vec<(Vec<Type>, Local)>>,
    count: u32,
    /// Inside the function that evaluates the strict fields, a constructor only makes its value.
    is_wrapper: bool,
}

impl<'s, 'a> Copier<'s, 'a> {
    pub fn new(specialiser: &'s mut Specialiser<'a>, types: Substitution, is_wrapper: bool) -> Self {
        Self { specialiser, types, locals: FxHashMap::default(), uses: FxHashMap::default(), count: 0, is_wrapper }
    }

    pub fn new_local(&mut self, name: &crate::tree::Name) -> Local {
        self.count += 1;
        Local { id: self.count - 1, name: name.clone() }
    }

    pub fn bind(&mut self, original: &Local) -> Local {
        let local = self.new_local(&original.name);
        self.locals.insert(original.id, local.clone());
        local
    }

    pub fn known(&self, types: &TypeArguments) -> Vec<Type> {
        types
            .types()
            .iter()
            .map(|ty| ty.substituted(&|number| self.types.get(&number).cloned().unwrap_or(ANY)))
            .collect()
    }

    pub fn expr(&mut self, expr: &Rc<Expr>) -> Checked<Rc<Expr>> {
        self.specialiser.nodes += 1;
        if self.specialiser.nodes > MOST_NODES {
            return Err(too_many(&expr.span));
        }
        grow(|| match &expr.kind {
            ExprKind::Apply { function, arguments, .. }
                if arguments.len() == 1 && self.specialiser.is_coercion(function) =>
            {
                self.expr(&arguments[0])
            }
            ExprKind::Char(_) | ExprKind::Text(_) => Ok(expr.clone()),
            _ => Ok(Expr::new(self.kind(expr)?, &expr.span)),
        })
    }

    fn exprs(&mut self, exprs: &[Rc<Expr>]) -> Checked<Vec<Rc<Expr>>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn kind(&mut self, expr: &Rc<Expr>) -> Checked<ExprKind> {
        Ok(match &expr.kind {
            ExprKind::Apply { function, arguments, infix } => {
                ExprKind::Apply { function: self.expr(function)?, arguments: self.exprs(arguments)?, infix: *infix }
            }
            ExprKind::RightSection { operator, operand } => {
                ExprKind::RightSection { operator: self.expr(operator)?, operand: self.expr(operand)? }
            }
            ExprKind::List(elements) => ExprKind::List(self.exprs(elements)?),
            ExprKind::Tuple(fields) => ExprKind::Tuple(self.exprs(fields)?),
            ExprKind::Lambda(equation) => ExprKind::Lambda(self.equation(equation)?),
            ExprKind::Statement(equation) => ExprKind::Statement(self.equation(equation)?),
            ExprKind::If(condition, yes, no) => ExprKind::If(self.expr(condition)?, self.expr(yes)?, self.expr(no)?),
            ExprKind::Case(subject, alternatives) => ExprKind::Case(self.expr(subject)?, self.equations(alternatives)?),
            ExprKind::Let(groups, body) => {
                self.open(groups);
                let body = self.expr(body)?;
                ExprKind::Let(self.close(groups)?, body)
            }
            ExprKind::Guards(groups, alternatives) => {
                self.open(groups);
                let alternative = |Alternative { guard, body, span }: &Alternative| {
                    self.under(guard, body).map(|(guard, body)| Alternative { guard, body, span: span.clone() })
                };
                let alternatives = alternatives.iter().map(alternative).collect::<Checked<_>>()?;
                ExprKind::Guards(self.close(groups)?, alternatives)
            }
            ExprKind::Comprehension(ask, rest) => {
                let (mut asks, rest) = self.under(std::slice::from_ref(ask), rest)?;
                let first = asks.remove(0);
                ExprKind::Comprehension(
                    first,
                    asks.into_iter().rfold(rest, |rest, ask| Expr::new(ExprKind::Comprehension(ask, rest), &expr.span)),
                )
            }
            _ => self.name(expr, &expr.span)?,
        })
    }

    /// A name or a number.
    pub fn name(&mut self, expr: &Expr, span: &Span) -> Checked<ExprKind> {
        let (inner, types) = match &expr.kind {
            ExprKind::Overloaded(inner, types) => (&**inner, self.known(types)),
            _ => (expr, Vec::new()),
        };
        match &inner.kind {
            ExprKind::Global(id) => self.specialiser.global(*id, types, span),
            ExprKind::Local(local) => self.local(local, types, span).map(ExprKind::Local),
            ExprKind::Constructor(id)
                if !self.is_wrapper && self.specialiser.program.constructor(*id).strict.contains(&true) =>
            {
                self.specialiser.strict(*id, span)
            }
            ExprKind::Constructor(id) => Ok(ExprKind::Constructor(self.constructor(*id))),
            ExprKind::Builtin(builtin) => Ok(ExprKind::Builtin(*builtin)),
            ExprKind::Update(data, labels) => self.specialiser.update(*data, labels, span),
            ExprKind::Int(number) => self.integer(number, &types[0], span),
            ExprKind::Fraction(number) => self.fraction(number, &types[0], span),
            _ => unreachable!("Haskell has no constraints"),
        }
    }

    pub fn constructor(&mut self, id: ConId) -> ConId {
        if self.specialiser.constructors.last() != Some(&id) && id > ConId::CONS {
            self.specialiser.constructors.push(id);
        }
        id
    }

    /// A call of a function of the library.
    pub fn call(&mut self, name: Known, types: &[Type], arguments: Vec<ExprKind>, span: &Span) -> Checked<ExprKind> {
        let function = self.specialiser.global(self.specialiser.program.known(name), types.to_vec(), span)?;
        let infix = arguments.len() == 2;
        Ok(ExprKind::Apply {
            function: Expr::new(function, span),
            arguments: arguments.into_iter().map(|kind| Expr::new(kind, span)).collect(),
            infix,
        })
    }

    pub fn integer(&mut self, number: &BigInt, ty: &Type, span: &Span) -> Checked<ExprKind> {
        match ty {
            Type::Int | Type::Variable(_) => Ok(ExprKind::Int(number.clone())),
            Type::Data(DataId::INT, _) => Ok(ExprKind::Int(crate::tree::wrapped(number).into())),
            Type::Data(DataId::DOUBLE | DataId::FLOAT, _) => self.fraction(&number.clone().into(), ty, span),
            _ if number.is_negative() => {
                let positive = self.integer(&-number, ty, span)?;
                self.call(Known::NEGATE, std::slice::from_ref(ty), vec![positive], span)
            }
            _ => self.call(Known::FROM_INTEGER, std::slice::from_ref(ty), vec![ExprKind::Int(number.clone())], span),
        }
    }

    fn fraction(&mut self, number: &BigRational, ty: &Type, span: &Span) -> Checked<ExprKind> {
        if let Type::Data(DataId::DOUBLE | DataId::FLOAT, _) | Type::Variable(_) = ty {
            return Ok(ExprKind::Float(Float::nearest(number, *ty == Type::plain(DataId::FLOAT))));
        }
        let ratio = self.constructor(self.specialiser.program.constructors_of(DataId::RATIO)[0]);
        let arguments =
            [number.numer(), number.denom()].map(|part| Expr::new(ExprKind::Int(part.clone()), span)).to_vec();
        let ratio = ExprKind::Apply { function: Expr::new(ExprKind::Constructor(ratio), span), arguments, infix: true };
        self.call(Known::FROM_RATIONAL, std::slice::from_ref(ty), vec![ratio], span)
    }

    fn local(&mut self, original: &Local, types: Vec<Type>, span: &Span) -> Checked<Local> {
        let Some(uses) = self.uses.get(&original.id) else { return Ok(self.locals[&original.id].clone()) };
        self.specialiser.nodes += uses.len();
        if let Some((_, known)) = uses.iter().find(|(known, _)| *known == types) {
            return Ok(known.clone());
        }
        if types.iter().any(|ty| ty.parts().nth(LARGEST_TYPE).is_some()) {
            return Err(endless(&original.name, span));
        }
        let local = self.new_local(&original.name);
        self.uses.entry(original.id).or_default().push((types, local.clone()));
        Ok(local)
    }

    /// Brings bindings into scope. A plain one is copied even if it is never used.
    fn open(&mut self, groups: &[Group]) {
        for binding in groups.iter().flat_map(|group| &group.bindings) {
            let plain =
                binding.parameters.types().is_empty().then(|| (Vec::new(), self.new_local(&binding.local.name)));
            self.uses.insert(binding.local.id, Vec::from_iter(plain));
        }
    }

    /// Copies each binding for each use, now that all uses after it are known.
    fn close(&mut self, groups: &[Group]) -> Checked<Vec<Group>> {
        let mut copies = Vec::new();
        for Group { recursive, bindings: originals } in groups.iter().rev() {
            let (mut bindings, mut done, mut count) = (Vec::new(), vec![0; originals.len()], usize::MAX);
            while std::mem::replace(&mut count, bindings.len()) != bindings.len() {
                for (original, done) in originals.iter().zip(&mut done) {
                    while let Some((types, local)) = self.uses[&original.local.id].get(*done).cloned() {
                        *done += 1;
                        self.types.extend(substitution(&original.parameters, &types));
                        let mut equations = self.equations(&original.equations)?;
                        equations.iter_mut().filter(|equation| equation.patterns.is_empty()).for_each(without_guards);
                        bindings.push(Binding { local, equations, parameters: TypeArguments::default() });
                    }
                }
            }
            if *recursive && !bindings.is_empty() {
                copies.push(Group { recursive: true, bindings });
            } else {
                copies.extend(
                    bindings.into_iter().rev().map(|binding| Group { recursive: false, bindings: vec![binding] }),
                );
            }
        }
        copies.reverse();
        Ok(copies)
    }

    /// Some asks, and the expression in their scope.
    fn under(&mut self, asks: &[Ask], body: &Rc<Expr>) -> Checked<(Vec<Ask>, Rc<Expr>)> {
        let (mut copies, mut lets) = (Vec::new(), Vec::new());
        for ask in asks {
            match ask {
                Ask::Holds(test) => copies.push(Ask::Holds(self.expr(test)?)),
                Ask::Matches(source, pattern) => {
                    let mut tests = Vec::new();
                    copies.push(Ask::Matches(self.expr(source)?, self.pattern(pattern, &mut tests)?));
                    copies.append(&mut tests);
                }
                Ask::Let(groups) => {
                    self.open(groups);
                    lets.push((copies.len(), groups));
                    copies.push(Ask::Let(Vec::new()));
                }
            }
        }
        let body = self.expr(body)?;
        for (position, groups) in lets.into_iter().rev() {
            copies[position] = Ask::Let(self.close(groups)?);
        }
        Ok((copies, body))
    }
}

/// A local value has no rule of its own, so its guards become those of `case () of _`.
fn without_guards(value: &mut Equation) {
    if let ExprKind::Guards(..) = value.body.kind {
        let alternative = Equation { patterns: vec![Pattern::Wildcard], ..value.clone() };
        value.body = Expr::new(
            ExprKind::Case(Expr::new(ExprKind::Tuple(Vec::new()), &value.span), vec![alternative]),
            &value.span,
        );
    }
}
