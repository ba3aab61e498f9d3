//! The firing that led to a state, and the next one or why there is none.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::engine::{End, Firing, Snapshot};
use crate::stepper::screen::forecast::{Forecast, Room};
use crate::stepper::screen::heights::Wish;
use crate::stepper::screen::theme::Theme;
use crate::view::terminal::boxes::Ink;
use crate::view::{ending, text};

/// One half of the pane.
pub struct Explanation {
    label: &'static str,
    ink: Ink,
    name: String,
    pub sentences: Vec<String>,
    rule: String,
    bindings: String,
}

pub struct RulesPane {
    /// The last firing, and the next one or the end, each with its mark.
    halves: [(Explanation, &'static str); 2],
    width: usize,
    theme: Theme,
}

impl RulesPane {
    /// `before` is the state one move earlier.
    pub fn new(state: &Snapshot, before: Option<&Snapshot>, Room { rules_width, is_ccfl, theme, .. }: Room) -> Self {
        let glyphs = theme.glyphs();
        let last = fired(state, before).map_or_else(|| (start(is_ccfl), " "), |fired| (fired, glyphs.changed));
        let next = match (&state.end, &state.next) {
            (None, Some(next)) => (Explanation::of("next", Ink::Next, next), glyphs.next),
            (end, _) => (ending(end.as_ref().unwrap_or(&End::Interrupted), is_ccfl), theme.either("■", "#")),
        };
        Self { halves: [last, next], width: rules_width.into(), theme }
    }

    fn lines(&self, half: usize, rows: usize) -> Vec<Line<'static>> {
        let (explanation, mark) = &self.halves[half];
        explanation.lines(mark, self.width, rows, self.theme)
    }

    /// The rows in which neither half is cut.
    pub fn rows(&self) -> [usize; 2] {
        [0, 1].map(|half| self.lines(half, usize::MAX).len())
    }

    pub fn wish(&self, forecast: &Forecast) -> Wish {
        Wish::new(self.rows().iter().sum(), 2, 0, 5, forecast.rule_rows.iter().sum())
    }

    /// The rows of the next firing alone, or of the end.
    pub fn last_half(&self) -> Vec<Line<'static>> {
        self.lines(1, 4)
    }

    /// Where there is room, the next firing keeps its row from step to step.
    pub fn draw(&self, forecast: &Forecast, area: Rect, buffer: &mut Buffer) {
        let ([last, next], height) = (self.rows(), usize::from(area.height));
        let upper = match height.checked_sub(last + next) {
            Some(spare) => usize::from(forecast.rule_rows[0]).clamp(last, last + spare),
            None => (height / 2).max(height.saturating_sub(next)).min(last),
        };
        let mut lines = self.lines(0, upper);
        lines.resize(upper, Line::default());
        lines.extend(self.lines(1, height - upper));
        super::lines(area, &lines, buffer);
    }
}

fn start(is_ccfl: bool) -> Explanation {
    let sentence = if is_ccfl { "each call and operator of the query is an atom" } else { "the program as written" };
    Explanation::plain("start", Ink::Faint, "", vec![sentence.to_string()])
}

fn fired(state: &Snapshot, before: Option<&Snapshot>) -> Option<Explanation> {
    let first = before?.step + 1;
    let mut explanation = if first < state.step {
        let sentence =
            format!("{} independent firings happened at once: steps {first} to {}", state.step + 1 - first, state.step);
        Explanation::plain("fired", Ink::Changed, "round", vec![sentence])
    } else {
        Explanation::of("fired", Ink::Changed, before?.next.as_ref()?)
    };
    // What was bound and whom that woke matters most, so it is the last to be cut.
    explanation.sentences.splice(..0, state.news.iter().cloned());
    Some(explanation)
}

