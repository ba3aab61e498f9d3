//! Tells an empty string from another empty list. The machine has no types, so this goes by those of the calls.

use super::document::{Document, Node, NodeId};
use crate::tree::{DataId, Type};

fn parameters(mut ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::from_fn(move || {
        let Type::Function(parameter, result) = ty else { return None };
        ty = result;
        Some(&**parameter)
    })
}

impl Document {
    fn inside(&self, node: NodeId) -> &Node {
        match self[node] {
            Node::Shared(share) => self.shares[share.0].node.map_or(&self[node], |inner| &self[inner]),
            _ => &self[node],
        }
    }

    fn is_string(&self, node: NodeId) -> bool {
        match self.inside(node) {
            Node::Cons(head, _) => matches!(self[*head], Node::Char(_)),
            other => matches!(other, Node::Nil { is_string: true }),
        }
    }

    /// Marks the empty strings among the arguments of a function of this type.
    pub fn find_strings(&mut self, function: &Type, arguments: &[NodeId]) {
        if arguments.iter().any(|&argument| matches!(self[argument], Node::Nil { .. })) {
            self.find_strings_in(&parameters(function).zip(arguments.iter().copied()).collect::<Vec<_>>());
        }
    }

    /// Marks each empty list whose type is `String`, or that of a string beside it.
    pub fn find_strings_in(&mut self, typed: &[(&Type, NodeId)]) {
        for &(ty, node) in typed {
            let is_text = matches!(ty, Type::Data(DataId::LIST, element) if element[..] == [Type::Char]);
            if matches!(self[node], Node::Nil { .. })
                && (is_text || typed.iter().take(8).any(|&(other, beside)| other == ty && self.is_string(beside)))
            {
                self.replace(node, Node::Nil { is_string: true });
            }
        }
    }

    /// The same for values that have one type.
    pub fn find_strings_among(&mut self, nodes: &[NodeId]) {
        let any = Type::Int;
        self.find_strings_in(&nodes.iter().map(|&node| (&any, node)).collect::<Vec<_>>());
    }
}
