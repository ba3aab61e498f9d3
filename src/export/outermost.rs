//! Call-by-name: pending work is a tagged term, and gets a cell when a pattern demands it.

use super::Cells;
use super::clause::{Action, Clause, Expression, RightSide, Role, shared_names};
use super::text::{self, Links};

pub const CELLS: Cells = Cells {
    control: include_str!("rules/outermost.lmn"),
    helpers: &[
        (
            "show_(",
            "% show: the answer needs this part.
show@@ V0 = show_(later_(X)) :- V0 = show_(now_(X)).
% show: this part of the answer is complete.
show@@ V0 = show_(X) :- unary(X) | V0 = X.",
        ),
        ("copy_(", include_str!("rules/copy.lmn")),
    ],
    holders: "{program_, @rules}, {control_, @control}",
    rule,
    start,
};

/// A term with `tag` around its root if that is work, and all work inside it protected.
fn tagged(term: &Expression, tag: &str) -> Expression {
    let inner = operation(term.map(|part| tagged(part, "later_")));
    if term.is_work() { Expression::data(tag, [inner]) } else { inner }
}

/// Writes an operator as `op_(name,A,B)`, so that two rules can demand the operands of all.
pub fn operation(mut term: Expression) -> Expression {
    if term.role == Role::Operator {
        term.parts.insert(0, Expression::data(&term.name, []));
        term.name = "op_".into();
    }
    term
}

/// The atoms that copy each shared term for its two uses.
pub fn copies(shared: impl IntoIterator<Item = Expression>, links: &mut Links) -> Vec<String> {
    let copy = |(index, term)| {
        let [first, second] = shared_names(index);
        links.atom(&Expression::data("copy_", [term]), &[&first, &second])
    };
    shared.into_iter().enumerate().flat_map(copy).collect()
}

fn atoms(body: &RightSide, links: &mut Links) -> Vec<String> {
    let root = links.equation("V0", &tagged(&body.root, "now_"));
    [root, copies(body.shared.iter().map(|term| tagged(term, "later_")), links)].concat()
}

fn start(body: &RightSide) -> Vec<String> {
    let mut parts = vec!["{@rules, @control, running_, result(show_(V0))".to_string()];
    parts.extend(atoms(body, &mut Links::default()));
    parts.last_mut().into_iter().for_each(|last| last.push('}'));
    parts
}

/// The term with `tag` around one variable.
pub fn marked(term: &Expression, variable: &str, tag: &str) -> Expression {
    let is_it = term.role == Role::Variable && &*term.name == variable;
    if is_it { Expression::data(tag, [term.clone()]) } else { term.map(|part| marked(part, variable, tag)) }
}

fn rule(clause: &Clause) -> Option<String> {
    let (mut links, call, mut guard) = (Links::default(), tagged(&clause.head, "now_"), clause.guard.clone());
    let (call, mut body) = match &clause.action {
        Action::Becomes(body) => (call, atoms(body, &mut links)),
        Action::Demands(name) => (marked(&call, name, "later_"), links.equation("V0", &marked(&call, name, "need_"))),
        Action::Fails(message) => (call, vec![format!("error_({message},V0)")]),
    };
    if !matches!(clause.action, Action::Demands(_)) {
        guard.extend(
            clause.untyped().into_iter().filter(|(_, uses)| *uses != 1).map(|(name, _)| format!("ground({name})")),
        );
    }
    let mut head = links.equation("V0", &call);
    head.push("running_".into());
    if let Action::Becomes(RightSide { root, .. }) = &clause.action {
        // The encoding's helpers end in `_`, and their firings are no program steps.
        let is_one_step = root.is_work() && !clause.head.name.ends_with('_');
        body.push(if is_one_step { "fired_" } else { "running_" }.into());
    }
    Some(text::rule(&clause.name(), &head.join(", "), &guard, &body))
}
