//! Final names: a bound variable is renamed only where it would capture something.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::document::Binder;
use crate::syntax::ast::is_operator;
use crate::tree::Name;

/// Follows the scopes while an expression is printed.
pub struct Names<'a> {
    wishes: &'a [Name],
    /// These may hide the global name that they wish for, as they mean the same.
    definitions: &'a [Binder],
    /// The binders in scope that wish for each name, the innermost last, with the number of their scope.
    open: FxHashMap<&'a str, Vec<(Binder, usize)>>,
    scopes: usize,
    /// For each binder, those of the same wish that it would hide. `None` is a global name.
    hides: FxHashMap<Binder, FxHashSet<Option<Binder>>>,
    /// Outer binders come first.
    order: Vec<Binder>,
    globals: FxHashSet<&'a str>,
    in_guards: Vec<Binder>,
}

impl<'a> Names<'a> {
    pub fn new(wishes: &'a [Name], definitions: &'a [Binder]) -> Self {
        let (open, hides, order, globals, in_guards) = Default::default();
        Self { wishes, definitions, open, scopes: 0, hides, order, globals, in_guards }
    }

    pub fn open(&mut self, binders: &[Binder]) {
        self.scopes += 1;
        for &binder in binders {
            self.order.push(binder);
            let rivals = self.open.entry(&self.wishes[binder.0]).or_default();
            // Two names of one scope must differ. The first keeps its wish, and the others are marked for renaming.
            match rivals.last() {
                Some(&(_, scope)) if scope == self.scopes => drop(self.hides.entry(binder).or_default().insert(None)),
                _ => rivals.push((binder, self.scopes)),
            }
        }
    }

    /// A name in a guard's pattern binds only if it is not in scope already.
    pub fn open_guard(&mut self, binders: &[Binder]) {
        for &binder in binders {
            let outer = self.open.get(&*self.wishes[binder.0]).and_then(|rivals| rivals.last());
            self.hides.entry(binder).or_default().extend(outer.map(|outer| Some(outer.0)));
        }
        self.in_guards.extend(binders);
        self.open(binders);
    }

    pub fn close(&mut self, binders: &[Binder]) {
        for binder in binders {
            self.open.get_mut(&*self.wishes[binder.0]).map(|rivals| rivals.pop_if(|last| last.0 == *binder));
        }
    }

    pub fn mention_global(&mut self, name: &'a str) {
        self.globals.insert(name);
        self.mention(name, None);
    }

    pub fn mention_bound(&mut self, binder: Binder) {
        if !self.hides.get(&binder).is_some_and(|hidden| hidden.contains(&None)) {
            self.mention(&self.wishes[binder.0], Some(binder));
        }
    }

    fn mention(&mut self, name: &str, meant: Option<Binder>) {
        let rivals = self.open.get(name).into_iter().flatten().rev();
        for &(rival, _) in rivals.take_while(|rival| Some(rival.0) != meant && !self.definitions.contains(&rival.0)) {
            self.hides.entry(rival).or_default().insert(meant);
        }
    }

    /// The name of each binder.
    pub fn finish(mut self) -> Vec<Name> {
        for binder in self.in_guards.iter().filter(|binder| self.globals.contains(&*self.wishes[binder.0])) {
            self.hides.entry(*binder).or_default().insert(None);
        }
        let mut names = self.wishes.to_vec();
        let mut taken: FxHashSet<Name> =
            self.wishes.iter().cloned().chain(self.globals.iter().map(|&name| name.into())).collect();
        let mut tried: FxHashMap<&str, usize> = FxHashMap::default();
        for binder in self.order {
            let wish = &self.wishes[binder.0];
            let still_hides = |hidden: &Option<Binder>| hidden.is_none_or(|other| names[other.0] == *wish);
            if self.hides.remove(&binder).is_some_and(|hidden| hidden.iter().any(still_hides)) {
                let count = tried.entry(wish).or_default();
                names[binder.0] = loop {
                    *count += 1;
                    let name: Name = numbered(wish, *count).into();
                    if taken.insert(name.clone()) {
                        break name;
                    }
                };
            }
        }
        names
    }
}

/// `x`, `x1`, `x2`; but `s'`, `s''`, and `+`, `+!`.
pub fn numbered(stem: &str, number: usize) -> String {
    match number {
        _ if is_operator(stem) => format!("{stem}{}", "!".repeat(number)),
        0 => stem.into(),
        1 | 2 if stem.ends_with('\'') => format!("{stem}{}", "'".repeat(number)),
        _ => format!("{stem}{number}"),
    }
}
