//! The functions of a compiled query, and the tables that their rules refer to.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Constant, Decision, Head, Make, Operand, Rule, Shape};
use crate::engine::{AppMode, Kind, Strategy};
use crate::source::Span;
use crate::tree::{Binding, Builtin, DefId, Expr, Local, Name, Pattern, Purpose};
use crate::types::Program;

macro_rules! table_index {
    ($(#[$doc:meta])* $name:ident, $table:ident, $entry:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl std::ops::Index<$name> for Code {
            type Output = $entry;
            #[inline]
            fn index(&self, id: $name) -> &$entry {
                &self.$table[id.0 as usize]
            }
        }
    };
}

table_index!(FunctionId, functions, Function);
table_index!(ShapeId, shapes, Shape);
table_index!(ConstantId, constants, Constant);
table_index!(SiteId, sites, Site);

/// The rules of some definitions or of a query, and of all that they use, for one strategy.
pub struct Code {
    pub program: Program,
    pub strategy: Strategy,
    pub app: AppMode,
    pub functions: Vec<Function>,
    pub shapes: Vec<Shape>,
    /// Each uses only those before it.
    pub constants: Vec<Constant>,
    pub sites: Vec<Site>,
    /// Builds the first graph. Its parameters are the query's free variables.
    pub query: Option<Rule>,
    /// The names of all free variables.
    pub variable_names: FxHashSet<Name>,
    /// Whether some function reads back as the call of another: a `Stage`, or a choice that `stands_for` one.
    pub has_stages: bool,
}

impl Code {
    /// Those of all functions, and the query's.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.functions.iter().flat_map(|function| &function.rules).chain(&self.query)
    }

    /// Whether a rule calls one of these built-ins, or passes it as a value.
    pub fn uses(&self, builtins: &[Builtin]) -> bool {
        let passed = self.shapes.iter().filter_map(|shape| shape.head());
        let called = self.rules().flat_map(|rule| rule.body.atoms()).map(|atom| atom.head);
        called.chain(passed).any(|head| matches!(head, Head::Builtin(builtin) if builtins.contains(&builtin)))
    }

    pub fn has_choice(&self) -> bool {
        self.functions.iter().any(|function| function.choice)
    }

    /// A stage is still a call of the function whose guards it tries.
    pub fn called_by(&self, id: FunctionId) -> FunctionId {
        if let Form::Stage { of } = self[id].form { of } else { id }
    }

    /// Whether it is a stage that takes the outcome of a guard as a further argument.
    pub fn asks_guard(&self, function: &Function) -> bool {
        matches!(function.form, Form::Stage { of } if self[of].arity < function.arity)
    }

    pub fn definition_of(&self, head: Head) -> Option<DefId> {
        let Head::Function(id) = head else { return None };
        if let Form::Definition(definition) = self[id].form { Some(definition) } else { None }
    }

    pub fn purpose_of(&self, head: Head) -> Option<&Purpose> {
        Some(&self.program.definition(self.definition_of(head)?).purpose)
    }

    /// The functions that a right-hand side calls or passes on.
    pub fn functions_in(&self, rule: &Rule) -> impl Iterator<Item = FunctionId> {
        let heads = rule.body.atoms().map(|atom| atom.head).chain(self.named_in(rule));
        heads.filter_map(|head| if let Head::Function(id) = head { Some(id) } else { None })
    }

    /// What a right-hand side mentions without an atom of its own: functions as values, and shared definitions.
    pub fn named_in(&self, rule: &Rule) -> Vec<Head> {
        let mut constants: Vec<_> = rule.body.operands().filter_map(Operand::constant).collect();
        let (mut heads, mut shapes, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        while let Some(id) = constants.pop() {
            if let (Constant::Data(shape, fields), true) = (&self[id], seen.insert(id)) {
                shapes.push(*shape);
                constants.extend(fields);
            }
        }
        for item in &rule.body.items {
            match &item.make {
                Make::Shared(id, _) => heads.push(Head::Function(*id)),
                Make::Data { shape, .. } => shapes.push(*shape),
                _ => {}
            }
        }
        heads.extend(shapes.into_iter().filter_map(|shape| self[shape].head()));
        heads
    }
}

pub struct Function {
    /// Unique: `fac`, `fac.if`, `Prelude.foldr`.
    pub name: Name,
    /// The definition that it comes from.
    pub owner: Name,
    pub arity: u32,
    /// The first that matches fires, unless the function is a `choice`.
    pub rules: Vec<Rule>,
    /// The tests of all its rules.
    pub decisions: Vec<Decision>,
    /// The rules are the alternatives of a committed choice.
    pub choice: bool,
    /// How many leading arguments are guards that a choice need not wait for.
    pub guards: u32,
    pub form: Form,
    /// For a choice that is the whole right side of an equation: the call that it reads as until it commits.
    pub stands_for: Option<(DefId, Vec<Pattern>)>,
    /// The local functions that its source form mentions, by the id of their name.
    pub mentions: Vec<(u32, FunctionId)>,
    pub span: Span,
    pub in_prelude: bool,
    /// `seq` is a case, but built in.
    pub is_built_in: bool,
}

impl Function {
    /// Whether it is a definition or a local function, as opposed to a lambda or a `case` in one.
    pub fn has_name(&self) -> bool {
        matches!(self.form, Form::Definition(_) | Form::Local { .. })
    }

    /// The name that the user gave it.
    pub fn source_name(&self) -> &str {
        match &self.form {
            Form::Local { group, index } => &group.bindings[*index].local.name,
            _ => &self.name,
        }
    }

    /// The name under which its firings are shown and counted.
    pub fn rule_name(&self) -> (&str, Kind) {
        if self.is_built_in { ("seq", Kind::Builtin) } else { (&self.name, Kind::Program) }
    }
}

/// The source form that a function reads back as.
pub enum Form {
    Definition(DefId),
    /// `&&`, `||` or `seq`, passed as a value.
    Operator(Builtin),
    /// Takes the captured variables, then the lambda's parameters.
    Lambda {
        expr: Rc<Expr>,
        captures: Vec<Local>,
    },
    /// Takes the group's captured variables, then its own parameters.
    Local {
        group: Rc<LocalGroup>,
        index: usize,
    },
    /// A `case`, `if`, choice, `&&`, `||` or `seq`, or by value a `let` with unused work. Takes the
    /// `computed` scrutinees, then the captured variables.
    Branch {
        expr: Rc<Expr>,
        operator: Option<Builtin>,
        computed: Vec<Rc<Expr>>,
        captures: Vec<Local>,
    },
    /// The first qualifier of a comprehension. Takes the value of its `source`, the captured variables,
    /// and the list to end with.
    Comprehension {
        expr: Rc<Expr>,
        source: Rc<Expr>,
        captures: Vec<Local>,
    },
    /// A call of another function whose guards are being tried. It takes the arguments of that call first.
    Stage {
        of: FunctionId,
    },
}

/// Local functions that call each other. Their ids are consecutive.
pub struct LocalGroup {
    pub first: FunctionId,
    pub bindings: Vec<Binding>,
    pub captures: Vec<Local>,
}

/// Where an atom was written.
pub struct Site {
    pub span: Span,
    /// Written as an operator or in backticks.
    pub infix: bool,
    pub in_prelude: bool,
    /// A sum or a difference with which the library counts.
    pub is_counter: bool,
}
