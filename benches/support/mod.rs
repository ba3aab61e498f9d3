//! Timing whole processes.

use std::process::{Command, Stdio};
use std::time::Instant;

pub const CCFL: &str = env!("CARGO_BIN_EXE_ccfl");
const MEASURE: &str = "--measure";
const RUNS: usize = 3;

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

/// The best of a few runs. `None` if the program is not installed, or fails.
pub fn measure(command: &[&str]) -> Option<Measured> {
    let once = || {
        let done = Command::new(std::env::current_exe().ok()?).arg(MEASURE).args(command).output().ok()?;
        let report = String::from_utf8(done.stderr).ok().filter(|_| done.status.success())?;
        let (seconds, megabytes) = report.split_once(' ')?;
        let output = String::from_utf8(done.stdout).ok()?.trim().to_string();
        Some(Measured { seconds: seconds.parse().ok()?, megabytes: megabytes.parse().ok()?, output })
    };
    (0..RUNS).map(|_| once()).collect::<Option<Vec<_>>>()?.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

/// `ccfl eval` on a file of `benches/programs`, with the answer as its output, and the steps.
pub fn eval(file: &str, query: &str, strategy: &str) -> (Measured, u64) {
    let path = format!("{}/benches/programs/{file}", env!("CARGO_MANIFEST_DIR"));
    let command = [CCFL, "eval", &path, "-e", query, "--strategy", strategy, "--max-steps", "0", "--format", "json"];
    let run = measure(&command).unwrap_or_else(|| panic!("`{query}` failed under {strategy}"));
    let report: serde_json::Value = serde_json::from_str(&run.output).expect("eval prints JSON");
    let output = report["answer"].as_str().expect("an answer").to_string();
    (Measured { output, ..run }, report["steps"].as_u64().expect("a count of steps"))
}
