//! Copies the equations of one definition for the types at which it is used.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::passing::{Growth, passed_in, renamed};
use super::{ANY, MOST_NODES, Specialiser, Substitution, substitution, too_many};
use crate::library::Known;
use crate::source::Span;
use crate::stack::grow;
use crate::tree::{
    Alternative, Ask, Binding, ConId, DataId, Equation, Expr, ExprKind, Float, Group, Local, Pattern, Type,
    TypeArguments,
};
use crate::types::Checked;

#[derive(Default)]
struct Uses {
    copies: Vec<(Vec<Type>, Local)>,
    growth: Growth,
}

pub struct Copier<'s, 'a> {
    pub specialiser: &'s mut Specialiser<'a>,
    types: Substitution,
    /// The variable that stands for each of the original's. A binding may be copied several times, and
    /// no two binders may share an id.
    locals: FxHashMap<u32, Local>,
    /// For each overloaded binding in scope, the types at which it has been used so far.
    uses: FxHashMap<u32, Uses>,
    /// The types that the patterns around have taken at run time, each with the one that stands for it.
    pub taken: Vec<(Type, Type)>,
    count: u32,
    /// Inside the function that evaluates the strict fields, a constructor only makes its value.
    is_wrapper: bool,
}

impl<'s, 'a> Copier<'s, 'a> {
    pub fn new(specialiser: &'s mut Specialiser<'a>, types: Substitution, is_wrapper: bool) -> Self {
        let (locals, uses, taken) = Default::default();
        Self { specialiser, types, locals, uses, taken, count: 0, is_wrapper }
    }

    /// The equations of a whole definition.
    pub fn definition(&mut self, equations: &[Equation]) -> Checked<Vec<Equation>> {
        self.count = count_passed(self.types.values());
        self.taking(0..self.count, equations)
    }

