use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::{check, program, settings};
use crate::engine::{End, Engine, Limit, Reading, Settings, Window};
use crate::run::{explore, run};

/// A run on this input, and the prompt of each line that it has asked for.
fn start(text: &str, input: &str) -> (Box<dyn Engine>, Rc<RefCell<Vec<String>>>) {
    let (program, prompts) = (program(text), Rc::new(RefCell::new(Vec::new())));
    let (lines, asked): (Vec<Rc<str>>, _) = (input.split_inclusive('\n').map(Rc::from).collect(), prompts.clone());
    program.input.connect(Rc::new(move |prompt| {
        asked.borrow_mut().push(prompt.to_string());
        lines.get(asked.borrow().len() - 1).cloned().map_or(Reading::End, Reading::Line)
    }));
    (Box::new(program.start(&settings())), prompts)
}

fn answer(mut engine: Box<dyn Engine>) -> String {
    assert!(matches!(run(&mut *engine, 10_000, |_| true), End::Value));
    engine.answer()
}

/// Reads with each of the operations in turn, from standard input and from a string.
#[track_caller]
fn reads(input: &str, operations: &[&str], results: &str) {
    let chain = operations.iter().enumerate().map(|(at, name)| format!("io.read_{name}(P{at},P{})", at + 1));
    let chain = chain.collect::<Vec<_>>().join(",");
    for port in ["io.stdin".into(), format!("io.open_input_string({input:?})")] {
        let text = format!("P0 = {port}, r([{chain}]), io.free_port(P{})", operations.len());
        assert_eq!(answer(start(&text, input).0), format!("r([{results}])"), "{text}");
    }
}

#[test]
fn input_is_cut_into_tokens_lines_characters_and_bytes() {
    reads(" ab\tcd \n\n 12", &["token", "token", "token", "token"], r#""ab","cd","12",eof"#);
    reads("a b\r\n\nc\rd", &["line", "line", "line", "line", "line"], r#""a b","","c","d",eof"#);
    reads("1 rest\n2\r\nnext\n", &["token", "line", "token", "line"], r#""1","rest","2","next""#);
    reads("xé?é", &["char", "char", "char", "byte", "byte", "byte", "char"], r#"x,"é",'?',195,169,-1,eof"#);
}

#[test]
fn a_byte_can_be_put_back() {
    let text = "io.read_byte(io.stdin,P,B), r = io.read_line(io.unread_byte(P,B + 1),Q), io.free_port(Q)";
    assert_eq!(answer(start(text, "ab\n").0), "r(\"bb\")");
}

#[test]
fn a_string_port_collects_what_is_printed() {
    let printed = "io.print_mem(io.print_line(io.print_unary(io.open_output_string,7),\"!\"), {a(X), {b(X)}})";
    check(&format!("r = io.output_string({printed},P), io.free_port(P)"), "r(\"7!\\n{a(L1), {b(L1)}}\")");
    check("r = io.output_string(io.print(io.stdin,\"lost\"),P), io.free_port(P)", "r(error)");
    check("r = io.read_line(io.stdout,P), io.free_port(P)", "r(eof)");
}

const GREETING: &str = "ask(io.print(io.stdout,\"Hi.\\nName? \")).
    ask(P) :- class(P,\"port\") | io.free_port(P), name = io.read_line(io.stdin,Q), io.free_port(Q)";

#[test]
fn a_line_is_asked_for_once_and_after_its_prompt_is_shown() {
    let (mut engine, prompts) = start(GREETING, "Ann\nBob\n");
    let earlier = engine.duplicate();
    assert!(matches!(run(&mut *engine.scout(), 100, |_| true), End::Interrupted));
    engine.advance(100);
    assert_eq!((engine.output(), prompts.borrow().len()), ("Hi.\nName? ", 0));
    while engine.lines_read(9).is_empty() {
        engine.advance(1);
    }
    assert_eq!(engine.lines_read(9), [(10, "Ann\n".into())]);
    assert_eq!(engine.snapshot(&Window::whole()).news, ["the program reads \"Ann\""]);
    assert_eq!([answer(engine), answer(earlier)], ["name(\"Ann\")"; 2]);
    assert_eq!(*prompts.borrow(), ["Name? "]);
}

#[test]
fn states_differ_in_the_input_that_is_left() {
    let skip = "next(io.read_token(io.stdin,P),P). next(T,P) :- string(T) | next(io.read_token(P,Q),Q)";
    let space = explore(&*start(skip, "a a\na\n").0, 100, false, &mut |_| true);
    assert_eq!((space.finals.len(), space.cycles()), (1, 0));
}

#[test]
fn endless_blank_input_meets_the_limit() {
    let program = program("r = io.read_token(io.stdin,rest)");
    program.input.connect(Rc::new(|_| Reading::Line("\n".into())));
    let mut engine = program.start(&Settings { max_size: 1_000, ..settings() });
    assert!(matches!(run(&mut engine, 100, |_| true), End::Limit(Limit::Size(_))));
}

#[test]
fn copies_of_a_run_get_the_same_times() {
    let (program, ticks) = (program("'$callback'(gettime,a). a(T) :- float(T) | b(T,time.gettime)"), Cell::new(0));
    let clock = move || Duration::from_millis(ticks.replace(ticks.get() + 1) * 250 + 500);
    program.input.clock.replace(Some(Rc::new(clock)));
    let engine = program.start(&settings());
    assert_eq!([answer(engine.duplicate()), answer(Box::new(engine))], ["b(0.5,0.75)"; 2]);
    assert!(program.input.is_used() && !program.afresh().input.is_used());
}
