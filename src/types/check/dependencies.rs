//! Splits bindings into groups that depend on each other, which is the order to generalise them in.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::store::Store;
use crate::stack::grow;
use crate::syntax::ast::{Clause, Expr, Function, Item, Kind, Name, Statement};

pub struct Component {
    /// Indices of functions, in the order written.
    pub members: Vec<usize>,
    pub recursive: bool,
}

/// Each component comes after those that it uses. Uses of a function that `is_declared` do not count.
/// `module` is the name that may qualify them, if any.
pub fn components(
    functions: &[&Function],
    module: &str,
    is_declared: impl Fn(usize) -> bool,
    store: &mut Store,
) -> Vec<Component> {
    let undeclared = functions.iter().enumerate().filter(|&(index, _)| !is_declared(index));
    let mut uses = Uses {
        targets: undeclared
            .map(|(index, function)| (function.name.name.clone(), Target { index, hidden: 0 }))
            .collect(),
        found: Vec::new(),
        module,
        store,
    };
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = functions.iter().map(|_| graph.add_node(())).collect();
    for (function, &user) in functions.iter().zip(&nodes) {
        function.clauses.iter().for_each(|clause| uses.clause(clause));
        uses.found.sort_unstable();
        uses.found.dedup();
        graph.extend_with_edges(uses.found.drain(..).map(|used| (user, nodes[used])));
    }
    let component = |mut members: Vec<NodeIndex>| {
        members.sort_unstable();
        let recursive = members.len() > 1 || graph.contains_edge(members[0], members[0]);
        Component { members: members.into_iter().map(NodeIndex::index).collect(), recursive }
    };
    in_written_order(kosaraju_scc(&graph).into_iter().map(component).collect(), &graph)
}

/// Those of `names` that the functions use, other than as their own variables.
pub fn free_among(functions: &[&Function], names: &[Name]) -> Vec<Name> {
    let targets = names.iter().enumerate().map(|(index, name)| (name.clone(), Target { index, hidden: 0 })).collect();
    let mut uses = Uses { targets, found: Vec::new(), module: "", store: &mut Store::default() };
    functions.iter().flat_map(|function| &function.clauses).for_each(|clause| uses.clause(clause));
    uses.found.iter().map(|&index| names[index].clone()).collect()
}

/// Keeps the order of the source wherever the dependencies allow it.
fn in_written_order(components: Vec<Component>, graph: &DiGraph<(), ()>) -> Vec<Component> {
    // A component is due when its first member, or the first of any of its users, is.
    let mut due: Vec<usize> = (0..graph.node_count()).collect();
    let mut ordered = Vec::new();
    for component in components.into_iter().rev() {
        let time = component.members.iter().map(|&member| due[member]).min().unwrap_or(0);
        for used in component.members.iter().flat_map(|&member| graph.neighbors(NodeIndex::new(member))) {
            due[used.index()] = time.min(due[used.index()]);
        }
        ordered.push((time, component));
    }
    ordered.reverse();
    ordered.sort_by_key(|&(time, _)| time);
    ordered.into_iter().map(|(_, component)| component).collect()
}

struct Target {
    index: usize,
    /// How many inner binders hide it here.
    hidden: u32,
}

struct Uses<'a> {
    targets: FxHashMap<Name, Target>,
    found: Vec<usize>,
    module: &'a str,
    /// Each `let` walks those inside it again, so the walk counts towards the store's limit on work.
    store: &'a mut Store,
}

