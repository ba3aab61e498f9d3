//! How time and memory grow when a run is ten times as long.

mod support;

use support::{answered, eval, measure};

const ALL: &[&str] = &["value", "outermost", "need", "none"];

/// A query with `N` for its size, the larger size, and the strategies.
const WORKLOADS: [(&str, u64, &[&str]); 6] = [
    ("countdown N", 10_000_000, ALL),
    ("depth N", 1_000_000, ALL),
    ("sum [1..N]", 10_000_000, &["need"]),
    ("rings N", 1_000_000, &["need"]),
    ("messages N total", 1_000_000, ALL),
    ("dominoes N result", 100_000, ALL),
];

fn main() {
    support::serve_measurement();
    println!("{:28}{:10}{:>12}{:>9}{:>6}   over a tenth of the size", "", "strategy", "steps", "seconds", "MB");
    for (query, size, strategies) in WORKLOADS {
        for strategy in strategies {
            let queries = [size / 10, size].map(|size| query.replace('N', &size.to_string()));
            let [(small, _), (large, steps)] =
                queries.each_ref().map(|query| answered(measure(&eval("scaling.ccfl", query, strategy))));
            let (seconds, megabytes) = (large.seconds, large.megabytes);
            let growth = format!("time {:.1}, memory {:.1}", seconds / small.seconds, megabytes / small.megabytes);
            println!("{:28}{strategy:10}{steps:12}{seconds:9.2}{megabytes:6.0}   {growth}", queries[1]);
        }
    }
}
