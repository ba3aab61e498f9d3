//! The trace formats, on the same runs as the screens.

use std::io;

use insta::assert_snapshot;

use super::*;
use crate::commands::{Trace, TracedRun, write_trace};
use crate::engine::Strategy::{Outermost, Value};
use crate::engine::{End, Limit};
use crate::run::history::History;
use crate::view::Format;

fn attempt(run: &Run, format: Format, steps: &str, interrupted: bool) -> (io::Result<Option<End>>, String) {
    let trace = Trace {
        notation: run.settings.notation,
        title: &run.text,
        format,
        steps: steps.parse().unwrap(),
        max_steps: run.settings.max_steps,
        ascii: run.ascii,
    };
    let mut out = Vec::new();
    let mut history = History::new(run.engine(&run.settings), u64::MAX);
    let end =
        write_trace(&mut [TracedRun { run: &mut history, strategy: None }], &trace, &mut out, &mut |_| !interrupted)
            .map(|written| written.end);
    (end, String::from_utf8(out).unwrap())
}

pub fn trace(run: &Run, format: Format, steps: &str) -> String {
    let (end, written) = attempt(run, format, steps, false);
    end.unwrap();
    written
}

#[test]
fn text() {
    assert_snapshot!(trace(&run(Value, FIGURE_1), Format::Text, "0..2,12"));
}

#[test]
fn terms() {
    assert_snapshot!(trace(&run(Value, FIGURE_1), Format::Terms, ".."));
}

#[test]
fn tikz() {
    assert_snapshot!(trace(&run(Outermost, FIGURE_1), Format::Tikz, "1,3,4"));
}

#[test]
fn dot() {
    assert_snapshot!(trace(&run(Value, FIGURE_1), Format::Dot, "2"));
}

#[test]
fn json_lists_the_cells_from_left_to_right() {
    let state: serde_json::Value = trace(&run(Value, FIGURE_1), Format::Json, "2").parse().unwrap();
    let cell = |state, atom| serde_json::json!({"state": state, "atoms": [atom]});
    let cells = [cell("active", "addOne(7,X)"), cell("protected", "add(X,Y,Z)"), cell("active", "addOne(8,Y)")];
    let term = "add (addOne 7) (addOne 8)";
    assert_eq!(state, serde_json::json!({"step": 2, "rule": "A", "kind": "control", "term": term, "cells": cells}));
}

#[test]
fn user_text_stays_text() {
    let run = run(Value, r#"length "_&<%\\\"$é語""#);
    assert!(trace(&run, Format::Svg, "0").contains(r#""_&amp;&lt;%\\\"$é語""#));
    assert!(trace(&run, Format::Dot, "0").contains(r#"\"_&amp;<%\\\\\\\"$é語\""#));
    let tikz = trace(&run, Format::Tikz, "0");
    assert!(
        tikz.contains(r"\texttt{\char95}\&\textless{}\%\texttt{\char92}") && tikz.contains(r"\$é\ccflchar{語}{8A9E}")
    );
}

#[test]
fn a_trace_says_how_it_ended() {
    let limited = |max_steps| Run { settings: Settings { max_steps, ..Settings::default() }, ..run(Value, FIGURE_1) };
    let end = |max_steps, steps, interrupted| attempt(&limited(max_steps), Format::Terms, steps, interrupted).0;
    assert!(matches!(end(12, "..", false), Ok(Some(End::Value))));
    assert!(matches!(end(11, "..", false), Ok(Some(End::Limit(Limit::Steps(11))))));
    assert!(matches!(end(12, "..3", false), Ok(None)));
    assert!(matches!(end(12, "..", true), Ok(Some(End::Interrupted))));
    assert!(end(99, "13..", false).is_err_and(|error| error.to_string().contains("ends at step 12")));
}

#[test]
fn an_interrupted_figure_is_still_a_whole_file() {
    for (format, ending) in [(Format::Svg, "</svg>\n"), (Format::Tikz, "\\ccflend\n"), (Format::Dot, ";\n}\n")] {
        assert!(attempt(&run(Value, FIGURE_1), format, "..", true).1.ends_with(ending));
    }
}

#[test]
fn a_large_state_takes_few_lines_of_text() {
    let state = trace(&run(Value, "fac 3000"), Format::Text, "8000");
    assert!(state.lines().count() < 30 && state.lines().all(|line| text::width(line) <= 80), "{state}");
}
