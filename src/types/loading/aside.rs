//! Sets aside the declarations of a Haskell file that need one of its gaps, so that the rest can run.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::gaps::{Cause, warning};
use super::introduced::{Space, introduced};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Clause, Declaration, Function, Ident, Name, Type, Unparsed, Variant, is_constructor, is_generated,
};
use crate::syntax::forms::failure;
use crate::syntax::{Language, Tokens};
use crate::types::Program;
use crate::types::check::free_among;
use crate::types::names::View;

impl View<'_> {
    /// The names of types, classes and constructors in a function, and its free variables.
    fn mentioned(self, function: &Function, generated: &[Name]) -> Vec<Name> {
        let tokens = Tokens::within(&function.span.source, function.span.bytes(), Language::Haskell).rest();
        let words = tokens.into_iter().flatten().filter(|token| !token.is("::")).map(|token| Name::from(&*token.text));
        let (mut names, mut variables): (Vec<_>, Vec<_>) = words.partition(|word| is_constructor(word));
        variables.extend_from_slice(generated);
        names.extend(free_among(&[function], &variables));
        names.iter().map(|name| self.scope.as_own(name).into()).collect()
    }

    /// All that a declaration stands or falls with. A class or an instance outlives its methods.
    fn needs(self, declaration: &Declaration, generated: &[Name]) -> Vec<Name> {
        let of_types = |types: Vec<&Type>| -> Vec<Name> {
            types.into_iter().flat_map(Type::names).map(|name| self.scope.as_own(&name.name).into()).collect()
        };
        match declaration {
            Declaration::Function(function) => self.mentioned(function, generated),
            Declaration::Signature(signature) => of_types(vec![&signature.ty]),
            Declaration::Synonym(synonym) => of_types(vec![&synonym.ty]),
            Declaration::Data(data) => of_types(data.variants.iter().flat_map(Variant::types).collect()),
            Declaration::Class(class) => {
                of_types(class.context.iter().chain(class.signatures().map(|method| &*method.ty)).collect())
            }
            Declaration::Instance(instance) => of_types(instance.context.iter().chain([&instance.head]).collect()),
            Declaration::Fixity(name, _) => vec![name.name.clone()],
            Declaration::Defaults(types) => of_types(types.iter().collect()),
            Declaration::Import(_) | Declaration::Unread(..) => Vec::new(),
        }
    }
}

/// What each name lacks.
struct Causes<'a> {
    view: View<'a>,
    own: FxHashSet<Name>,
    aside: FxHashMap<Name, Cause>,
}

