//! The CPU time of the LMNtal engine, beside that of SLIM if `lmntal` and `slim` are on the PATH.
//! SLIM's time leaves out compiling; ours is that of the whole process.

mod support;

use std::path::Path;
use std::process::Command;

use support::{CCFL, Measured, eval, measure};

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

/// The run with its final state as its output, and its steps.
fn engine(folder: &Path, program: &str) -> (Measured, u64) {
    let file = write(folder, "program.lmn", program);
    let run = measure(&[CCFL, "eval", &file, "--hide-rules", "--format", "json"]).expect("the program ends");
    let report: serde_json::Value = serde_json::from_str(&run.output).expect("eval prints JSON");
    let output = report["answer"].as_str().expect("an answer").to_string();
    (Measured { output, ..run }, report["steps"].as_u64().expect("a count of steps"))
}

fn slim(folder: &Path, program: &str, answer: &str) -> Option<f64> {
    let code = output(Command::new("lmntal").args(["--slimcode", "-O3", &write(folder, "program.lmn", program)]))?;
    let run = measure(&["slim", "--use-builtin-rule", "--hide-ruleset", &write(folder, "program.il", &code)])?;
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
        ("bubble sort of 1,000, reversed", bubble_sort(1_000)),
    ];
    for (name, program) in workloads {
        let (run, steps) = engine(folder, &program);
        let peer = slim(folder, &program, &run.output);
        let peer =
            peer.map_or(format!("{:>10}", "-"), |seconds| format!("{seconds:10.2}{:14.0}", seconds / run.seconds));
        println!("{name:34}{steps:10}{:10.3}{peer}", run.seconds);
    }
    println!(
        "\n{:24}{:>10}{:>10}{:>10}{:>14}{:>6}{:>12}",
        "recursion", "depth", "steps", "ccfl s", "µs a level", "MB", "machine s"
    );
    for strategy in ["value", "outermost"] {
        for depth in [3_000, 30_000, 300_000] {
            let (run, steps) = engine(folder, &export(folder, &format!("depth {depth}"), strategy));
            let (machine, _) = eval("scaling.ccfl", &format!("depth {depth}"), strategy);
            assert_eq!(run.output, format!("result({})", machine.output));
            let each = run.seconds * 1e6 / f64::from(depth);
            println!(
                "{strategy:24}{depth:10}{steps:10}{:10.3}{each:14.1}{:6.0}{:12.3}",
                run.seconds, run.megabytes, machine.seconds
            );
        }
    }
}
