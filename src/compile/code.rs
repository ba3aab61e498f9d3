//! The rules that the machine fires.
//!
//! A rule is flat: a list of tests, then a list of things to make. Nothing in it nests, so a list of
//! 100,000 elements is long and not deep.

use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use crate::engine::{AppMode, Kind, Strategy};
use crate::source::Span;
use crate::tree::{Binding, Builtin, ConId, DefId, Expr, Float, Local, Name, Pattern, Purpose};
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

/// A link of one rule. The function's parameters come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LinkId(pub u32);

impl LinkId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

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

#[derive(Clone)]
pub struct Rule {
    /// In the order in which they demand their links.
    pub tests: Vec<Test>,
    pub body: Body,
    /// For each link, the source variable that it stands for.
    pub names: Vec<Option<Name>>,
    pub span: Span,
    pub progress: Progress,
    /// If it is an alternative of a whole right side, its equation up to the first alternative.
    pub before: Option<Span>,
}

/// How far a rule takes its call.
#[derive(Clone)]
pub enum Progress {
    /// To the right side of an equation or an alternative.
    Equation,
    /// To the right side of a guard, after the left side at this place.
    Guard(Span),
    /// To a stage: a guard, or the next equation, is yet to be tried.
    Undecided,
}

/// A test, and the positions of the decisions that follow it. The positions past the last stand for the rules, and
/// the one past those for none.
pub struct Decision {
    pub test: Test,
    pub passed: u32,
    pub failed: u32,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Test {
    pub link: LinkId,
    pub place: Place,
    pub is: Is,
}

/// A field of a matched constructor or, without a holder, an argument of the atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub holder: Option<LinkId>,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Is {
    /// A number, a character, or a constructor without fields.
    Constant(ConstantId),
    /// A constructor whose fields become `count` links from `first` on.
    Data { shape: ShapeId, first: LinkId, count: u32 },
    /// Any value.
    Evaluated,
}

/// A right-hand side.
#[derive(Clone)]
pub struct Body {
    /// Each uses only links that a test or an earlier item made.
    pub items: Vec<Item>,
    /// Stays in the cell that fired.
    pub root: Root,
    /// The result link, `V0`.
    pub result: LinkId,
    /// By value only.
    pub schedule: Schedule,
    pub accounts: Accounts,
}

/// What a firing does to the counts of users.
#[derive(Clone, Default)]
pub struct Accounts {
    /// What is there already and gets this many more.
    pub gains: Vec<(Operand, u32)>,
    /// How many each item starts with.
    pub users: Vec<u32>,
    /// The arguments that lose one.
    pub losses: Vec<LinkId>,
}

#[derive(Clone)]
pub struct Item {
    pub link: LinkId,
    pub make: Make,
}

#[derive(Clone)]
#[repr(u8)]
pub enum Make {
    Data {
        shape: ShapeId,
        fields: Vec<Operand>,
    },
    Atom(NewAtom),
    /// A free variable, from `with`.
    Variable(Name),
    /// By need, the one atom for a definition without parameters.
    Shared(FunctionId, SiteId),
    /// By need, a link of a recursive `let`. A later `Tie` says what it is.
    Reserve(SiteId),
    Tie(Root),
}

#[derive(Clone)]
pub enum Root {
    Atom(NewAtom),
    Value(Operand),
}

/// An atom of a right-hand side.
#[derive(Clone)]
pub struct NewAtom {
    pub head: Head,
    pub site: SiteId,
    pub arguments: Vec<Operand>,
    /// Whether another atom comes before it among the arguments of its consumer.
    pub on_right: bool,
    /// By name and by need, if its operands are there already, it is not made but calculated in the same
    /// step. That is for the library's counters, and for taking the field of a `newtype`.
    pub at_once: bool,
}

impl NewAtom {
    pub(super) fn new(head: Head, site: SiteId, arguments: Vec<Operand>) -> Self {
        Self { head, site, arguments, on_right: false, at_once: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Function(FunctionId),
    /// Never `&&`, `||` or `seq`: those are functions.
    Builtin(Builtin),
    /// Applies its first argument to the others.
    App,
    /// `Z=value`.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Link(LinkId),
    /// By name, a further use of a link: the pending work behind it is copied.
    Copy(LinkId),
    Constant(ConstantId),
}

impl Operand {
    pub fn link(self) -> Option<LinkId> {
        match self {
            Operand::Link(link) | Operand::Copy(link) => Some(link),
            Operand::Constant(_) => None,
        }
    }

    pub fn constant(self) -> Option<ConstantId> {
        if let Operand::Constant(id) = self { Some(id) } else { None }
    }
}

/// Who waits for whom in a right-hand side, and the default order of its cells.
#[derive(Clone, Default)]
pub struct Schedule {
    /// The last to be handed on comes first.
    pub wires: Vec<Wire>,
    /// The cells that go on in the process that fired, the last to run first.
    pub cells: Vec<LinkId>,
    /// The same for each conjunct of a `&`.
    pub conjuncts: Vec<Vec<LinkId>>,
}

/// `to` waits for `from`, which stands at `index` in `holder`: `to` itself, or a constructor in it.
#[derive(Clone)]
pub struct Wire {
    pub from: LinkId,
    pub to: LinkId,
    pub holder: LinkId,
    pub index: u32,
}

/// What a value with fields is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Constructor(ConId),
    Tuple(u32),
    /// A function that holds its first arguments as fields.
    Partial {
        callee: Callee,
        arity: u32,
    },
    /// `(op operand)`, whose fields are the operator and the operand.
    Section,
    /// A float, whose fields hold its bits.
    Float {
        is_single: bool,
    },
    /// An `IORef` or an `STRef`, whose one field can be overwritten.
    Reference {
        is_in_st: bool,
    },
    /// The number of elements of an array, and those. Without fields it stands for one that is not defined.
    Elements,
}

impl Shape {
    pub fn is_function(self) -> bool {
        matches!(self, Shape::Partial { .. } | Shape::Section)
    }