    /// Equations that first take types, as the variables with these ids.
    fn taking(&mut self, ids: std::ops::Range<u32>, equations: &[Equation]) -> Checked<Vec<Equation>> {
        let mut equations = self.equations(equations)?;
        for equation in &mut equations {
            equation.patterns.splice(0..0, ids.clone().map(Local::passed).map(Pattern::Bind));
        }
        Ok(equations)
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
        let known = |part: &Type, _| match (self.taken.iter().rfind(|taken| taken.0 == *part), part) {
            (Some(taken), _) => Some(taken.1.clone()),
            (_, Type::Variable(number)) => Some(self.types.get(number).cloned().unwrap_or(ANY)),
            _ => None,
        };
        types.types().iter().map(|ty| ty.replaced(&known)).collect()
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
                let (mut function, mut arguments) = (self.expr(function)?, self.exprs(arguments)?);
                // The types that a name is passed join its other arguments.
                if let ExprKind::Apply { function: name, arguments: types, .. } = &function.clone().kind
                    && types.iter().all(|ty| self.specialiser.program.is_passed(ty))
                    && !types.is_empty()
                {
                    (function, arguments) = (name.clone(), [&types[..], &arguments].concat());
                }
                ExprKind::Apply { function, arguments, infix: *infix }
            }
            ExprKind::RightSection { operator, operand } => {
                ExprKind::RightSection { operator: self.expr(operator)?, operand: self.expr(operand)? }
            }
            ExprKind::List(elements) => ExprKind::List(self.exprs(elements)?),
            ExprKind::Tuple(fields) => ExprKind::Tuple(self.exprs(fields)?),
            ExprKind::Lambda(equation) => ExprKind::Lambda(self.lambda(equation)?),
            ExprKind::Statement(equation) => ExprKind::Statement(self.lambda(equation)?),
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
                // A view's value is drawn from a list of one element.
                for ask in &mut asks {
                    if let Ask::Matches(view, _) = ask {
                        *view = Expr::new(ExprKind::List(vec![view.clone()]), &view.span);
                    }
                }
                ExprKind::Comprehension(
                    first,
                    asks.into_iter().rfold(rest, |rest, ask| Expr::new(ExprKind::Comprehension(ask, rest), &expr.span)),
                )
            }
            _ => self.name(expr, &expr.span)?,
        })
    }

    fn lambda(&mut self, equation: &Equation) -> Checked<Equation> {
        let mut copy = self.equation(equation)?;
        without_guards(&mut copy);
        Ok(copy)
    }

    /// A name or a number.
    pub fn name(&mut self, expr: &Expr, span: &Span) -> Checked<ExprKind> {
        let (inner, types) = match &expr.kind {
            ExprKind::Overloaded(inner, types) => (&**inner, self.known(types)),
            _ => (expr, Vec::new()),
        };
        match &inner.kind {
            ExprKind::Global(id) => self.specialiser.global(*id, types, span),
            ExprKind::Local(local) => self.local(local, types, span),
            ExprKind::Constructor(id)
                if !self.is_wrapper && self.specialiser.program.constructor(*id).strict.contains(&true) =>
            {
                self.specialiser.strict(*id, &types, span)
            }
            ExprKind::Constructor(id) => {
                let constructor = ExprKind::Constructor(self.constructor(*id));
                self.specialiser.passing(constructor, &types, span)
            }
            ExprKind::Text(text) if matches!(types[0], Type::Data(DataId::LIST, _)) => Ok(ExprKind::Text(text.clone())),
            ExprKind::Text(text) => self.call(Known::FROM_STRING, &types, vec![ExprKind::Text(text.clone())], span),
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
        if number.is_negative() && !matches!(ty, Type::Data(DataId::RATIO, _)) {
            let positive = self.fraction(&-number, ty, span)?;
            return self.call(Known::NEGATE, std::slice::from_ref(ty), vec![positive], span);
        }
        let ratio = self.constructor(self.specialiser.program.constructors_of(DataId::RATIO)[0]);
        let arguments =
            [number.numer(), number.denom()].map(|part| Expr::new(ExprKind::Int(part.clone()), span)).to_vec();
        let ratio = ExprKind::Apply { function: Expr::new(ExprKind::Constructor(ratio), span), arguments, infix: true };
        self.call(Known::FROM_RATIONAL, std::slice::from_ref(ty), vec![ratio], span)
    }

    /// A variable that is no overloaded binding takes its types at run time.
    fn local(&mut self, original: &Local, types: Vec<Type>, span: &Span) -> Checked<ExprKind> {
        let Some(Uses { copies, growth }) = self.uses.get_mut(&original.id) else {
            return self.specialiser.passing(ExprKind::Local(self.locals[&original.id].clone()), &types, span);
        };
        self.specialiser.nodes += copies.len();
        let (types, passed) = growth.split(types, |types| copies.iter().all(|copy| copy.0 != types));
        let local = copies.iter().find(|copy| copy.0 == types).map(|copy| copy.1.clone()).unwrap_or_else(|| {
            copies.push((types, Local { id: self.count, name: original.name.clone() }));
            self.count += 1;
            copies[copies.len() - 1].1.clone()
        });
        self.specialiser.passing(ExprKind::Local(local), &passed, span)
    }

    /// Brings bindings into scope. A plain one is copied even if it is never used.
    fn open(&mut self, groups: &[Group]) {
        for Binding { local, parameters, .. } in groups.iter().flat_map(|group| &group.bindings) {
            if parameters.types().is_empty() {
                self.bind(local);
            } else {
                self.uses.insert(local.id, Uses::default());
            }
        }
    }

    /// The copy of a binding with this number, if it has been asked for.
    fn copy(&mut self, original: &Binding, number: usize) -> Checked<Option<Binding>> {
        let asked = match self.uses.get(&original.local.id) {
            Some(uses) => uses.copies.get(number).cloned(),
            None => (number == 0).then(|| (Vec::new(), self.locals[&original.local.id].clone())),
        };
        let Some((types, local)) = asked else { return Ok(None) };
        let first = self.count;
        self.count += count_passed(&types);
        let types: Vec<_> = types.iter().map(|ty| renamed(ty, |id| first + id)).collect();
        self.types.extend(substitution(&original.parameters, &types));
        let mut equations = self.taking(first..self.count, &original.equations)?;
        equations.iter_mut().filter(|equation| equation.patterns.is_empty()).for_each(without_guards);
        Ok(Some(Binding { local, equations, parameters: TypeArguments::default() }))
    }

    /// Copies each binding for each use, now that all uses after it are known.
    fn close(&mut self, groups: &[Group]) -> Checked<Vec<Group>> {
        let mut copies = Vec::new();
        for Group { recursive, bindings: originals } in groups.iter().rev() {
            let (mut bindings, mut done, mut count) = (Vec::new(), vec![0; originals.len()], usize::MAX);
            while std::mem::replace(&mut count, bindings.len()) != bindings.len() {
                for (original, done) in originals.iter().zip(&mut done) {
                    while let Some(copy) = self.copy(original, *done)? {
                        *done += 1;
                        bindings.push(copy);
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
        let (mut copies, mut lets, outer) = (Vec::new(), Vec::new(), self.taken.len());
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
                    lets.push((copies.len(), groups, self.taken.len()));
                    copies.push(Ask::Let(Vec::new()));
                }
            }
        }
        let body = self.expr(body)?;
        for (position, groups, taken) in lets.into_iter().rev() {
            self.taken.truncate(taken);
            copies[position] = Ask::Let(self.close(groups)?);
        }
        self.taken.truncate(outer);
        Ok((copies, body))
    }
}

fn count_passed<'t>(types: impl IntoIterator<Item = &'t Type>) -> u32 {
    types.into_iter().flat_map(passed_in).max().map_or(0, |last| last + 1)
}

/// Moves guards into `case () of _`. A lambda with guards could not be read back as source, and a local value has no
/// rules to try them.
fn without_guards(value: &mut Equation) {
    if let ExprKind::Guards(..) = value.body.kind {
        let alternative = Equation { patterns: vec![Pattern::Wildcard], ..value.clone() };
        value.body = Expr::new(
            ExprKind::Case(Expr::new(ExprKind::Tuple(Vec::new()), &value.span), vec![alternative]),
            &value.span,
        );
    }
}
