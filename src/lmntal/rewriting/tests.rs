//! Properties of random programs, checked after every step.

use super::agenda::{holds, is_instant};
use super::search::Query;
use super::*;
use crate::engine::Window;
use crate::lmntal::graph::{NONE, Port, ROOT};
use crate::lmntal::label::Class;
use crate::lmntal::rules::plan::Start;
use crate::lmntal::tests::generate::Dice;
use crate::lmntal::tests::{cases, load, program, settings};

fn check_graph(engine: &Rewriter) {
    let graph = &engine.graph;
    let membranes = graph.with_descendants(vec![ROOT]);
    assert_eq!(membranes.len(), graph.count_membranes() + 1, "every membrane hangs on the root");
    let mut filed = 0;
    for &membrane in &membranes {
        assert_eq!(graph.children(membrane).count(), graph.membrane(membrane).children as usize);
        assert_eq!(graph.atoms_in(membrane).count(), graph.membrane(membrane).atoms as usize);
        assert!(graph.children(membrane).all(|child| graph.membrane(child).parent == membrane));
        assert!(graph.atoms_in(membrane).all(|atom| graph.atom(atom).is_live && graph.atom(atom).membrane == membrane));
        filed += graph.atoms_in(membrane).count();
    }
    let is_free = |atom| engine.rules.symbols[graph.atom(atom).functor].class == Class::FreeLink;
    assert_eq!(graph.live_atoms().filter(|&atom| !is_free(atom)).count(), filed, "no atom is lost");
    let ends = graph
        .hyperlinks()
        .iter()
        .zip(0..)
        .flat_map(|(hyperlink, place)| hyperlink.ends.iter().map(move |&end| (end, place)));
    assert!(ends.clone().all(|(end, place)| graph.atom(end).is_live && graph.hyperlink_of(end) == Some(place)));
    assert_eq!(ends.count(), graph.live_atoms().filter_map(|atom| graph.hyperlink_of(atom)).count());
    for atom in graph.live_atoms() {
        for (index, &peer) in (0..).zip(graph.peers(atom)) {
            assert!(graph.atom(peer.atom).is_live && graph.peer(peer) == Port { atom, index }, "a link has two ends");
        }
    }
}

/// Counts the matches of every rule in every membrane, with no help from the agenda.
fn count_by_brute_force(engine: &Rewriter) -> usize {
    let mut queries = Vec::new();
    for &home in engine.graph.with_descendants(vec![ROOT]).iter().rev() {
        let held = (0..).zip(&engine.rules.all).filter(|(_, rule)| holds(&engine.graph, home, rule));
        queries.extend(held.map(|(rule, _)| Query { rule, home, start: Start::Anywhere, given: NONE }));
    }
    let mut count = 0;
    engine.survey(queries, |found| {
        let rule = engine.rules.rule(found.rule);
        assert!(!is_instant(&engine.graph, found.membranes[0], rule), "`{}` should have fired", rule.text());
        count += 1;
        false
    });
    count
}

/// Runs a few steps, some out of turn, and returns how many there were.
fn exercise(text: &str, dice: &mut Dice) -> u64 {
    let Ok(loaded) = load(text).inspect_err(|errors| drop(errors[0].render())) else {
        return 0;
    };
    let mut engine = Rewriter::new(loaded.rules, loaded.input, &Settings { max_size: 150, ..settings() });
    for _ in 0..20 {
        check_graph(&engine);
        if !matches!(engine.end, None | Some(End::Value)) {
            break;
        }
        assert_eq!(engine.count_enabled(), count_by_brute_force(&engine), "at step {} of\n{text}", engine.steps);
        let term = engine.snapshot(&Window { atoms: 5, atom_width: 12, term_width: 30, ..Window::whole() }).term;
        assert!(term.redex.is_none_or(|redex| term.text.get(redex).is_some()));
        if engine.end.is_some() {
            break;
        }
        match dice.below(8) {
            0 | 1 => engine.choose(dice.below(engine.count_enabled())),
            2 => engine.begin_round(),
            _ => {}
        }
        engine.advance(1);
    }
    engine.steps
}

