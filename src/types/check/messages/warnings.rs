//! Warnings about Haskell that is valid, but hardly what was meant.

use crate::source::{Diagnostic, nearest, quoted};
use crate::syntax::MOST_ERRORS;
use crate::syntax::ast::{Expr, Function, Item, Kind};
use crate::tree::DefId;
use crate::types::check::{Checker, coverage};

impl Checker<'_> {
    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.extend((self.warnings.len() < MOST_ERRORS).then_some(warning));
    }

    /// In a guard, `t<-3` binds `t` anew.
    pub fn warn_of_arrow(&mut self, pattern: &Expr, source: &Expr) {
        let Kind::Variable(name) = &pattern.kind else { return };
        let whole = pattern.span.to(&source.span);
        let is_tight = whole.source.text[..source.span.bytes().start].ends_with("<-");
        if is_tight && (self.variable(name).is_some() || source.span.text().starts_with(char::is_numeric)) {
            let fixed = quoted(&format!("{name} < -{}", source.span.text()));
            let warning = Diagnostic::warning(format!("`<-` makes a new {} here, and compares nothing", quoted(name)));
            self.warn(warning.at(&whole, "this always holds").hint(format!("to compare, write {fixed}")));
        }
    }

    /// In an equation for `f n`, the call in `f n-1` is `f n` again.
    pub fn warn_of_same_call(&mut self, items: &[Item]) {
        for three in items.windows(3) {
            let [Some(call), Some(operator), Some(next)] = [0, 1, 2].map(|index| three[index].expr()) else { continue };
            if let Kind::Apply { function, arguments, .. } = &call.kind
                && matches!(function.kind, Kind::Variable(_))
                && self.left_side.as_ref().is_some_and(|left| left.text() == call.span.text())
                && let Some(last) = arguments.last()
                && matches!(operator.span.text(), "-" | "+")
            {
                let meant = quoted(&format!("({})", last.span.to(&next.span).text()));
                let warning =
                    Diagnostic::warning("this call has the same arguments as its equation, so it may never end");
                let hint = format!("a call binds more tightly than an operator; write the argument as {meant}");
                self.warn(warning.at(&call.span, "").hint(hint));
            }
        }
    }

    /// An equation with a slip in its name makes a function of its own, and leaves a gap in the one above.
    pub fn warn_of_misspelling(&mut self, (one, above): (DefId, &Function), (other, below): (DefId, &Function)) {
        let definitions = [one, other].map(|id| self.program.global(id).definition.get());
        let [Some(Ok(first)), Some(Ok(second))] = definitions else { return };
        let is_signed = |id| self.program.global(id).scheme.get().is_some_and(|scheme| scheme.span.is_some());
        let stem = |name: &str| name.trim_end_matches(|last: char| last == '\'' || last.is_numeric()).to_string();
        let between = above.span.source.text.get(above.span.bytes().end..below.span.bytes().start);
        if between.is_some_and(|between| between.matches('\n').count() == 1)
            && (is_signed(one) != is_signed(other) || !is_signed(one) && second.uses.contains(&one))
            && above.clauses[0].patterns.len() == below.clauses[0].patterns.len()
            && stem(&first.name) != stem(&second.name)
            && nearest(&second.name, [&*first.name]).is_some()
            && coverage::has_gap(self.program, first.equations.iter().map(|equation| &equation.patterns[..]))
        {
            let [first, second] = [first, second].map(|definition| quoted(&definition.name));
            let warning =
                Diagnostic::warning(format!("{first} and {second} are two functions, and the first lacks a case"));
            let warning = warning.at(&below.name.span, "").at(&above.name.span, "");
            self.warn(warning.hint("if these are the equations of one function, spell their names alike"));
        }
    }
}
