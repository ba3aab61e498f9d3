//! `compare`: the strategies in one table.

use super::Job;
use crate::commands::console::Console;
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::{CommandResult, Status};
use crate::engine::{End, Kind, Limit};
use crate::run::{Row, compare};
use crate::view::text::{cut, grouped, one_line, width};

const HEADINGS: [&str; 8] = ["strategy", "steps", "program", "built-in", "control", "peak cells", "rounds", "outcome"];
const OUTCOME_WIDTH: usize = 48;

/// Says if a strategy file ends otherwise than the strategy that it is written for. Errors are worded differently.
fn difference(rows: &[Row]) -> Option<String> {
    let own = rows.last().filter(|row| row.strategy.file.is_some() && !matches!(row.end, End::Interrupted))?;
    let usual = rows.iter().find(|row| row.strategy.strategy == own.strategy.strategy)?;
    let has_answer = matches!(own.end, End::Value | End::Success);
    (own.end.name() != usual.end.name() || has_answer && own.answer != usual.answer).then(|| {
        format!("note: the answer under `{}` differs from that under `{}`", own.strategy.name(), usual.strategy.name())
    })
}

impl Job {
    pub fn compare(&self, console: &Console) -> CommandResult {
        let (program, query) = self.query("no strategies to compare")?;
        let mut monitor = Monitor::new(console, "steps");
        let rows = compare(program, query, &self.settings(Purpose::Compare), &mut |steps| monitor.allows(steps));
        drop(monitor);
        let table: Vec<_> =
            [HEADINGS.map(String::from)].into_iter().chain(rows.iter().map(|row| self.cells(row))).collect();
        let widths: [usize; 7] =
            std::array::from_fn(|column| table.iter().map(|row| width(&row[column])).max().unwrap_or(0));
        for [strategy, counts @ .., outcome] in &table {
            let counts: String =
                counts.iter().zip(&widths[1..]).map(|(count, width)| format!("  {count:>width$}")).collect();
            console.line(format!("{strategy:<0$}{counts}  {outcome}", widths[0]))?;
        }
        let limit = |row: &Row| {
            if let End::Limit(limit @ (Limit::Steps(_) | Limit::Size(_))) = row.end { limit.setting() } else { None }
        };
        if let Some(name) = rows.iter().find_map(limit) {
            console.note(format!("note: `{}` raises that limit", self.setting(name, "N")));
        }
        difference(&rows).into_iter().for_each(|note| console.note(note));
        self.tell_seed(console, rows.iter().any(|row| row.used_seed));
        let is_interrupted = rows.iter().any(|row| matches!(row.end, End::Interrupted));
        Ok(if is_interrupted { Status::Interrupted } else { Status::Done })
    }

    fn cells(&self, row: &Row) -> [String; 8] {
        let [program, builtin, control] =
            [Kind::Program, Kind::Builtin, Kind::Control].map(|kind| row.tally.steps(kind));
        let outcome = match &row.end {
            End::Interrupted => "interrupted".into(),
            End::Limit(Limit::Print(_)) => row.answer.clone(),
            End::Limit(limit) => format!("limit: {}", limit.name()),
            _ => row.answer.clone(),
        };
        [
            row.strategy.name().into(),
            grouped(program + builtin + control),
            grouped(program),
            grouped(builtin),
            grouped(control),
            grouped(row.tally.peak_cells as u64),
            row.rounds.map_or("-".into(), grouped),
            cut(&one_line(&outcome), OUTCOME_WIDTH, self.options.ascii),
        ]
    }
}
