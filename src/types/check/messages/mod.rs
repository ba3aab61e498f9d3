//! The wording of errors about types.

mod classes;
mod names;
mod remedies;
mod repairs;
mod warnings;

use super::store::{Clash, MOST_TYPE_NODES};
use super::{Checker, Promise, Ty};
use crate::source::{Diagnostic, Span, counted, quoted};
use crate::syntax::ast::{Expr, Function, is_generated};
use crate::tree::ty::{ClassId, Head, Predicate};
use crate::types::text::describe::TypeWriter;

/// How many of the latest predicates may give their variables a letter such as `m`.
const MOST_NAMED: usize = 200;

/// Why a type is expected.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    Plain,
    Argument {
        function: &'a Expr,
        position: usize,
        infix: bool,
    },
    /// It must agree with the first branch, element, alternative or equation, which is at this place.
    Like(&'static str, &'a Span),
    /// The uses of this function, in its own group, need it.
    Result(&'a str),
    Signature,
    Annotation(&'a Span),
    Condition,
    Negated,
    Range,
    Pattern,
    Guard,
    GuardedBody,
    WithBody,
    /// The class gives the type of the method that is being defined.
    Method,
    Field(&'a str),
    Generator,
    Statement,
    /// By an equality, or by a dependency of this class.
    Decided(ClassId),
}

pub fn too_large(span: &Span) -> Diagnostic {
    let limit = format!("{MOST_TYPE_NODES} nodes in one type, and a bounded effort for all");
    Diagnostic::error(format!("the types here are too large: the fixed limit is {limit}")).at(span, "").hint(
        "a type doubles with each function that pairs its argument with itself; a list or a `data` type stays small",
    )
}

impl Checker<'_> {
    /// Types in backticks, with the same letter for the same variable.
    pub(super) fn show<const N: usize>(&mut self, types: [Ty; N]) -> [String; N] {
        let mut numbering = self.store.numbering();
        let types = types.map(|ty| self.store.export(ty, &mut numbering));
        let latest = self.wanted.iter().rev().take(MOST_NAMED);
        let context: Vec<_> = latest
            .filter_map(|wanted| {
                self.store.head(wanted.ty).is_none().then_some(())?;
                Some(Predicate { class: wanted.class, ty: self.store.export(wanted.ty, &mut numbering).ok()? })
            })
            .collect();
        let mut writer = TypeWriter::new(self.view, self.store.rigid_names());
        for predicate in &context {
            if types.iter().flatten().any(|ty| ty.parts().any(|part| *part == predicate.ty)) {
                writer.name_by_class(predicate);
            }
        }
        types.map(|ty| format!("`{}`", ty.map_or("…".into(), |ty| writer.brief(&ty))))
    }

    pub(super) fn mismatch(
        &mut self,
        span: &Span,
        found: Ty,
        expected: Ty,
        clash: Clash,
        reason: Reason,
    ) -> Diagnostic {
        let [has, wanted] = self.show([found, expected]);
        let (wanted_head, found_head) = match clash {
            Clash::Different(wanted, found) => (wanted, found),
            Clash::Escapes(number) if let Some(Promise::Constructor(name, pattern)) = self.promises.get(&number) => {
                return Diagnostic::error(format!("a type that {} hides would leave its match", quoted(name)))
                    .at(span, format!("this has type {has}"))
                    .at(pattern, "it is known only after this pattern")
                    .cause("use the value there, through the functions or the classes that come with it");
            }
            Clash::Escapes(number) if let Some(Promise::Forall) = self.promises.get(&number) => {
                let variable = quoted(&self.store.rigid_names()[number as usize]);
                return Diagnostic::error(format!("the type {variable} would leave its `forall`"))
                    .at(span, format!("this has type {has}, where {wanted} belongs"))
                    .cause(format!("this must work for any {variable}, so nothing outside it can have that type: not a result, and not a variable without a signature"));
            }
            Clash::Escapes(number) => (Some(Head::Rigid(number)), None),
            Clash::Polymorphic => {
                return Diagnostic::error("a type variable cannot stand for a type with `forall`")
                    .at(span, format!("this has type {has}"))
                    .hint("apply this function to its argument directly, or wrap the argument in a `newtype`");
            }
            Clash::TooLarge => return too_large(span),
            Clash::Infinite => {
                return Diagnostic::error("this would need an infinite type")
                    .at(span, format!("this has type {has}, and would also need type {wanted}"))
                    .hint(
                        "no type contains itself: look for a missing or swapped argument, or for `:` in place of `++`",
                    );
            }
        };
        let label = match reason {
            Reason::Pattern => format!("this matches {has}"),
            Reason::Decided(_) => format!("this is used with {has}"),
            _ => format!("this has type {has}"),
        };
        let mut error = Diagnostic::error(self.demand(reason, &wanted, &has)).at(span, label);
        let rigid = [wanted_head, found_head].into_iter().find_map(|head| match head? {
            Head::Rigid(number) => {
                Some((self.store.rigid_names().get(number as usize)?.clone(), self.promises.get(&number)?.clone()))
            }
            _ => None,
        });
        match (reason, &self.signature, &rigid) {
            (Reason::Like(what, first), ..) => error = error.at(first, format!("the first {what} has type {wanted}")),
            (Reason::Annotation(annotation), ..) => error = error.at(annotation, "the annotation"),
            (Reason::Method, ..) => {}
            (Reason::Signature, Some((_, signature)), _) | (.., Some((_, Promise::Signature(_, signature)))) => {
                error = error.at(signature, "the signature")
            }
            _ => {}
        }
        let hint = match rigid {
            Some((variable, Promise::Constructor(name, pattern))) => {
                error = error.at(&pattern, format!("{} could be any type here", quoted(&variable)));
                Some(format!("{} hides that type, so it equals no other", quoted(&name)))
            }
            Some((variable, Promise::Forall)) => {
                Some(format!("a `forall` asks that this work for any type {}", quoted(&variable)))
            }
            Some((variable, _)) if has == wanted => Some(format!(
                "these are two variables: the {} of an inner signature is not that of the outer one; leave the inner signature out",
                quoted(&variable)
            )),
            Some((variable, Promise::Signature(name, _))) => Some(format!(
                "{} promises to work for any type {}; make it more specific, or the definition more general",
                if is_generated(&name) {
                    "the annotation".into()
                } else {
                    format!("the signature of {}", quoted(&name))
                },
                quoted(&variable)
            )),
            None => self.remedy(span, found, expected, reason),
        };
        hint.into_iter().fold(error, Diagnostic::hint)
    }

    fn demand(&self, reason: Reason, wanted: &str, has: &str) -> String {
        let subject = match reason {
            Reason::Argument { function, position, infix } => {
                let name = function.name().map_or("this function".into(), |name| quoted(name));
                match (infix, position) {
                    (true, 0) => format!("the left side of {name}"),
                    (true, _) => format!("the right side of {name}"),
                    _ => format!("argument {} of {name}", position + 1),
                }
            }
            Reason::Like(what, _) => return format!("this {what} has type {has}, but the first has type {wanted}"),
            Reason::Pattern => return format!("this pattern is for {has}, but the value has type {wanted}"),
            Reason::Range => return format!("a range is of `Int` or `Char`, not of {has}"),
            Reason::Result(name) => format!("by the way it is used, the result of {}", quoted(name)),
            Reason::Signature if self.signature.as_ref().is_some_and(|(name, _)| is_generated(name)) => "this".into(),
            Reason::Signature => {
                format!(
                    "by its signature, the result of {}",
                    quoted(self.signature.as_ref().map_or("", |(name, _)| name))
                )
            }
            Reason::Method => {
                format!("by its class, the result of {}", quoted(self.signature.as_ref().map_or("", |(name, _)| name)))
            }
            Reason::Decided(class) if self.program.class(class).dependencies.is_empty() => {
                return format!("this needs {has} to be {wanted}");
            }
            Reason::Decided(class) => {
                let class = quoted(&self.program.class(class).name);
                return format!("by the class {class}, the type here is {wanted}, not {has}");
            }
            Reason::Field(label) => format!("the field {}", quoted(label)),
            Reason::Generator => "what follows `<-` here".into(),
            Reason::Statement => "this statement of a `do`".into(),
            Reason::Plain | Reason::Annotation(_) => "this".into(),
            Reason::Condition => "the condition of an `if`".into(),
            Reason::Negated => "what follows a minus sign".into(),
            Reason::Guard => "a guard".into(),
            Reason::GuardedBody => "what follows a guard".into(),
            Reason::WithBody => "the body of a `with`".into(),
        };
        format!("{subject} must have type {wanted}, not {has}")
    }

    pub(super) fn too_many_arguments(&mut self, function: &Expr, ty: Ty, taken: usize, argument: &Span) -> Diagnostic {
        if self.store.is_exhausted() {
            return too_large(argument);
        }
        let ([ty], name) = (self.show([ty]), quoted(function.span.text()));
        let message = match taken {
            0 => format!("{name} has type {ty}, so it takes no argument"),
            _ => format!("{name} takes {}, but is given more", counted(taken, "argument")),
        };
        let starts_line = argument.source.text[..argument.bytes().start].ends_with('\n');
        let hint = match taken {
            _ if self.view.is_haskell()
                && argument.source.text[..argument.bytes().start].trim_end_matches([' ', '\t']).ends_with('\n') =>
            {
                "this line goes on with the one above; is a `do` missing, or is it indented too far?"
            }
            _ if starts_line => {
                "this line continues the one above; a new declaration starts with `def`, `fun` or `data`"
            }
            0 => "is an operator or a comma missing?",
            _ => "leave it out, or put an argument of several words in parentheses, as in `f (g x)`",
        };
        Diagnostic::error(message)
            .at(argument, "one argument too many")
            .at(&function.span, format!("this has type {ty}"))
            .hint(hint)
    }

    pub(super) fn too_many_parameters(&mut self, function: &Function, allowed: usize, extra: &Span) -> Diagnostic {
        let Some((_, signature)) = self.signature.as_ref().filter(|_| !self.store.is_exhausted()) else {
            return too_large(extra);
        };
        let has = counted(function.clauses[0].patterns.len(), "parameter");
        Diagnostic::error(format!("{} has {has}, but its signature allows {allowed}", quoted(&function.name.name)))
            .at(extra, "one too many")
            .at(signature, "the signature")
            .hint("a signature has one `->` for each parameter; a pattern of several words needs parentheses")
    }
}
