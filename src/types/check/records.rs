//! Checks the making and the updating of records.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::bindings::distinct;
use super::messages::Reason;
use super::solve::Why;
use super::{Checker, Ty};
use crate::source::{Diagnostic, Span, listed, quoted};
use crate::syntax::ast::{self, Ident, Kind, unqualified};
use crate::tree::{ConId, DataId, Expr, ExprKind, Name};
use crate::types::Checked;
use crate::types::entities::Role;
use crate::types::names::Meaning;

type Fields = [(Ident, Rc<ast::Expr>)];

impl Checker<'_> {
    pub(super) fn record(&mut self, subject: &ast::Expr, fields: &Fields, span: &Span) -> Checked<(ExprKind, Ty)> {
        let Kind::Constructor(_) = subject.kind else { return self.update(subject, fields, span) };
        let id = self.constructor(subject)?;
        let constructor = self.program.constructor(id);
        let scheme = self.program.constructor_scheme(id);
        let (function, mut whole) = self.at_scheme(ExprKind::Constructor(id), &scheme, &subject.span, Why::Use);
        let mut arguments = Vec::new();
        for (index, given) in self.in_order(id, fields)?.into_iter().enumerate() {
            let ty;
            (ty, whole) = self.store.as_function(whole).expect("a constructor takes its fields");
            let label = constructor.labels.get(index).map_or("", |label| label);
            let missing = match label {
                "" => format!("this `{}` lacks its fields", constructor.name),
                _ => format!("this `{}` lacks its field `{label}`", constructor.name),
            };
            arguments.push(match given.filter(|value| !self.is_left_out(value)) {
                Some(value) => self.check(value, ty, Reason::Field(label))?,
                None if constructor.strict[index] => {
                    return Err(Diagnostic::error(missing).at(span, "").hint("a strict field must be given"));
                }
                None => {
                    self.warnings.push(Diagnostic::warning(&missing).at(span, ""));
                    Expr::error(&missing, span)
                }
            });
        }
        Ok((ExprKind::Apply { function: Expr::new(function, &subject.span), arguments, infix: false }, whole))
    }

    /// `C {..}` gives only the fields whose names are local variables.
    fn is_left_out(&self, value: &ast::Expr) -> bool {
        value.span.text() == ".." && value.name().is_some_and(|name| self.variable(name).is_none())
    }

    /// A data type with an unknown for each argument.
    pub(super) fn fresh_data(&mut self, id: DataId) -> (Vec<Ty>, Ty) {
        let arguments: Vec<Ty> = self.program.data_type(id).parameters.iter().map(|_| self.store.fresh()).collect();
        let ty = self.store.data(id, &arguments);
        (arguments, ty)
    }

    /// What is given for each field of a constructor, by position.
    pub(super) fn in_order<'f>(&self, id: ConId, fields: &'f Fields) -> Checked<Vec<Option<&'f Rc<ast::Expr>>>> {
        distinct(fields.iter().map(|(label, _)| label))?;
        let constructor = self.program.constructor(id);
        let mut given = vec![None; constructor.fields.len()];
        for (label, value) in fields {
            let Some(index) = constructor.labels.iter().position(|own| **own == *unqualified(&label.name)) else {
                let error = Diagnostic::error(format!("`{}` has no field {}", constructor.name, quoted(&label.name)))
                    .at(&label.span, "");
                let labels = listed(constructor.labels.iter().take(20).map(|label| quoted(label)), "and");
                return Err(if labels.is_empty() { error } else { error.hint(format!("it has {labels}")) });
            };
            given[index] = Some(value);
        }
        Ok(given)
    }

    /// A type variable that only the new fields have may change.
    fn update(&mut self, subject: &ast::Expr, fields: &Fields, span: &Span) -> Checked<(ExprKind, Ty)> {
        distinct(fields.iter().map(|(label, _)| label))?;
        let program = self.program;
        let type_of =
            |label: &Ident| match self.meaning(&label.name, &label.span)? {
                Some(Meaning::Global(id)) if let Role::Field(data) = program.global(id).role => Ok(data),
                _ => Err(Diagnostic::error(format!("{} is not the field of a record", quoted(&label.name)))
                    .at(&label.span, "")),
            };
        let types = fields.iter().map(|(label, _)| type_of(label)).collect::<Checked<Vec<_>>>()?;
        let labels: Rc<[Name]> = fields.iter().map(|(label, _)| unqualified(&label.name).into()).collect();
        let candidates = types.first().into_iter().flat_map(|&data| program.each_constructor(data));
        let constructors: Vec<_> =
            candidates.filter(|constructor| labels.iter().all(|label| constructor.labels.contains(label))).collect();
        let Some(first) = constructors.first() else {
            return Err(Diagnostic::error("an update names some fields, and all of one constructor").at(span, ""));
        };
        let is_own = constructors.iter().any(|constructor| constructor.own.is_some());
        let count = program.data_type(first.data).parameters.len() as u32;
        let all = constructors.iter().flat_map(|constructor| constructor.labels.iter().zip(&constructor.fields));
        if let Some((label, _)) =
            all.clone().find(|(label, ty)| labels.contains(label) && ty.variables().any(|own| own >= count))
        {
            return Err(Diagnostic::error(format!(
                "the field {} has a type that its constructor hides",
                quoted(label)
            ))
            .at(span, "")
            .hint("make a new value with the constructor"));
        }
        let ((mut new, result), (old, ty)) = (self.fresh_data(first.data), self.fresh_data(first.data));
        let variables = |are_new| {
            all.clone()
                .filter(|(label, _)| labels.contains(label) == are_new)
                .flat_map(|(_, ty)| ty.variables())
                .collect()
        };
        let [changing, kept]: [FxHashSet<u32>; 2] = [true, false].map(variables);
        (0..old.len())
            .filter(|&at| is_own || kept.contains(&(at as u32)) || !changing.contains(&(at as u32)))
            .for_each(|at| new[at] = old[at]);
        let made = self.store.data(first.data, &new);
        let mut arguments = vec![self.check(subject, ty, Reason::Plain)?];
        for (label, (_, value)) in labels.iter().zip(fields) {
            let index = first.labels.iter().position(|own| own == label).unwrap_or(0);
            let ty = self.store.import(&first.fields[index], &mut new);
            arguments.push(self.check(value, ty, Reason::Field(label))?);
        }
        self.expect(span, made, result, Reason::Plain)?;
        Ok((
            ExprKind::Apply {
                function: Expr::new(ExprKind::Update(first.data, labels), span),
                arguments,
                infix: false,
            },
            result,
        ))
    }
}
