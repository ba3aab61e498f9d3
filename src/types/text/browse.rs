//! What `:type`, `:info` and `:browse` say about names.

use crate::library;
use crate::source::Span;
use crate::syntax::ast::{Declaration, is_generated, is_operator, qualifier, unqualified};
use crate::syntax::fixity::{Associates, UNDECLARED};
use crate::tree::ty::{Head, Scheme};
use crate::tree::{DataId, Name};
use crate::types::entities::Role;
use crate::types::names::{Meaning, TypeMeaning};
use crate::types::{Program, builtin_types};

fn with_place(span: &Span) -> String {
    let before = span.source.text[..span.bytes().start].rsplit('\n').next().unwrap_or_default();
    let margin = format!("\n{}", " ".repeat(before.chars().count()));
    format!("{}\n-- from {}", span.text().replace(&margin, "\n"), span.place())
}

fn has_private_constructors(declaration: &Span) -> bool {
    declaration.source.is_library() && declaration.text().contains("Prim")
}

impl Program {
    /// `name :: type`, if the name means a value.
    pub fn typing(&self, name: &str) -> Option<String> {
        let plain = |ty| self.show_scheme(&Scheme::new(ty, Vec::new()));
        let ty = match self.view().meaning(name)? {
            Meaning::Global(id) => {
                // As it was written, a signature keeps its synonyms.
                let scheme = self.scheme(id);
                let written = scheme.span.as_ref().map(Span::text);
                let written = written.filter(|text| self.is_haskell() && !text.contains("--"));
                match (written.map(|text| text.split_whitespace().collect::<Vec<_>>().join(" ")), &self.global(id).role)
                {
                    (Some(text), Role::Plain | Role::Unread) => text,
                    (Some(text), Role::Method { class, .. }) if scheme.context.len() == 1 => {
                        let class = self.class(*class);
                        format!(
                            "{} => {text}",
                            [std::slice::from_ref(&class.name), &scheme.names[..class.arity]].concat().join(" ")
                        )
                    }
                    _ => self.show_scheme(scheme),
                }
            }
            Meaning::Constructor(id) if let Some(own) = &self.constructor(id).own => self.show_scheme(own),
            Meaning::Constructor(id) => plain(self.constructor_type(id)),
            Meaning::Builtin(builtin) => plain(builtin_types::type_of(builtin)),
        };
        Some(if is_operator(name) { format!("({name}) :: {ty}") } else { format!("{name} :: {ty}") })
    }

