//! The wording of errors about names that mean nothing.

use crate::source::{Diagnostic, nearest, quoted};
use crate::syntax::ast::{Ident, is_generated, is_operator, qualifier, unqualified};
use crate::types::check::Checker;

/// A suggestion is not worth a search through more names than this.
const MOST_CANDIDATES: usize = 20_000;

impl Checker<'_> {
    pub fn unknown_name(&self, ident: &Ident) -> Diagnostic {
        if let Some(error) = self.view.missed(ident) {
            return error.suggesting(
                self.similar_name(&ident.name).filter(|_| !self.view.scope.aside.contains_key(&ident.name)),
            );
        }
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
            _ if is_constructor && self.view.type_meaning(name).is_some() => {
                format!(
                    "{} is a type, and `:info` lists its constructors; a function starts with a small letter",
                    quoted(name)
                )
            }
            _ if let Some(hint) = self.view.how_to_import(&ident.name) => hint,
            _ if name.starts_with('.') && qualifier(&ident.name).is_some() => {
                "put a space between a constructor and the dots after it".into()
            }
            (_, Some(near)) => format!("did you mean {}?", quoted(near)),
            _ if is_operator(name) => {
                "two operators in a row need a space between them, and a negative operand needs parentheses".into()
            }
            _ if is_constructor => {
                "declare it with `data`; the names of functions and variables start with a small letter".into()
            }
            _ if self.view.is_haskell() => {
                "a name holds only inside its own equation, `where`, `let` or lambda such as `\\x -> x + 1`, unless it is defined at the top".into()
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
            groups.into_iter().flatten().filter(|&candidate| candidate != name && !is_generated(candidate));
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
        "%" if in_haskell => "the remainder is ``a `mod` b``; for a fraction, add `import Data.Ratio`",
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
