use super::{program, settings};
use crate::engine::{Cell, CellState, Engine, Kind, Settings, Window};

fn outline(cell: &Cell) -> String {
    let parts =
        cell.atoms.iter().map(|atom| atom.text.clone()).chain(cell.cells.iter().map(outline)).chain(cell.rules.clone());
    let inside = parts.collect::<Vec<_>>().join("; ");
    match &cell.state {
        CellState::Membrane { name } => format!("{name}{{{inside}}}"),
        CellState::Folded { .. } => format!("<{inside}>"),
        _ => inside,
    }
}

#[test]
fn a_snapshot_nests_membranes_with_their_rules() {
    let engine = program("out(X), m{ {X = f(1)}, go. go :- stop. }. out(Y) :- int(Y) | .").start(&Settings::default());
    let snapshot = engine.snapshot(&Window::whole());
    let link = &snapshot.links[0].name;
    let cells: Vec<String> = snapshot.cells.iter().map(outline).collect();
    assert_eq!(cells, [format!("out({link})"), format!("m{{go; {{{link}=f(1)}}; go :- stop.}}")]);
    assert_eq!((snapshot.links.len(), &snapshot.rules[..]), (1, &["out(Y) :- int(Y) | .".to_string()][..]));
    assert_eq!(snapshot.next.unwrap().redex, [snapshot.cells[1].atoms[0].id]);
}

#[test]
fn a_firing_is_explained() {
    let mut engine = program("r([1,3,2,4]).\nL = [X,Y|T] :- X > Y | L = [Y,X|T].").start(&settings());
    let snapshot = engine.snapshot(&Window::whole());
    assert_eq!(&snapshot.term.text[snapshot.term.redex.unwrap()], "3,2");
    let next = snapshot.next.unwrap();
    assert_eq!((&*next.rule, next.kind), ("rule 1", Kind::Program));
    assert_eq!(next.source.unwrap().text(), "L = [X,Y|T] :- X > Y | L = [Y,X|T]");
    assert_eq!(next.bindings, [("X", "3"), ("Y", "2"), ("T", "[4]")].map(|(name, value)| (name.into(), value.into())));
    assert_eq!(next.sentence, "[3,2,4] matches the head, and the guard holds");
    engine = program("r(1 + 4), a.\n% flip: a turns into b.\nflip@@ a :- b.").start(&settings());
    assert_eq!(
        engine.enabled(9, Default::default()).iter().map(|firing| &firing.sentence).collect::<Vec<_>>(),
        ["a turns into b", "1+4 is 5"]
    );
}

#[test]
fn a_window_keeps_the_redex_and_folds_the_rest() {
    let cells: String = (0..1_000).map(|at| format!("{{n({at})}}, ")).collect();
    let engine = program(&format!("{cells} z. {{n(700)}} :- found.")).start(&settings());
    let snapshot = engine.snapshot(&Window { atoms: 3, term_width: 30, ..Window::whole() });
    assert_eq!(snapshot.cells.iter().map(outline).collect::<Vec<_>>(), ["{n(0)}", "{n(1)}", "{n(700)}", "<998 more>"]);
    assert_eq!(&snapshot.term.text[snapshot.term.redex.unwrap()], "{n(700)}");
    assert!(snapshot.term.text.chars().count() <= 32);
    assert!(engine.snapshot(&Window { atoms: 1, ..Window::whole() }).term.text.ends_with("{n(999)}, z"));
    let folded = engine.snapshot(&Window { folded: vec![snapshot.cells[0].id], ..Window::whole() });
    assert_eq!(outline(&folded.cells[0]), "<1 cell>");
}
