//! What the first states of a run need of the screen, so that its form need not change at every step.

use super::heights;
use super::panes::{expression, rules, source};
use super::theme::Theme;
use crate::engine::Snapshot;
use crate::view::layout::Look;
use crate::view::layout::conjunctions;
use crate::view::layout::geometry::Point;
use crate::view::terminal::framing::Framing;

/// The part of the screen that one run has, and how it is to be drawn there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Room {
    pub width: u16,
    /// The rows for the graph, the expression and the rules, without their titles.
    pub rows: u16,
    pub rules_width: u16,
    /// The user's choice; else the first that fits.
    pub look: Option<Look>,
    pub is_ccfl: bool,
    pub shows_derivation: bool,
    pub theme: Theme,
}

#[derive(Clone)]
pub struct Forecast {
    pub framing: Framing,
    /// The rows that the graph can count on.
    pub graph_rows: u16,
    pub expression_rows: u16,
    /// For the last firing, and for the next.
    pub rule_rows: [u16; 2],
    pub source_rows: u16,
}

/// The looks that a run can have, in the order in which `z` goes through them.
pub fn looks(is_ccfl: bool) -> &'static [Look] {
    &[Look::Nested, Look::Compact, Look::Rows][..2 + usize::from(is_ccfl)]
}

impl Forecast {
    pub fn new(preview: &[Snapshot], room: Room, joins_conjunctions: bool) -> Self {
        let (mut expression_rows, mut rule_rows, mut before) = (0, [0, 0], None);
        for state in preview {
            expression_rows = expression::ExpressionPane::new(state, None, room).rows().max(expression_rows);
            let now = rules::RulesPane::new(state, before.replace(state), room).rows();
            rule_rows = [0, 1].map(|half| heights::rows(now[half]).max(rule_rows[half]));
        }
        let expression_rows = heights::rows(expression_rows);
        let graph_rows = match room.shows_derivation {
            true => room.rows * 2 / 5,
            false => room.rows - (expression_rows + rule_rows[0] + rule_rows[1]).min(room.rows * 2 / 5),
        };
        let shown = |state: &Snapshot| {
            joins_conjunctions.then(|| conjunctions::join(state)).flatten().unwrap_or_else(|| state.clone())
        };
        let shown: Vec<_> = preview.iter().map(shown).collect();
        let looks = if room.look.is_some() { room.look.as_slice() } else { looks(room.is_ccfl) };
        let frame =
            |looks| Framing::new(&shown, Point::new(room.width.into(), graph_rows.into()), looks, room.theme.ascii);
        let mut framing = frame(looks);
        // Above a derivation the rows are too few to pan in.
        if room.shows_derivation && looks.contains(&Look::Rows) && framing.stage.height > graph_rows.into() {
            framing = frame(&[Look::Rows]);
        }
        let spans = preview.iter().filter_map(|state| state.next.as_ref()?.source.as_ref());
        let source_rows = spans.map(source::lines_of).max().unwrap_or(0);
        Self { framing, graph_rows, expression_rows, rule_rows, source_rows }
    }
}
