//! The profile of a run.

use serde_json::{Value, json};

use super::{Playground, Reply, items, record, text};
use crate::commands::options::Setting;
use crate::commands::{ProfileRequest, Sizes};
use crate::source::Diagnostic;
use crate::view::page::shapes::figure;

/// Unless the user has set a limit. One strategy often never ends, and should not hold up the others for long.
const MOST_STEPS: &str = "3000000";

impl Playground {
    pub(super) fn measure(&mut self, request: &Value) -> Reply {
        let (mut run, mut wanted) = (record(&request["run"]), ProfileRequest::default());
        if !text(&request["grow"]).trim().is_empty() {
            let sizes = text(&request["grow"]).parse::<Sizes>().map_err(Diagnostic::error)?;
            let query = text(&run["query"]).to_string();
            run["query"] = sizes.first_query(&query, self.session.options.language())?.into();
            wanted.grow = Some((sizes, query));
        }
        let mut job = self.job(&run)?;
        if !job.options.has_chosen("max-steps") {
            Setting::named("max-steps")
                .and_then(|limit| job.options.set(limit, MOST_STEPS))
                .map_err(Diagnostic::error)?;
        }
        for name in items(&request["versus"]).iter().filter(|_| job.subject.has_strategies()) {
            wanted.versus.push(self.session.control_named(text(name))?);
        }
        let (width, mut reply) = (request["width"].as_f64().unwrap_or(0.0).clamp(280.0, 900.0), Value::Null);
        job.measure(&self.session.console, &wanted, |families| {
            let report = job.report(families, &wanted);
            reply = json!({
                "plots": Vec::from_iter(report.plots_apart(width).map(|plot| figure(&plot))),
                "samples": Vec::from_iter(report.samples().map(|sample| figure(&sample))),
                "legend": report.legend,
                "table": report.table,
                "notes": report.notes,
            });
            Ok(())
        })?;
        reply["messages"] = self.host.take_kept().trim_end().into();
        Ok(reply)
    }
}
