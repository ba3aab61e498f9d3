//! Data types with their constructors and fields, and type synonyms.

use std::cell::OnceCell;
use std::rc::Rc;

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Sorted, Variables, plain};
use crate::source::{Diagnostic, quoted};
use crate::syntax::ast::{self, Data, Ident, TypeKind, Variant};
use crate::syntax::declarations::declared_twice;
use crate::tree::ty::{Head, Scheme, Type};
use crate::tree::{ConId, Constructor, DataId, DefId};
use crate::types::entities::{DataType, Role, Synonym};
use crate::types::names::{Meaning, Place, TypeMeaning};
use crate::types::{Checked, Program};

/// The labels of a type's fields, each once, in the order written.
fn labels(data: &Data) -> impl Iterator<Item = &Ident> {
    let mut seen = FxHashSet::default();
    let labels = data.variants.iter().flat_map(|variant| &variant.fields).filter_map(|field| field.label.as_ref());
    labels.filter(move |label| seen.insert(&label.name))
}

impl Program {
    /// The fields are the first definitions to follow, so their ids are known here.
    pub(super) fn name_types(&mut self, sorted: &Sorted) -> Checked<()> {
        let mut constructors = (self.constructors.len() as u32..).map(ConId);
        let mut fields = (self.globals.len() as u32..).map(DefId);
        for data in &sorted.data {
            self.scope
                .own
                .types
                .insert(plain(&data.name)?, TypeMeaning::Former(Head::Data(DataId(self.data.len() as u32))));
            self.data.push(Rc::new(DataType {
                name: data.name.name.clone(),
                parameters: data.parameters.iter().map(|parameter| parameter.name.clone()).collect(),
                constructors: constructors.by_ref().take(data.variants.len()).collect(),
                fields: fields.by_ref().take(labels(data).count()).collect(),
                kind: OnceCell::new(),
                span: data.span.clone(),
            }));
        }
        for synonym in &sorted.synonyms {
            self.scope.own.types.insert(plain(&synonym.name)?, TypeMeaning::Synonym(self.synonyms.len()));
            let (parameters, span) = (synonym.parameters.len(), synonym.span.clone());
            self.synonyms.push(Rc::new(Synonym { parameters, ty: OnceCell::new(), kind: OnceCell::new(), span }));
        }
        Ok(())
    }

    /// Each is read after those that it names.
    pub(super) fn read_synonyms(&self, sorted: &Sorted) -> Checked<()> {
        let first = self.synonyms.len() - sorted.synonyms.len();
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = sorted.synonyms.iter().map(|_| graph.add_node(())).collect();
        for (synonym, &user) in sorted.synonyms.iter().zip(&nodes) {
            for part in synonym.ty.parts() {
                if let TypeKind::Named(name, _) = &part.kind
                    && let Some(TypeMeaning::Synonym(used)) = self.view().type_meaning(&name.name)
                    && used >= first
                {
                    graph.add_edge(nodes[used - first], user, ());
                }
            }
        }
        let order = toposort(&graph, None).map_err(|cycle| {
            let name = &sorted.synonyms[cycle.node_id().index()].name;
            Diagnostic::error(format!("the synonym {} stands for a type that holds itself", quoted(&name.name)))
                .at(&name.span, "")
                .hint("only `data` and `newtype` can be recursive")
        })?;
        let mut nodes = 0;
        for index in order.into_iter().map(NodeIndex::index) {
            let synonym = sorted.synonyms[index];
            let mut variables = Variables::starting(&synonym.parameters, Some(&synonym.name))?;
            // Synonyms that double each other count together.
            variables.nodes = nodes / 100;
            let ty = self.view().read_type(&synonym.ty, &mut variables)?;
            nodes += variables.nodes - nodes / 100;
            self.synonyms[first + index].ty.get_or_init(|| ty);
        }
        Ok(())
    }

    pub(super) fn declare_constructors(&mut self, sorted: &Sorted) -> Checked<()> {
        let first = self.data.len() - sorted.data.len();
        for (id, data) in (first as u32..).map(DataId).zip(&sorted.data) {
            let mut variables = Variables::starting(&data.parameters, Some(&data.name))?;
            let mut labelled: FxHashMap<&str, (Type, &Ident, &Ident)> = FxHashMap::default();
            for variant in &data.variants {
                let fields = self.read_fields(variant, &mut variables)?;
                let labels = variant.fields.iter().filter_map(|field| field.label.as_ref());
                for (label, ty) in labels.clone().zip(&fields) {
                    match labelled.insert(&label.name, (ty.clone(), label, &variant.name)) {
                        Some((_, first, owner)) if owner.name == variant.name.name => {
                            return Err(declared_twice(label, &first.span));
                        }
                        Some((earlier, first, _)) if earlier != *ty => {
                            return Err(Diagnostic::error(format!("the field {} has two types", quoted(&label.name)))
                                .at(&label.span, "")
                                .at(&first.span, ""));
                        }
                        _ => {}
                    }
                }
                self.scope
                    .own
                    .values
                    .insert(plain(&variant.name)?, Meaning::Constructor(ConId(self.constructors.len() as u32)));
                self.constructors.push(Rc::new(Constructor {
                    name: variant.name.name.clone(),
                    data: id,
                    fields,
                    in_prelude: self.scope.place == Place::Library,
                    labels: labels.map(|label| label.name.clone()).collect(),
                    strict: variant.fields.iter().map(|field| field.is_strict).collect(),
                    is_newtype: data.is_newtype,
                    is_infix: variant.is_infix,
                    fixity: sorted.fixity(&variant.name.name),
                }));
            }
            for label in labels(data) {
                let ty = Type::function(&[self.whole_type(id)], labelled[&*label.name].0.clone());
                let field = self.add_global(&plain(label)?, &label.span, Role::Field(id), sorted);
                self.global(field)
                    .scheme
                    .get_or_init(|| Scheme { names: variables.names.clone(), ..Scheme::new(ty, Vec::new()) });
            }
        }
        Ok(())
    }

    /// A declaration that repeats one of CCFL's prelude, as Program 2.2 does, names that same type.
    pub(super) fn repeats_prelude(&self, data: &Data) -> bool {
        let Some(&TypeMeaning::Former(Head::Data(id))) = self.base.types.get(&data.name.name) else { return false };
        let (known, Ok(mut variables)) = (self.data_type(id), Variables::starting(&data.parameters, Some(&data.name)))
        else {
            return false;
        };
        let is_same = |(variant, &id): (&Variant, &ConId)| {
            let constructor = self.constructor(id);
            constructor.name == variant.name.name
                && self.read_fields(variant, &mut variables).is_ok_and(|read| read == constructor.fields)
        };
        !self.view().is_haskell()
            && (known.parameters.len(), known.constructors.len()) == (data.parameters.len(), data.variants.len())
            && data.variants.iter().zip(&known.constructors).all(is_same)
    }

    /// A data type with its parameters as arguments.
    pub(in crate::types) fn whole_type(&self, id: DataId) -> Type {
        Type::Data(id, (0..self.data_type(id).parameters.len() as u32).map(Type::Variable).collect())
    }

    pub(in crate::types) fn constructor_type(&self, id: ConId) -> Type {
        let constructor = self.constructor(id);
        Type::function(&constructor.fields, self.whole_type(constructor.data))
    }

    fn read_fields(&self, variant: &ast::Variant, variables: &mut Variables) -> Checked<Vec<Type>> {
        variables.nodes = variant.fields.len() + variables.names.len();
        variant.fields.iter().map(|field| self.view().read_type(&field.ty, variables)).collect()
    }
}
