//! A profile as one JSON object. Those of other strategies are in its `versus`.

use serde_json::{Value, json};

use super::report::{Series, growths};

fn with_versus(objects: impl Iterator<Item = Value>) -> Value {
    let mut objects: Vec<_> = objects.collect();
    let mut first = objects.remove(0);
    if !objects.is_empty() {
        first["versus"] = objects.into();
    }
    first
}

pub fn runs(runs: &[Series], has_strategies: bool) -> Value {
    with_versus(runs.iter().map(|run| {
        let functions =
            run.costs.iter().map(|cost| json!({"name": cost.name, "calls": cost.calls, "steps": cost.steps}));
        let parts = run.parts.iter().map(|part| json!({"name": part.name, "count": part.count, "origin": part.origin}));
        let mut object = json!({
            "strategy": has_strategies.then_some(&run.label),
            "outcome": run.end.name(),
            "answer": run.answer,
            "steps": run.steps,
            "functions": functions.collect::<Value>(),
            "peak_size": run.peak.1,
            "peak_step": run.peak.0,
            "held_by": parts.collect::<Value>(),
            "sizes": run.sizes,
        });
        run.end.message().into_iter().for_each(|message| object["message"] = message.into());
        object
    }))
}

pub fn growth(families: &[Vec<Series>]) -> Value {
    with_versus(families.iter().map(|runs| {
        let run =
            |run: &Series| json!({"n": run.n, "outcome": run.end.name(), "steps": run.steps, "peak_size": run.peak.1});
        let [time, space] = growths(runs, "n");
        // Rounding keeps the figures the same on every platform, and adding zero turns -0.0 into 0.0.
        let [time_degree, space_degree] =
            [&time, &space].map(|growth| growth.as_ref().map(|growth| (growth.degree * 1000.0).round() / 1000.0 + 0.0));
        json!({
            "strategy": runs[0].label,
            "runs": runs.iter().map(run).collect::<Value>(),
            "time_degree": time_degree,
            "space_degree": space_degree,
            "time_growth": time.map(|growth| growth.name),
            "space_growth": space.map(|growth| growth.name),
        })
    }))
}