impl Uses<'_> {
    fn hiding(&mut self, names: Vec<Name>, walk: impl FnOnce(&mut Self)) {
        self.store.charge(10 * names.len());
        for name in &names {
            self.targets.get_mut(name).into_iter().for_each(|target| target.hidden += 1);
        }
        walk(self);
        for name in &names {
            self.targets.get_mut(name).into_iter().for_each(|target| target.hidden -= 1);
        }
    }

    fn bindings(&mut self, functions: &[Function], inside: impl FnOnce(&mut Self)) {
        self.hiding(functions.iter().map(|function| function.name.name.clone()).collect(), |uses| {
            functions.iter().flat_map(|function| &function.clauses).for_each(|clause| uses.clause(clause));
            inside(uses);
        });
    }

    /// Each statement sees what those before it bind, and `last` sees it all.
    fn statements(&mut self, statements: &[Statement], last: &Expr) {
        let Some((first, rest)) = statements.split_first() else { return self.expr(last) };
        let rest = |uses: &mut Self| grow(|| uses.statements(rest, last));
        match first {
            Statement::Let(functions, _) => self.bindings(functions, rest),
            Statement::Plain(expr) => {
                self.expr(expr);
                rest(self);
            }
            Statement::Bind(pattern, source) => {
                self.expr(source);
                self.views(pattern);
                self.hiding(pattern.binders().into_iter().map(|binder| binder.name).collect(), rest);
            }
        }
    }

    fn views(&mut self, pattern: &Expr) {
        for part in pattern.patterns() {
            if let Kind::View(function, _) = &part.kind {
                self.expr(function);
            }
        }
    }

    fn clause(&mut self, clause: &Clause) {
        clause.patterns.iter().for_each(|pattern| self.views(pattern));
        let binders = clause.patterns.iter().flat_map(|pattern| pattern.binders());
        self.hiding(binders.map(|binder| binder.name).collect(), |uses| uses.expr(&clause.body));
    }

    fn expr(&mut self, expr: &Expr) {
        self.store.charge(2);
        grow(|| match &expr.kind {
            Kind::Int(_) | Kind::Char(_) | Kind::Text(_) | Kind::Constructor(_) | Kind::Wildcard => {}
            Kind::Variable(name) => {
                // No binder hides `Main.f`.
                let own = name
                    .strip_prefix(self.module)
                    .and_then(|rest| rest.strip_prefix('.'))
                    .filter(|_| !self.module.is_empty());
                let target = self.targets.get(own.unwrap_or(name)).filter(|target| target.hidden == 0 || own.is_some());
                self.found.extend(target.map(|target| target.index));
            }
            Kind::As(_, inner) | Kind::Negate(inner) | Kind::Annotated(inner, _) | Kind::Typed(inner, _) => {
                self.expr(inner)
            }
            Kind::Apply { function, arguments, .. } => {
                arguments.iter().chain([function]).for_each(|part| self.expr(part))
            }
            Kind::RightSection { operator, operand } => {
                [operator, operand].into_iter().for_each(|part| self.expr(part))
            }
            Kind::List(parts) | Kind::Tuple(parts) => parts.iter().for_each(|part| self.expr(part)),
            Kind::Range { first, second, last } => {
                second.iter().chain(last).chain([first]).for_each(|part| self.expr(part))
            }
            Kind::If(condition, yes, no) => [condition, yes, no].into_iter().for_each(|part| self.expr(part)),
            Kind::Lambda(clause) => self.clause(clause),
            Kind::Case(subject, alternatives) => {
                self.expr(subject);
                alternatives.iter().for_each(|clause| self.clause(clause));
            }
            Kind::Let(functions, body) => self.bindings(functions, |uses| uses.expr(body)),
            Kind::Guards(guards, functions) => self.bindings(functions, |uses| {
                guards.iter().for_each(|guarded| uses.statements(&guarded.guard, &guarded.body))
            }),
            Kind::Do(statements, last) | Kind::Comprehension(last, statements) => self.statements(statements, last),
            Kind::Chain(items) => items.iter().filter_map(Item::expr).for_each(|part| self.expr(part)),
            Kind::ChainSection { operator, operand, .. } => {
                operand.iter().filter_map(Item::expr).chain([operator]).for_each(|part| self.expr(part))
            }
            Kind::Record(subject, fields) => {
                self.found.extend(fields.iter().filter_map(|(label, _)| Some(self.targets.get(&label.name)?.index)));
                fields.iter().map(|(_, value)| value).chain([subject]).for_each(|part| self.expr(part))
            }
            Kind::Fraction(_) | Kind::Primitive(_) | Kind::Bang(_) | Kind::Lazy(_) | Kind::View(..) => {}
            Kind::With(variables, body) => {
                self.hiding(variables.iter().map(|(variable, _)| variable.name.clone()).collect(), |uses| {
                    uses.expr(body)
                });
            }
            // A guard binds only names that are not in scope, so it hides nothing.
            Kind::Guarded(alternatives) => {
                alternatives
                    .iter()
                    .flat_map(|clause| [&clause.patterns[0], &clause.body])
                    .for_each(|part| self.expr(part));
            }
        })
    }
}
