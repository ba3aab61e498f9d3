//! Shares the terminal out among the panes.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::choices::Choices;
use super::forecast::{Forecast, Room};
use super::heights::{self, Wish};
use super::panes::derivation::DerivationPane;
use super::panes::expression::ExpressionPane;
use super::panes::graph::GraphPane;
use super::panes::output::OutputPane;
use super::panes::rules::RulesPane;
use super::panes::source::SourcePane;
use super::panes::{self, bars, strip};
use crate::stepper::Stepper;

/// From this height, the source is worth rows that a large graph could use.
const TALL: u16 = 34;

/// From this height, the source stands beneath a derivation.
const TALL_FOR_DERIVATION: u16 = 28;

/// From this width, the source stands beside the rules and two strategies stand in columns.
const WIDE: u16 = 130;

/// From this width, two derivations stand in columns.
const TWO_DERIVATIONS: u16 = 70;

pub fn draw(stepper: &mut Stepper, frame: &mut Frame) {
    let mut body = frame.area();
    let buffer = frame.buffer_mut();
    let has_news = stepper.prompt.is_some() || stepper.question.is_some() || stepper.message.is_some();
    let footer = take_bottom(&mut body, u16::from(buffer.area.height > 3 || has_news));
    bars::header(stepper, take_top(&mut body, 1), buffer);
    stepper.sides.iter_mut().for_each(|side| side.sizes.area = Rect::default());
    if let Some(overlay) = &mut stepper.overlay {
        overlay.draw(body, stepper.theme, buffer);
    } else if stepper.sides.len() == 1 {
        single(stepper, body, buffer);
    } else {
        side_by_side(stepper, body, buffer);
    }
    if let Some(cursor) = bars::footer(stepper, footer, buffer) {
        frame.set_cursor_position(cursor);
    }
}

fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let top = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, top)
}

fn halves(area: Rect) -> [Rect; 2] {
    let left = Rect { width: (area.width - 1) / 2, ..area };
    [left, Rect { x: left.right() + 1, width: area.width - left.width - 1, ..area }]
}

/// The state in the user's notation.
enum Reading {
    Expression(ExpressionPane),
    Derivation(DerivationPane),
}

/// The panes of one side, before they have their heights.
struct Panes {
    graph: GraphPane,
    reading: Reading,
    rules: RulesPane,
    output: OutputPane,
    forecast: Forecast,
    /// A derivation gives its own reasons, so the rules show beside it only where there is much room.
    shows_rules: bool,
    shows_graph: bool,
    rows: u16,
}

impl Panes {
    /// `rows` does not count the panes' titles.
    fn new(stepper: &mut Stepper, index: usize, width: u16, rules_width: u16, rows: u16) -> Self {
        let (look, is_ccfl, theme) = (stepper.look, stepper.subject.has_strategies(), stepper.theme);
        let shows_derivation = stepper.shows_derivation;
        let room = Room { width, rows, rules_width, look, is_ccfl, shows_derivation, theme };
        let shows_rules = !shows_derivation || (rows >= TALL - 8 && rules_width >= WIDE / 2 - 1);
        let shows_graph = !(shows_derivation && stepper.hides_membranes);
        let side = &mut stepper.sides[index];
        let forecast = side.forecast(room).clone();
        let marked = stepper.choices.as_ref().filter(|_| index == stepper.active).map(Choices::marked);
        let rules = RulesPane::new(&side.state, side.before.as_ref(), room);
        let ending = if side.has_ended() && !shows_rules { rules.last_half() } else { Vec::new() };
        Self {
            graph: GraphPane::new(side, marked, &forecast),
            reading: match shows_derivation {
                true => Reading::Derivation(DerivationPane::new(side, ending, room)),
                false => {
                    Reading::Expression(ExpressionPane::new(&side.state, side.with_selection(&side.state.term), room))
                }
            },
            rules,
            shows_rules,
            shows_graph,
            rows,
            output: OutputPane::new(side.history.engine(), width, theme),
            forecast,
        }
    }

