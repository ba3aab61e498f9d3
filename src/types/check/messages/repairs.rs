//! Finds the cause of an error in Haskell by trying small repairs, and checking the text again after each.

use std::rc::Rc;

use crate::source::{Diagnostic, Source, Span, capitalised, quoted};
use crate::syntax::Language;
use crate::syntax::ast::{Declaration, Function};
use crate::syntax::haskell::{parse_entry, repair};
use crate::tree::DefId;
use crate::types::Checked;
use crate::types::check::{Checker, TOP};
use crate::types::entities::Instance;
use crate::types::names::View;

/// Several times what an ordinary text needs. A repair may uncover types that are far too large.
const WORK_PER_BYTE: usize = 300;

impl<'a> View<'a> {
    /// If some repair of `text` lets `check` succeed, that takes the place of the hints.
    fn advise(
        self,
        error: &mut Diagnostic,
        text: &Span,
        check: impl Fn(&mut Checker<'a>, &Rc<Source>) -> Option<Checked<()>>,
    ) {
        let fits = |source: &Rc<Source>| {
            let mut checker = Checker { is_trial: true, ..Checker::new(self) };
            checker.store.allow(WORK_PER_BYTE * (source.text.len() + 100));
            let checked = check(&mut checker, source);
            checked
                .is_some_and(|checked| checked.and_then(|()| checker.decide_the_rest()).is_ok() || checker.is_ambiguous)
        };
        if let Some(hint) =
            error.labels.first().filter(|_| !error.is_certain).and_then(|(fault, _)| repair(text, fault, fits))
        {
            error.hints = vec![hint];
        }
    }

    pub fn advise_on_query(self, error: &mut Diagnostic, text: &Span) {
        self.advise(error, text, |checker, source| {
            checker.store.level = TOP;
            Some(checker.infer(&*Language::Haskell.parse_query(source).ok()?).map(drop))
        });
    }

    pub fn advise_on_definition(
        self,
        error: &mut Diagnostic,
        functions: &[(DefId, &Function)],
        instances: &[Rc<Instance>],
    ) {
        let (program, Some((fault, _))) = (self.program, error.labels.first()) else { return };
        let plain = functions.iter().find(|(_, function)| function.span.contains(fault)).map(|&(id, function)| {
            (id, function, program.global(id).scheme.get().filter(|scheme| scheme.span.is_some()).cloned())
        });
        let method = || {
            let instance = instances.iter().find(|instance| instance.span.contains(fault))?;
            let function = instance.functions.get()?.as_ref().ok()?.iter().find(|own| own.span.contains(fault))?;
            let methods = &program.class(instance.class).methods;
            let &id = methods.iter().find(|&&id| program.global(id).name == function.name.name)?;
            Some((id, function, Some(instance.scheme_of(program.class(instance.class), program.scheme(id)))))
        };
        let Some((id, function, scheme)) = plain.or_else(method) else { return };
        if let Some(scheme) = &scheme
            && error.labels.iter().any(|(span, _)| scheme.span.as_ref().is_some_and(|own| own.contains(span)))
            && let Some(name) =
                scheme.names.iter().find(|name| name.len() > 2 && self.type_meaning(&capitalised(name)).is_some())
        {
            let (written, meant) = (quoted(name), quoted(&capitalised(name)));
            error.hints = vec![format!("with a small letter, {written} is a variable for any type; write {meant}")];
            return;
        }
        self.advise(error, &function.span, |checker, source| {
            let [Declaration::Function(repaired)] = &parse_entry(source).ok()?[..] else { return None };
            (repaired.name.name == function.name.name).then(|| match &scheme {
                Some(scheme) => checker.against(repaired, scheme).map(drop),
                None => {
                    checker.infer_group(&[repaired], |checker, _, own| drop(checker.group.insert(id, own))).map(drop)
                }
            })
        });
    }
}
