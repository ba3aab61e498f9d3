//! The wording of errors about types.

mod classes;
mod names;
mod repairs;
mod warnings;

use super::store::{Clash, MOST_TYPE_NODES};
use super::{Checker, Promise, Ty};
use crate::source::{Diagnostic, Span, counted, quoted};
use crate::syntax::ast::{Expr, Function, is_generated};
use crate::tree::DataId;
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

    /// The likely slip behind a clash.
    fn remedy(&mut self, span: &Span, found: Ty, expected: Ty, reason: Reason) -> Option<String> {
        const BOOL: Head = Head::Data(DataId::BOOL);
        const LIST: Head = Head::Data(DataId::LIST);
        const CONSTRAINT: Head = Head::Data(DataId::CONSTRAINT);
        let (operator, position) = match reason {
            Reason::Argument { function, position, .. } => (function.name().map_or("", |name| name), position),
            _ => ("", 0),
        };
        let (wanted, has) = (self.store.head(expected)?, self.store.head(found)?);
        let is_whole = |head| head == Head::Int || head == Head::Data(DataId::INT) && self.view.is_haskell();
        let is_float = |head| matches!(head, Head::Data(DataId::DOUBLE | DataId::FLOAT));
        const IO: Head = Head::Data(DataId::IO);
        let hint = match (wanted, has, reason) {
            (head, Head::Tuple(_), Reason::Pattern) if head != has => {
                "parameters are separated by spaces, `f x y`; `(x, y)` is one parameter, a pair"
            }
            (_, _, Reason::Pattern) => "the patterns in one place must all have one type, which is that of the value",
            (_, Head::Apply, _) if wanted != has => {
                "`do` and `return` make an action: leave them out of a plain function, or give it a result such as `IO Int`"
            }
            (_, Head::Data(id), _)
                if wanted != has && self.view.is_haskell() && &*self.program.data_type(id).name == "Maybe" =>
            {
                "a `Maybe` may be `Nothing`, so take it apart first: `case m of { Just x -> ...; Nothing -> ... }`"
            }
            _ if self.view.is_haskell() && wanted != has && is_whole(has) && (is_whole(wanted) || is_float(wanted)) => {
                "`fromIntegral` converts a whole number"
            }
            _ if self.view.is_haskell() && is_float(has) && is_whole(wanted) => {
                "`round`, `floor` or `truncate` gives a whole number"
            }
            (_, IO, _) if self.view.is_haskell() && wanted != IO => {
                "an action is not its result; get that with `x <- action` in a `do`"
            }
            (IO | Head::Apply, _, Reason::Statement) if has != IO && has != Head::Function => {
                "each statement is an action of the same kind; `return` makes one of a value, and `let` names a value"
            }
            (Head::Apply, _, Reason::Argument { .. })
                if is_whole(has) || is_float(has) || matches!(has, Head::Char | BOOL) =>
            {
                "this needs a list, or another type that holds values, such as a `Maybe`; `[x]` is a list of one element"
            }
            (LIST, _, _) if self.view.is_haskell() && (is_whole(has) || is_float(has)) && operator != ":" => {
                "`show` turns a number into a string, and `[x]` is a list of one element"
            }
            (_, _, Reason::Like("element", _)) => "all elements of a list have one type; a tuple can mix types",
            (_, Head::Function, _) if is_whole(wanted) && (operator, position) == ("-", 0) => {
                "a negative argument needs parentheses: `f (-1)`"
            }
            (Head::Function, _, _) if operator == "." => {
                "`.` composes two functions; to apply the result, write `(f . g) x` or `f (g x)`"
            }
            (wanted, Head::Function, _) if wanted != Head::Function => {
                let missing = std::iter::successors(Some(found), |&ty| {
                    self.store.shape(ty).filter(|(head, _)| *head == Head::Function).map(|(_, parts)| parts[1])
                });
                let missing = counted(missing.count() - 1, "more argument");
                return Some(format!(
                    "{} is a function that needs {missing}; a call inside another needs parentheses",
                    quoted(span.text())
                ));
            }
            (BOOL, CONSTRAINT, _) => "`==` and `&&` make a `Bool`; `=:=` and `&` make a constraint",
            (CONSTRAINT, BOOL, _) => "`=:=` and `&` make a constraint; `==` and `&&` make a `Bool`",
            (CONSTRAINT, _, Reason::GuardedBody) => {
                "a committed choice picks a constraint, as in `n > 0 -> x =:= 1`; to pick a value, use `if`; a lambda is `\\x -> e`"
            }
            (CONSTRAINT, _, _) => "`C` is the type of constraints, such as `x =:= 1`",
            (BOOL, _, _) if is_whole(has) => "compare the number to get a `Bool`, as in `n /= 0`",
            (_, LIST, _) if is_whole(wanted) && operator == "+" => {
                "`+` adds two numbers; `sum` adds up a list, and `++` joins two"
            }
            (number, Head::Char, _) | (Head::Char, number, _) if is_whole(number) => {
                "`ord` gives the code of a character, and `chr` the character of a code"
            }
            (Head::Char, LIST, _) | (LIST, Head::Char, _) => {
                "`'a'` is a character, and `\"a\"` is a list of characters"
            }
            (LIST, head, _) if head != LIST && matches!(operator, ":" | "++") => {
                "`:` puts one element before a list, and `++` joins two lists"
            }
            (head, Head::Tuple(_), Reason::Argument { infix: false, .. }) if !matches!(head, Head::Tuple(_)) => {
                "arguments are separated by spaces: `f x y`, not `f (x, y)`"
            }
            (Head::Tuple(_), Head::Tuple(_), _) if wanted != has => {
                "tuples of different lengths are different types; a pattern such as `(x, _, _)` takes one apart"
            }
            (_, _, Reason::Signature) => {
                "every result must have the type that ends the signature: change one of the two"
            }
            (_, _, Reason::Like("branch" | "equation" | "alternative" | "result", _)) => {
                "all results must have one type; a `Maybe` or a `data` type can hold either"
            }
            _ => return None,
        };
        Some(hint.into())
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