    /// From the top down.
    fn wishes(&self) -> [Wish; 4] {
        let (mut graph, output) = (self.graph.wish(&self.forecast), self.output.wish());
        let rules = if self.shows_rules { self.rules.wish(&self.forecast) } else { Wish::default() };
        let reading = match &self.reading {
            Reading::Expression(pane) => pane.wish(&self.forecast),
            Reading::Derivation(pane) => {
                graph.steady = heights::rows(self.forecast.framing.stage.height as usize).min(self.forecast.graph_rows);
                graph = if self.shows_graph { graph } else { Wish::default() };
                pane.wish(self.rows.saturating_sub((graph + rules + output).steady))
            }
        };
        [graph, reading, rules, output]
    }

    /// The heights of panes that begin with these two. Without the graph, the lines get the rows that are left over.
    fn share<const N: usize>(&self, rows: u16, wishes: [Wish; N]) -> [u16; N] {
        let mut heights = heights::share(rows, wishes);
        if !self.shows_graph {
            heights[1] += std::mem::take(&mut heights[0]);
        }
        heights
    }
}

impl Reading {
    fn draw(&self, area: Rect, buffer: &mut Buffer) {
        match self {
            Reading::Expression(pane) => pane.draw(area, buffer),
            Reading::Derivation(pane) => pane.draw(area, buffer),
        }
    }
}

fn single(stepper: &mut Stepper, mut body: Rect, buffer: &mut Buffer) {
    let theme = stepper.theme;
    // A derivation gives its own reasons, so there the source goes before the rules.
    let (source_leads, tall) = match stepper.shows_derivation {
        true => (true, if stepper.hides_membranes { TALL / 2 } else { TALL_FOR_DERIVATION }),
        false => (false, TALL),
    };
    let is_beside = body.width >= WIDE && (!source_leads || body.height >= TALL) && stepper.wants_source != Some(false);
    let is_beneath = !is_beside && stepper.wants_source != Some(false);
    let is_wanted = is_beneath && (stepper.wants_source == Some(true) || body.height >= tall);
    let rules_width = if is_beside { (body.width / 2).max(80) } else { body.width };
    let rows = body.height.saturating_sub(if is_wanted { 8 } else { 3 });
    let panes = Panes::new(stepper, 0, body.width, rules_width, rows);
    let marked = stepper.choices.as_ref().map(Choices::marked);

    let source_width = if is_beside { body.width - rules_width - 1 } else { body.width };
    let source = SourcePane::new(&stepper.sides[0], marked, source_width, theme);

    let [graph, reading, rules, output] = panes.wishes();
    let [mut graph, mut reading, mut rules] = [graph, reading, rules].map(Wish::titled);
    if !panes.shows_graph {
        (reading.steady, graph) = (reading.steady + 1, Wish::default());
    }
    if !panes.shows_rules {
        (reading.steady, rules) = (reading.steady + 1, Wish::default());
    }
    if let Some(choices) = &stepper.choices {
        let list = choices.wish(rules_width, theme);
        rules = Wish { steady: list.steady.max(rules.steady), ..list };
        // On a tiny screen, the list that the user asked for goes before the other panes.
        graph.least = graph.least.min(body.height.saturating_sub(rules.least));
        if (graph + reading + rules).least > body.height {
            reading = Wish::default();
        }
    }
    let (marked_rows, lines) = source.rows();
    let source_rows = 1 + panes.forecast.source_rows.max(lines);
    let mut source_wish = Wish::default();
    if is_beside {
        rules.steady = rules.steady.max(source_rows.min(body.height / 4));
    } else if is_wanted {
        source_wish = Wish::new(marked_rows.max(lines.min(4).into()), 1, 0, 4, 5.min(source_rows - 1)).titled();
    }
    // Beyond that, the source gets only rows that no state of the run needs for the other panes.
    let spare = body.height.saturating_sub((graph + reading + rules + output).steady);
    if is_beneath && spare >= source_rows.min(4) {
        source_wish.steady = source_wish.steady.max(spare.min(source_rows.max(heights::rows(1 + marked_rows))));
    }
    let [graph, reading, output, rules, source_rows] =
        panes.share(body.height, [graph, reading, output, rules, source_wish]);
    panes.output.draw(take_bottom(&mut body, output), buffer);

    let graph_area = take_top(&mut body, graph);
    let (title, note) = match &panes.reading {
        Reading::Derivation(pane) => ("Derivation", pane.note(reading.saturating_sub(1))),
        Reading::Expression(_) => {
            (if stepper.subject.has_strategies() { "Expression" } else { "Process" }, String::new())
        }
    };
    panes.reading.draw(panes::titled(take_top(&mut body, reading), title, &note, theme, buffer), buffer);
    let rules_area = if source_leads { take_bottom(&mut body, rules) } else { take_top(&mut body, rules) };
    let (rules_x, source_x) = if source_leads && is_beside { (source_width + 1, 0) } else { (0, rules_width + 1) };
    let rules_area = Rect { x: rules_x, width: rules_width, ..rules_area };
    let source_area = match is_beside {
        true => Rect { x: source_x, width: source_width, ..rules_area },
        false => take_top(&mut body, source_rows),
    };
    source.draw(source_area, buffer);
    let side = &mut stepper.sides[0];
    stepper.shows_source = !source_area.is_empty();
    let mut picture = graph_area;
    let title_area = take_top(&mut picture, u16::from(graph > 3 || reading > 0));
    let note = panes.graph.draw(side, picture, theme, buffer);
    panes::titled(title_area, "Membranes", &note, theme, buffer);
    strip::draw(side, title_area, &note, theme, buffer);
    match &mut stepper.choices {
        Some(choices) => choices.draw(rules_area, theme, buffer),
        None => {
            let note = side.enabled.filter(|&enabled| enabled > 1).map(|enabled| format!("{enabled} firings enabled"));
            let area = panes::titled(rules_area, "Rules", &note.unwrap_or_default(), theme, buffer);
            panes.rules.draw(&panes.forecast, area, buffer);
        }
    }
}

