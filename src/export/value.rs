//! Call-by-value: a cell for each call, as in the paper's Programs 4.3 and 4.4.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Cells;
use super::clause::{Action, Clause, Expression, Name, RightSide, Role, shared_names};
use super::text::{self, Links};

pub const CELLS: Cells = Cells {
    control: include_str!("rules/value.lmn"),
    helpers: &[(
        "share_(",
        "% share: a value that two cells wait for is copied.
share@@ {share_(X), use_(A,LA,IA,JA), use_(B,LB,IB,JB), inLinks_(0)} :-
  ground(X), int(IA), int(JA), int(IB), int(JB) |
  {{A = X, +LA, place_(IA,JA), inLinks_(0)}}, {{B = X, +LB, place_(IB,JB), inLinks_(0)}}.",
    )],
    holders: "{program_, @rules}",
    rule,
    start,
};

#[derive(Default)]
struct CallCell {
    atoms: Vec<String>,
    /// The tag of the link that takes its value away.
    out: Option<String>,
    waits_for: Vec<String>,
    /// Where that link is among those of its consumer, from the left and from the right.
    place: String,
    /// The head's variables that it uses.
    variables: Vec<Name>,
}

impl CallCell {
    /// It is born protected.
    fn text(&self, context: Option<&str>) -> String {
        let tags =
            self.out.iter().map(|tag| format!("+{tag}")).chain(self.waits_for.iter().map(|tag| format!("-{tag}")));
        let counts = [format!("place_({})", self.place), format!("inLinks_({})", self.waits_for.len())];
        let parts: Vec<String> =
            self.atoms.iter().cloned().chain(tags).chain(counts).chain(context.map(String::from)).collect();
        format!("{{{{{}}}}}", parts.join(", "))
    }
}

/// The root's cell comes first.
fn cells(body: &RightSide, links: &mut Links) -> Vec<CallCell> {
    let (mut cells, mut lets) = (Vec::new(), Vec::new());
    add_cell(&body.root, &["V0"], Some("L0".into()), links, &mut cells);
    for term in &body.shared {
        lets.push(cells.len());
        add_cell(&Expression::call("share_", [term.clone()]), &[], None, links, &mut cells);
    }
    let mut places = FxHashMap::from_iter([("L0".to_string(), "0,0".to_string())]);
    for CallCell { waits_for, .. } in &cells {
        let place = |(at, tag): (usize, &String)| (tag.clone(), format!("{},{}", at + 1, waits_for.len() - at));
        places.extend(waits_for.iter().enumerate().map(place));
    }
    for cell in &mut cells {
        // The uses of a let have places of their own.
        cell.place = cell.out.as_ref().map_or("1,1".into(), |tag| places[tag].clone());
    }
    for (index, at) in lets.into_iter().enumerate() {
        let used = |name: String| format!("use_({name},L{name},{})", places[&format!("L{name}")]);
        cells[at].atoms.extend(shared_names(index).map(used));
    }
    cells
}

fn add_cell(term: &Expression, results: &[&str], out: Option<String>, links: &mut Links, cells: &mut Vec<CallCell>) {
    let at = cells.len();
    cells.push(CallCell { out, ..CallCell::default() });
    let own = term.map(|part| without_work(part, at, links, cells));
    cells[at].variables.extend((term.role == Role::Variable).then(|| term.name.clone()));
    cells[at].atoms = if term.is_work() { links.atom(&own, results) } else { links.equation(results[0], &own) };
}

/// An argument, with each call in it moved to a cell that the one `at` waits for.
fn without_work(term: &Expression, at: usize, links: &mut Links, cells: &mut Vec<CallCell>) -> Expression {
    match term.role {
        Role::Call | Role::Operator => {
            let number = links.next();
            let (link, tag) = (format!("V{number}"), format!("L{number}"));
            cells[at].waits_for.push(tag.clone());
            add_cell(term, &[&link], Some(tag), links, cells);
            return Expression::variable(&link);
        }
        Role::Shared => cells[at].waits_for.push(format!("L{}", term.name)),
        Role::Variable => cells[at].variables.push(term.name.clone()),
        Role::Data => {}
        Role::Reference | Role::Choice { .. } => unreachable!("these need the store"),
    }
    term.map(|part| without_work(part, at, links, cells))
}

fn start(body: &RightSide) -> Vec<String> {
    let mut parts = vec!["{{result(V0), -L0, inLinks_(1)}}".to_string(), "{@rules".into()];
    parts.extend(cells(body, &mut Links::default()).iter().map(|cell| cell.text(None)));
    parts.last_mut().into_iter().for_each(|last| last.push('}'));
    parts
}

/// The values of the arguments lie in the cell that fires. One cell of the body inherits them as `$p`,
/// at no cost. A guard takes the others out, to be moved, copied or dropped.
fn rule(clause: &Clause) -> Option<String> {
    let mut links = Links::default();
    let call = links.atom(&clause.head, &["V0"]).join(", ");
    let mut cells = match &clause.action {
        Action::Becomes(body) => cells(body, &mut links),
        Action::Fails(_) => Vec::new(),
        Action::Demands(_) => return None,
    };
    let operators = clause.terms().flat_map(Expression::all).filter(|term| term.role == Role::Operator);
    let integers: FxHashSet<&Name> = operators.flat_map(|term| &term.parts).map(|operand| &operand.name).collect();
    let untyped = clause.untyped();
    let movable: Vec<&Name> =
        untyped.iter().filter(|(name, uses)| *uses == 1 && !integers.contains(name)).map(|each| each.0).collect();
    let heir = heir(clause, &cells, &movable);
    let inherited: Vec<&str> =
        movable.iter().filter(|name| cells[heir].variables.contains(name)).map(|name| &***name).collect();
    let test = |name: &Name| format!("{}({name})", if integers.contains(name) { "int" } else { "ground" });
    let tests = untyped.iter().filter(|(name, _)| !inherited.contains(&&***name)).map(|(name, _)| test(name));
    let guard: Vec<String> = clause.guard.iter().cloned().chain(tests).collect();
    let context = text::context(&inherited);
    let (tags, body) = match (&clause.action, &mut cells[..]) {
        (Action::Fails(message), _) => ("inLinks_(0), ", vec![format!("{{error_({message},V0), $p}}")]),
        (_, [only]) => ("", vec![format!("{{{}, {context}}}", only.atoms.join(", "))]),
        (_, cells) => {
            // `$p` holds the root's `+L0` already, so it is written only if another cell inherits `$p`.
            cells[0].out.take_if(|_| heir == 0);
            let body = cells.iter().enumerate().map(|(at, cell)| cell.text((at == heir).then_some(&context)));
            (if heir == 0 { "inLinks_(0), " } else { "+L0, inLinks_(0), " }, body.collect())
        }
    };
    Some(text::rule(&clause.name(), &format!("{{{call}, {tags}{context}}}"), &guard, &body))
}

/// The cell that inherits `$p`. It is the one likely to use the largest values: the last field of a pattern is often
/// the rest of a list.
fn heir(clause: &Clause, cells: &[CallCell], movable: &[&Name]) -> usize {
    let rests: FxHashSet<&Name> =
        clause.head.all().skip(1).filter_map(|pattern| Some(&pattern.parts.last()?.name)).collect();
    let weight = |name: &Name| if rests.contains(name) { 4 } else { 1 };
    let score =
        |cell: &CallCell| cell.variables.iter().filter(|name| movable.contains(name)).map(weight).sum::<usize>();
    (0..cells.len()).rev().max_by_key(|&at| score(&cells[at])).unwrap_or(0)
}
