//! Times the stepper as a user meets it: from a key sent to the real binary in a pseudo-terminal, to
//! the screen that answers it. Where the system tells it, that is CPU time, which other load does not distort.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/pty.rs"]
mod pty;

use std::time::{Duration, Instant};

use portable_pty::CommandBuilder;
use pty::{END, LEFT, RIGHT, Terminal};

const PROGRAM: &str = "\
def fib n = case n of 0 -> 0 ; 1 -> 1 ; m -> fib (m-1) + fib (m-2)
def depth n = case n of 0 -> 0 ; m -> 1 + depth (m-1)
";

struct Stepper(Terminal);

impl Stepper {
    fn open(file: &std::path::Path, query: &str, notation: &str) -> Self {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_ccfl"));
        command.args(["step", file.to_str().unwrap(), "-e", query, "--notation", notation]);
        command.env("TERM", "xterm-256color");
        let mut stepper = Stepper(Terminal::spawn(command, 120, 40));
        stepper.press("", |screen| screen.contains("q quit"));
        stepper
    }

    /// The time until a whole screen has been drawn that `is_answer` accepts.
    fn press(&mut self, keys: &str, is_answer: impl Fn(&str) -> bool) -> Duration {
        // Each frame ends by hiding the cursor.
        const HIDE_CURSOR: &[u8] = b"\x1b[?25l";
        let (start, before) = (Instant::now(), self.cpu_time());
        self.0.press(keys).wait(keys, |terminal| terminal.bytes.ends_with(HIDE_CURSOR) && is_answer(&terminal.text()));
        let elapsed = start.elapsed();
        // Idle work may have begun since the screen was drawn. The clock bounds how much of it is counted.
        self.cpu_time().zip(before).map_or(elapsed, |(after, before)| elapsed.min(after - before))
    }

    /// Linux brings this figure up to date when the process goes to sleep.
    fn cpu_time(&self) -> Option<Duration> {
        let read = |file: &str| std::fs::read_to_string(format!("/proc/{}/{file}", self.0.process.id())).ok();
        while read("stat")?.contains(") R ") {
            std::thread::sleep(Duration::from_micros(200));
        }
        Some(Duration::from_nanos(read("schedstat")?.split(' ').next()?.parse().ok()?))
    }

    fn step(&self) -> u64 {
        step_of(&self.0.text()).unwrap()
    }

    fn reach(&mut self, keys: &str, step: u64) -> Duration {
        self.press(keys, |screen| step_of(screen) == Some(step))
    }

    fn jump(&mut self, step: u64) -> Duration {
        let digits = step.to_string();
        self.press(&digits, |screen| screen.trim_end().ends_with(&digits));
        self.reach("g", step)
    }

    fn walk(&mut self, key: &str, offset: i64, times: usize) -> Vec<Duration> {
        (0..times).map(|_| self.reach(key, self.step().saturating_add_signed(offset))).collect()
    }

    /// Prints the peak of resident memory, where the system tells it.
    fn close(mut self) {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.0.process.id()));
        let peak = status.ok().and_then(|status| {
            let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
            line.trim().trim_end_matches(" kB").parse::<u64>().ok()
        });
        peak.inspect(|kilobytes| println!("  {:<22}{:>8} MB", "peak memory", kilobytes / 1000));
        self.0.quit();
    }
}

fn step_of(screen: &str) -> Option<u64> {
    screen.lines().next()?.rsplit_once("step ")?.1.trim().parse().ok()
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, worst] = [times.len() / 2, times.len() - 1].map(|index| times[index].as_secs_f64() * 1e3);
    println!("  {what:<22}{median:>8.1} ms median {worst:>8.1} ms worst of {}", times.len());
}

fn long_run(file: &std::path::Path) {
    let mut stepper = Stepper::open(file, "fib 27", "paper");
    let finish = stepper.press(END, |screen| screen.contains("this is the answer"));
    let last = stepper.step();
    println!("fib 27 by value, {last} steps");
    report("End", vec![finish]);
    report("step back", stepper.walk(LEFT, -1, 200));
    // Multiples of a large prime, which fall all over the run.
    report("jump", (1..=100).map(|index| stepper.jump(index * 1_000_003 % last)).collect());
    stepper.close();
}

fn large_state(file: &std::path::Path) {
    let mut stepper = Stepper::open(file, "depth 200000", "paper");
    let jump = stepper.jump(300_000);
    let cells = stepper.0.text().lines().nth(1).unwrap().replace('─', "");
    println!("depth 200000 by value, at step 300000: {}", cells.replace("Membranes", "").trim());
    report("getting there", vec![jump]);
    report("step back", stepper.walk(LEFT, -1, 200));
    report("step", stepper.walk(RIGHT, 1, 400));
    // Short jumps make no checkpoint and pass those that there are. The pause is that of a quick hand.
    let after_jump = |stepper: &mut Stepper, offset: i64| {
        stepper.jump(stepper.step().saturating_add_signed(offset));
        std::thread::sleep(Duration::from_millis(150));
        stepper.walk(LEFT, -1, 1)
    };
    let offsets = [[-3_000; 20], [3_000; 20]].concat();
    report("step back, anywhere", offsets.into_iter().flat_map(|offset| after_jump(&mut stepper, offset)).collect());
    for (what, keys) in
        [("pan", ["k", "j"]), ("select", ["\t", "\t"]), ("fold", ["f", "f"]), ("list firings", ["e", "e"])]
    {
        report(what, keys.repeat(20).into_iter().map(|key| stepper.press(key, |_| true)).collect());
    }
    stepper.close();
}

fn derivation(file: &std::path::Path) {
    let by_lines = |stepper: &mut Stepper| {
        for (what, key) in [("line back", LEFT), ("line", RIGHT)] {
            let mut press = |_| {
                let step = stepper.step();
                stepper.press(key, |screen| step_of(screen) != Some(step))
            };
            report(what, (0..200).map(&mut press).collect());
        }
    };
    let open = |query| {
        println!("{query} as a derivation, in source notation");
        let mut stepper = Stepper::open(file, query, "source");
        stepper.press("t", |screen| screen.contains("Derivation"));
        stepper
    };
    let mut stepper = open("fib 27");
    report("End", vec![stepper.press(END, |screen| screen.contains("this is the answer"))]);
    let last = stepper.step();
    by_lines(&mut stepper);
    report("jump", (1..=100).map(|index| stepper.jump(index * 1_000_003 % last)).collect());
    stepper.close();
    let mut stepper = open("depth 200000");
    report("getting there", vec![stepper.jump(300_000)]);
    by_lines(&mut stepper);
    stepper.close();
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("stepper.ccfl");
    std::fs::write(&file, PROGRAM).unwrap();
    long_run(&file);
    large_state(&file);
    derivation(&file);
}