fn side_by_side(stepper: &mut Stepper, mut body: Rect, buffer: &mut Buffer) {
    let theme = stepper.theme;
    let is_wide = body.width >= if stepper.shows_derivation { TWO_DERIVATIONS } else { WIDE };
    let widths = if is_wide { [halves(body)[0].width; 2] } else { [body.width; 2] };
    let rows = if is_wide { body.height } else { body.height / 2 }.saturating_sub(1);
    let both = [0, 1].map(|index| Panes::new(stepper, index, widths[index], widths[index], rows));
    if let Some(choices) = &mut stepper.choices {
        let rows = choices.wish(body.width, theme).whole.min((body.height / 3).max(3));
        choices.draw(take_bottom(&mut body, rows), theme, buffer);
    }
    let areas = if is_wide {
        halves(body)
    } else {
        // Each side has half of the rows, and lends those that it does not need to the other.
        let needed = |panes: &Panes| 1 + panes.wishes().iter().map(|wish| wish.whole).sum::<u16>();
        let ([upper, lower], half) = (both.each_ref().map(needed), body.height / 2);
        let left_by_lower = body.height.saturating_sub(lower);
        let rows = upper.clamp(half.min(left_by_lower), half.max(left_by_lower));
        [take_top(&mut body, rows), body]
    };
    // Two derivations begin in the same row, beneath a line, so that they can be read across.
    let is_level = is_wide && stepper.shows_derivation;
    let [left, right] = both.each_ref().map(Panes::wishes);
    let mut level = std::array::from_fn(|pane| left[pane].combine(right[pane], u16::max));
    level[1] = Wish { steady: left[1].steady.min(right[1].steady), ..level[1] }.titled();
    for (index, (panes, area)) in both.into_iter().zip(areas).enumerate() {
        let side = &mut stepper.sides[index];
        let mark = if index == stepper.active { format!("{} ", theme.glyphs().selected) } else { String::new() };
        let title = format!("{mark}{}", side.settings.control().name());
        let note = match side.line_number().filter(|_| stepper.shows_derivation) {
            Some(number) => format!("line {number}, step {}", side.step()),
            None => bars::counts(side, area.width),
        };
        let (whole, mut area) = (area, panes::titled(area, &title, &note, theme, buffer));
        strip::draw(side, whole, &note, theme, buffer);
        let wishes = if is_level { level } else { panes.wishes() };
        let [graph, mut reading, rules, output] =
            panes.share(area.height, wishes).map(|rows| take_top(&mut area, rows));
        if is_level {
            reading = panes::titled(reading, "Derivation", "", theme, buffer);
        }
        panes.graph.draw(side, graph, theme, buffer);
        panes.reading.draw(reading, buffer);
        panes.rules.draw(&panes.forecast, rules, buffer);
        panes.output.draw(output, buffer);
    }
}