/// Why a state is the last.
pub fn ending(end: &End, is_ccfl: bool) -> Explanation {
    let (name, mut sentences) = ending::describe(end, is_ccfl);
    if let End::Limit(limit) = end {
        sentences.extend(limit.setting().map(|setting| format!("`:set {setting} N` raises it, and 0 lifts it")));
    }
    let ink = match end {
        End::Value | End::Success => Ink::Link,
        End::Suspended(_) => Ink::Waiting,
        _ => Ink::Failure,
    };
    Explanation::plain("end", ink, name, sentences)
}

impl Explanation {
    fn plain(label: &'static str, ink: Ink, name: &str, sentences: Vec<String>) -> Self {
        Self { label, ink, name: name.to_string(), sentences, rule: String::new(), bindings: String::new() }
    }

    fn of(label: &'static str, ink: Ink, firing: &Firing) -> Self {
        let explanation = Self::plain(label, ink, &text::rule_name(firing), vec![firing.sentence.clone()]);
        let with = if firing.bindings.is_empty() { "" } else { "with " };
        Self {
            rule: firing.text.clone(),
            bindings: format!("{with}{}", text::equations(&firing.bindings)),
            ..explanation
        }
    }

    fn lines(&self, mark: &str, width: usize, rows: usize, theme: Theme) -> Vec<Line<'static>> {
        const INDENT: usize = 9;
        let room = width.saturating_sub(INDENT + 1);
        let name = text::cut(&self.name, room / 2, theme.ascii);
        let lead = text::padded(&name, text::width(&name).max(6) + 2);
        let [said, rule, bindings] =
            [&self.sentences.join("; "), &self.rule, &self.bindings].map(|part| text::printable(part, theme.ascii));
        // The bindings follow the rule in its last line, if they fit there.
        let rule_lines = wrap_rule(&rule, room);
        let is_joined = rule_lines.last().is_some_and(|last| text::width(last) + 3 + text::width(&bindings) <= room);
        let indent = INDENT + text::width(&lead);
        let paragraphs = [
            (text::wrap(&said, width.saturating_sub(indent + 1)), indent, Ink::Plain),
            (rule_lines.clone(), INDENT, Ink::Link),
            (text::wrap_equations(if is_joined { "" } else { &bindings }, room), INDENT, Ink::Faint),
        ];
        let shares = deal(paragraphs.each_ref().map(|paragraph| paragraph.0.len()), rows);
        let mut lines = Vec::new();
        for ((parts, indent, ink), rows) in paragraphs.into_iter().zip(shares) {
            let line = |part| Line::from(vec![Span::raw(" ".repeat(indent)), Span::styled(part, theme.ink(ink))]);
            lines.extend(
                text::first_lines(parts, width.saturating_sub(indent + 1), rows, theme.ascii).into_iter().map(line),
            );
        }
        if let Some(last) = lines.last_mut().filter(|_| is_joined && shares[1] == rule_lines.len()) {
            last.push_span(Span::styled(format!("   {bindings}"), theme.ink(Ink::Faint)));
        }
        if let Some(first) = lines.first_mut() {
            first.spans[0] = Span::styled(format!(" {mark} {:<6}{lead}", self.label), theme.ink(self.ink).bold());
        }
        lines
    }
}

/// A rule that needs two lines is broken after its guard or its head, if that takes no third.
fn wrap_rule(rule: &str, columns: usize) -> Vec<String> {
    let lines = text::wrap_equations(rule, columns);
    let halves = [" | ", " :- "].into_iter().filter_map(|joint| Some(rule.split_at(rule.find(joint)? + joint.len())));
    let mut halves = halves.map(|(head, body)| vec![head.trim_end().to_string(), format!("  {body}")]);
    halves.find(|halves| lines.len() == 2 && halves.iter().all(|half| text::width(half) <= columns)).unwrap_or(lines)
}

/// Deals out rows to paragraphs in turn, while they want more.
fn deal(wanted: [usize; 3], rows: usize) -> [usize; 3] {
    let mut shares = [0; 3];
    let turns = (0..wanted.into_iter().max().unwrap_or(0))
        .flat_map(|round| (0..3).filter(move |&paragraph| round < wanted[paragraph]));
    turns.take(rows).for_each(|paragraph| shares[paragraph] += 1);
    shares
}
