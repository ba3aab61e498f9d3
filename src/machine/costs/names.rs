//! Functions and places by names that the user knows.

use std::rc::Rc;

use crate::compile::{Code, Form, Function, FunctionId, Head};
use crate::library::{self, Pragma};
use crate::machine::Machine;
use crate::source::{Source, Span};
use crate::syntax::ast::unqualified;
use crate::tree::Purpose;

pub fn is_users(function: &Function) -> bool {
    !function.in_prelude && function.has_name()
}

/// A function of the library that a program can name.
pub fn is_public(code: &Code, function: &Function) -> bool {
    matches!(function.form, Form::Definition(id) if function.in_prelude && !code.program.is_helper(id))
        && !library::is_private(unqualified(&function.name))
}

/// `fac`, `mean.go`, or `show (Show Tree)`.
pub fn name_of(code: &Code, function: &Function) -> String {
    match function.form {
        Form::Definition(id) => match &code.program.definition(id).purpose {
            Purpose::Method(instance) if !function.in_prelude => format!("{} ({instance})", function.name),
            _ => function.name.to_string(),
        },
        _ if code.functions.iter().any(|other| other.name == function.owner) => {
            format!("{}.{}", function.owner, function.source_name())
        }
        _ => function.source_name().into(),
    }
}

/// Finds the user's function in which something is written.
pub struct Owners<'a> {
    /// By where they start. Of two that start together, the outer comes first.
    extents: Vec<(&'a Span, FunctionId)>,
}

fn start(span: &Span) -> (*const Source, usize) {
    (Rc::as_ptr(&span.source), span.bytes().start)
}

impl<'a> Owners<'a> {
    pub fn new(code: &'a Code) -> Self {
        let mut extents = Vec::new();
        for (id, function) in (0..).map(FunctionId).zip(&code.functions).filter(|(_, function)| is_users(function)) {
            // The equations of a derived instance are not where it is declared.
            let elsewhere = function.rules.iter().map(|rule| &rule.span).filter(|span| !function.span.contains(span));
            extents.extend(elsewhere.chain([&function.span]).map(|span| (span, id)));
        }
        extents.sort_by_key(|(span, _)| (start(span), std::cmp::Reverse(span.bytes().end)));
        Self { extents }
    }

    /// `None` in the query.
    pub fn of(&self, span: &Span) -> Option<FunctionId> {
        let before = &self.extents[..self.extents.partition_point(|extent| start(extent.0) <= start(span))];
        let mut nearby = before.iter().rev().take_while(|extent| Rc::ptr_eq(&extent.0.source, &span.source));
        nearby.find(|extent| extent.0.contains(span)).map(|extent| extent.1)
    }
}

impl Machine {
    /// Whether a call of it reads back without the library's private names.
    pub(in crate::machine) fn reads_publicly(&self, head: Head) -> bool {
        let code = &self.fixed.code;
        let function = match head {
            Head::Function(id) => &code[id],
            Head::Builtin(builtin) => return !library::is_private(builtin.name()),
            Head::App | Head::Value => return true,
        };
        let is_range = |id| [Pragma::Range, Pragma::RangeTo].iter().any(|&own| code.program.pragma(id, own).is_some());
        match function.form {
            Form::Stage { of } => self.reads_publicly(Head::Function(of)),
            Form::Definition(id) if is_range(id) => true,
            Form::Operator(_) => true,
            _ => !function.in_prelude || is_public(code, function),
        }
    }
}
