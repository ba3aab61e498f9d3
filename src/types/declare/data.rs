//! The names of data types, and type synonyms.

use std::cell::OnceCell;
use std::rc::Rc;

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Sorted, Variables, plain};
use crate::source::{Diagnostic, quoted};
use crate::syntax::ast::{Data, Variant};
use crate::tree::ty::Head;
use crate::tree::{ConId, DataId, DefId};
use crate::types::entities::{DataType, Synonym};
use crate::types::names::TypeMeaning;
use crate::types::{Checked, Program};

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
                fields: fields.by_ref().take(data.labels().count()).collect(),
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
            for name in synonym.ty.names() {
                if let Some(TypeMeaning::Synonym(used)) = self.view().type_meaning(&name.name)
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
            // Each starts with a hundredth of the size of those before it, so that their total is limited too.
            variables.nodes = nodes / 100;
            let ty = self.view().read_type(&synonym.ty, &mut variables)?;
            nodes += variables.nodes - nodes / 100;
            self.synonyms[first + index].ty.get_or_init(|| ty);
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
        !self.is_haskell()
            && (known.parameters.len(), known.constructors.len()) == (data.parameters.len(), data.variants.len())
            && data.variants.iter().zip(&known.constructors).all(is_same)
    }
}
