//! `let` to links and local functions.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::compile::body::Draft;
use crate::compile::compiler::Compiler;
use crate::compile::*;
use crate::engine::Strategy;
use crate::source::Span;
use crate::tree::{Binding, Expr, ExprKind, Group};

impl Compiler<'_> {
    /// By value, work is done even if its name is never used. A link needs a consumer, so what is left of
    /// the `let` becomes an atom that waits for it.
    pub fn let_in(&mut self, draft: &mut Draft, groups: &[Group], body: &Rc<Expr>, span: &Span) -> Operand {
        let is_unused = match self.code.strategy {
            Strategy::Value => self.unused_values(groups, body),
            _ => vec![false; groups.len()],
        };
        let mut unused = Vec::new();
        for (group, is_unused) in groups.iter().zip(is_unused) {
            if is_unused {
                unused.push(group.clone());
            } else {
                self.bind_group(draft, group);
            }
        }
        if unused.is_empty() {
            return self.expression(draft, body);
        }
        self.branch(draft, &Expr::new(ExprKind::Let(unused, body.clone()), span))
    }

    /// For each group, whether it is a value that nothing needs and that may hold work.
    fn unused_values(&mut self, groups: &[Group], body: &Rc<Expr>) -> Vec<bool> {
        let mut mentioned: FxHashSet<_> = self.owner.free.of(body).into_iter().map(|local| local.id).collect();
        let mut unused = vec![false; groups.len()];
        for (group, unused) in groups.iter().zip(&mut unused).rev() {
            let free = self.owner.free.of_equations(group.bindings.iter().flat_map(|binding| &binding.equations));
            let is_needed = group.bindings.iter().any(|binding| mentioned.contains(&binding.local.id));
            let first = &group.bindings[0].equations[0];
            let is_value_binding = !group.recursive && first.patterns.is_empty();
            *unused = !is_needed && is_value_binding && !(free.is_empty() && self.arities.is_value(&first.body));
            if is_needed || *unused {
                mentioned.extend(free.iter().map(|local| local.id));
            }
        }
        unused
    }

    /// Only `need` ties a recursive value into a cycle; elsewhere, and for a constraint, it is a function,
    /// computed at each use.
    pub fn values_and_functions<'g>(&mut self, group: &'g Group) -> (Vec<&'g Binding>, Vec<&'g Binding>) {
        let equations = group.bindings.iter().flat_map(|binding| &binding.equations);
        let unrolls = group.recursive
            && (self.code.strategy != Strategy::Need || self.constraints.in_equations(self.program, equations));
        group.bindings.iter().partition(|binding| !unrolls && binding.equations[0].patterns.is_empty())
    }

    /// Values become links and functions get rules.
    pub fn bind_group(&mut self, draft: &mut Draft, group: &Group) {
        let (values, functions) = self.values_and_functions(group);
        if group.recursive {
            for value in &values {
                let site = self.site(&value.equations[0].span, false);
                let operand = draft.make(Make::Reserve(site));
                draft.bind(&value.local, operand);
            }
        }
        // Each guard that needs a `where` binds it, but its functions are made once.
        if functions.first().is_some_and(|first| !self.owner.local_functions.contains_key(&first.local.id)) {
            self.local_functions(functions.into_iter().cloned().collect());
        }
        for value in values {
            let start = draft.items.len();
            let operand = self.expression(draft, &value.equations[0].body);
            match draft.scope.get(&value.local.id) {
                Some(&Operand::Link(link)) if group.recursive => {
                    let root = draft.take_root(operand, start);
                    draft.items.push(Item { link, make: Make::Tie(root) });
                }
                _ => draft.bind(&value.local, operand),
            }
        }
    }

    fn local_functions(&mut self, bindings: Vec<Binding>) {
        let own: FxHashSet<_> = bindings.iter().map(|binding| binding.local.id).collect();
        let mut free = self.owner.free.of_equations(bindings.iter().flat_map(|binding| &binding.equations));
        free.retain(|local| !own.contains(&local.id));
        let (captures, mentions) = self.captures(free);
        let first = FunctionId(self.code.functions.len() as u32);
        let group = Rc::new(LocalGroup { first, bindings, captures });
        for (index, Binding { local, equations, .. }) in group.bindings.iter().enumerate() {
            let name = self.part_name(&local.name);
            let arity = group.captures.len() + equations[0].patterns.len();
            let span = equations[0].span.to(&equations[equations.len() - 1].span);
            let id = self.declare(name, arity, Form::Local { group: group.clone(), index }, &span);
            self.owner.local_functions.insert(local.id, id);
            self.code.variable_names.insert(local.name.clone());
        }
        for (id, binding) in (first.0..).zip(&group.bindings) {
            self.define(FunctionId(id), &group.captures, &binding.equations);
        }
        // A group reads back as a whole, so its first function speaks for all.
        self.function_mut(first).mentions = mentions;
    }
}
