//! The CPU time of `ccfl eval` beside `runghc` and `runhugs`, where those are installed.

mod support;

use support::{CCFL, eval, measure};

/// Queries, the file on which we run them, and the Haskell on which the peers do.
struct Suite {
    file: &'static str,
    haskell: &'static str,
    strategies: &'static [&'static str],
    queries: [&'static str; 5],
}

const SUITES: [Suite; 2] = [
    Suite {
        file: "workloads.ccfl",
        haskell: include_str!("programs/Workloads.hs"),
        strategies: &["value", "need"],
        queries: [
            "fibonacci 29",
            "takeuchi 24 16 8",
            "placements 9 9 []",
            "sumOfPrimes 12000",
            "pathLength 0 (plant 40000 1)",
        ],
    },
    Suite {
        file: "Course.hs",
        haskell: include_str!("programs/Course.hs"),
        strategies: &["need"],
        queries: ["seatings 9", "primeSquares !! 12000", "gaps 40000", "swing 500000 1 0", "numbered 100000"],
    },
];

/// The seconds that a peer takes to print the same answer.
fn peer(command: &[&str], haskell: &str, query: &str, answer: &str) -> Option<f64> {
    let file = tempfile::Builder::new().suffix(".hs").tempfile().ok()?;
    std::fs::write(&file, format!("{haskell}\nmain = print ({query})\n")).ok()?;
    let run = measure(&[command, &[file.path().to_str()?]].concat())?;
    assert_eq!(run.output, answer, "{command:?} disagrees on `{query}`");
    Some(run.seconds)
}

fn column(figure: Option<f64>) -> String {
    figure.map_or(format!("{:>12}", "-"), |figure| format!("{figure:12.2}"))
}

fn compare(Suite { file, haskell, strategies, queries }: Suite) {
    let titles = ["strategy", "seconds", "runghc", "runhugs", "over runghc", "Msteps/s"];
    println!("{file:30}{}", titles.map(|title| format!("{title:>12}")).concat());
    let mut products = vec![Some(1.0); strategies.len()];
    for query in queries {
        let runs: Vec<_> = strategies.iter().map(|strategy| eval(file, query, strategy)).collect();
        let answer = &runs[0].0.output;
        let [ghc, hugs] = [&["runghc"][..], &["runhugs", "-h20M"]].map(|command| peer(command, haskell, query, answer));
        for (((run, steps), strategy), product) in runs.iter().zip(strategies).zip(&mut products) {
            assert_eq!(run.output, *answer);
            let ratio = ghc.map(|ghc| run.seconds / ghc);
            let figures = [Some(run.seconds), ghc, hugs, ratio, Some(*steps as f64 / run.seconds / 1e6)];
            println!("{query:30}{strategy:>12}{}", figures.map(column).concat());
            *product = product.zip(ratio).map(|(product, ratio)| product * ratio);
        }
    }
    for (strategy, product) in strategies.iter().zip(products) {
        let mean = product.map(|product: f64| product.powf(1.0 / queries.len() as f64));
        println!("{:30}{strategy:>12}{:36}{}", "geometric mean", "", column(mean));
    }
    println!();
}

fn main() {
    support::serve_measurement();
    SUITES.into_iter().for_each(compare);
    for arguments in [&[][..], &["eval", "-e", "1"], &["eval", "--language", "haskell", "-e", "sum [1..10]"]] {
        let command = [&[CCFL], arguments].concat();
        let run = measure(&command).expect("it starts and ends");
        println!("ccfl {:44}{:6.1} ms, {:.0} MB", arguments.join(" "), run.seconds * 1e3, run.megabytes);
    }
}