impl Causes<'_> {
    fn of(&self, name: &Name) -> Option<Cause> {
        let is_known = self.own.contains(name) || self.view.meaning(name).is_some();
        let gap = || self.view.scope.gaps.iter().find(|gap| gap.may_give(name)).map(|gap| &gap.cause);
        let is_foreign = !is_known && self.view.type_meaning(name).is_none();
        self.aside.get(name).or_else(|| gap().filter(|_| is_foreign)).cloned()
    }

    /// The other equations of a function go with one that does not parse. Gives a title for each of those.
    fn of_unparsed(&mut self, unparsed: &[Unparsed]) -> Vec<Name> {
        let Some(gap) = self.view.scope.gaps.last() else { return Vec::new() };
        let title = |Unparsed { words, head, .. }: &Unparsed| {
            if matches!(
                &*words[0],
                "class" | "data" | "deriving" | "foreign" | "instance" | "newtype" | "pattern" | "type"
            ) {
                return words[..*head].join(" ").into();
            }
            // An operator is not the first word.
            let own = words[..*head].iter().filter(|word| self.own.contains(*word) && !is_constructor(word));
            let names: Vec<_> = own.chain(&words[..1]).collect();
            self.aside.extend(names.iter().map(|&name| (name.clone(), gap.cause.clone())));
            names[0].clone()
        };
        unparsed.iter().map(title).collect()
    }

    /// The cause for each declaration that must go.
    fn spread(&mut self, declarations: &[Declaration]) -> Vec<Option<Cause>> {
        // The parts of a pattern binding use a name that no text has.
        let mut generated = FxHashMap::<_, Vec<_>>::default();
        let place = |span: &Span| span.bytes().end;
        let function = |declaration: &Declaration| match declaration {
            Declaration::Function(function) => Some(function.clone()),
            _ => None,
        };
        for whole in declarations.iter().filter_map(function).filter(|own| is_generated(&own.name.name)) {
            generated.entry(place(&whole.span)).or_default().push(whole.name.name.clone());
        }
        let (mut users, mut todo) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (index, declaration) in declarations.iter().enumerate() {
            let generated = function(declaration).and_then(|own| generated.get(&place(&own.span)));
            // A function and its signature go together.
            let own = introduced(declaration).first().filter(|own| own.0 != Space::Types).map(|own| own.1.name.clone());
            for name in self.view.needs(declaration, generated.map_or(&[], Vec::as_slice)).into_iter().chain(own) {
                todo.extend(self.of(&name).map(|cause| (index, cause)));
                users.entry(name).or_default().push(index);
            }
        }
        let mut causes = vec![None; declarations.len()];
        while let Some((index, cause)) = todo.pop() {
            for (_, Ident { name, .. }) in introduced(&declarations[index]) {
                self.aside.insert(name.clone(), cause.clone());
                todo.extend(users.remove(name).into_iter().flatten().map(|user| (user, cause.clone())));
            }
            causes[index] = Some(cause);
        }
        causes
    }

    /// Without the method its default would hold, so it becomes an error instead.
    fn disable(&self, method: &mut Function) -> Option<Name> {
        let cause = self.view.mentioned(method, &[]).iter().find_map(|name| self.of(name))?;
        let body = failure(&cause.explain(&method.name.name), &method.span);
        method.clauses = vec![Clause { patterns: Vec::new(), body, span: method.span.clone() }];
        Some(method.name.name.clone())
    }

    /// Takes out of a declaration the parts that it can do without, and gives the names of the methods among them.
    fn trim(&self, declaration: &mut Declaration) -> Option<Vec<Name>> {
        let methods: Vec<&mut Function> = match declaration {
            Declaration::Data(data) => {
                Rc::get_mut(data)?.deriving.retain(|(class, _)| class.names().all(|own| self.of(&own.name).is_none()));
                return None;
            }
            Declaration::Instance(instance) => {
                Rc::get_mut(Rc::get_mut(instance)?.methods.as_mut()?)?.iter_mut().collect()
            }
            Declaration::Class(class) => {
                let items = Rc::get_mut(class)?.body.iter_mut();
                items
                    .filter_map(|item| if let Declaration::Function(own) = item { Rc::get_mut(own) } else { None })
                    .collect()
            }
            _ => return None,
        };
        Some(methods.into_iter().filter_map(|method| self.disable(method)).collect())
    }
}

impl Program {
    /// Takes out what needs one of the scope's gaps, and says so.
    pub(super) fn set_aside(&mut self, declarations: &mut Vec<Declaration>, unparsed: &[Unparsed]) -> Diagnostic {
        let own = declarations.iter().flat_map(introduced).map(|(_, ident)| ident.name.clone()).collect();
        let mut causes = Causes { view: self.view(), own, aside: FxHashMap::default() };
        let mut titles = causes.of_unparsed(unparsed);
        // An operator that did not parse may have the name of an imported one.
        let is_lost = |name: &Name| !causes.own.contains(name) && unparsed.iter().any(|own| own.words.contains(name));
        declarations.retain(|own| !matches!(own, Declaration::Fixity(operator, _) if is_lost(&operator.name)));
        let mut verdicts = causes.spread(declarations).into_iter();
        let gone: Vec<_> = declarations.extract_if(.., |_| verdicts.next().flatten().is_some()).collect();
        let title = |declaration: &Declaration| match declaration {
            Declaration::Instance(own) => Some(format!("instance {}", own.head.span.text()).into()),
            Declaration::Signature(_) => None,
            _ => Some(introduced(declaration).first()?.1.name.clone()).filter(|name| !is_generated(name)),
        };
        let methods = declarations.iter_mut().filter_map(|declaration| causes.trim(declaration)).flatten();
        let mut seen = FxHashSet::default();
        titles.extend(gone.iter().filter_map(title));
        titles.retain(|title| seen.insert(title.clone()));
        titles.extend(methods);
        self.scope.aside = Rc::new(causes.aside);
        let imported = Rc::make_mut(&mut self.scope.imported);
        imported.values.retain(|name, _| !self.scope.aside.contains_key(name));
        imported.types.retain(|name, _| !self.scope.aside.contains_key(name));
        warning(&self.scope.gaps, &titles)
    }
}
