//! Types that are known only at run time: inside an existential, under a `forall` with a context, and in polymorphic
//! recursion.
//!
//! Such a type is passed as a value that no view shows. A method at it becomes a call of a dispatcher, which has an
//! equation for each instance that the run can reach, and so stands for all their dictionaries.

use std::rc::Rc;

use super::{Key, LARGEST_TYPE, MOST_NODES, Specialiser, Substitution, too_many, type_at};
use crate::source::Span;
use crate::stack::grow;
use crate::tree::ty::{ClassId, Head};
use crate::tree::{ConId, DataId, DefId, Definition, Equation, Expr, ExprKind, Local, Pattern, Purpose, Type};
use crate::types::Checked;
use crate::types::entities::Instance;

/// A definition whose types reach a new largest size more often than this is taken to grow them for ever.
const MOST_GROWTHS: usize = 8;

/// The largest size of the types at which a definition has been used, and how often that has risen.
#[derive(Default)]
pub struct Growth {
    largest: usize,
    times: usize,
}

pub struct Dispatcher {
    id: DefId,
    method: DefId,
    class: ClassId,
    /// The method's own types, of which this many are passed before that of the class.
    others: Vec<Type>,
    count: u32,
    /// Those that have their equation, in the same order.
    instances: Vec<Rc<Instance>>,
}

pub fn passed(id: u32) -> Type {
    Type::new(Head::Passed(id), Vec::new())
}

pub fn all_passed(count: usize) -> Vec<Type> {
    (0..count as u32).map(passed).collect()
}

pub fn passed_in(ty: &Type) -> impl Iterator<Item = u32> {
    ty.parts().filter_map(|part| if let Some(Head::Passed(id)) = part.head() { Some(id) } else { None })
}

pub fn renamed(ty: &Type, new: impl Fn(u32) -> u32) -> Type {
    ty.replaced(&|part, _| if let Some(Head::Passed(id)) = part.head() { Some(passed(new(id))) } else { None })
}

/// The types as a copy sees them, where those that it is passed are its first variables; and what to pass it.
fn renumbered(types: Vec<Type>) -> (Vec<Type>, Vec<Type>) {
    let mut ids = Vec::new();
    for id in types.iter().flat_map(passed_in) {
        ids.extend((!ids.contains(&id)).then_some(id));
    }
    if ids.is_empty() {
        return (types, Vec::new());
    }
    let position = |id| ids.iter().position(|&own| own == id).unwrap_or(0) as u32;
    (types.iter().map(|ty| renamed(ty, position)).collect(), ids.iter().copied().map(passed).collect())
}

impl Growth {
    /// The types of the copy to use, and those to pass it.
    pub fn split(&mut self, types: Vec<Type>, is_new: impl FnOnce(&[Type]) -> bool) -> (Vec<Type>, Vec<Type>) {
        let size = types.iter().map(|ty| ty.parts().take(LARGEST_TYPE + 1).count()).sum();
        self.times += usize::from(size > self.largest);
        self.largest = self.largest.max(size);
        let own = (size <= LARGEST_TYPE).then(|| renumbered(types.clone()));
        own.filter(|own| self.times <= MOST_GROWTHS || !is_new(&own.0))
            .unwrap_or_else(|| (all_passed(types.len()), types))
    }
}

/// The number that stands for a head at run time.
fn code(head: Option<Head>) -> i64 {
    match head {
        Some(Head::Data(id)) => id.0.into(),
        Some(Head::Int) => -1,
        Some(Head::Char) => -2,
        Some(Head::Function) => -3,
        Some(Head::Tuple(fields)) => -5 - i64::from(fields),
        _ => -4,
    }
}

