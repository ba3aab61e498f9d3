//! Timing whole processes.

use std::process::{Command, Stdio};
use std::time::Instant;

pub const CCFL: &str = env!("CARGO_BIN_EXE_ccfl");
const MEASURE: &str = "--measure";

pub struct Measured {
    /// User and system time, or the time on the clock where the system does not tell those.
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

/// Call this first. The system reports the peak of memory for all children together, so each command
/// runs under a fresh copy of the benchmark.
pub fn serve_measurement() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [flag, program, arguments @ ..] = &arguments[..] else { return };
    if flag != MEASURE {
        return;
    }
    let start = Instant::now();
    let status = Command::new(program).args(arguments).stdin(Stdio::null()).stderr(Stdio::null()).status();
    let (seconds, megabytes) = usage().unwrap_or((start.elapsed().as_secs_f64(), f64::NAN));
    eprint!("{seconds} {megabytes}");
    std::process::exit(i32::from(!status.is_ok_and(|status| status.success())));
}

#[cfg(unix)]
fn usage() -> Option<(f64, f64)> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
    let per_megabyte = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
    Some((
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6,
        usage.max_rss() as f64 / per_megabyte,
    ))
}

#[cfg(not(unix))]
fn usage() -> Option<(f64, f64)> {
    None
}

fn run_once(command: &[String]) -> Option<Measured> {
    let done = Command::new(std::env::current_exe().ok()?).arg(MEASURE).args(command).output().ok()?;
    let report = String::from_utf8(done.stderr).ok().filter(|_| done.status.success())?;
    let (seconds, megabytes) = report.split_once(' ')?;
    let output = String::from_utf8(done.stdout).ok()?.trim().to_string();
    Some(Measured { seconds: seconds.parse().ok()?, megabytes: megabytes.parse().ok()?, output })
}

/// The best of three runs. `None` if the program is not installed, or fails.
pub fn measure(words: &[impl AsRef<str>]) -> Option<Measured> {
    in_turns(&[command(words)], 3).remove(0)
}

/// The best run of each command. They take turns, so that a busy spell of the machine does not fall on one of them.
pub fn in_turns(commands: &[Vec<String>], rounds: usize) -> Vec<Option<Measured>> {
    let mut best: Vec<_> = commands.iter().map(|command| run_once(command)).collect();
    for _ in 1..rounds {
        for (best, command) in best.iter_mut().zip(commands) {
            let pair = best.take().and_then(|best| Some((best, run_once(command)?)));
            *best = pair.map(|(best, run)| if run.seconds < best.seconds { run } else { best });
        }
    }
    best
}

pub fn command(words: &[impl AsRef<str>]) -> Vec<String> {
    words.iter().map(|word| word.as_ref().to_string()).collect()
}

/// `ccfl eval` on a file of `benches/programs`.
pub fn eval(file: &str, query: &str, strategy: &str) -> Vec<String> {
    let path = format!("{}/benches/programs/{file}", env!("CARGO_MANIFEST_DIR"));
    command(&[CCFL, "eval", &path, "-e", query, "--strategy", strategy, "--max-steps", "0", "--format", "json"])
}

/// A run of `eval` with the answer as its output, and the steps.
pub fn answered(run: Option<Measured>) -> (Measured, u64) {
    let run = run.expect("the query has a value");
    let report: serde_json::Value = serde_json::from_str(&run.output).expect("eval prints JSON");
    let output = report["answer"].as_str().expect("an answer").to_string();
    (Measured { output, ..run }, report["steps"].as_u64().expect("a count of steps"))
}
