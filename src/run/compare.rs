//! One query under every strategy.

use super::{Watch, run};
use crate::controlled;
use crate::engine::{Control, End, Engine, Settings, Strategy, Tally};
use crate::machine::Machine;
use crate::types::{Program, Query};

pub struct Row {
    pub strategy: Control,
    pub end: End,
    /// As `eval` prints it, or as far as it is known.
    pub answer: String,
    pub tally: Tally,
    /// How many rounds it takes if all enabled firings happen at once. Unknown past a limit.
    pub rounds: Option<u64>,
    pub used_seed: bool,
}

/// A row for each strategy, and last for the file of the settings. After an interrupt the last row is the interrupted one.
pub fn compare(program: &Program, query: &Query, settings: &Settings, watch: Watch) -> Vec<Row> {
    let mut rows = Vec::new();
    for strategy in Strategy::ALL.map(Control::from).into_iter().chain(settings.file.map(|_| settings.control())) {
        let settings = settings.under(strategy);
        let mut engine = controlled::start(program, query, &settings);
        let end = run(&mut *engine, settings.max_steps, |engine| watch(engine.steps()));
        let mut row = Row {
            strategy,
            end,
            answer: engine.answer(),
            tally: engine.tally(),
            rounds: None,
            used_seed: engine.used_seed(),
        };
        drop(engine);
        if !matches!(row.end, End::Limit(_) | End::Interrupted) {
            let engine = match settings.file {
                Some(_) => controlled::start(program, query, &settings),
                None => Box::new(Machine::for_rounds(program, query, &settings)),
            };
            match rounds(engine, settings.max_steps, watch) {
                Ok(rounds) => row.rounds = rounds,
                Err(end) => row.end = end,
            }
        }
        let is_interrupted = matches!(row.end, End::Interrupted);
        rows.push(row);
        if is_interrupted {
            break;
        }
    }
    rows
}

fn rounds(mut engine: Box<dyn Engine>, max_steps: u64, watch: Watch) -> Result<Option<u64>, End> {
    let mut rounds = 0;
    while engine.end().is_none() && engine.steps() < max_steps {
        if engine.steps().is_multiple_of(1024) && !watch(engine.steps()) {
            return Err(End::Interrupted);
        }
        if !engine.in_round() {
            engine.begin_round();
            rounds += 1;
        }
        engine.advance(1);
    }
    Ok(engine.end().filter(|end| !matches!(end, End::Limit(_))).map(|_| rounds))
}