impl Specialiser<'_> {
    /// The constructors of a type that is a head alone, and of one with a last argument.
    fn type_constructors(&self) -> [ConId; 2] {
        [0, 1].map(|index| self.program.constructors_of(DataId::TYPE)[index])
    }

    pub(super) fn as_value(&mut self, ty: &Type, span: &Span) -> Checked<ExprKind> {
        self.nodes += 3;
        if self.nodes > MOST_NODES {
            return Err(too_many(span));
        }
        let [former, applied] = self.type_constructors();
        let (constructor, fields) = match (ty.split_last(), ty.head()) {
            (Some((function, last)), _) => {
                (applied, [grow(|| self.as_value(&function, span))?, grow(|| self.as_value(last, span))?])
            }
            (_, Some(Head::Passed(id))) => return Ok(ExprKind::Local(Local::passed(id))),
            (_, head) => {
                self.readings.passed.extend(head);
                (former, [ExprKind::Int(code(head).into()), ExprKind::Text(self.program.former_name(head).into())])
            }
        };
        let arguments = fields.map(|field| Expr::new(field, span)).to_vec();
        Ok(ExprKind::Apply { function: Expr::new(ExprKind::Constructor(constructor), span), arguments, infix: false })
    }

    /// A function with these types as its first arguments.
    pub(super) fn passing(&mut self, function: ExprKind, types: &[Type], span: &Span) -> Checked<ExprKind> {
        if types.is_empty() {
            return Ok(function);
        }
        let arguments = types.iter().map(|ty| Ok(Expr::new(self.as_value(ty, span)?, span))).collect::<Checked<_>>()?;
        Ok(ExprKind::Apply { function: Expr::new(function, span), arguments, infix: false })
    }

    /// A method at a type of its class that the run decides.
    pub(super) fn dispatch(
        &mut self,
        method: DefId,
        class: ClassId,
        ty: Type,
        others: &[Type],
        span: &Span,
    ) -> Checked<ExprKind> {
        let (program, count) = (self.program, self.made.len());
        let (others, mut passed) = renumbered(others.to_vec());
        let function = self.add(Key::Dispatch(method, others.clone()), Substitution::default(), span, |this| {
            let global = program.global(method);
            let mut made = this.failing(method, &format!("the type of `{}` was left open", global.name), &global.span);
            made.equations[0].patterns = (0..=passed.len() as u32).map(Local::passed).map(Pattern::Bind).collect();
            made.equations[0].patterns.extend(program.scheme(method).ty.parameters().map(|_| Pattern::Wildcard));
            Ok(Definition { purpose: Purpose::Dispatch, original: Some(method), ..made })
        })?;
        if let (&ExprKind::Global(id), true) = (&function, self.made.len() > count) {
            self.types.insert(id, type_at(program.scheme(method), &[]));
            self.dispatchers.push(Dispatcher {
                id,
                method,
                class,
                others,
                count: passed.len() as u32,
                instances: Vec::new(),
            });
        }
        passed.push(ty);
        self.passing(function, &passed, span)
    }

    /// Gives each dispatcher the instances for the types that are passed so far. Gives whether any was new.
    pub(super) fn extend_dispatchers(&mut self) -> Checked<bool> {
        let (program, mut has_grown) = (self.program, false);
        for index in 0..self.dispatchers.len() {
            let Dispatcher { class, instances, .. } = &self.dispatchers[index];
            let is_new = |instance: &&Rc<Instance>| {
                let mut heads = instance.head.ty.parts().filter_map(Type::head).filter(|&head| head != Head::Apply);
                heads.all(|head| self.readings.passed.contains(&head))
                    && !instances.iter().any(|own| Rc::ptr_eq(own, instance))
            };
            let all = program.instances.iter().filter(|(key, _)| key.0 == *class).flat_map(|(_, all)| all);
            for instance in all.filter(is_new).collect::<Vec<_>>() {
                self.add_equation(index, instance)?;
                has_grown = true;
            }
        }
        Ok(has_grown)
    }

    /// The more specific instance comes first.
    fn add_equation(&mut self, index: usize, instance: &Rc<Instance>) -> Checked<()> {
        let dispatcher = &mut self.dispatchers[index];
        let detail = |own: &Instance| own.head.ty.parts().filter(|part| part.head().is_some()).count();
        let position = dispatcher.instances.partition_point(|own| detail(own) >= detail(instance));
        dispatcher.instances.insert(position, instance.clone());
        let (id, method, count, span) = (dispatcher.id, dispatcher.method, dispatcher.count, instance.place());
        let ty = instance.head.ty.substituted(&|number| passed(count + number));
        let types = [self.program.class(instance.class).types(&ty), &dispatcher.others].concat();
        let mut patterns: Vec<_> = (0..count).map(Local::passed).map(Pattern::Bind).collect();
        patterns.push(self.as_pattern(&ty, &mut Vec::new()));
        // It takes the method's arguments too, so that a call is one atom.
        let ids = (count + instance.head.names.len() as u32..).zip(self.program.scheme(method).ty.parameters());
        let parameters: Vec<_> = ids.map(|(id, _)| Local { id, name: "x".into() }).collect();
        let arguments: Vec<_> = parameters.iter().map(|own| Expr::new(ExprKind::Local(own.clone()), span)).collect();
        patterns.extend(parameters.into_iter().map(Pattern::Bind));
        let function = self.copy_of(method, types, span)?;
        let body =
            if arguments.is_empty() { Expr::new(function, span) } else { Expr::call(function, arguments, false, span) };
        let equation = Equation { patterns, body, span: span.clone() };
        self.made[id.0 as usize - self.program.globals.len()].equations.insert(position, equation);
        Ok(())
    }

    fn as_pattern(&self, ty: &Type, bound: &mut Vec<u32>) -> Pattern {
        let [former, applied] = self.type_constructors();
        match (ty.split_last(), ty.head()) {
            (Some((function, last)), _) => Pattern::Constructor(
                applied,
                [&function, last].map(|part| grow(|| self.as_pattern(part, bound))).to_vec(),
            ),
            (_, Some(Head::Passed(id))) if bound.contains(&id) => Pattern::Wildcard,
            (_, Some(Head::Passed(id))) => {
                bound.push(id);
                Pattern::Bind(Local::passed(id))
            }
            (_, head) => Pattern::Constructor(former, vec![Pattern::Int(code(head).into()), Pattern::Wildcard]),
        }
    }
}
