//! Asks for a line when the run comes to read one.

use super::event::{Key, KeyCode};
use super::prompt::{Prompt, Typed};
use crate::engine::Reading;
use crate::run::Watch;
use crate::stepper::Stepper;

/// A line being typed for the program.
pub struct Question {
    pub prompt: Prompt,
    /// The step that the move was going to.
    goal: u64,
}

impl Stepper {
    /// Opens the question if the last move stopped for lack of a line.
    pub fn ask_if_needed(&mut self) {
        if let Some(goal) = self.sides.iter_mut().filter_map(|side| side.held_back.take()).max() {
            (self.question, self.message) = (Some(Question { prompt: Prompt::new(""), goal }), None);
        }
    }

    pub fn answer(&mut self, mut question: Question, key: Key, watch: Watch) {
        let reading = match (key.code, key.is_control(), question.prompt.line.is_empty()) {
            (KeyCode::Char('d'), true, true) => Reading::End,
            (KeyCode::Char('c'), true, _) => Reading::Withheld,
            (KeyCode::Backspace, _, true) | (KeyCode::Tab | KeyCode::Up, ..) => return self.question = Some(question),
            _ => match question.prompt.key(key, "") {
                Typed::More => return self.question = Some(question),
                Typed::Cancelled => Reading::Withheld,
                Typed::Entered(line) => Reading::Line((line + "\n").into()),
            },
        };
        if reading == Reading::Withheld {
            self.autoplay.is_on = false;
        } else {
            self.subject.input().inspect(|input| input.supply(reading));
            self.go(question.goal, watch);
            self.sides.iter_mut().filter(|_| self.shows_derivation).for_each(|side| side.go_to_a_line(watch));
        }
    }
}
