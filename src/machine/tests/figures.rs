//! The paper's figures and programs, state by state.

use super::{FACTORIAL, load, start, under};
use crate::compile::Code;
use crate::engine::{AppMode, CellState, Engine, Strategy, Window};
use crate::machine::listing;

/// A line a state: the rule that led to it, its cells, and its expression with the redex marked.
pub fn trace(source: &str, query: &str, strategy: Strategy, most: u64) -> String {
    let mut machine = start(&load(source), query, &under(strategy));
    let (mut lines, mut fired) = (String::new(), String::new());
    loop {
        machine.check_invariants();
        let mut snapshot = machine.snapshot(&Window::whole());
        let cells = snapshot.cells.iter().map(|cell| {
            let atoms = cell.atoms.iter().map(|atom| &*atom.text).collect::<Vec<_>>().join(" ");
            match cell.state {
                CellState::Protected => format!("{{{{{atoms}}}}}"),
                CellState::Lifted => format!("{{{atoms}}}"),
                CellState::Bare => atoms,
                _ => format!("@{{{atoms}}}"),
            }
        });
        if let Some(redex) = snapshot.term.redex.clone() {
            snapshot.term.text.insert(redex.end, '»');
            snapshot.term.text.insert(redex.start, '«');
        }
        lines += &format!("{fired:7}{}  ~  {}\n", cells.collect::<Vec<_>>().join(" "), snapshot.term.text);
        let Some(next) = snapshot.next.filter(|_| machine.steps() < most) else { return lines };
        fired = format!("{} ", next.rule);
        machine.advance(1);
    }
}

fn rules(source: &str, strategy: Strategy, app: AppMode) -> String {
    let program = load(source);
    let definitions = program.user_definitions();
    listing(&Code::new(&program, &definitions, None, strategy, app), &definitions)
}

const SUM: &str = "add (addOne (6+1)) (addOne 8)";

#[test]
fn figure_1() {
    insta::assert_snapshot!(trace(FACTORIAL, SUM, Strategy::Value, 99));
}

#[test]
fn figure_3() {
    insta::assert_snapshot!(trace(FACTORIAL, SUM, Strategy::Outermost, 99));
}

#[test]
fn figure_5() {
    let source = FACTORIAL.replace("addOne = add 1", "addOne x = 1 + x");
    insta::assert_snapshot!(trace(&source, "fac (addOne (addOne 3))", Strategy::Outermost, 16));
}

#[test]
fn programs_4_1_to_4_5() {
    let modes = [
        (Strategy::None, AppMode::Explicit),
        (Strategy::Value, AppMode::Explicit),
        (Strategy::Value, AppMode::Inline),
        (Strategy::Outermost, AppMode::Inline),
    ];
    insta::assert_snapshot!(modes.map(|(strategy, app)| rules(FACTORIAL, strategy, app)).join("\n--\n"));
}

#[test]
fn rules_of_patterns_lambdas_and_guards() {
    let source = "def size l = case l of [] -> 0 ; x:xs -> 1 + size xs
def pairs (x:y:rest) = (x, y) : pairs rest
def pairs _ = []
def keep l = case l of [] -> l ; x:_ -> if x > 0 then l else map (\\y -> x * y) l
def loop = let c = 1 : map (+ 1) c in c
def offer l x = l =:= y:ys & y > 0 -> x =:= y | True -> with z in x =:= z";
    insta::assert_snapshot!(
        [Strategy::Value, Strategy::Need].map(|strategy| rules(source, strategy, AppMode::Inline)).join("\n--\n")
    );
}

#[test]
fn shared_work_and_cycles() {
    let source = "def double x = x + x\ndef ones = 1 : ones";
    let traces = [
        ("double (2 * 3)", Strategy::Outermost),
        ("double (2 * 3)", Strategy::Need),
        ("let a = 2 * 3 in double a - a", Strategy::Value),
        ("double (2 * 3)", Strategy::None),
        ("ones !! 1", Strategy::Need),
    ];
    insta::assert_snapshot!(traces.map(|(query, strategy)| trace(source, query, strategy, 99)).join("\n"));
}

#[test]
fn constraints() {
    let query = "y =:= x + 1 & x =:= 2";
    insta::assert_snapshot!(
        [Strategy::Value, Strategy::Need, Strategy::None].map(|strategy| trace("", query, strategy, 99)).join("\n")
    );
}
