//! Call-by-name: pending work is a tagged term, and gets a cell when a pattern demands it.

use super::Encoding;
use super::clause::{Action, Body, Clause, Expression, Role, shared_names};
use super::text::{self, Links};

pub const ENCODING: Encoding = Encoding {
    title: "Outermost first",
    control: include_str!("outermost.lmn"),
    helpers: &[
        (
            "op_(",
            "% ruleD: an operator needs its left operand, which is computed in the operator's own cell.
ruleD@@ V0 = now_(op_(Op,later_(A),B)) :- V0 = now_(op_(Op,now_(A),B)).
% ruleD: an operator needs its right operand, which is computed in the operator's own cell.
ruleD@@ V0 = now_(op_(Op,A,later_(B))) :- int(A) | V0 = now_(op_(Op,A,now_(B))).",
        ),
        (
            "show_(",
            "% show: the answer needs this part.
show@@ V0 = show_(later_(X)) :- V0 = show_(now_(X)).
% show: this part of the answer is complete.
show@@ V0 = show_(X) :- unary(X) | V0 = X.",
        ),
        (
            "copy_(",
            "% copy: each use of a let gets its own copy of the work.
copy@@ copy_(X,A,B) :- ground(X) | A = X, B = X.",
        ),
    ],
    rule,
    start,
};

/// A term with `tag` around its root if that is work, and all work inside it protected.
fn tagged(term: &Expression, tag: &str) -> Expression {
    let mut inner = term.map(|part| tagged(part, "later_"));
    if term.role == Role::Operator {
        inner.parts.insert(0, Expression::data(&term.name, []));
        inner.name = "op_".into();
    }
    if term.is_work() { Expression::data(tag, [inner]) } else { inner }
}

fn atoms(body: &Body, links: &mut Links) -> Vec<String> {
    let mut atoms = links.equation("V0", &tagged(&body.root, "now_"));
    for (index, term) in body.shared.iter().enumerate() {
        let [first, second] = shared_names(index);
        atoms.extend(links.atom(&Expression::data("copy_", [tagged(term, "later_")]), &[&first, &second]));
    }
    atoms
}

fn start(body: &Body) -> Vec<String> {
    let mut parts = vec!["{@rules, running_, result(show_(V0))".to_string()];
    parts.extend(atoms(body, &mut Links::default()));
    parts.last_mut().into_iter().for_each(|last| last.push('}'));
    parts
}

/// The term with `tag` around one variable.
fn marked(term: &Expression, variable: &str, tag: &str) -> Expression {
    let is_it = term.role == Role::Variable && &*term.name == variable;
    if is_it { Expression::data(tag, [term.clone()]) } else { term.map(|part| marked(part, variable, tag)) }
}

fn rule(clause: &Clause) -> Option<String> {
    let (mut links, call, mut guard) = (Links::default(), tagged(&clause.head, "now_"), clause.guard.clone());
    let (call, body) = match &clause.action {
        Action::Becomes(body) => (call, atoms(body, &mut links)),
        Action::Demands(name) => (marked(&call, name, "later_"), links.equation("V0", &marked(&call, name, "need_"))),
        Action::Fails(message) => (call, vec![format!("error_('{message}',V0)")]),
    };
    if !matches!(clause.action, Action::Demands(_)) {
        guard.extend(
            clause.untyped().into_iter().filter(|(_, uses)| *uses != 1).map(|(name, _)| format!("ground({name})")),
        );
    }
    let mut head = links.equation("V0", &call);
    head.extend((!matches!(clause.action, Action::Becomes(_))).then(|| "running_".to_string()));
    Some(text::rule(&clause.name(), &head.join(", "), &guard, &body))
}
