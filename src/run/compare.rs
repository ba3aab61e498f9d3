//! One query under every strategy.

use super::{Watch, run};
use crate::engine::{End, Engine, Settings, Strategy, Tally};
use crate::machine::Machine;
use crate::types::{Program, Query};

pub struct Row {
    pub strategy: Strategy,
    pub end: End,
    /// As `eval` prints it, or as far as it is known.
    pub answer: String,
    pub tally: Tally,
    /// How many rounds it takes if all enabled firings happen at once. Unknown past a limit.
    pub rounds: Option<u64>,
    pub used_seed: bool,
}

/// A row for each strategy. After an interrupt the last row is the interrupted one.
pub fn compare(program: &Program, query: &Query, settings: &Settings, watch: Watch) -> Vec<Row> {
    let mut rows = Vec::new();
    for strategy in Strategy::ALL {
        let settings = Settings { strategy, ..*settings };
        let mut machine = Machine::new(program, query, &settings);
        let end = run(&mut machine, settings.max_steps, |machine| watch(machine.steps()));
        let mut row = Row {
            strategy,
            end,
            answer: machine.answer(),
            tally: machine.tally(),
            rounds: None,
            used_seed: machine.used_seed(),
        };
        drop(machine);
        if !matches!(row.end, End::Limit(_) | End::Interrupted) {
            match rounds(Machine::for_rounds(program, query, &settings), settings.max_steps, watch) {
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

fn rounds(mut machine: Machine, max_steps: u64, watch: Watch) -> Result<Option<u64>, End> {
    let mut rounds = 0;
    while machine.end().is_none() && machine.steps() < max_steps {
        if machine.steps().is_multiple_of(1024) && !watch(machine.steps()) {
            return Err(End::Interrupted);
        }
        if !machine.in_round() {
            machine.begin_round();
            rounds += 1;
        }
        machine.advance(1);
    }
    Ok(machine.end().filter(|end| !matches!(end, End::Limit(_))).map(|_| rounds))
}
