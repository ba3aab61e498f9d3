//! How a derivation treats the calls of each function.

use rustc_hash::FxHashSet;

use crate::compile::{Code, Form, Function, FunctionId, Head};
use crate::engine::Depth;
use crate::library::Pragma;
use crate::syntax::ast::unqualified;
use crate::tree::Purpose;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Closes {
    /// A call shows its equations.
    #[default]
    Never,
    /// A call is closed if it can be, and else shows its equations.
    IfData,
    /// A call that cannot be closed yet reads as it was called.
    Sometime,
    /// The same, whatever functions it reaches.
    Skipped,
}

#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub closes: Closes,
    /// The user wrote it, and gave it a name.
    pub is_users: bool,
    pub reaches_users: bool,
    /// It is a function of the library that no user can import.
    pub is_helper: bool,
    /// Its equations would bring a helper into view.
    pub reaches_helper: bool,
    pub is_range: bool,
    pub has_end: bool,
    pub is_in_query: bool,
    /// The user has asked for its equations.
    pub is_opened: bool,
}

pub fn manners(code: &Code, depth: &Depth) -> Vec<Manner> {
    let ids = || (0..code.functions.len() as u32).map(FunctionId);
    let callees = |id: FunctionId| code[id].rules.iter().flat_map(|rule| code.functions_in(rule));
    let mut callers = vec![Vec::new(); code.functions.len()];
    ids().for_each(|id| callees(id).for_each(|callee| callers[callee.0 as usize].push(id)));
    let callers = |id: FunctionId| callers[id.0 as usize].iter().copied();
    let is_named = |id: FunctionId, names: &[String]| {
        let own = code[id].source_name();
        code[id].has_name() && names.iter().any(|name| name == own || name == unqualified(own))
    };
    let is_helper = |id: FunctionId| matches!(code[id].form, Form::Definition(own) if code.program.is_helper(own));
    let helpers: FxHashSet<_> = ids().filter(|&id| is_helper(id)).collect();
    let reach_users = reached(ids().filter(|&id| is_users(&code[id])), callers);
    // The helpers of an effect never come into view.
    let is_effect = |&id: &FunctionId| code.purpose_of(Head::Function(id)) == Some(&Purpose::Effect);
    let reach_helpers = reached(helpers.iter().copied(), |id| callers(id).filter(|caller| !is_effect(caller)));
    // The parts of a function, such as its guards, have no name and belong to it.
    let parts = |id| callees(id).filter(|&callee| !matches!(code[callee].form, Form::Definition(_)));
    let own_helpers = |id| callees(id).filter(|callee| helpers.contains(callee));
    let opened = reached(ids().filter(|&id| is_named(id, &depth.into)), |id| parts(id).chain(own_helpers(id)));
    let named = code.query.iter().flat_map(|query| code.functions_in(query));
    let in_query = reached(named, |id| callees(id).filter(move |_| !matches!(code[id].form, Form::Definition(_))));
    let manner = |id: FunctionId| {
        let function = &code[id];
        let has = |pragma| matches!(function.form, Form::Definition(own) if code.program.pragma(own, pragma).is_some());
        let (reaches_helper, is_in_query) = (reach_helpers.contains(&id), in_query.contains(&id));
        let closes = match function.form {
            _ if is_named(id, &depth.skip) => Closes::Skipped,
            _ if opened.contains(&id) || is_users(function) => Closes::Never,
            Form::Comprehension { .. } => Closes::IfData,
            Form::Definition(own) => match code.program.definition(own).purpose {
                // The selector of a field.
                Purpose::Plain if !function.in_prelude => Closes::IfData,
                _ if has(Pragma::Stream) => Closes::Never,
                Purpose::Plain | Purpose::Method(_) if has(Pragma::Open) && !reaches_helper => Closes::Never,
                Purpose::Plain | Purpose::Method(_) if has(Pragma::Textbook) && !reaches_helper => {
                    if is_in_query {
                        Closes::Never
                    } else {
                        Closes::IfData
                    }
                }
                Purpose::Plain | Purpose::Method(_) => Closes::Sometime,
                _ => Closes::Never,
            },
            _ => Closes::Never,
        };
        Manner {
            closes,
            is_users: is_users(function),
            reaches_users: reach_users.contains(&id),
            is_helper: helpers.contains(&id),
            reaches_helper,
            is_range: has(Pragma::Range) || has(Pragma::RangeTo),
            has_end: has(Pragma::RangeTo),
            is_in_query,
            is_opened: opened.contains(&id),
        }
    };
    ids().map(manner).collect()
}

/// What is derived for a type of the user's has its equations in the library.
fn is_users(function: &Function) -> bool {
    let is_written = function.rules.first().is_some_and(|rule| !rule.span.source.is_library());
    function.has_name() && !function.in_prelude && is_written
}

/// These, and all that `next` leads to.
fn reached<I: Iterator<Item = FunctionId>>(
    first: impl Iterator<Item = FunctionId>,
    next: impl Fn(FunctionId) -> I,
) -> FxHashSet<FunctionId> {
    let (mut found, mut todo) = (FxHashSet::default(), Vec::from_iter(first));
    while let Some(id) = todo.pop() {
        if found.insert(id) {
            todo.extend(next(id));
        }
    }
    found
}
