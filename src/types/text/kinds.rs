//! What `:kind` says of a type or a class.

use std::rc::Rc;

use crate::source::Source;
use crate::stack::grow;
use crate::syntax::haskell::parse_type;
use crate::tree::Type;
use crate::types::{Checked, Program};

fn written(kind: &Type, is_parameter: bool) -> String {
    match kind {
        Type::Function(parameter, result) => {
            let arrow = grow(|| format!("{} -> {}", written(parameter, true), written(result, false)));
            if is_parameter { format!("({arrow})") } else { arrow }
        }
        Type::Char => "Constraint".into(),
        Type::Variable(0) => "k".into(),
        Type::Variable(number) => format!("k{number}"),
        _ => "*".into(),
    }
}

impl Program {
    pub fn kind_of(&self, source: &Rc<Source>) -> Checked<String> {
        let program = self.with_modules_named_in(&source.text).map_err(|mut errors| errors.swap_remove(0))?;
        Ok(written(&program.view().kind_of(&*parse_type(source)?)?, false))
    }
}