#[test]
fn the_agenda_misses_no_firing_and_the_graph_stays_whole() {
    let mut dice = Dice::new(1);
    let steps: u64 = (0..cases(150)).map(|_| exercise(&dice.program(), &mut dice)).sum();
    assert!(steps > 3 * cases(150), "only {steps} steps");
}

#[test]
fn no_state_is_left_in_which_a_zerostep_rule_applies() {
    let mut dice = Dice::new(2);
    let steps: u64 = (0..cases(300)).map(|_| exercise(&dice.program_with_zerostep(), &mut dice)).sum();
    assert!(steps > cases(300), "only {steps} steps");
}

/// All the candidates that searches try in a run.
fn tries(text: &str) -> u64 {
    let (mut engine, mut tries) = (Rewriter::new(program(text).rules, Default::default(), &settings()), 0);
    while engine.end.is_none() {
        tries += engine.notes.tries;
        engine.step();
    }
    tries
}

#[test]
fn searches_do_not_pass_the_same_things_again_and_again() {
    let crowded =
        |size: usize| format!("go, a(X) :- X > 0 | go. {}{} go", "a(0), ".repeat(size), "a(1), ".repeat(size));
    let cells = |size: usize| {
        format!(
            "{{down(N,R), $p}} :- N > 0, M = N - 1 | {{{{next(X,R), -L, $p}}}}, {{down(M,X), +L}}.
             {{down(0,R), $p}} :- {{done(R), $p}}.
             {{done(X), +L}}, {{{{next(X,R), -L, $p}}}} :- {{done(R), $p}}.
             {{down({size},R)}}"
        )
    };
    let chain = |size: usize| {
        let edges: String =
            (0..size).map(|at| format!("edge(!N{},!N{}), ", at * 7 % size, at * 7 % size + 1)).collect();
        format!("at(!X), edge(!X,!Y) :- at(!Y). {edges} at(!N0)")
    };
    let workloads: [&dyn Fn(usize) -> String; 3] = [&crowded, &cells, &chain];
    for workload in workloads {
        let (small, large) = (tries(&workload(60)), tries(&workload(240)));
        assert!(large < 5 * small, "{small} tries, then {large} for four times the size");
    }
}

#[test]
fn a_printed_state_reads_back_with_the_same_key() {
    let mut dice = Dice::new(2);
    let mut keys = std::collections::HashSet::new();
    for _ in 0..cases(150) {
        // Keys compare within one program, so the two states are two firings of one.
        let state = dice.state(Vec::new());
        let printed = program(&state).start(&settings()).answer();
        let both = program(&format!("go :- {state}. go :- {printed}. go")).start(&settings());
        let [written, read_back] = [0, 1].map(|index| {
            let mut next = both.duplicate();
            next.choose(index);
            next.advance(1);
            next.key()
        });
        assert_eq!(written, read_back, "{state} was printed as {printed}");
        keys.insert(written);
    }
    assert!(keys.len() as u64 > cases(150) / 2);
}

#[test]
fn no_text_makes_the_parser_or_the_engine_panic() {
    const PIECES: [&str; 36] = [
        "(", ")", "{", "}", "[", "]", ",", ".", ". ", "|", ":-", "\\", "=", "+", "-", "/", "*", "$p", "@r", "@@", "X",
        "X0", "a", "0", "1.5", "'", "\"", "%", "é", " mod ", "uniq", "<", "!", "\\+", "list.", ":",
    ];
    let mut dice = Dice::new(3);
    let mut steps = 0;
    for round in 0..3 * cases(150) {
        let mut text = if round % 3 == 0 { String::new() } else { dice.program() };
        for _ in 0..if text.is_empty() { dice.below(9) } else { 1 + dice.below(2) } {
            let at = text.floor_char_boundary(dice.below(text.len() + 1));
            let end = text.floor_char_boundary(at + dice.below(3));
            text.replace_range(at..end, if dice.below(4) == 0 { "" } else { dice.pick(&PIECES) });
        }
        steps += exercise(&text, &mut dice);
    }
    assert!(steps > 100, "some texts must get as far as the engine");
}
