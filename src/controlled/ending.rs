//! What the last state of an export means for its query.

use super::Run;
use super::reading::Reading;
use crate::engine::{CellState, End, Engine, Limit, Stuck, Window};
use crate::source::{Diagnostic, Span, counted};
use crate::tree::{DataId, Type};

/// The most stuck cells that a message lists, and about the most characters of each.
const LISTED: usize = 8;
const WIDTH: usize = 60;

impl Run {
    /// An error ends the run at once, although other cells could go on.
    pub(super) fn find_end(&self) -> Option<End> {
        let (query, state) = (&self.fixed.query, &self.state);
        if let Some(error) = state.outside("error", 1).next() {
            return Some(End::Error(Diagnostic::error(error.peers()[0].text()).at(&query.expr.span, "in this query")));
        }
        let End::Value = state.end()? else { return state.end().cloned() };
        let reading = self.read();
        Some(match state.outside("result", 1).next() {
            _ if reading.has_failed => {
                End::Fail(Diagnostic::error("a constraint has no solution").at(&query.expr.span, "in this query"))
            }
            Some(_) if reading.likeness.is_value() => match query.ty {
                _ if reading.likeness.exceeds_print_limit() => {
                    End::Limit(Limit::Print(self.fixed.settings.print_limit))
                }
                Type::Data(DataId::CONSTRAINT, _) => End::Success,
                _ => End::Value,
            },
            _ => End::Suspended(Stuck { lines: self.stuck(&reading), awaited: Vec::new() }),
        })
    }

    /// The cells that are left, the innermost first, and the place where the file's rules stopped.
    fn stuck(&self, reading: &Reading) -> Vec<String> {
        let (file, notation) = (self.fixed.file, self.fixed.settings.notation);
        let window = Window { atom_width: WIDTH, term_width: WIDTH, notation, ..Window::whole() };
        let cells = reading.likeness.snapshot(None, &window).cells;
        let mut lines = Vec::new();
        for cell in cells.iter().rev().take(LISTED) {
            let state = match cell.state {
                CellState::Protected => "protected cell",
                CellState::Lifted => "lifted cell",
                CellState::Active { .. } => "active cell",
                _ => "atom",
            };
            lines.extend(cell.atoms.iter().map(|atom| format!("the {state} {} is stuck", atom.text)));
        }
        lines.extend((cells.len() > LISTED).then(|| format!("and so on, for {}", counted(cells.len(), "cell"))));
        let own = self.fixed.rules.iter().zip(self.state.fired()).filter(|(_, fired)| fired.0 > 0);
        let last = own.filter_map(|(rule, fired)| Some((fired.1, rule, rule.own.as_ref()?))).max_by_key(|each| each.0);
        lines.push(match last {
            Some((_, rule, span)) => format!("{}: `{}` was the last of these rules to fire", span.place(), rule.name),
            None => format!("{}: none of these rules has fired", Span::new(&file.source, 0..0).place()),
        });
        lines
    }
}
