//! The wording of errors about names and types.

mod classes;

use super::store::{Clash, MOST_TYPE_NODES};
use super::{Checker, Ty, shown};
use crate::source::{Diagnostic, Span, counted, nearest, quoted};
use crate::syntax::ast::{Expr, Function, Ident, is_operator, qualifier, unqualified};
use crate::tree::DataId;
use crate::tree::ty::Head;
use crate::types::text::describe::TypeWriter;

/// A suggestion is not worth a search through more names than this.
const MOST_CANDIDATES: usize = 20_000;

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
        let mut writer = TypeWriter::new(self.view, self.store.rigid_names());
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
            Clash::Escapes(number) => (Some(Head::Rigid(number)), None),
            Clash::TooLarge => return too_large(span),
            Clash::Infinite => {
                return Diagnostic::error("this would need an infinite type")
                    .at(span, format!("this has type {has}, and would also need type {wanted}"))
                    .hint(
                        "no type contains itself: look for a missing or swapped argument, or for `:` in place of `++`",
                    );
            }
        };
        let label =
            if let Reason::Pattern = reason { format!("this matches {has}") } else { format!("this has type {has}") };
        let mut error = Diagnostic::error(self.demand(reason, &wanted, &has)).at(span, label);
        let rigid = [wanted_head, found_head].into_iter().find_map(|head| match head? {
            Head::Rigid(number) => Some((
                self.store.rigid_names().get(number as usize)?.clone(),
                self.promises.get(number as usize)?.clone()?,
            )),
            _ => None,
        });
        match (reason, &self.signature, &rigid) {
            (Reason::Like(what, first), ..) => error = error.at(first, format!("the first {what} has type {wanted}")),
            (Reason::Annotation(annotation), ..) => error = error.at(annotation, "the annotation"),
            (Reason::Method, ..) => {}
            (Reason::Signature, Some((_, signature)), _) | (.., Some((_, (_, signature)))) => {
                error = error.at(signature, "the signature")
            }
            _ => {}
        }
        let hint = match rigid {
            Some((variable, _)) if has == wanted => Some(format!(
                "these are two variables: the {} of an inner signature is not that of the outer one; leave the inner signature out",
                quoted(&variable)
            )),
            Some((variable, (name, _))) => Some(format!(
                "the signature of {} promises to work for any type {}; make it more specific, or the definition more general",
                quoted(&shown(&name)),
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
            Reason::Signature => {
                format!(
                    "by its signature, the result of {}",
                    quoted(self.signature.as_ref().map_or("", |(name, _)| name))
                )
            }
            Reason::Method => {
                format!("by its class, the result of {}", quoted(self.signature.as_ref().map_or("", |(name, _)| name)))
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
            (_, _, Reason::Pattern) => return None,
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
            (_, LIST, _) if is_whole(wanted) && operator == "+" => "lists and strings are joined with `++`",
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
                "this line is indented further than the one above, so it goes on with it; is a `do` missing?"
            }
            _ if starts_line => {
                "this line continues the one above; a new declaration starts with `def`, `fun` or `data`"
            }
            0 => "is an operator or a comma missing?",
            _ => "an argument of several words needs parentheses, as in `f (g x)`",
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
    }

    pub(super) fn unknown_name(&self, ident: &Ident) -> Diagnostic {
        let name = unqualified(&ident.name);
        let is_constructor = name.starts_with(char::is_uppercase);
        let what = if is_operator(name) {
            "the operator "
        } else if is_constructor {
            "the constructor "
        } else {
            ""
        };
        let error = Diagnostic::error(format!("{what}{} is not defined", quoted(&ident.name))).at(&ident.span, "");
        let hint: String = match (foreign_name(name, self.view.is_haskell()), self.similar_name(&ident.name)) {
            (Some(hint), _) => hint.into(),
            _ if let Some(hint) = self.view.how_to_import(&ident.name) => hint,
            _ if name.starts_with('.') && qualifier(&ident.name).is_some() => {
                "put a space between a constructor and the dots after it".into()
            }
            _ if is_constructor && self.view.type_meaning(name).is_some() => {
                format!("{} is a type; `:info` lists its constructors", quoted(name))
            }
            (_, Some(near)) => format!("did you mean {}?", quoted(near)),
            _ if is_operator(name) => {
                "two operators in a row need a space between them, and a negative operand needs parentheses".into()
            }
            _ if is_constructor => {
                "declare it with `data`; the names of functions and variables start with a small letter".into()
            }
            _ if self.view.is_haskell() => {
                "a name holds only inside its own equation, `where` or `let`, unless it is defined at the top".into()
            }
            _ => "define it with `def`, or introduce a free variable with `with`".into(),
        };
        error.hint(hint)
    }

    fn similar_name(&self, name: &str) -> Option<&str> {
        let locals =
            self.scope.iter().filter(|(_, variables)| !variables.is_empty()).map(|(name, _)| &**name).collect();
        let [user, library] = [&self.view.scope.own, &*self.view.scope.imported]
            .map(|names| names.values.keys().take(MOST_CANDIDATES).map(|name| &**name).collect());
        let mut groups: [Vec<&str>; 3] =
            if qualifier(name).is_some() { [Vec::new(), Vec::new(), library] } else { [locals, user, library] };
        groups.iter_mut().for_each(|group| group.sort_unstable());
        let candidates =
            groups.into_iter().flatten().filter(|&candidate| candidate != name && !candidate.contains(' '));
        let candidates = candidates.filter(|candidate| qualifier(candidate) == qualifier(name)).map(unqualified);
        nearest(unqualified(name), candidates.filter(|candidate| is_operator(candidate) == is_operator(name)))
    }
}

/// What the language has in place of a name from another.
fn foreign_name(name: &str, in_haskell: bool) -> Option<&'static str> {
    Some(match name {
        "!=" | "<>" => "not equal is `/=`",
        "=<" => "at most is `<=`",
        _ if name.starts_with('λ') => "a lambda starts with a backslash: `\\x -> x`",
        "def" | "fun" if in_haskell => "Haskell has no keyword before a definition; is this a `.ccfl` file?",
        _ if in_haskell => return None,
        "%" | "rem" => "the remainder is ``a `mod` b``",
        "quot" | "//" => "`/` and `div` divide, rounding down",
        "**" => "the power is `^`",
        "!" => "negation is `not`, and indexing is `!!`",
        "$!" => "write ``x `seq` f x``",
        "otherwise" => "outside the guard of an equation, write `True`",
        "error" => "`undefined` stops a run with an error",
        "show" | "print" | "putStrLn" | "return" => "there is no input or output: a query's value is printed",
        "fromIntegral" | "toInteger" => "leave it out: all numbers are `Int`",
        _ => return None,
    })
}