    /// All that is known about a name, as a value and as a type.
    pub fn info(&self, name: &str) -> Option<String> {
        let mut lines: Vec<String> = self.typing(name).into_iter().collect();
        let mut types: Vec<TypeMeaning> = self.view().type_meaning(name).into_iter().collect();
        match self.view().meaning(name) {
            Some(Meaning::Global(id)) => match (self.global(id), &self.global(id).role) {
                (_, Role::Method { class, index, default }) => {
                    lines.push(format!("-- a method of the class {}", self.class(*class).name));
                    let on_lists = self.instances.get(&(*class, Some(Head::Data(DataId::LIST)))).into_iter().flatten();
                    let own = on_lists.filter_map(|instance| {
                        let member = self.member(instance, *index).ok()??;
                        Some((format!("in the instance {}", self.instance_name(instance)), &member.span))
                    });
                    let default = default.as_ref().map(|function| ("by default".into(), &function.span));
                    lines.extend(own.chain(default).map(|(when, span)| format!("-- {when}:\n{}", with_place(span))));
                }
                (_, Role::Field(data)) => types.push(TypeMeaning::Former(Head::Data(*data))),
                (global, Role::Unread) if global.span.text().starts_with("foreign") => lines.push("-- built in".into()),
                (global, Role::Unread) => lines = vec![with_place(&global.span)],
                (global, Role::Plain | Role::Kept) => lines.push(with_place(&global.span)),
            },
            Some(Meaning::Constructor(id)) => types.push(TypeMeaning::Former(Head::Data(self.constructor(id).data))),
            Some(Meaning::Builtin(_)) => lines.push("-- built in".into()),
            None => lines.extend(self.scope.aside.get(name).map(|cause| format!("-- {}", cause.explain(name)))),
        }
        types.dedup();
        lines.extend(types.iter().flat_map(|&meaning| self.about_type(meaning)));
        let fixity = self.fixity(name);
        match unqualified(name) {
            "Int" if types.is_empty() => lines.push("-- Int is built in: the integers, without bounds".into()),
            "Char" if types.is_empty() => lines.push("-- Char is built in: the Unicode characters".into()),
            "String" if types.is_empty() => lines.push("-- String is another name for [Char]".into()),
            operator if self.knows(name) && (is_operator(operator) || fixity != UNDECLARED) => {
                lines.push(match fixity {
                    (level, Associates::Left) => format!("-- binds at level {level}, to the left"),
                    (level, Associates::Right) => format!("-- binds at level {level}, to the right"),
                    (level, Associates::Never) => format!("-- binds at level {level}, and does not chain"),
                });
            }
            _ => {}
        }
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// The declaration of a type or a class, and its instances.
    fn about_type(&self, meaning: TypeMeaning) -> Vec<String> {
        let declaration = match meaning {
            TypeMeaning::Class(id) => with_place(&self.class(id).span),
            TypeMeaning::Synonym(index) => with_place(&self.synonyms[index].span),
            TypeMeaning::Former(Head::Data(id)) if !has_private_constructors(&self.data_type(id).span) => {
                with_place(&self.data_type(id).span)
            }
            TypeMeaning::Former(_) => "-- built in".into(),
        };
        let is_about = |&(class, head): &(_, Option<Head>)| {
            meaning == TypeMeaning::Class(class) || head.map(TypeMeaning::Former) == Some(meaning)
        };
        let is_long_tuple = |&(_, head): &(_, Option<Head>)| matches!(head, Some(Head::Tuple(4..)));
        // As in GHCi, an instance is left out if its type is not in scope.
        let is_hidden = |&(_, head): &(_, Option<Head>)| match (meaning, head) {
            (TypeMeaning::Class(_), Some(Head::Data(id))) => {
                id != DataId::LIST && self.view().type_meaning(&self.data_type(id).name).is_none()
            }
            _ => false,
        };
        let instances = self.instances.values().flatten().filter(|instance| {
            let key = &(instance.class, self.subject(instance).head());
            is_about(key) && !instance.overlap.is_special && !is_long_tuple(key) && !is_hidden(key)
        });
        let mut lines: Vec<_> =
            instances.map(|instance| (self.instance_name(instance), self.instance_line(instance))).collect();
        lines.sort_unstable();
        [declaration].into_iter().chain(lines.into_iter().map(|(_, line)| line)).collect()
    }

    /// A line for each of the user's types and definitions, in the order declared.
    pub fn browse(&self) -> Vec<String> {
        let line = |declaration: &Declaration| match declaration {
            Declaration::Data(data) => Some(data.span.text().to_string()),
            Declaration::Synonym(synonym) => Some(synonym.span.text().to_string()),
            Declaration::Class(class) => Some(class.span.text().to_string()),
            Declaration::Instance(instance) => Some(format!("instance {}", instance.head.span.text())),
            Declaration::Function(function) if !is_generated(&function.name.name) => self.typing(&function.name.name),
            _ => None,
        };
        let mut seen = rustc_hash::FxHashSet::default();
        self.declarations.iter().filter_map(line).filter(|line| seen.insert(line.clone())).collect()
    }

    /// The same for CCFL's prelude with the built-in functions, or for a module of Haskell's library.
    pub fn browse_library(&self, module: &str) -> Option<Vec<String>> {
        if self.is_haskell() {
            let program = Program::empty(self.language).with_modules_named_in(&format!("{module}.all")).ok()?;
            let exports = &program.modules.iter().find(|known| &*known.scope.module == module)?.exports;
            let mut names: Vec<_> = exports.values.keys().collect();
            names.sort_unstable();
            let line = |name| {
                program.typing(&format!("{module}.{name}")).map(|line| line.replacen(&format!("{module}."), "", 1))
            };
            return Some(names.into_iter().filter_map(line).collect());
        }
        let prelude = (module == "Prelude").then(Program::prelude)?;
        let data = prelude.data.iter().map(|data| data.span.text().to_string());
        let names = prelude.globals.iter().map(|global| &*global.name).filter(|name| !library::is_private(name));
        Some(
            data.chain(
                names
                    .chain(builtin_types::named().map(|builtin| builtin.name()))
                    .filter_map(|name| prelude.typing(name)),
            )
            .collect(),
        )
    }

    /// Every name of a value or a type, sorted.
    pub fn names(&self) -> Vec<Name> {
        let tables = [&self.scope.own, &*self.scope.imported];
        let all = tables.into_iter().flat_map(|names| names.values.keys().chain(names.types.keys()));
        let is_offered =
            |name: &&Name| !is_generated(name) && qualifier(name).is_none_or(|_| !self.knows(unqualified(name)));
        let mut names: Vec<Name> = all.filter(is_offered).cloned().collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
