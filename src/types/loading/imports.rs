//! The names that a Haskell module takes in and gives out.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::{Diagnostic, nearest, quoted};
use crate::syntax::ast::{Declaration, Ident, Import, Listed, qualifier, unqualified};
use crate::tree::Name;
use crate::tree::ty::Head;
use crate::types::names::{Meaning, Module, Names, TypeMeaning};
use crate::types::{Checked, Program};

/// Gives `name` a meaning, or notes that it now has two.
fn add<T: Copy + PartialEq>(table: &mut FxHashMap<Name, T>, rivals: &mut FxHashMap<Name, T>, name: Name, meaning: T) {
    if *table.entry(name.clone()).or_insert(meaning) != meaning {
        rivals.insert(name, meaning);
    }
}

impl Program {
    /// Brings what an import names of a module's exports into scope.
    pub fn import(&mut self, import: &Import, Module { scope, exports }: &Module) -> Checked<()> {
        let mut chosen = if import.is_hiding || import.names.is_none() { exports.clone() } else { Names::default() };
        for listed in import.names.iter().flatten() {
            let missing = |name: &Ident| {
                let error =
                    Diagnostic::error(format!("`{}` does not export {}", import.module.name, quoted(&name.name)));
                let near = nearest(&name.name, exports.values.keys().chain(exports.types.keys()).map(|name| &**name));
                error.at(&name.span, "").suggesting(near)
            };
            match (self.select(listed, exports, missing), listed) {
                (Ok(named), _) if !import.is_hiding => chosen.extend(&named),
                (Err(error), _) if !import.is_hiding && scope.gaps.is_empty() => return Err(error),
                // A name that is hidden need not exist, and may be a constructor's.
                (named, Listed::Value(name) | Listed::Type(name, _) | Listed::Module(name)) => {
                    chosen.values.remove(&name.name);
                    chosen.types.remove(&name.name);
                    chosen.values.retain(|name, _| !named.as_ref().is_ok_and(|named| named.values.contains_key(name)));
                }
            }
        }
        let module = &import.alias.as_ref().unwrap_or(&import.module).name;
        let spellings = |name: Name| {
            [Some(format!("{module}.{name}").into()), (!import.is_qualified).then_some(name)].into_iter().flatten()
        };
        let (imported, rivals) = (Rc::make_mut(&mut self.scope.imported), Rc::make_mut(&mut self.scope.rivals));
        for (name, meaning) in chosen.values {
            spellings(name).for_each(|name| add(&mut imported.values, &mut rivals.values, name, meaning));
        }
        for (name, meaning) in chosen.types {
            spellings(name).for_each(|name| add(&mut imported.types, &mut rivals.types, name, meaning));
        }
        Ok(())
    }

    /// What the module that has just been checked exports.
    pub fn exports(&self, list: Option<&[Listed]>) -> Checked<Names> {
        let Some(list) = list else { return Ok(self.scope.own.clone()) };
        let mut visible = Names::clone(&self.scope.imported);
        visible.extend(&self.scope.own.also_qualified(&self.scope.module));
        let mut exports = Names::default();
        for listed in list {
            let missing = |name: &Ident| {
                Diagnostic::error(format!("{} is exported, but not defined", quoted(&name.name))).at(&name.span, "")
            };
            match self.select(listed, &visible, missing) {
                Ok(named) => exports.extend(&named),
                Err(_)
                    if let Listed::Value(name) | Listed::Type(name, _) = listed
                        && self.view().missed(name).is_some() => {}
                Err(error) => return Err(error),
            }
        }
        Ok(exports)
    }

    /// The names among `from` that an entry of a list stands for, without their qualifiers.
    fn select(&self, listed: &Listed, from: &Names, missing: impl Fn(&Ident) -> Diagnostic) -> Checked<Names> {
        let mut named = Names::default();
        match listed {
            // An operator of types may be listed without the word `type`.
            Listed::Value(name)
                if !from.values.contains_key(&name.name)
                    && let Some(&ty) = from.types.get(&name.name) =>
            {
                named.types.insert(unqualified(&name.name).into(), ty);
            }
            Listed::Value(name) => {
                named
                    .values
                    .insert(unqualified(&name.name).into(), *from.values.get(&name.name).ok_or_else(|| missing(name))?);
            }
            Listed::Type(name, wanted) => {
                let meaning = *from.types.get(&name.name).ok_or_else(|| missing(name))?;
                named.types.insert(unqualified(&name.name).into(), meaning);
                let beside = |member: &Name| {
                    qualifier(&name.name).map_or(member.clone(), |module| format!("{module}.{member}").into())
                };
                let members = self.members(meaning).into_iter();
                named
                    .values
                    .extend(members.filter(|(member, meaning)| from.values.get(&beside(member)) == Some(meaning)));
                if let Some(wanted) = wanted {
                    let entry = |name: &Ident| {
                        Ok((name.name.clone(), *named.values.get(&name.name).ok_or_else(|| missing(name))?))
                    };
                    named.values = wanted.iter().map(entry).collect::<Checked<_>>()?;
                }
            }
            Listed::Module(module) => {
                named.values = of_module(&from.values, &module.name);
                named.types = of_module(&from.types, &module.name);
            }
        }
        Ok(named)
    }

    /// The fields of a constructor that is among these declarations, or is imported.
    pub fn labels_of(&self, name: &str, declarations: &[Declaration]) -> Vec<Name> {
        let types =
            declarations.iter().filter_map(|own| if let Declaration::Data(data) = own { Some(data) } else { None });
        let own = types.flat_map(|data| &data.variants).find(|own| *own.name.name == *self.scope.as_own(name));
        match (own, self.view().meaning(name)) {
            (Some(own), _) => own.labels().map(|label| label.name.clone()).collect(),
            (_, Some(Meaning::Constructor(id))) => self.constructor(id).labels.clone(),
            _ => Vec::new(),
        }
    }

    /// The constructors and fields of a type, or the methods of a class.
    fn members(&self, of: TypeMeaning) -> Vec<(Name, Meaning)> {
        let (constructors, globals) = match of {
            TypeMeaning::Former(Head::Data(id)) => (self.constructors_of(id), &self.data_type(id).fields[..]),
            TypeMeaning::Class(id) => (&[][..], &self.class(id).methods[..]),
            _ => return Vec::new(),
        };
        let constructors = constructors.iter().map(|&id| (self.constructor(id).name.clone(), Meaning::Constructor(id)));
        constructors.chain(globals.iter().map(|&id| (self.global(id).name.clone(), Meaning::Global(id)))).collect()
    }
}

/// The names that mean the same with and without `module.` before them.
fn of_module<T: Copy + PartialEq>(table: &FxHashMap<Name, T>, module: &str) -> FxHashMap<Name, T> {
    let is_meant = |(name, meaning): &(&Name, &T)| {
        qualifier(name) == Some(module) && table.get(unqualified(name)) == Some(meaning)
    };
    table.iter().filter(is_meant).map(|(name, &meaning)| (unqualified(name).into(), meaning)).collect()
}
