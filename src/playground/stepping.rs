//! Moves through a run. The session is the terminal stepper's own.

use serde_json::{Value, json};

use super::frame::{Stage, window_for};
use super::host::reading;
use super::runs::strategy_name;
use super::{Playground, Reply, items, record, text};
use crate::commands::monitor::Monitor;
use crate::commands::options::Purpose;
use crate::commands::status::Problem;
use crate::host::Host;
use crate::run::Watch;
use crate::stepper::Stepper;
use crate::stepper::screen::theme::Theme;
use crate::stepper::session::motion::{Direction, Motion};
use crate::stepper::session::side::Side;

/// How long a new run is surveyed, in milliseconds, to learn how many steps it has.
const SURVEY: u128 = 25;

pub struct Stepped {
    stepper: Stepper,
    /// Names the present state, as the page got it last.
    run: Value,
    /// For each side, the steps at which the user chose a firing, each with its index.
    choices: Vec<Vec<(u64, usize)>>,
    stage: Stage,
}

impl Playground {
    pub(super) fn step(&mut self, request: &Value) -> Reply {
        let console = self.session.console.clone();
        let mut monitor = Monitor::new(&console, "steps");
        let watch: Watch = &mut |steps| monitor.allows(steps);
        let mut stepped = match self.stepped.take().filter(|stepped| stepped.run == request["run"]) {
            Some(stepped) => stepped,
            None => self.start(&request["run"], watch)?,
        };
        stepped.make_move(request, watch);
        let Stepped { stepper, run, choices, stage } = &mut stepped;
        run["steps"] = stepper.sides.iter().map(Side::step).collect();
        run["choices"] = json!(choices);
        let reply = json!({
            "run": run,
            "sides": stage.sides(stepper, request),
            "asks": stepper.question.take().is_some(),
            "usesSeed": stepper.sides.iter().any(|side| side.history.engine().used_seed()),
        });
        self.stepped = Some(stepped);
        Ok(reply)
    }

    fn start(&mut self, run: &Value, watch: Watch) -> Result<Stepped, Problem> {
        let job = self.job(run)?;
        let versus = Some(text(&run["versus"])).filter(|name| !name.is_empty() && job.subject.has_strategies());
        let versus = versus.map(|name| self.session.control_named(name)).transpose()?;
        versus.map(|versus| job.check_under(versus)).transpose()?;
        if let Some(input) = job.subject.input() {
            items(&run["input"]).iter().for_each(|line| input.supply(reading(line)));
        }
        let (settings, theme) = (job.settings(Purpose::Step), Theme { colour: false, ascii: false });
        let mut stepper = Stepper::new(self.host.clone(), job.subject, settings, theme, window_for, &[]);
        stepper.shows_derivation = true;
        if run["opensAll"] == true {
            stepper.toggle_open_calls(watch);
        }
        versus.into_iter().for_each(|versus| stepper.open_beside(versus, watch));
        let resume = |(index, side)| resume(side, &run["choices"][index], &run["steps"][index], watch);
        let choices = stepper.sides.iter_mut().enumerate().map(resume).collect();
        stepper.finish_move(watch);
        let start = self.host.now();
        stepper.survey_ahead(&mut |_| self.host.now().saturating_sub(start).as_millis() < SURVEY);
        let mut run = record(run);
        run["strategy"] = strategy_name(settings.control()).into();
        Ok(Stepped { stepper, run, choices, stage: Stage::default() })
    }
}

/// Makes the choices as far as they fit the run, and goes to the step. Gives those that were made.
fn resume(side: &mut Side, choices: &Value, step: &Value, watch: Watch) -> Vec<(u64, usize)> {
    let mut made: Vec<(u64, usize)> = Vec::new();
    for (step, index) in items(choices).iter().map_while(|choice| choice[0].as_u64().zip(choice[1].as_u64())) {
        let history = &mut side.history;
        let is_there = made.last().is_none_or(|last| last.0 < step) && history.seek(step, watch);
        if !is_there || history.has_ended() || index >= history.engine().count_enabled() as u64 {
            break;
        }
        history.choose(index as usize);
        made.push((step, index as usize));
    }
    side.go(step.as_u64().unwrap_or(0), watch);
    made
}

impl Stepped {
    fn make_move(&mut self, request: &Value, watch: Watch) {
        let (stepper, number) = (&mut self.stepper, request["number"].as_u64().unwrap_or(0));
        let by_line = request["byLine"] == true;
        let side = request["side"].as_u64().map_or(0, |side| side.min(stepper.sides.len() as u64 - 1) as usize);
        (stepper.active, stepper.shows_derivation) = (side, by_line);
        match text(&request["move"]) {
            "first" => stepper.perform(Motion::Start, None, watch),
            "back" => stepper.perform(Motion::Step(Direction::Earlier), None, watch),
            "forward" => stepper.perform(Motion::Step(Direction::Later), None, watch),
            "last" => stepper.perform(Motion::Finish, None, watch),
            "slide" => {
                stepper.go(number, watch);
                stepper.sides.iter_mut().filter(|_| by_line).for_each(|side| side.go_to_a_line(watch));
            }
            "line" => {
                stepper.sides[side].go(number, watch);
                stepper.follow(side, watch);
            }
            "fire"
                if !stepper.side().has_ended() && number < stepper.side().history.engine().count_enabled() as u64 =>
            {
                let (step, choices) = (stepper.side().step(), &mut self.choices[side]);
                choices.retain(|choice| choice.0 < step);
                choices.push((step, number as usize));
                stepper.sides[side].choose(number as usize, watch);
                if by_line {
                    stepper.sides[side].go_to_a_line(watch);
                }
            }
            _ => {}
        }
        // The page has the derivation beside the membranes also while it moves by firings.
        stepper.shows_derivation = true;
        stepper.finish_move(watch);
    }
}
