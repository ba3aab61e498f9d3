//! The CPU time of `ccfl eval` beside `runghc` and `runhugs`, where those are installed.

mod support;

use support::{CCFL, answered, command, eval, in_turns, measure};

/// Queries, the file on which we run them, and the Haskell on which the peers do.
struct Suite {
    file: &'static str,
    haskell: &'static str,
    strategies: &'static [&'static str],
    queries: &'static [&'static str],
}

const SUITES: [Suite; 3] = [
    Suite {
        file: "workloads.ccfl",
        haskell: include_str!("programs/Workloads.hs"),
        strategies: &["value", "need"],
        queries: &[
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
        queries: &["seatings 9", "primeSquares !! 12000", "gaps 40000", "swing 500000 1 0", "numbered 100000"],
    },
    Suite {
        file: "Packages.hs",
        haskell: include_str!("programs/Packages.hs"),
        strategies: &["need"],
        queries: &["tally 200000", "distance 300", "frequencies 50000", "sorts 1000"],
    },
];

const ROUNDS: usize = 5;
const PEERS: [&[&str]; 2] = [&["runghc"], &["runhugs", "-h20M"]];

fn column(figure: Option<f64>) -> String {
    figure.map_or(format!("{:>12}", "-"), |figure| format!("{figure:12.2}"))
}

fn compare(Suite { file, haskell, strategies, queries }: Suite) {
    let titles = ["strategy", "seconds", "runghc", "runhugs", "over runghc", "Msteps/s"];
    println!("{file:30}{}", titles.map(|title| format!("{title:>12}")).concat());
    let mut products = vec![Some(1.0); strategies.len()];
    for query in queries {
        let main = tempfile::Builder::new().suffix(".hs").tempfile().expect("a temporary file");
        std::fs::write(&main, format!("{haskell}\nmain = print ({query})\n")).expect("it can be written");
        let peers = PEERS.map(|peer| command(&[peer, &[&main.path().to_string_lossy()]].concat()));
        let ours = strategies.iter().map(|strategy| eval(file, query, strategy));
        let mut measured = in_turns(&peers.into_iter().chain(ours).collect::<Vec<_>>(), ROUNDS);
        let runs: Vec<_> = measured.split_off(PEERS.len()).into_iter().map(answered).collect();
        let answer = &runs[0].0.output;
        measured.iter().flatten().for_each(|peer| assert_eq!(peer.output, *answer, "a peer disagrees on `{query}`"));
        let [ghc, hugs] = [0, 1].map(|peer| measured[peer].as_ref().map(|run| run.seconds));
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
        let run = measure(&[&[CCFL], arguments].concat()).expect("it starts and ends");
        println!("ccfl {:44}{:6.1} ms, {:.0} MB", arguments.join(" "), run.seconds * 1e3, run.megabytes);
    }
}
