//! The CPU time of the LMNtal engine, beside that of SLIM if `lmntal` and `slim` are on the PATH.
//! SLIM's time leaves out compiling; ours is that of the whole process.

mod support;

use std::path::Path;
use std::process::Command;

use support::{CCFL, Measured, answered, eval, measure};

const DEFINITIONS: &str = "def fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
def depth n = case n of 0 -> 0 ; _ -> 1 + depth (n - 1)";

fn output(command: &mut Command) -> Option<String> {
    String::from_utf8(command.output().ok().filter(|done| done.status.success())?.stdout).ok()
}

fn write(folder: &Path, name: &str, text: &str) -> String {
    let path = folder.join(name);
    std::fs::write(&path, text).expect("a temporary file can be written");
    path.to_string_lossy().into_owned()
}

fn export(folder: &Path, query: &str, strategy: &str) -> String {
    let definitions = write(folder, "definitions.ccfl", DEFINITIONS);
    let arguments = ["compile", &definitions, "-e", query, "--strategy", strategy, "--dialect", "slim"];
    output(Command::new(CCFL).args(arguments)).expect("the query is exported")
}

fn bubble_sort(length: u32) -> String {
    format!("L = [X,Y|T] :- X > Y | L = [Y,X|T]. result({:?}).", (1..=length).rev().collect::<Vec<_>>())
}

/// Every `size`th of `size` people in a ring drops out.
fn counting_out(size: u32) -> String {
    format!(
        "Ring = seat(1, Ring).
         L = seat(N, T) :- N < {size}, M = N + 1 | L = [N | seat(M, T)].
         L = seat({size}, T) :- L = [{size}, count({size}) | T].
         L = [count(1), Out, Next | T] :- int(Out) | L = [count({size}), Next | T].
         L = [count(N), Spared, Next | T] :- N > 1, M = N - 1 | L = [Spared, count(M), Next | T].
         L = [count(N), Last | L] :- int(N), int(Last) | result(Last)."
    )
}

/// Processes that take turns with one lock.
fn one_lock(processes: u32) -> String {
    let processes: String = (1..=processes).map(|number| format!("process({number},idle), ")).collect();
    format!("{processes} lock. idle(P) :- asking(P). asking(P), lock :- inside(P). inside(P) :- idle(P), lock.")
}

fn explore(folder: &Path, name: &str, program: &str) {
    let file = write(folder, "program.lmn", program);
    let run = measure(&[CCFL, "explore", &file, "--format", "json"]).expect("the search ends");
    let report: serde_json::Value = serde_json::from_str(&run.output).expect("explore prints JSON");
    print!("\n{name}: {} states in {:.2} s and {:.0} MB", report["states"], run.seconds, run.megabytes);
    match compiled(folder, program).and_then(|code| measure(&["slim", "--nd", &code])) {
        Some(peer) => println!("; SLIM takes {:.2} s and {:.0} MB", peer.seconds, peer.megabytes),
        None => println!(),
    }
}

/// The file of SLIM's code for a program.
fn compiled(folder: &Path, program: &str) -> Option<String> {
    let file = write(folder, "program.lmn", program);
    Some(write(folder, "program.il", &output(Command::new("lmntal").args(["--slimcode", "-O3", "--hl-opt", &file]))?))
}

/// The run with its final state as its output, and its steps.
fn engine(folder: &Path, program: &str) -> (Measured, u64) {
    let file = write(folder, "program.lmn", program);
    answered(measure(&[CCFL, "eval", &file, "--hide-rules", "--format", "json"]))
}

fn slim(folder: &Path, program: &str, answer: &str) -> Option<f64> {
    let run = measure(&["slim", "--use-builtin-rule", "--hl", "--hide-ruleset", &compiled(folder, program)?])?;
    assert_eq!(run.output.trim_end_matches('.'), answer, "SLIM disagrees");
    Some(run.seconds)
}

fn main() {
    support::serve_measurement();
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let folder = scratch.path();
    println!("{:34}{:>10}{:>10}{:>10}{:>14}", "", "steps", "ccfl s", "SLIM s", "times faster");
    let workloads = [
        ("fib 20, by value", export(folder, "fib 20", "value")),
        ("a recursion 1,000 deep, by value", export(folder, "depth 1000", "value")),
        ("fib 15, by need", export(folder, "fib 15", "need")),
        ("counting out 3,000 in a ring", counting_out(3_000)),
        ("bubble sort of 1,000, reversed", bubble_sort(1_000)),
    ];
    for (name, program) in workloads {
        let (run, steps) = engine(folder, &program);
        let peer = slim(folder, &program, &run.output);
        let peer =
            peer.map_or(format!("{:>10}", "-"), |seconds| format!("{seconds:10.2}{:14.0}", seconds / run.seconds));
        println!("{name:34}{steps:10}{:10.3}{peer}", run.seconds);
    }
    explore(folder, "13 processes with one lock", &one_lock(13));
    println!(
        "\n{:24}{:>10}{:>10}{:>10}{:>14}{:>6}{:>12}",
        "recursion", "depth", "steps", "ccfl s", "µs a level", "MB", "machine s"
    );
    for strategy in ["value", "outermost", "need", "none"] {
        // Outermost takes time in the square of the depth: see docs/performance.md.
        let sizes = if strategy == "outermost" { 1 } else { 3 };
        for depth in [3_000, 30_000, 300_000].into_iter().take(sizes) {
            let (run, steps) = engine(folder, &export(folder, &format!("depth {depth}"), strategy));
            let (machine, _) = answered(measure(&eval("scaling.ccfl", &format!("depth {depth}"), strategy)));
            assert_eq!(run.output, format!("result({})", machine.output));
            let each = run.seconds * 1e6 / f64::from(depth);
            println!(
                "{strategy:24}{depth:10}{steps:10}{:10.3}{each:14.1}{:6.0}{:12.3}",
                run.seconds, run.megabytes, machine.seconds
            );
        }
    }
}
