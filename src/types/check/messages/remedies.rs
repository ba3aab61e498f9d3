//! The likely slip behind a clash of two types, as a hint.

use super::Reason;
use crate::source::{Span, counted, quoted};
use crate::tree::DataId;
use crate::tree::ty::Head;
use crate::types::check::{Checker, Ty};

impl Checker<'_> {
    pub(super) fn remedy(&mut self, span: &Span, found: Ty, expected: Ty, reason: Reason) -> Option<String> {
        const BOOL: Head = Head::Data(DataId::BOOL);
        const IO: Head = Head::Data(DataId::IO);
        const LIST: Head = Head::Data(DataId::LIST);
        const CONSTRAINT: Head = Head::Data(DataId::CONSTRAINT);
        let (operator, position) = match reason {
            Reason::Argument { function, position, .. } => (function.name().map_or("", |name| name), position),
            _ => ("", 0),
        };
        let (wanted, has) = (self.store.head(expected)?, self.store.head(found)?);
        let is_whole = |head| head == Head::Int || head == Head::Data(DataId::INT) && self.view.is_haskell();
        let is_float = |head| matches!(head, Head::Data(DataId::DOUBLE | DataId::FLOAT));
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
            (wanted, Head::Function, _) if wanted != Head::Function && self.store.function_parts(found).is_some() => {
                let missing = counted(self.store.after_parameters(found).0, "more argument");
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
}
