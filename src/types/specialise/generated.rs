//! The definitions that nobody wrote: for missing methods, strict constructors and updates.

use std::rc::Rc;

use super::passing::all_passed;
use super::{Key, Specialiser, Substitution, substitution};
use crate::source::Span;
use crate::tree::ty::Scheme;
use crate::tree::{ConId, DataId, DefId, Definition, Expr, ExprKind, Name, Purpose, Type};
use crate::types::Checked;

impl Specialiser<'_> {
    /// A definition that is only a run-time error.
    pub(super) fn failing(&self, method: DefId, message: &str, span: &Span) -> Definition {
        Definition::value(self.spelling.global(method), Expr::error(message, span), span, true)
    }

    /// A method without equations is an error only if it is used.
    pub(super) fn missing(&mut self, method: DefId, message: String, span: &Span) -> Checked<ExprKind> {
        let definition = self.failing(method, &message, span);
        self.add(Key::Missing(definition.name.clone(), message), Substitution::default(), span, |_| Ok(definition))
    }

    /// A constructor with strict fields is a function, which evaluates those and then makes the value.
    pub(super) fn strict(&mut self, id: ConId, passed: &[Type], span: &Span) -> Checked<ExprKind> {
        let program = self.program;
        let made = match self.ids.get(&Key::Strict(id)) {
            Some(&known) => ExprKind::Global(known),
            None => {
                let made = program.generated(
                    program.constructor(id).data,
                    program.strict_text(id),
                    &program.constructor_scheme(id),
                )?;
                let types = substitution(&made.parameters, &all_passed(passed.len()));
                let made = Definition { name: self.spelling.constructor(id), purpose: Purpose::Strict, ..made };
                self.add(Key::Strict(id), types, span, |_| Ok(made))?
            }
        };
        self.passing(made, passed, span)
    }

    pub(super) fn update(&mut self, data: DataId, labels: &Rc<[Name]>, span: &Span) -> Checked<ExprKind> {
        self.add(Key::Update(data, labels.clone()), Substitution::default(), span, |this| {
            let (program, whole) = (this.program, this.program.whole_type(data));
            let constructors = program.each_constructor(data);
            let fields = constructors.flat_map(|constructor| constructor.labels.iter().zip(&constructor.fields));
            let new = labels.iter().filter_map(|label| Some(fields.clone().find(|field| field.0 == label)?.1.clone()));
            let ty = Type::function(&[whole.clone()].into_iter().chain(new).collect::<Vec<_>>(), whole);
            let scheme = Scheme { names: program.data_type(data).parameters.clone(), ..Scheme::new(ty, Vec::new()) };
            Ok(Definition {
                name: format!("update.{}", labels.join(".")).into(),
                purpose: Purpose::Update(labels.clone()),
                ..program.generated(data, program.update_text(data, labels), &scheme)?
            })
        })
    }
}
