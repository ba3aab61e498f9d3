//! The CPU time of `ccfl eval` beside `runghc` and `runhugs`, where those are installed.

mod support;

use support::{CCFL, eval, measure};

const QUERIES: [&str; 5] =
    ["fibonacci 29", "takeuchi 24 16 8", "placements 9 9 []", "sumOfPrimes 12000", "pathLength 0 (plant 40000 1)"];
const STRATEGIES: [&str; 2] = ["value", "need"];

/// The seconds that a peer takes to print the same answer.
fn peer(command: &[&str], query: &str, answer: &str) -> Option<f64> {
    let file = tempfile::Builder::new().suffix(".hs").tempfile().ok()?;
    std::fs::write(&file, format!("{}\nmain = print ({query})\n", include_str!("programs/Workloads.hs"))).ok()?;
    let run = measure(&[command, &[file.path().to_str()?]].concat())?;
    assert_eq!(run.output, answer, "{command:?} disagrees on `{query}`");
    Some(run.seconds)
}

fn column(figure: Option<f64>) -> String {
    figure.map_or(format!("{:>9}", "-"), |figure| format!("{figure:9.2}"))
}

fn main() {
    support::serve_measurement();
    println!("{:30}{:>18}{:>18}{:>18}{:>18}", "", "CPU seconds", "CPU seconds", "over runghc", "million steps/s");
    let titles = ["value", "need", "runghc", "runhugs", "value", "need", "value", "need"];
    println!("{:30}{}", "", titles.map(|title| format!("{title:>9}")).concat());
    let mut products = [Some(1.0); 2];
    for query in QUERIES {
        let runs = STRATEGIES.map(|strategy| eval("workloads.ccfl", query, strategy));
        let answer = &runs[0].0.output;
        assert_eq!(*answer, runs[1].0.output);
        let (ghc, hugs) = (peer(&["runghc"], query, answer), peer(&["runhugs", "-h20M"], query, answer));
        let seconds = runs.each_ref().map(|(run, _)| Some(run.seconds));
        let ratios = runs.each_ref().map(|(run, _)| Some(run.seconds / ghc?));
        let rates = runs.each_ref().map(|(run, steps)| Some(*steps as f64 / run.seconds / 1e6));
        println!(
            "{query:30}{}",
            [seconds, [ghc, hugs], ratios, rates].concat().into_iter().map(column).collect::<String>()
        );
        products = [0, 1].map(|index| Some(products[index]? * ratios[index]?));
    }
    let means = products.map(|product| column(product.map(|product: f64| product.powf(1.0 / QUERIES.len() as f64))));
    println!("{:66}{}", "geometric mean", means.concat());
    let start = measure(&[CCFL]).expect("the REPL starts and ends");
    println!("\nstarting the REPL and leaving it: {:.1} ms, {:.0} MB", start.seconds * 1e3, start.megabytes);
}