    /// What a function of this shape calls once it has its arguments, unless that is a constructor.
    pub fn head(self) -> Option<Head> {
        if let Shape::Partial { callee: Callee::Head(head), .. } = self { Some(head) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Head(Head),
    Constructor(ShapeId),
}

impl ShapeId {
    pub const FALSE: ShapeId = ShapeId(0);
    pub const TRUE: ShapeId = ShapeId(1);
    pub const NIL: ShapeId = ShapeId(2);
    pub const CONS: ShapeId = ShapeId(3);
    pub const SUCCESS: ShapeId = ShapeId(4);
    pub const PAIR: ShapeId = ShapeId(5);
    pub const SECTION: ShapeId = ShapeId(6);

    pub const DOUBLE: ShapeId = ShapeId(7);
    pub const FLOAT: ShapeId = ShapeId(8);
    /// Only code for Haskell has these.
    pub const ORDERINGS: [ShapeId; 3] = [ShapeId(9), ShapeId(10), ShapeId(11)];
    pub const RETURN: ShapeId = ShapeId(12);
    pub const UNIT: ShapeId = ShapeId(13);
    pub const FAULT: ShapeId = ShapeId(14);
    pub const IO_REFERENCE: ShapeId = ShapeId(15);
    pub const ST_REFERENCE: ShapeId = ShapeId(16);
    pub const ELEMENTS: ShapeId = ShapeId(17);

    /// The shapes that the constants above name, in their order.
    pub const FIXED: [Shape; 18] = [
        Shape::Constructor(ConId::FALSE),
        Shape::Constructor(ConId::TRUE),
        Shape::Constructor(ConId::NIL),
        Shape::Constructor(ConId::CONS),
        Shape::Constructor(ConId::SUCCESS),
        Shape::Tuple(2),
        Shape::Section,
        Shape::Float { is_single: false },
        Shape::Float { is_single: true },
        Shape::Constructor(ConId::ORDERINGS[0]),
        Shape::Constructor(ConId::ORDERINGS[1]),
        Shape::Constructor(ConId::ORDERINGS[2]),
        Shape::Constructor(ConId::RETURN),
        Shape::Tuple(0),
        Shape::Constructor(ConId::FAULT),
        Shape::Reference { is_in_st: false },
        Shape::Reference { is_in_st: true },
        Shape::Elements,
    ];
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(BigInt),
    Char(u32),
    Float(Float),
    Data(ShapeId, Vec<ConstantId>),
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

impl Make {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Make::Data { fields, .. } => fields,
            Make::Atom(atom) => &atom.arguments,
            Make::Tie(root) => root.operands(),
            Make::Variable(_) | Make::Shared(..) | Make::Reserve(_) => &[],
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Make::Data { fields, .. } => fields,
            Make::Atom(atom) => &mut atom.arguments,
            Make::Tie(root) => root.operands_mut(),
            Make::Variable(_) | Make::Shared(..) | Make::Reserve(_) => &mut [],
        }
    }
}

impl Root {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Root::Atom(atom) => &atom.arguments,
            Root::Value(operand) => std::slice::from_ref(operand),
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Root::Atom(atom) => &mut atom.arguments,
            Root::Value(operand) => std::slice::from_mut(operand),
        }
    }
}

impl Body {
    /// Every atom that it makes.
    pub fn atoms(&self) -> impl Iterator<Item = &NewAtom> {
        let inner = self.items.iter().filter_map(|item| match &item.make {
            Make::Atom(atom) | Make::Tie(Root::Atom(atom)) => Some(atom),
            _ => None,
        });
        inner.chain(if let Root::Atom(atom) = &self.root { Some(atom) } else { None })
    }

    /// Every operand, the root's last.
    pub fn operands(&self) -> impl Iterator<Item = Operand> + '_ {
        self.items.iter().flat_map(|item| item.make.operands()).chain(self.root.operands()).copied()
    }
}
